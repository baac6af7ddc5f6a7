from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint

from modulardesigner.model.edits import with_product
from modulardesigner.model.family import Component, Family, Product
from modulardesigner.model.settings import Settings


def test_a_family_is_built_from_nothing_by_keyboard(open_family):
    user = open_family(Family())
    user.type("Frame\tSteel\t12,5\t3\nWheel\t\t$1,234.50\t0.1%\n")
    user.press("Ctrl+PgDown")
    user.type("Bike\t100\t1300\tX\t \t \nCart\t5\t\t9\t\tx\n")
    user.press("Ctrl+PgDown")
    user.type("7,5\n\n\n300\n")
    assert user.family == Family(
        settings=Settings(discount=0.075, management_cost=300),
        components=[Component("Frame", 12.5, 3, "Steel"), Component("Wheel", 1234.5, 1000)],
        products=[Product("Bike", ("Frame", "Wheel"), 100, 1300), Product("Cart", ("Wheel",), 5, None, 9)],
    )
    assert user.problems() == []


@pytest.mark.parametrize("text", ["X", "-", "0"])
def test_ways_to_say_no_limit(user, text):
    user.go("products", 1, "Cost limit")
    user.type(text + "\n")
    assert user.family.products[1].max_cost is None
    assert user.view.current_cell()[0] == 2


def test_editing_keeps_every_digit(open_family, headlamp):
    user = open_family(with_product(headlamp, 0, quantity=1 / 3))
    user.go("products", 0, "Quantity")
    user.press("F2")
    assert float(user.view.editor.text()) == 1 / 3
    user.press("Return")
    assert user.steps == []


def test_escape_drops_the_typing_and_saving_takes_it(user):
    user.go("products", 0, "Quantity")
    user.type("7")
    user.press("Esc")
    assert user.steps == []
    user.type("59.375")
    user.page.commit_pending_edit()
    assert user.look(0, "Quantity").text == "59.375"
    assert user.steps == ["Edit quantity"]


def test_text_that_is_no_number_is_pointed_out_until_it_is_retyped(user):
    user.go("components", 0, "Cost")
    user.type("abc\n")
    assert user.family.components[0].cost == 23
    assert "row 1, Cost: “abc” is not a number" in user.notice
    assert user.look(0, "Cost").tone == "warning"
    user.press("Up")
    user.type("24\n")
    assert (user.notice, user.look(0, "Cost").tone) == ("", "plain")


def test_space_ticks_the_selection_and_then_unticks_it(user):
    user.go("products", 0, "F1")
    user.press("Shift+Down", "Shift+Right", "Space")
    assert all({"F1", "F2"} <= set(product.components) for product in user.family.products[:2])
    user.press("Space")
    assert all({"F1", "F2"}.isdisjoint(product.components) for product in user.family.products[:2])
    assert user.steps == ["Tick 2 boxes", "Untick 4 boxes"]


def test_a_click_on_the_box_ticks_and_beside_it_only_selects(user):
    user.go("products", 0)
    cell = user.view.visualRect(user.view.grid.index(2, user.column("F13")))
    user.click(user.view.viewport(), cell.topLeft() + QPoint(1, 1))
    assert user.steps == []
    user.click(user.view.viewport(), cell.center())
    assert "F13" in user.family.products[2].components
    assert user.look(2, "Raw cost").text == "151.50"


def test_delete_clears_cells_but_not_names(user):
    user.go("components", 0)
    user.press("Shift+Right", "Shift+Right", "Del")
    assert user.family.components[0] == Component("F1", 0, 1)
    assert "needs its name" in user.notice


def test_fill_down_copies_the_top_cell_or_the_one_above(user):
    user.go("products", 1, "Cost limit")
    user.press("Shift+Down", "Shift+Down", "Ctrl+D")
    user.go("products", 7, "Cost limit")
    user.press("Ctrl+D")
    assert [product.max_cost for product in user.family.products[:8]] == [None, 120, 120, 120, None, None, 80, 80]


def test_control_enter_fills_the_selection(user):
    user.go("products", 0, "Quantity")
    user.press("Shift+Down")
    user.type("8")
    user.press("Ctrl+Return")
    assert [product.quantity for product in user.family.products[:3]] == [8, 8, 50]


def test_rows_are_added_duplicated_and_deleted_with_the_buttons(user, headlamp):
    user.go("products", 0)
    _, duplicate, delete = user.editor.row_buttons
    user.click(duplicate)
    assert user.family.products[1] == replace(headlamp.products[0], name="P1 copy")
    user.click(delete)
    user.click(user.editor.add_button)
    user.type("Mini\n")
    assert user.family.products == (*headlamp.products, Product("Mini"))


@pytest.mark.parametrize("keys", [["F2", "Ctrl+A", "Del"], ["F2", "Backspace", "2"]])
def test_an_empty_or_taken_component_name_changes_nothing(user, keys):
    user.go("components", 0)
    user.press(*keys, "Return")
    assert user.steps == []
    assert user.notice.startswith("Nothing was changed")


def test_renaming_and_deleting_a_component_show_in_the_other_tables(user):
    user.go("components", 7)
    user.type("Case\n")
    user.page.show_section("rules")
    assert user.look(4, "Rule").text == "A product with Case has none of F9, F10, F11"
    user.go("components", 7)
    user.press("Ctrl+-")
    assert "The rule “A product with Case has none of F9, F10, F11” was removed." in user.notice
    assert user.family.products[6].components == ("F1", "F4", "F5")


def test_undo_goes_to_what_it_changed(user):
    user.go("components", 3, "Cost")
    user.type("1\n")
    user.page.show_section("rules")
    user.document.undo_stack.undo()
    assert (user.page.section, user.view.current_cell()) == ("components", (3, user.column("Cost")))
