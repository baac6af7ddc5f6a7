from PySide6.QtCore import Qt

from modulardesigner.gui.editors.pick_dialogs import OffersDialog
from modulardesigner.model.family import Offer, Source, Supplier
from tests.carts import CARTS


def test_an_offer_is_typed_with_completed_names_and_stays_in_its_row(carts):
    carts.go("offers", 3, "Component")
    carts.type("ha\tb\t\t2.5\nro\tBirchwood\n")
    assert carts.family.components[1].offers == (Offer("Birch", 2.5, 1),)
    assert carts.family.components[2].offers == (Offer("Birchwood", 2, 5),)
    assert [row.component for row in carts.editor.model.entries] == ["Tray", "Tray", "Pin", "Handle", "Roller"]


def test_a_price_list_is_pasted_unless_it_names_an_unknown_part(carts):
    carts.go("offers", 3, "Component")
    carts.paste("Supplier\tComponent\tCost\nElm\tPin\t0.7\nElm\tAxle\t4\n")
    assert "Row 5: “Axle” is not a component" in carts.notice
    assert carts.steps == []
    carts.paste("Supplier\tComponent\tCost\nElm\tPin\t0.7\n")
    assert carts.family.components[3].offers[1:] == (Offer("Elm", 0.7, 1),)


def test_the_dialog_adds_several_offers_at_the_usual_figures(carts):
    carts.show("offers")
    carts.click(carts.editor.add_button)
    dialog = carts.page.findChild(OffersDialog)
    dialog.supplier.setEditText("Elm")
    for row in (1, 2):
        dialog.picker.list.item(row).setCheckState(Qt.CheckState.Checked)
    carts.click(dialog.ok)
    assert [each.offers for each in carts.family.components[1:3]] == [(Offer("Elm", 3, 1),), (Offer("Elm", 2, 5),)]
    assert carts.steps == ["Add 2 offers"]


def test_a_module_follows_its_offer_until_that_is_deleted(carts):
    carts.go("offers", 0, "Grade")
    carts.type("stainless\n")
    assert carts.family.modules[1].sources == {"Tray": Source("Birch", "stainless")}
    carts.press("Up", "Ctrl+-")
    assert (carts.family.modules[1].sources, carts.problems()) == ({}, [])
    assert "its quote was cleared" in carts.notice


def test_a_problem_leads_to_its_offer(carts):
    carts.go("offers", 2, "Fixed cost")
    carts.type("-1\n")
    carts.go("components", 0)
    assert len(carts.problems()) == 1
    carts.click_problem(0)
    assert (carts.page.section, carts.page.editors["offers"].view.current_cell()) == ("suppliers", (2, 5))


def test_a_supplier_that_was_only_named_is_priced_excluded_and_renamed(carts):
    carts.go("suppliers", 2, "Fixed cost")
    carts.type("70\t ")
    carts.go("suppliers", 2)
    carts.type("Pine\n")
    assert carts.family.suppliers[2] == Supplier("Pine", 70, excluded=True)
    assert (carts.family.modules[2].supplier, carts.family.components[0].offers[1].supplier) == ("Pine", "Pine")


def test_a_second_quote_is_a_duplicated_row_with_another_supplier(carts):
    carts.go("modules", 2)
    carts.press("Ctrl+Shift+D")
    assert len(carts.problems()) == 1
    carts.go("modules", 3, "Bought from")
    carts.type("al\n")
    assert (carts.family.modules[3].supplier, carts.problems()) == ("Alder", [])


def test_undo_goes_to_the_offer_that_it_changed(carts):
    carts.go("offers", 1, "Cost")
    carts.type("7\n")
    carts.show("products")
    carts.document.undo_stack.undo()
    assert (carts.family, carts.page.section) == (CARTS, "suppliers")
    assert carts.page.editors["offers"].view.current_cell() == (1, 3)
