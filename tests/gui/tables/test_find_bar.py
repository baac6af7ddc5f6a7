from PySide6.QtWidgets import QTabWidget, QWidget

from modulardesigner.analysis.table import Column, Table
from modulardesigner.gui.tables.find_corner import FindCorner
from modulardesigner.gui.tables.report_table import ReportTableView


def long_table():
    view = ReportTableView()
    view.set_table(Table("Products", (Column("Product"),), [(f"P{number}",) for number in range(100)]))
    return view


def test_a_floating_bar_never_covers_the_row_that_it_found(qtbot):
    view = long_table()
    qtbot.addWidget(view)
    view.resize(500, 300)
    view.show()
    view.find_text()
    qtbot.keyClicks(view.find_bar.field, "p")
    for _ in range(30):
        qtbot.keyClicks(view.find_bar.field, "\r")
        row = view.visualRect(view.currentIndex()).translated(view.viewport().pos())
        assert view.find_bar.geometry().bottom() < row.top() or view.find_bar.y() > row.bottom()
    assert view.current_key() == "P29"


def test_the_corner_shows_the_whole_bar_of_the_table_in_front(qtbot):
    tabs, first, second = QTabWidget(), long_table(), long_table()
    qtbot.addWidget(tabs)
    for tab in (first, second, QWidget()):
        tabs.addTab(tab, "Tab")
    corner = FindCorner(tabs, [first, second])
    tabs.resize(900, 300)
    tabs.show()
    for tab, shown in enumerate([(True, False), (False, True), (False, False)]):
        tabs.setCurrentIndex(tab)
        assert (first.find_bar.isVisible(), second.find_bar.isVisible()) == shown
    tabs.setCurrentIndex(0)
    first.grid.set_filters("P9")
    assert first.find_bar.status.text() == "11 of 100 rows"
    qtbot.waitUntil(lambda: corner.width() >= first.find_bar.sizeHint().width() > 300)
