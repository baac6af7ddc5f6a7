from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog

from modulardesigner.files.project import Project
from modulardesigner.gui.window.pages import Page
from modulardesigner.model.evaluation import InvalidDesignError, evaluate
from modulardesigner.model.family import Component, Family, ListedModule, Product, Rule

M5 = ("F2", "F7")


@pytest.fixture
def right_click(page, click_row):
    """Chooses an entry of the menu on a module's row, and gives the dialog that it opens, if any."""

    def choose(start, name="M5"):
        click_row(page.tabs.modules, name)
        menu = page.tabs.modules.context_menu()
        next(action for action in menu.actions() if action.text().replace("&", "").startswith(start)).trigger()
        return next((dialog for dialog in page.findChildren(QDialog) if dialog.isVisible()), None)

    return choose


def test_a_name_shows_at_once_and_the_result_stays_current(page, document, right_click, qtbot):
    dialog = right_click("Name")
    qtbot.keyClicks(dialog.focusWidget(), "Lamp")
    qtbot.keyClick(dialog.name, Qt.Key.Key_Return)
    assert document.family.modules == (ListedModule(M5, "Lamp"),)
    assert page.tabs.modules.current_key() == "Lamp" and not page.out_of_date.isVisible()
    document.undo_stack.undo()
    assert page.tabs.modules.current_key() == "M5" and not page.out_of_date.isVisible()


def test_a_name_that_is_taken_is_refused(document, right_click):
    dialog = right_click("Name")
    dialog.name.setText("M6")
    dialog.accept()
    assert dialog.isVisible() and "Another module" in dialog.problem.text()
    assert document.family.modules == ()


def test_require_and_forbid_toggle(page, document, right_click):
    right_click("Require")
    assert document.family.modules == (ListedModule(M5, status="required"),)
    right_click("Forbid")
    assert document.family.modules == (ListedModule(M5, status="forbidden"),)
    assert page.out_of_date.isVisible() and document.undo_stack.undoText() == "Forbid M5"
    right_click("Forbid")
    assert document.family.modules == () and not page.out_of_date.isVisible()


def test_a_quote_is_read_as_typed_and_a_bad_one_is_named(document, right_click):
    dialog = right_click("Enter a quote")
    assert dialog.fields["cost"].placeholderText() == "computed: $61.75"
    dialog.fields["cost"].setText("59,5 €")
    dialog.accept()
    assert dialog.problem.text() == "Cost: it is in €, and this family is priced in $."
    dialog.fields["cost"].setText("59,375 $")
    dialog.accept()
    assert dialog.problem.text().startswith("Cost: “59,375 $” could mean")
    dialog.fields["cost"].setText("59,5 $")
    dialog.fields["failure_rate"].setText("0")
    dialog.accept()
    assert document.family.modules == (ListedModule(M5, cost=59.5, failure_rate=0),)


def test_a_module_whose_component_is_gone_cannot_be_listed(document, right_click):
    document.edit("Delete", family=replace(document.family, components=document.family.components[2:]))
    right_click("Require")
    assert document.family.modules == ()


def test_a_module_of_today_can_be_renamed_but_needs_a_name(page, document, right_click, carts):
    dialog = right_click("Name", "Castor")
    dialog.name.setText("")
    dialog.accept()
    assert "needs a name" in dialog.problem.text()
    dialog.name.setText("Wheel")
    dialog.accept()
    assert document.family.products[0].today == {"Wheel": 4} and document.result_is_current
    assert document.result.products[0].counts == {"Wheel": 4}


def test_a_suppliers_quote_stands_beside_the_made_module(document, right_click, carts):
    dialog = right_click("Enter a quote", "M1")
    dialog.supplier.setText("birch ")
    dialog.accept()
    assert "needs a cost" in dialog.problem.text()
    dialog.fields["cost"].setText("19")
    dialog.accept()
    assert document.family.modules[3:] == (ListedModule(("Tray", "Pin"), cost=19, counts={"Pin": 3}, supplier="Birch"),)


@pytest.mark.parametrize("joins", [[], ["ab", "bc"], ["abc"]])
def test_these_cannot_be_joined_rules_the_module_out_and_shows_the_rule(window, joins):
    rules = [Rule("joinable", names) for names in joins]
    family = Family(components=map(Component, "abc"), products=[Product("P", "abc")], rules=rules)
    window.document.open(Project(family, result=evaluate(family, [["abc"]])))
    window.pages.show_page(Page.RESULTS)
    window.pages.results.module_actions.ask_to_part("M1")
    dialog = window.pages.results.findChild(QDialog)
    dialog.other.setCurrentText("a")
    dialog.accept()
    assert dialog.problem.text() == "Choose two different parts."
    dialog.other.setCurrentText("b")
    dialog.accept()
    with pytest.raises(InvalidDesignError, match="not allowed"):
        evaluate(window.document.family, [["abc"]])
    assert evaluate(window.document.family, [["a", "bc"]]).modules[1].components == ("b", "c")
    assert window.pages.current == Page.FAMILY
    assert window.pages.family.section == ("joins" if len(joins) == 2 else "rules")
    window.document.undo_stack.undo()
    assert window.document.family == family
