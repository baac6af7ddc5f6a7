import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QGuiApplication

from modulardesigner.analysis.table import Column, Table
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
