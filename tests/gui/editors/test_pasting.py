import pytest
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMessageBox

from modulardesigner.model.edits import with_product
from modulardesigner.model.family import Component, Family, Product


def test_a_paste_grows_the_table_in_one_named_step(user):
    user.go("components", 14)
    user.paste('F15\tGreen\t3\t1\r\nF16\t"Two\nlines"\t1 234,50 $\t1e-3\r\n007\t\t2,5\t5%\r\n')
    assert user.family.components[15:] == (Component("F16", 1234.5, 0.001, "Two\nlines"), Component("007", 2.5, 50000))
    assert user.steps == ["Paste 3 rows"]


def test_one_value_fills_the_selection(user):
    user.go("products", 0, "Quantity")
    user.press("Ctrl+Space")
    user.paste("12\n")
    assert [product.quantity for product in user.family.products] == [12] * 11


def test_every_cell_that_cannot_be_read_is_listed_and_can_be_visited(user):
    user.problems()
    user.go("products", 10, "Quantity")
    user.paste("lots\t99\nmany\t?")
    assert (user.family.products[10].quantity, user.family.products[10].max_cost) == (100, 99)
    assert "3 cells could not be read" in user.notice
    user.click_problem(2)
    assert user.view.current_cell() == (11, user.column("Cost limit"))


def test_columns_past_the_edge_and_gaps_are_reported(user):
    user.go("components", 0, "Cost")
    user.paste("\t2\t3\n")
    assert "no place for 1 pasted column" in user.notice
    assert "Cost: 1 empty cell taken as 0" in user.notice


@pytest.mark.parametrize(("text", "quantity", "remarked"), [("1,234\n2,5", 1.234, False), ("1,234\n7", 1234, True)])
def test_a_comma_before_three_digits_follows_its_neighbours_or_is_remarked_on(user, text, quantity, remarked):
    user.go("products", 0, "Quantity")
    user.paste(text)
    assert user.family.products[0].quantity == quantity
    assert ("“1,234” was read as 1234" in user.notice) == remarked


@pytest.mark.parametrize("raw_columns", ["", "53.00\t2\t"])
def test_ticks_land_right_with_or_without_the_raw_columns(user, raw_columns):
    user.go("products", 11)
    user.paste(f"New\t5\t\t\t{raw_columns}x\t\t1\n")
    assert user.family.products[11] == Product("New", ("F1", "F3"), 5)


def test_headings_place_the_columns(user):
    user.go("products", 11)
    user.paste("Model\tF3\tquantity\tF99\tF1\nNew\tx\t5\tx\t\n")
    assert user.family.products[11:] == (Product("New", ("F3",), 5),)
    assert "“F99”" in user.notice


def test_an_unknown_first_heading_is_not_taken_for_the_names_when_pasting_ticks(user, headlamp):
    user.go("products", 0, "F1")
    user.paste("F99\tF13\tF14\nx\tx\t\n")
    assert (user.family.products[0].name, user.family.products[0].components[-1]) == ("P1", "F13")
    assert "“F99”" in user.notice


def test_a_paste_follows_the_sorted_and_filtered_rows_and_leaves_them_in_place(user):
    user.go("products", 0)
    user.view.keep_only_like(0, user.column("F9"))
    user.view.keep_only_like(4, user.column("Quantity"))
    user.view.sort_by(0, descending=True)
    user.go("products", 0, "Quantity")
    user.paste("1\n2\n3\n4\n")
    assert [product.quantity for product in user.family.products] == [50, 50, 50, 50, 3, 50, 70, 70, 2, 1, 100, 4]
    assert user.view.grid.lines == [9, 8, 4, 11, 12]
    user.document.undo_stack.undo()
    assert user.view.grid.lines == [9, 8, 4, 11]


@pytest.mark.parametrize("section", ["components", "products"])
def test_the_same_names_in_another_order_keep_what_belongs_to_them(user, headlamp, section):
    first, second = getattr(headlamp, section)[:2]
    user.go(section, 0)
    user.paste(f"{second.name}\n{first.name}\n")
    assert getattr(user.family, section)[:2] == (second, first)
    assert set(user.family.products) == set(headlamp.products)


def test_pasting_a_taken_component_name_alone_changes_nothing(user):
    user.go("components", 0)
    user.paste("F9")
    assert user.steps == []
    assert "already called “F9”" in user.notice


@pytest.mark.parametrize("line", [0, 15])
def test_pasted_rows_update_the_components_of_their_names_wherever_they_land(user, headlamp, line):
    user.go("components", line)
    user.paste("f9\tStraps\t1\t2\nF16\tClip\t3\t4\nF9\tAgain\t5\t6\n", "Update by name")
    assert user.asked[0][1] == ["Cancel", "Update by name"]
    others = headlamp.components
    expected = (*others[:8], Component("F9", 1, 2, "Straps"), *others[9:], Component("F16", 3, 4, "Clip"))
    assert (user.family.components, user.family.products) == (expected, headlamp.products)
    assert len(user.steps) == 1
    assert "more than once, so the first row was taken: “F9”" in user.notice


@pytest.mark.parametrize(
    ("answer", "names"), [("Cancel", ["F1", "F15"]), ("Rename", ["Lens", "F15"]), ("Update by name", ["F1", "Lens"])]
)
def test_other_names_rename_components_only_when_the_user_says_so(user, answer, names):
    user.go("components", 0)
    user.paste("Lens\tGlass\t1\t2\n", answer)
    assert "renames “F1” everywhere in the family" in user.asked[0][0]
    assert [user.family.components[row].name for row in (0, -1)] == names
    assert user.family.products[1].components[0] == names[0]


def test_rows_that_keep_their_names_are_pasted_without_a_question(user):
    user.go("components", 13)
    user.paste("F14\t\t1\t1\nF15\t\t2\t2\nF16\t\t3\t3\n")
    assert ([each.cost for each in user.family.components[13:]], user.asked) == ([1, 2, 3], [])


def test_a_price_in_another_currency_is_not_taken(carts):
    carts.go("components", 0, "Cost")
    carts.paste("$1,234.50\n1 234,50 EUR\n")
    assert [each.cost for each in carts.family.components[:2]] == [9, 1234.5]
    assert "“$1,234.50” is in $, but the family is in €" in carts.notice
    for table, title in (("products", "Cost limit"), ("modules", "Quoted cost"), ("offers", "Fixed cost")):
        carts.go(table, 0, title)
        carts.type("5 USD\n")
    carts.page.show_setting("failure_cost")
    carts.type("$5\n")
    assert len(carts.steps) == 1
    assert sum("nothing is converted" in problem for problem in carts.problems()) == 5


def test_cutting_more_than_can_be_copied_loses_nothing(user, monkeypatch):
    monkeypatch.setattr("modulardesigner.gui.tables.table_view.MOST_CELLS", 100)
    user.press("Ctrl+A", "Ctrl+X")
    assert user.steps == []
    assert "the limit at one time is 100" in user.page.findChild(QMessageBox).informativeText()


def test_a_paste_past_the_limit_names_it(open_family):
    user = open_family(Family())
    user.paste("\n".join(f"C{number}" for number in range(2001)))
    assert user.steps == []
    assert "the limit is 2,000" in user.notice


@pytest.mark.parametrize("through_a_spreadsheet", [False, True])
@pytest.mark.parametrize("section", ["products", "rules"])
def test_copied_rows_paste_back_the_same(open_family, headlamp, section, through_a_spreadsheet):
    family = with_product(headlamp, 0, name="=1+1", quantity=0.1 + 0.2, max_cost=1.234, description='a "b"\tc')
    user = open_family(family)
    user.page.show_section(section)
    user.press("Ctrl+A", "Ctrl+X")
    assert getattr(user.family, section) == ()
    if through_a_spreadsheet:
        QGuiApplication.clipboard().setText(QGuiApplication.clipboard().text())
    user.press("Ctrl+V")
    assert user.family == family
