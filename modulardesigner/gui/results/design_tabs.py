"""The three tables and the two pictures of a design, which share one selection."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu, QTabWidget, QVBoxLayout, QWidget

from modulardesigner.analysis.design.architecture import Architecture
from modulardesigner.gui.document import Document
from modulardesigner.gui.results.map_pane import MapPane
from modulardesigner.gui.results.module_actions import ModuleActions
from modulardesigner.gui.results.prepared import Prepared
from modulardesigner.gui.results.selection import Selection
from modulardesigner.gui.tables.report_table import ReportTableView
from modulardesigner.gui.widgets import add_tab_keys

if TYPE_CHECKING:
    from modulardesigner.gui.results.limits_chart import LimitsPane


class DesignTabs(QTabWidget):
    def __init__(self, document: Document, selection: Selection, actions: ModuleActions) -> None:
        super().__init__()
        self._document, self._selection, self._actions = document, selection, actions
        self._prepared: Prepared | None = None
        self.modules, self.assembly, self.products = ReportTableView(), ReportTableView(), ReportTableView()
        self.map_pane = MapPane(selection, actions)
        self.limits: LimitsPane | None = None
        self.limits_tab = QWidget()
        QVBoxLayout(self.limits_tab).setContentsMargins(0, 0, 0, 0)
        self.setAccessibleName("Views of the design")
        for view, title, tip in (
            (self.modules, "Modules", "What each module holds, and how many to make"),
            (self.assembly, "Assembly", "Which modules go into each product"),
            (self.products, "Products", "Each product's cost and failure rate against its limits"),
            (self.map_pane, "Architecture map", "Products by components, with each module as a block"),
            (self.limits_tab, "Limits chart", "Raw and achieved values against the limits"),
        ):
            self.setTabToolTip(self.addTab(view, title), tip)
        add_tab_keys(self)

        self.modules.key_selected.connect(selection.choose_module)
        self.assembly.key_selected.connect(selection.choose_product)
        self.products.key_selected.connect(selection.choose_product)
        self.modules.menu_opening.connect(self._add_row_module_entries)
        self.assembly.menu_opening.connect(self._add_column_module_entries)
        selection.changed.connect(self._follow_selection)
        document.opened.connect(self._start_afresh)
        self.currentChanged.connect(self._show_picture)
        self.currentChanged.connect(self.focus_view)

    def show_design(self, prepared: Prepared) -> None:
        self._prepared = prepared
        if any(isinstance(analysis, Architecture) for analysis in self._document.analyses):
            self._document.keep_analysis("architecture", prepared.architecture)
        self.modules.set_table(*prepared.modules)
        self.assembly.set_table(*prepared.assembly)
        self.products.set_table(*prepared.products)
        self.map_pane.view.show_architecture(prepared.architecture)
        if self.limits:
            self.limits.show_summary(prepared.summary)
        self._show_picture()

    def focus_view(self) -> None:
        """Keys go straight to the table or picture, unless the user is stepping along the tabs with the arrow keys."""
        if self.isVisible() and not self.tabBar().hasFocus():
            self.currentWidget().setFocus()

    def _start_afresh(self) -> None:
        """The tab and the filters that were chosen for another family would only puzzle."""
        self.setCurrentWidget(self.modules)
        for table in (self.modules, self.assembly, self.products):
            table.find_bar.reset()

    def _show_picture(self) -> None:
        if self._prepared is None:
            return
        if self.currentWidget() is self.map_pane:
            self._document.keep_analysis("architecture", self._prepared.architecture)
        elif self.currentWidget() is self.limits_tab and self.limits is None:
            from modulardesigner.gui.results.limits_chart import LimitsPane

            self.limits = LimitsPane(self._selection, self._prepared.summary)
            self.limits_tab.setFocusProxy(self.limits.chart)
            if layout := self.limits_tab.layout():
                layout.addWidget(self.limits)

    def _follow_selection(self) -> None:
        selection = self._selection
        self.modules.select_key(selection.module)
        self.modules.highlight_keys(selection.modules if selection.product else ())
        for table in (self.assembly, self.products):
            table.select_key(selection.product)
            table.highlight_keys(selection.products if selection.module else ())

    def _add_row_module_entries(self, menu: QMenu) -> None:
        if name := self.modules.current_key():
            self._actions.add_entries(menu, name)

    def _add_column_module_entries(self, menu: QMenu) -> None:
        if (column := self.assembly.currentIndex().column()) > 0:
            self._actions.add_entries(menu, self.assembly.table.columns[column].heading)
