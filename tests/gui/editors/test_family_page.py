import math
from dataclasses import replace

from modulardesigner.files.project import Project
from modulardesigner.model.family import Component, Family, ListedModule, Product, Rule
from modulardesigner.model.settings import Settings


def test_the_headlamps_show_the_seven_raw_misses_of_the_paper(user):
    missing = [
        product.name
        for row, product in enumerate(user.family.products)
        if any(user.look(row, title).text.startswith("✗") for title in ("Raw cost", "Raw failure rate"))
    ]
    assert missing == ["P1", "P2", "P4", "P5", "P6", "P7", "P10"]
    assert "misses its cost limit by $4.50" in user.editor.model.tip(1, user.column("Raw cost"))
    assert user.problems() == []
    assert "7 of 11 products" in user.page.problem_list.detail.text()


def test_a_problem_shows_while_it_is_typed_and_goes_with_escape(user):
    user.go("components", 0, "Cost")
    user.type("-3")
    assert user.problems() == ["Component F1: the cost cannot be negative."]
    user.press("Esc")
    assert user.problems() == []


def test_a_click_on_a_problem_goes_to_its_cell_through_a_filter(user):
    user.go("products", 6, "F9")
    user.press("Space")
    user.view.grid.set_filters("P1")
    user.page.show_section("settings")
    assert "P7 breaks the rule" in user.problems()[0]
    user.click_problem(0)
    assert user.view.current_cell() == (6, user.column("F8"))
    assert [user.look(6, title).tone for title in ("F7", "F8", "F9")] == ["plain", "error", "error"]


def test_a_family_full_of_errors_shows_and_can_be_repaired(open_family):
    user = open_family(
        Family(
            settings=Settings(discount=math.nan, final_failure_reduction=math.inf),
            components=[Component("A", math.nan), Component("A", 1), Component("", 2, -math.inf)],
            products=[Product("P", ("A", "A", "Ghost"), math.inf, math.nan), Product("P", ("",))],
            rules=[Rule("sometimes", ("A", "Ghost"))],
            modules=[ListedModule(("A", "Ghost"), status="maybe", cost=math.nan)],
        )
    )
    assert len(user.problems()) > 10
    for problem in user.page.problem_list.problems:
        user.page.show_problem(problem)
        user.page.grab()
    user.go("components", 0)
    user.type("B\t\t4\n")
    user.press("Down")
    user.type("C\t\t\t0\n")
    user.go("products", 0)
    user.type("Q\t1\t-\t\t\t\t\t \n")
    user.go("rules", 0, "Kind")
    user.type("keep\ta + c\n")
    user.go("modules", 0, "Components")
    user.type("A, B\treq\t0\n")
    user.page.show_section("settings")
    user.type("5\n\n\n0\n")
    assert user.problems() == []
    assert [product.components for product in user.family.products] == [("A",), ("C",)]


def test_a_large_family_is_checked_in_the_background(open_family, headlamp):
    products = [replace(headlamp.products[0], name=f"P{min(number, 398)}") for number in range(400)]
    user = open_family(replace(headlamp, products=products))
    assert user.problems() == ["Product P398 in row 400 has the same name as the one in row 399."]


def test_settings_are_read_as_typed_and_undone(user):
    boxes = {key: line.box for key, line in user.page.settings.lines.items()}
    user.page.show_section("settings")
    user.type("7%\n")
    assert (user.family.settings.discount, boxes["discount"].text()) == (0.07, "7")
    boxes["max_module_size"].setFocus()
    user.type("2.5\n")
    assert "not a whole number" in user.page.settings.lines["max_module_size"].help.text()
    user.type("4")
    user.page.commit_pending_edit()
    assert user.problems() == ["Largest module: “2.5” is not a whole number. The setting was left as it was."]
    user.click(user.page.problem_list.dismiss_button)
    assert user.problems() == []
    assert (user.family.settings.max_module_size, user.family.settings.max_modules_per_product) == (None, 4)
    user.document.undo_stack.setIndex(0)
    assert (boxes["discount"].text(), boxes["max_modules_per_product"].text()) == ("5", "")


def test_leaving_the_settings_while_typing_takes_the_text_and_leaves(user):
    user.page.show_section("settings")
    user.type("9")
    user.press("Ctrl+PgDown")
    assert (user.family.settings.discount, user.page.section) == (0.09, "rules")


def test_the_cursor_stays_in_view_when_problems_take_room(open_family):
    user = open_family(Family(components=[Component(f"C{number}") for number in range(60)]))
    user.problems()
    user.go("components", 40, "Cost")
    user.paste("-1\tnone")
    user.problems()
    user.qtbot.wait(20)
    assert user.view.viewport().rect().contains(user.view.visualRect(user.view.currentIndex()))


def test_name_and_notes_are_edited_in_place(user, headlamp):
    for box in (user.page.title.name, user.page.title.notes):
        box.setFocus()
        user.press("Ctrl+End", "End")
        user.type(" <b>")
    user.page.commit_pending_edit()
    assert (user.family.name, user.family.notes) == ("Headlamps <b>", headlamp.notes + " <b>")


def test_opening_another_family_drops_the_filter_and_the_typing(user, headlamp):
    user.view.grid.set_filters("P1")
    user.go("products", 0, "Quantity")
    user.type("9")
    other = replace(headlamp, products=headlamp.products[2:5])
    user.document.open(Project(other))
    user.page.commit_pending_edit()
    assert (user.family, user.view.grid.lines) == (other, [0, 1, 2, 3])
