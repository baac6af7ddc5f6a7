from dataclasses import replace

import pytest
from PySide6.QtGui import QShortcut

from modulardesigner.files.project import Project
from modulardesigner.gui.results import results_page
from modulardesigner.gui.window.pages import Page
from modulardesigner.model.edits import with_product
from modulardesigner.model.evaluation import baseline, raw_assembly
from modulardesigner.model.family import Component, Family, Product
from tests.kits import kit_family, with_kit


def figures(page):
    return [card.figure.text() for card in page.answer.cards]


def test_the_answer_leads(page, show, published):
    assert figures(page) == ["$109,497.75", "$3,707.25", "14", "✓ 11 of 11"]
    assert [card.unit.text() for card in page.answer.cards] == ["thousand", "thousand", "", ""]
    assert not page.misses.isVisible() and not page.out_of_date.isVisible()
    show(replace(published, status="optimal"))
    assert page.answer.quality.text() == "Proven optimal."


def test_without_a_result_it_offers_to_run(page, document, qtbot):
    document.open(Project(document.family))
    assert page.empty.isVisible() and not page.answer.isVisible()
    with qtbot.waitSignal(page.run_requested):
        page.empty.button.click()


def test_an_edit_marks_the_result_out_of_date_until_it_is_undone(page, document):
    document.edit("Edit", family=with_product(document.family, 0, quantity=1))
    assert page.out_of_date.isVisible()
    assert page.tabs.products.table.rows[0][2] == 50
    document.undo_stack.undo()
    assert not page.out_of_date.isVisible()


def test_the_banner_leads_through_the_misses(page, show, headlamp):
    show(raw_assembly(headlamp))
    assert page.misses.text() == "7 products miss a limit. P1 misses its failure limit of 16 ppm by 1 ppm."
    for name in ("P1", "P2", "P4"):
        page.misses.button.click()
        assert page.tabs.currentWidget().current_key() == name


def test_one_selection_serves_every_table(page, click_row, published):
    click_row(page.tabs.modules, "M5")
    users = {row for row, product in enumerate(published.products) if "M5" in product.modules}
    assert page.tabs.assembly.highlighted_rows == page.tabs.products.highlighted_rows == users
    page.tabs.setCurrentWidget(page.tabs.products)
    click_row(page.tabs.products, "P7")
    assert page.tabs.assembly.current_key() == "P7"
    assert {page.tabs.modules.table.rows[row][0] for row in page.tabs.modules.highlighted_rows} == {"M1", "M14"}


def test_a_selected_module_that_the_next_result_lacks_is_let_go(page, show, headlamp):
    page.selection.choose_module("M5")
    show(raw_assembly(headlamp))
    assert page.selection.pick is None


def test_a_hidden_page_waits_and_a_large_result_is_prepared_in_the_background(page, show, headlamp, monkeypatch, qtbot):
    monkeypatch.setattr(results_page, "_MOST_PREPARED_AT_ONCE", 0)
    page.hide()
    show(raw_assembly(headlamp))
    assert not page.preparing.is_running
    with qtbot.waitSignal(page.preparing.succeeded):
        page.show()
    assert page.answer.isVisible() and figures(page)[0] == "$113,205.00"


def test_a_rare_miss_is_not_cut_off(page, show):
    products = [Product(f"P{row}", "a", max_cost=1 if row == 3 else None) for row in range(200)]
    show(raw_assembly(Family(components=[Component("a", 2)], products=products)))
    table = page.tabs.products
    assert table.columnWidth(1) > table.fontMetrics().horizontalAdvance("✗ Missed: cost")


def test_another_family_starts_on_its_modules_unfiltered(page, show, headlamp):
    page.tabs.setCurrentWidget(page.tabs.products)
    page.tabs.products.keep_only_like(0, 0)
    show(raw_assembly(headlamp))
    assert page.tabs.currentWidget() is page.tabs.modules
    assert page.tabs.products.grid.shown_count() == 11


def shown_tabs(page):
    return [page.tabs.tabText(place) for place in range(page.tabs.count()) if page.tabs.isTabVisible(place)]


def test_what_a_family_does_not_use_stays_out_of_sight(page, show, published, carts):
    assert shown_tabs(page) == ["Modules", "Dropped", "Assembly", "Products", "Costs", "Purchasing", "Map"]
    assert [row[0] for row in page.tabs.dropped.table.rows] == ["Top"]
    assert page.answer.adopt_button.isVisible() and page.tabs.modules.find_bar.isVisible()
    show(published)
    assert shown_tabs(page) == ["Modules", "Assembly", "Products", "Map", "Limits"]
    assert not page.answer.adopt_button.isVisible()


def test_the_bars_lead_from_today_to_the_design(page, carts):
    page.tabs.setCurrentWidget(page.tabs.costs_tab)
    first, *steps, last = (figure.toPlainText() for figure in page.tabs.cost_chart.figures)
    assert (first, last) == ("€5,867.80", "€5,884.30")
    assert sum(float(step.replace("−", "-").replace("€", "")) for step in steps) == pytest.approx(16.5)


def test_a_result_is_adopted_in_one_undoable_step(page, document, carts):
    page.answer.adopt_button.click()
    assert list(map(set, baseline(document.family).uses)) == list(map(set, carts.uses))
    assert page.out_of_date.text().startswith("This design is now today's") and document.undo_stack.count() == 1
    assert document.result.today_cost == carts.today_cost
    document.undo_stack.undo()
    assert (document.family, document.result) == (carts.family, carts) and not page.out_of_date.isVisible()


def test_a_whole_product_as_a_module_leads_to_the_joins(window):
    window.document.open(Project(family := kit_family(150), result=with_kit(family)))
    window.pages.show_page(Page.RESULTS)
    assert window.pages.results.advice.text().startswith("1 module is a whole product.")
    window.pages.results.advice.button.click()
    assert (window.pages.current, window.pages.family.section) == (Page.FAMILY, "joins")


def test_the_keys_step_over_tabs_that_are_out_of_sight(page):
    next(each for each in page.tabs.findChildren(QShortcut) if each.key() == "Ctrl+PgDown").activated.emit()
    assert page.tabs.currentWidget() is page.tabs.assembly
