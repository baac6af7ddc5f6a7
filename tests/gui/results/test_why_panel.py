from dataclasses import replace

from PySide6.QtCore import QUrl

from modulardesigner.model.edits import with_listed_module, with_product
from modulardesigner.model.module import Module
from tests.kits import KIT, kit_family, with_kit, without_kit

# The first search of a session may have to compile.
PATIENCE_MS = 90_000


def sheets(document):
    return [analysis.section().title for analysis in document.analyses]


def test_a_module_is_explained_with_links_to_its_products(page, show, document):
    show(with_kit(with_listed_module(kit_family(150), Module.of(KIT), name="<b>R&D</b>")))
    page.selection.choose_module("<b>R&D</b>")
    text = page.why.text.toPlainText()
    assert text.startswith("<b>R&D</b>") and "$2.00 less ($300.00 in all)" in text
    page.why.text.anchorClicked.emit(QUrl("#0"))
    assert page.selection.product == "Both" and "Build sheet" in page.why.text.toPlainText()
    assert sheets(document) == []


def test_the_best_design_without_a_module_leaves_the_result_alone(page, show, document, qtbot):
    show(result := with_kit(kit_family(150)))
    page.selection.choose_module("M3")
    with qtbot.waitSignal(page.why.searching.ended, timeout=PATIENCE_MS):
        page.why.without_button.click()
    assert "$100.00 more than yours" in page.why.text.toPlainText()
    assert document.result is result and "Without M3" in sheets(document)

    page.hide()
    document.edit("Name", family=with_listed_module(document.family, Module.of(KIT), name="Kit"))
    assert "Without Kit" in sheets(document) and "Without M3" not in sheets(document)


def test_a_search_about_a_result_that_has_gone_is_dropped(page, show, document):
    document.edit("Options", options=replace(document.options, iterations=10**12))
    page.selection.choose_module("M5")
    page.why.without_button.click()
    assert page.why.searching.is_running
    show(with_kit(kit_family(1)))
    assert not page.why.searching.is_running and sheets(document) == []


def test_the_nearest_limit_is_one_undoable_click(page, show, document, qtbot):
    show(without_kit(with_product(kit_family(1), 2, max_cost=15)))
    with qtbot.waitSignal(page.why.finding_limits.ended, timeout=PATIENCE_MS):
        page.misses.button.click()
    [offer] = [button for button in page.why.raise_buttons if button.isVisible()]
    assert offer.text() == "Raise the cost limit to $18.00"
    offer.click()
    assert document.family.products[2].max_cost == 18
    assert page.out_of_date.isVisible() and not offer.isVisible()
    assert page.why.notice.text().startswith("The limit has been raised")
    document.undo_stack.undo()
    assert document.family.products[2].max_cost == 15 and offer.isVisible()
    assert "Nearest limits" in sheets(document)


def test_a_better_design_can_be_taken_and_given_back(page, show, document, qtbot):
    show(poor := with_kit(kit_family(60)))
    page.selection.choose_module("M3")
    with qtbot.waitSignal(page.why.searching.ended, timeout=PATIENCE_MS):
        page.why.without_button.click()
    assert "a better design than yours: it costs $80.00 less. It does not use M3." in page.why.text.toPlainText()
    page.why.take_button.click()
    assert document.result.total_cost == poor.total_cost - 80 and document.result_is_current
    document.undo_stack.undo()
    assert document.result == poor


def test_the_panel_gives_counts_sources_and_the_change_against_today(page, carts):
    page.selection.choose_module("Castor")
    text = page.why.text.toPlainText()
    assert all(words in text for words in ("Kept", "2 × Pin", "Alder", "4 in each", "Fitting on the line"))
    page.selection.choose_product("Cart")
    assert "4 × Castor" in page.why.text.toPlainText()
    assert "it gains M1. It loses Tray, 3 × Pin." in page.why.text.toPlainText()
