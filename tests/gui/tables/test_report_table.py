import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication

from modulardesigner.analysis.table import Column, Table
from modulardesigner.gui.tables import table_view
from modulardesigner.gui.tables.clipboard import pasted_block
from modulardesigner.gui.tables.painting import PADDING
from modulardesigner.gui.tables.report_table import ReportTableView

COLUMNS = (Column("Product"), Column("Cost", "money"), *(Column(f"M{number}", "count") for number in range(60)))
ROWS = [("P10", 1234.5678, *[1] * 60), ("P2", None, *[None] * 60), ("=P1", 9.0, *[1] * 60)]
LEFT = Qt.MouseButton.LeftButton


@pytest.fixture
def view(qtbot):
    view = ReportTableView()
    qtbot.addWidget(view)
    view.set_table(Table("Products", COLUMNS, ROWS, "$"))
    view.resize(600, 300)
    view.show()
    yield view
    QGuiApplication.clipboard().clear()


def keys(view):
    return [view.grid.index(line, 0).data() for line in range(view.grid.rowCount())]


def test_figures_show_rounded_and_copy_in_full(view):
    assert view.grid.index(0, 1).data() == "$1,234.57"
    view.select_block(0, 0, 2, 1)
    view.copy_with_headings()
    assert QGuiApplication.clipboard().text() == "Product\tCost\nP10\t1234.5678\nP2\t\n'=P1\t9\n"


def test_clicks_on_a_heading_sort_up_down_and_back(view, qtbot):
    orders = []
    for _ in range(3):
        qtbot.mouseClick(view.frozen_header.viewport(), LEFT, pos=QPoint(20, 10))
        orders.append(keys(view))
    assert orders == [["=P1", "P2", "P10"], ["P10", "P2", "=P1"], ["P10", "P2", "=P1"]]
    assert view.grid.sorting is None
    view.sort_by(1, descending=True)
    assert keys(view) == ["P10", "=P1", "P2"]


def test_find_steps_through_matches_and_filters(view, qtbot):
    view.find_text()
    qtbot.keyClicks(view.find_bar.field, "p1\r")
    assert view.current_key() == "P10"
    qtbot.keyClick(view.find_bar.field, Qt.Key.Key_Return)
    assert view.current_key() == "=P1"
    view.find_bar.only_matches.click()
    assert (keys(view), view.find_bar.status.text()) == (["P10", "=P1"], "2 of 3 rows")
    qtbot.keyClick(view.find_bar.field, Qt.Key.Key_Escape)
    assert len(keys(view)) == 3


def test_names_stay_in_view_and_can_be_clicked_while_scrolled(view, qtbot):
    names = view.viewport().rect().adjusted(0, 0, view.columnWidth(0) - 3 - view.viewport().width(), 0)
    before = view.viewport().grab(names).toImage()
    view.horizontalScrollBar().setValue(500)
    assert view.viewport().grab(names).toImage() == before
    with qtbot.waitSignal(view.key_selected) as selected:
        qtbot.mouseClick(view.viewport(), LEFT, pos=view.visualRect(view.grid.index(1, 0)).center())
    assert (selected.args, view.currentIndex().column(), view.horizontalOffset()) == (["P2"], 0, 500)


def test_the_cursor_and_a_selection_never_hide_under_the_names(view, qtbot):
    view.go_to(0, 5)
    for _ in range(40):
        qtbot.keyClick(view, Qt.Key.Key_Right, Qt.KeyboardModifier.ShiftModifier)
    assert view.selected_cells() == {0: list(range(5, 46))}
    view.go_to(0, 5)
    assert view.visualRect(view.currentIndex()).left() >= view.columnWidth(0)


def test_selecting_by_key_is_silent(view, qtbot):
    with qtbot.assertNotEmitted(view.key_selected):
        view.select_key("=P1")
    view.highlight_keys(["P2"])
    assert (view.selected_lines(), view.highlighted_rows) == ([2], {1})


def test_columns_fit_their_rare_long_cells(view):
    columns = (Column("Product"), Column("Cost", "money"), Column("Rate", "rate"))
    rows = [("P", 1.0, 500.0)] * 500
    rows[7], rows[11] = ("WWWW-MMMM-WWWW", -123456789.0, 1000.0), ("P", 1.0, 987.65)
    view.set_table(Table("Products", columns, rows, "$"))
    for line in (7, 11):
        for column in range(3):
            width = view.fontMetrics().horizontalAdvance(view.grid.index(line, column).data())
            assert width <= view.columnWidth(column) - 2 * PADDING


def test_a_long_name_takes_the_room_that_it_needs_and_no_more(view):
    name = "A long name " * 5
    view.set_table(Table("Assembly", (Column("Product"), Column("M1", "count")), [(name, 1)]))
    needed = view.fontMetrics().horizontalAdvance(name)
    view.resize(3 * needed, 300)
    assert needed < view.columnWidth(0) < 1.2 * needed
    view.resize(needed, 300)
    assert view.horizontalScrollBar().maximum() == 0


def test_a_large_copy_goes_through_a_thread_and_gives_the_same_cells(view, monkeypatch):
    view.selectAll()
    view.copy_with_headings()
    at_once = pasted_block()
    QGuiApplication.clipboard().clear()
    monkeypatch.setattr(table_view, "_MOST_COPIED_AT_ONCE", 0)
    view.copy_with_headings()
    assert pasted_block() == at_once
    assert [row[:2] for row in at_once.rows] == [["Product", "Cost"], ["P10", "1234.5678"], ["P2", ""], ["=P1", "9"]]


def test_a_long_text_gives_way_so_that_the_last_column_is_in_view(view):
    columns = (Column("Module"), Column("Components"), Column("Cost", "money"))
    view.set_table(Table("Modules", columns, [("M1", "A long list of parts, " * 9, 5.0)]))
    view.resize(view.fontMetrics().horizontalAdvance("0") * 58, 300)
    assert view.horizontalScrollBar().maximum() == 0
