from dataclasses import replace

from PySide6.QtCore import Qt

from modulardesigner.gui.editors.pick_dialogs import ModuleDialog
from modulardesigner.model.edits import with_product
from tests.carts import CARTS


def test_today_is_priced_as_it_is_edited(carts):
    carts.go("today", 0, "Castor")
    # 4 castors at 4, a tray and 3 pins, and 8 fittings.
    assert (carts.look(0, "Cost today").text, carts.look(0, "Fitted loose").text) == ("32.00", "Tray, 3 × Pin")
    carts.type("3\t\t1\n")
    assert carts.family.products[0].today == {"Castor": 3, "Bought castor": 1}
    assert carts.look(0, "Cost today").text == "31.50"
    assert carts.look(0, "Top").tick is None


def test_the_total_of_today_is_shown_with_its_unit(carts):
    carts.page.show_setting("quantity_unit")
    carts.type("a year\n")
    assert carts.problems() == []
    # 100 carts at 32 and 10 trolleys at 23.50, five stock items at 100, and Birch's 50.
    assert "Today's design costs €3,985.00 a year." in carts.page.problem_list.detail.text()
    assert carts.page.editors["products"].model.headings[1].text == "Quantity\n(a year)"


def test_an_edit_that_breaks_today_is_listed_and_repaired_with_one_click(carts):
    carts.go("products", 0, "Roller")
    carts.type("3\n")
    assert carts.problems() == ["Product Cart: its modules today hold 4 of Roller, but the product has only 3."]
    carts.click_problem(0)
    assert (carts.page.section, carts.view.current_cell()) == ("today", (0, carts.column("Castor")))
    assert carts.look(0, "Cost today").text == "–"
    carts.click(carts.page.problem_list.repair_button)
    assert (carts.family.products[0].today, carts.problems()) == ({"Castor": 3}, [])
    assert "Cart: 3 × Castor is left." in carts.notice
    assert not carts.page.problem_list.repair_button.isVisible()


def test_a_module_of_today_is_added_to_every_product_that_has_its_parts(user):
    user.show("today")
    user.click(user.editor.add_button)
    dialog = user.page.findChild(ModuleDialog)
    for row in (1, 2):
        dialog.picker.list.item(row).setCheckState(Qt.CheckState.Checked)
    assert not dialog.ok.isEnabled()
    dialog.name.setText("Power")
    user.click(dialog.ok)
    without = [product.name for product in user.family.products if product.today != {"Power": 1}]
    assert (without, len(user.steps)) == (["P2", "P7", "P8"], 1)


def test_pasted_rows_go_to_the_products_of_their_names(carts):
    carts.go("today", 0)
    carts.paste("Product\tTop\tCastor\nTrolley\t\tx\nBarrow\tx\t\n")
    assert [product.today for product in carts.family.products] == [{"Castor": 4}, {"Castor": 1, "Bought castor": 2}]
    assert "no product has the name: “Barrow”" in carts.notice


def test_products_are_neither_renamed_nor_deleted_here(carts):
    carts.go("today", 0)
    carts.type("Q\n")
    carts.press("Ctrl+-", "Insert", "Ctrl+A", "Del")
    assert carts.family.products == tuple(replace(product, today={}) for product in CARTS.products)


def test_today_follows_the_listed_modules(carts):
    carts.go("modules", 0)
    carts.type("Wheel\n")
    carts.press("Del")
    assert "“Top” is in today's design, so it needs a name" in carts.notice
    carts.press("Ctrl+-")
    assert [product.today for product in carts.family.products] == [{"Wheel": 4}, {"Bought castor": 2}]


def test_a_name_that_is_no_listed_module_can_be_unticked(open_family):
    user = open_family(with_product(CARTS, 0, today={"Ghost": 1}))
    assert len(user.problems()) == 1
    user.click_problem(0)
    user.press("Space")
    assert user.problems() == []
