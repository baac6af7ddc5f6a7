from dataclasses import replace

import pytest
from PySide6.QtGui import QGuiApplication

from modulardesigner.gui.editors.pick_dialogs import ModuleDialog
from modulardesigner.model.family import Component, Family, Product
from tests.carts import CARTS, STEEL


def test_a_count_is_typed_filled_and_priced(user):
    user.go("products", 0, "F2")
    user.type("12\n")
    user.press("Ctrl+D")
    assert [product.counts for product in user.family.products[:3]] == [{"F2": 12}, {"F2": 12}, {}]
    assert (user.look(0, "F2").text, user.look(0, "Raw cost").text) == ("12", "461.50")
    user.type("x")
    assert user.family.products[1].contents["F2"] == 1
    user.type("0\n")
    assert "F2" not in user.family.products[1].components


def test_products_show_todays_figures_or_else_raw_ones_with_the_counts_and_the_fitting_cost(carts):
    assert carts.look(0, "Cost today").text == "32.00"
    products = [replace(product, today={}) for product in carts.family.products]
    carts.document.edit("Forget today", family=replace(carts.family, products=products))
    # A tray, 4 rollers and 11 pins, each fitted for 0.50.
    assert (carts.look(0, "Raw cost").text, carts.look(0, "Raw failure rate").text) == ("36.00", "41")


def test_neither_a_click_nor_ticking_its_neighbours_loses_a_count(carts):
    carts.go("products", 0, "Handle")
    carts.press("Shift+Right", "Space")
    carts.click(carts.view.viewport(), carts.view.visualRect(carts.view.grid.index(0, carts.column("Pin"))).center())
    assert carts.family.products[0].contents == {"Tray": 1, "Handle": 1, "Roller": 4, "Pin": 11}


def test_counts_are_pasted_as_people_write_them(carts):
    carts.go("products", 2)
    carts.paste("Barrow\t5\t\t\t2\t4x\t0,5\t-3\n")
    assert carts.family.products[2].contents == {"Tray": 2, "Handle": 4, "Roller": 0.5}
    assert "“-3” is not a count" in carts.notice
    assert "taken as counts, from Tray on" in carts.notice


@pytest.mark.parametrize("table", ["products", "modules", "offers", "today", "joins"])
def test_a_table_that_went_through_a_spreadsheet_pastes_back_the_same(carts, table):
    carts.show(table)
    carts.view.setFocus()
    carts.press("Ctrl+A", "Ctrl+C")
    carts.view.go_to(0, 0)
    carts.paste(QGuiApplication.clipboard().text())
    assert (carts.family, carts.problems()) == (CARTS, [])


def test_the_counts_and_sources_of_a_module_are_typed(carts):
    carts.go("modules", 3, "Components")
    carts.type("tray + 2x Handle, 0,5 * pin\n")
    carts.go("modules", 3, "Sources")
    carts.type("tray from birch (steel)\n")
    assert carts.look(3, "Components").text == "Tray, 2 × Handle, 0.5 × Pin"
    assert (carts.family.modules[3].sources, carts.look(3, "Quoted cost").text) == (
        {"Tray": STEEL},
        "calculated: 18.50",
    )
    carts.go("modules", 3, "Components")
    carts.type("Handle, Pin\n")
    assert (carts.family.modules[3].counts, carts.family.modules[3].sources) == ({}, {})


def test_the_dialog_edits_the_counts_and_sources_of_a_module(carts):
    carts.go("modules", 1, "Components")
    carts.press("F2")
    dialog = carts.page.findChild(ModuleDialog)
    assert dialog.entry() == CARTS.modules[1]
    dialog.parts.count_boxes["Handle"].setText("lots")
    assert not dialog.ok.isEnabled()
    dialog.parts.count_boxes["Handle"].setText("2")
    dialog.parts.source_boxes["Tray"].setCurrentIndex(0)
    carts.click(dialog.ok)
    assert (carts.family.modules[1].counts, carts.family.modules[1].sources) == ({"Handle": 2, "Pin": 3}, {})


def test_parts_named_as_multiples_are_turned_into_counts_in_one_step(open_family):
    user = open_family(Family(components=[Component("Screw ×4", 0.4)], products=[Product("P", ("Screw ×4",))]))
    offer = user.page.multiples_offer
    assert "“Screw ×4”" in offer.text()
    user.click(offer.button)
    assert (user.look(0, "Screw").text, len(user.steps), offer.button.isVisible()) == ("4", 1, False)
    user.document.undo_stack.undo()
    assert offer.button.isVisible()
