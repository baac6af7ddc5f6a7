"""Keeps the find box of the table that is showing in plain view, beside the tabs."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QWidget

from modulardesigner.gui.tables.table_view import TableView


class FindCorner(QWidget):
    """Each table is one of the tabs, or lies within one."""

    def __init__(self, tabs: QTabWidget, tables: Sequence[TableView]) -> None:
        super().__init__()
        self._tabs, self._tables = tabs, tables
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 2)
        for table in tables:
            table.find_bar.dock()
            layout.addWidget(table.find_bar)
        tabs.setCornerWidget(self)
        tabs.currentChanged.connect(self._follow_tab)
        self._follow_tab()

    def _follow_tab(self) -> None:
        tab = self._tabs.currentWidget()
        for table in self._tables:
            table.find_bar.setVisible(tab is table or tab.isAncestorOf(table))
