import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QApplication, QFileDialog, QWidget

from modulardesigner.files.opening import open_any
from modulardesigner.files.project import Project
from modulardesigner.gui.document import Document
from modulardesigner.gui.importing.flow import ImportFlow
from tests.wine import needs_calamine


class Bench:
    """The headlamps are open, and the user works the real dialog."""

    def __init__(self, qtbot, family, folder):
        self.qtbot, self.folder, self.may_discard = qtbot, folder, True
        self.window = QWidget()
        qtbot.addWidget(self.window)
        self.document = Document(self.window)
        self.document.open(Project(family))
        self.flow = ImportFlow(self.document, self.window, lambda: self.may_discard)

    def file(self, text, name="family.csv"):
        (path := self.folder / name).write_text(text, encoding="utf-8")
        return path

    def open(self, *paths):
        self.flow.import_files(paths)
        return self.settled()

    def settled(self):
        self.qtbot.waitUntil(lambda: bool(self.flow.dialog and self.flow.dialog.preparation.attempt.outcome))
        return self.flow.dialog

    def pick(self, choice, text):
        assert choice.findText(text) >= 0
        choice.setCurrentText(text)
        choice.activated.emit(choice.currentIndex())
        self.settled()

    def notes(self):
        notes = self.flow.dialog.notes
        return "\n".join(notes.item(row).text() for row in range(notes.count()))


@pytest.fixture
def bench(qtbot, headlamp, tmp_path):
    return Bench(qtbot, headlamp, tmp_path)


def test_a_workbook_becomes_a_new_unsaved_family_and_leads_to_the_settings(bench, qtbot, data, headlamp):
    dialog = bench.open(data / "imports" / "two-sheets.xlsx")
    assert "15 components and 11 products" in dialog.verdict.text()
    assert "“Read me”: left out" in bench.notes() and "each is 0" in bench.notes()
    dialog.tabs.setCurrentWidget(dialog.products)
    assert len(dialog.products.table.rows) == 11
    dialog.tabs.setFocus()
    assert dialog.confirm.isDefault()
    bench.may_discard = False
    dialog.confirm.click()
    assert dialog.isVisible() and bench.document.family is headlamp
    bench.may_discard = True
    with qtbot.waitSignal(bench.flow.imported) as imported:
        dialog.confirm.click()
    assert imported.args == ["settings"]
    assert bench.document.family.products == headlamp.products
    assert (bench.document.family.name, bench.document.is_modified) == ("two-sheets", True)


def test_copied_prices_update_the_family_in_one_undo_step(bench, headlamp):
    QApplication.clipboard().setText("Part\tPrice\nF1\t$24.50\nF2\t$31.00\n")
    bench.flow.import_clipboard()
    dialog = bench.settled()
    assert dialog.as_update.isChecked() and "F1: cost 23 → 24.5" in bench.notes()
    dialog.confirm.click()
    assert [part.cost for part in bench.document.family.components[:3]] == [24.5, 31, 60]
    assert bench.document.undo_stack.count() == 1
    bench.document.undo_stack.undo()
    assert bench.document.family == headlamp


def test_an_ambiguous_number_is_pointed_at_until_the_format_is_chosen(bench):
    dialog = bench.open(bench.file("Part;Cost;A1;A2\nLid;5;x;x\nBox;1,234;;x"))
    assert not dialog.confirm.isEnabled() and "cell B3" in bench.notes()
    assert dialog.panel.grid.currentIndex().data() == "1,234"
    bench.pick(dialog.panel.number_format, "1,234.5")
    dialog.confirm.click()
    assert bench.document.family.components[1].cost == 1234


def test_layout_header_columns_and_rows_can_be_corrected(bench):
    dialog = bench.open(bench.file("Alfa,Beta,Gama\nUno,Due,Tre\nP1,G1,7\nP1,G2,8\nP2,G1,7\nOld,G9,1"))
    panel = dialog.panel
    bench.pick(panel.layout_choice, "Bill of materials")
    panel.header_row.setValue(2)
    bench.settled()
    for column, role in enumerate(("Product or parent", "Component", "Cost")):
        panel.grid.setCurrentIndex(panel.model.index(5, column))
        bench.pick(panel.column_role, role)
    bench.pick(panel.row_role, "Left out")
    assert dialog.confirm.isEnabled(), bench.notes()
    dialog.confirm.click()
    family = bench.document.family
    assert [(part.name, part.cost) for part in family.components] == [("G1", 7), ("G2", 8)]
    assert [(product.name, product.components) for product in family.products] == [
        ("P1", ("G1", "G2")),
        ("P2", ("G1",)),
    ]


def test_parts_lists_can_be_added_renamed_and_left_out(bench, qtbot, monkeypatch):
    paths = [bench.file(f"Part,Qty\nLid,1\n{name} box,1", f"{name}.csv") for name in ("Small", "Large", "Preparation")]
    dialog = bench.open(paths[0])
    qtbot.keyClicks(dialog.panel.product, " one")
    monkeypatch.setattr(QFileDialog, "getOpenFileNames", lambda *_: (list(map(str, paths[1:])), ""))
    dialog.add_files.click()
    bench.settled().sheets.item(2).setCheckState(Qt.CheckState.Unchecked)
    bench.settled().confirm.click()
    assert [product.name for product in bench.document.family.products] == ["Small one", "Large"]


@needs_calamine
def test_a_file_that_cannot_be_read_changes_nothing(bench, qtbot, user, headlamp):
    (path := bench.folder / "old.xls").write_bytes(b"\xd0\xcf\x11\xe0")
    user.answers = ["OK"]
    bench.flow.import_files([path])
    qtbot.waitUntil(lambda: bool(user.read))
    assert "old.xls is damaged" in user.read[0]
    assert bench.flow.dialog is None and bench.document.family is headlamp


def test_cancelling_while_a_change_is_worked_out_changes_nothing(bench, data, headlamp):
    dialog = bench.open(data / "imports" / "bom.csv")
    dialog.as_update.click()
    dialog.reject()
    assert bench.flow.dialog is None and bench.document.family is headlamp


def test_the_family_and_the_template_are_exported(bench, qtbot, user, headlamp):
    user.answers, user.file = ["CSV file"], bench.folder / "out"
    with qtbot.waitSignal(bench.flow.written):
        bench.flow.export_family()
    assert open_any(bench.folder / "out.csv")[0].family == headlamp
    with qtbot.waitSignal(bench.flow.written) as written:
        bench.flow.save_template()
    assert written.args == [bench.folder / "out.xlsx"] and written.args[0].exists()


def lines(item):
    return [(item.child(at).text(0), item.child(at).text(1), item.child(at).text(2)) for at in range(item.childCount())]


def test_the_tree_shows_a_product_at_the_chosen_level(bench):
    bill = "Level,Part,Qty,Cost ($)\n0,Cart,1,\n1,Axle,2,\n2,Rod,1,3\n2,Castor,2,\n3,Roller,1,5\n3,Pin,2,1"
    dialog = bench.open(bench.file(bill))
    top = dialog.product.tree.topLevelItem(0)
    assert (top.text(0), top.text(2), lines(top)) == ("Cart", "$34.00", [("Axle", "2", "$34.00")])
    assert "1 module of today's" in dialog.verdict.text() and not dialog.options.date.isVisible()
    bench.pick(dialog.options.level, "Level 2")
    assert lines(dialog.product.tree.topLevelItem(0)) == [("Castor", "4", "$28.00"), ("Rod", "2", "$6.00")]
    dialog.confirm.click()
    assert bench.document.family.products[0].today == {"Castor": 4}


def test_a_question_shows_each_reading_and_its_answer_is_remembered(bench):
    dialog = bench.open(bench.file("Product,Part,Ilość\nStool,Leg,3\nStool,Seat,1"))
    assert "“Ilość”" in dialog.verdict.text() and not dialog.confirm.isEnabled()
    counted, plain = (reading.tree.topLevelItem(0) for reading in dialog.question.readings[:2])
    assert (lines(counted)[0][:2], lines(plain)[0][:2]) == (("Leg", "3"), ("Leg", "1"))
    dialog.question.buttons[0].click()
    bench.settled().confirm.click()
    assert bench.document.family.products[0].contents == {"Leg": 3, "Seat": 1}

    dialog = bench.open(bench.file("Product,Part,Ilość\nBench,Leg,4\nBench,Plank,2", "april.csv"))
    assert dialog.confirm.isEnabled() and "as you corrected" in bench.notes()
    dialog.forget.click()
    assert bench.settled().question.isVisible() and not dialog.forget.isVisible()
    dialog.reject()


def test_option_codes_can_mean_absent_and_equal_rows_be_merged(bench, qtbot):
    dialog = bench.open(bench.file("Model,Volume,Motor,Roof\nA,5,V6,no roof\nB,7,V8,soft\nC,1,V6,no roof"))
    dialog.question.buttons[0].click()
    qtbot.keyClicks(bench.settled().options.none_codes, "no roof")
    bench.settled().options.merge.click()
    bench.settled().confirm.click()
    products = [(each.name, each.quantity, each.components) for each in bench.document.family.products]
    assert products == [("A", 6, ("Motor V6",)), ("B", 7, ("Motor V8", "Roof soft"))]


def test_a_grid_of_joins_updates_the_open_family(bench):
    dialog = bench.open(bench.file(",F1,F2,F3\nF1,,x,\nF2,x,,\nF3,,,"))
    assert dialog.as_update.isChecked()
    dialog.confirm.click()
    assert bench.document.family.rules[-1].components == ("F1", "F2")
