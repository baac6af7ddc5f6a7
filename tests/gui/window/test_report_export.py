import csv
import os

import pytest
from openpyxl import load_workbook
from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QApplication

from modulardesigner.analysis.why.explain import explain_module
from modulardesigner.files.project import Project
from modulardesigner.gui import preferences
from modulardesigner.model.result import Scenario
from tests.kits import cart_family, redesigned_carts


@pytest.fixture
def carts(window, tmp_path):
    """With a kept scenario and an analysis."""
    result = redesigned_carts(cart_family())
    window.document.open(Project(result.family, result=result, scenarios=(Scenario("Plan A", result),)))
    window.document.keep_analysis("why", explain_module(result, "M1"))
    preferences.set_last_folder(tmp_path)
    return window


def export(window, act):
    """Does `act` in the dialog, which is closed afterwards whatever happens."""

    def in_dialog():
        dialog = QApplication.activeModalWidget()
        try:
            act(dialog)
        finally:
            if dialog.isVisible():
                dialog.reject()

    QTimer.singleShot(0, in_dialog)
    window.commands.export_report.trigger()


def test_one_dialog_takes_the_name_and_the_ticks_which_are_remembered(qtbot, carts, tmp_path):
    def untick_the_first(dialog):
        dialog.sheets.setCurrentRow(0)
        qtbot.keyClick(dialog.sheets, Qt.Key.Key_Space)
        dialog.file.selectAll()
        qtbot.keyClicks(dialog.file, "Plan 1.5\r")

    with qtbot.waitSignal(carts.report.written, timeout=30_000):
        export(carts, untick_the_first)
    sheets = load_workbook(tmp_path / "Plan 1.5.xlsx").sheetnames
    assert "Why M1" in sheets and "Scenarios" not in sheets
    ticks = []
    export(carts, lambda dialog: ticks.extend(dialog.ticks))
    assert ticks == [False, True] and not carts.report.bar.is_running


def test_everything_is_included_at_first_and_a_file_is_replaced_only_after_a_question(qtbot, carts, user, tmp_path):
    (path := tmp_path / "Carts report.xlsx").write_text("old")
    user.answers = ["Cancel"]
    export(carts, lambda dialog: dialog.export_button.click())
    assert not carts.report.bar.is_running and path.read_text() == "old"
    user.answers = ["Replace"]
    with qtbot.waitSignal(carts.report.written, timeout=30_000):
        export(carts, lambda dialog: dialog.export_button.click())
    assert {"Scenarios", "Why M1"} <= set(load_workbook(path).sheetnames)


def test_a_report_that_is_open_in_excel_gives_a_message_and_loses_nothing(qtbot, carts, user, tmp_path, monkeypatch):
    (path := tmp_path / "Carts report.xlsx").write_text("old")
    replace, held = os.replace, PermissionError()
    held.winerror = 32

    def replace_unless_held(source, target):
        if os.path.basename(target) == path.name:
            raise held
        replace(source, target)

    monkeypatch.setattr(os, "replace", replace_unless_held)
    result, analyses, user.answers = carts.document.result, carts.document.analyses, ["Replace", "OK"]
    export(carts, lambda dialog: dialog.export_button.click())
    qtbot.waitUntil(lambda: len(user.read) == 2, timeout=30_000)
    assert "open in another program, such as Excel" in user.read[1]
    assert (carts.document.result, carts.document.analyses, path.read_text()) == (result, analyses, "old")
    assert carts.commands.export_report.isEnabled()


def test_the_design_is_exported_as_a_bill_of_materials(qtbot, carts, user, tmp_path):
    user.answers, user.file = ["CSV file"], tmp_path / "bill"
    with qtbot.waitSignal(carts.report.written, timeout=30_000):
        carts.commands.export_bill.trigger()
    with (tmp_path / "bill.csv").open(encoding="utf-8-sig", newline="") as file:
        assert ["Cart", "Castor", "4"] in [row[:3] for row in csv.reader(file)]


def test_the_result_is_adopted_from_the_menu(carts):
    carts.commands.adopt.trigger()
    assert carts.document.family.products[0].today == {"Castor": 4, "M1": 1}
    assert not carts.commands.adopt.isEnabled()
