from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog

from modulardesigner.model.family import ListedModule

M5 = ("F2", "F7")


@pytest.fixture
def right_click(page, click_row):
    """Chooses an entry of the menu on the row of M5, and gives the dialog that it opens, if any."""

    def choose(start):
        click_row(page.tabs.modules, 4)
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
