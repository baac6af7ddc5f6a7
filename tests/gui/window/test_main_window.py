from collections import Counter
from dataclasses import replace

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QGuiApplication
from PySide6.QtWidgets import QApplication, QMenu

from modulardesigner.files.project import Project
from modulardesigner.gui.tables.painting import PADDING
from modulardesigner.gui.theme import colors
from modulardesigner.gui.window.pages import Page
from modulardesigner.locations import MANUAL
from modulardesigner.model.evaluation import raw_assembly
from modulardesigner.model.family import Component, Family, Product
from modulardesigner.model.problem import Problem
from modulardesigner.model.settings import Settings


def test_every_page_fits_a_small_screen(qtbot, window, published):
    window.document.set_result(published)
    for page in Page:
        window.pages.show_page(page)
    qtbot.wait(50)
    assert window.minimumSizeHint().width() <= 1280
    assert window.minimumSizeHint().height() <= 680


def test_no_two_commands_share_a_key(window):
    menus = window.menus.findChildren(QMenu)
    keys = Counter(key.toString() for menu in menus for action in menu.actions() for key in action.shortcuts())
    assert keys["F5"] == 1 == max(keys.values())
    for menu in menus:
        letters = [action.text().partition("&")[2][:1].lower() for action in menu.actions() if "&" in action.text()]
        assert len(letters) == len(set(letters)), menu.title()


def test_the_edit_menu_acts_on_the_focused_table_and_names_the_step(qtbot, window):
    with qtbot.waitActive(window):
        window.activateWindow()
    window.pages.family.show_problem(Problem("products", 6, "max_cost", ""))
    commands = {action.data(): action for action in window.menus.findChildren(QAction)}
    commands["cut"].trigger()
    assert QApplication.clipboard().text().strip() == "80"
    assert window.document.family.products[6].max_cost is None
    assert window.document.undo_stack.undoText() in window.commands.undo.text()


def test_the_theme_follows_the_system_until_one_is_chosen(window, new_window):
    window.pages.show_page(Page.RUN)
    QGuiApplication.styleHints().colorSchemeChanged.emit(Qt.ColorScheme.Dark)
    QApplication.processEvents()
    assert colors().dark
    assert window.pages.run.cost_plot.backgroundBrush().color() == colors().surface
    window.appearance.choices.actions()[1].trigger()
    QGuiApplication.styleHints().colorSchemeChanged.emit(Qt.ColorScheme.Dark)
    assert not colors().dark
    assert new_window().appearance.choices.checkedAction().data() == "light"


def test_an_out_of_date_result_is_exported_only_after_a_warning(qtbot, window, user, published, tmp_path):
    window.document.set_result(published)
    window.document.edit("Delete", family=replace(published.family, products=published.family.products[1:]))
    user.answers, user.file = ["Cancel"], tmp_path / "report.xlsx"
    window.commands.export_report.trigger()
    assert "out of date" in user.read[0]
    assert not window.report.bar.is_running


def test_a_report_that_cannot_be_written_gives_a_message(qtbot, window, user, published, tmp_path):
    window.document.set_result(published)
    user.answers, user.file = ["OK"], tmp_path / "missing" / "report.xlsx"
    window.commands.export_report.trigger()
    qtbot.waitUntil(lambda: bool(user.read), timeout=30_000)
    assert "the folder does not exist" in user.read[0]
    assert window.commands.export_report.isEnabled()


def test_the_manual_has_every_page_and_finds_words(qtbot, window):
    window.commands.manual.trigger()
    manual = window.manual
    assert manual.contents.count() == len(list(MANUAL.glob("*.md")))
    manual.contents.setCurrentRow(manual.contents.count() - 1)
    qtbot.keyClicks(manual.search, "headlamp\r")
    assert manual.view.textCursor().selectedText().lower() == "headlamp"
    manual.close()


def test_the_results_are_read_by_keyboard_alone(qtbot, window, published):
    with qtbot.waitActive(window):
        window.activateWindow()
    window.document.set_result(published)
    window.pages.show_page(Page.RESULTS)
    results = window.pages.results
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Down)
    assert results.selection.module == "M5"
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_PageUp, Qt.KeyboardModifier.ControlModifier)
    qtbot.keyClick(QApplication.focusWidget(), Qt.Key.Key_Right)
    assert (QApplication.focusWidget(), results.selection.product) == (results.tabs.limits.chart, "P1")


def test_a_result_without_settings_leads_to_them(window, published):
    family = replace(published.family, settings=Settings())
    window.document.edit("Clear the settings", family=family)
    window.document.set_result(raw_assembly(family))
    window.pages.show_page(Page.RESULTS)
    banner = window.pages.results.no_settings
    assert banner.isVisible()
    banner.button.click()
    assert (window.pages.current, window.pages.family.section) == (Page.FAMILY, "settings")
    window.document.undo_stack.undo()
    window.document.set_result(published)
    window.pages.show_page(Page.RESULTS)
    assert not banner.isVisible()


def test_long_names_and_large_figures_fit(qtbot, window):
    name = "PART_NUMBER_" * 30
    family = Family(components=[Component("a", 123_456_789)], products=[Product(name, "a", 25e6, max_cost=98_765_432)])
    window.document.open(Project(family, result=raw_assembly(family)))
    table = window.pages.family.editors["products"].view
    for column in (1, 2, 4):
        width = table.fontMetrics().horizontalAdvance(table.grid.index(0, column).data())
        assert width <= table.columnWidth(column) - 2 * PADDING
    window.pages.show_page(Page.RESULTS)
    qtbot.wait(50)
    assert name in window.pages.results.misses.text()
    assert window.minimumSizeHint().width() <= 1280
