"""The tables and pictures of a design, which share one selection. Those that a family has no use for are hidden."""

from typing import TYPE_CHECKING

from PySide6.QtWidgets import QMenu, QTabWidget, QVBoxLayout, QWidget

from modulardesigner.gui.document import Document
from modulardesigner.gui.results.map_pane import MapPane
from modulardesigner.gui.results.module_actions import ModuleActions
from modulardesigner.gui.results.prepared import Prepared
from modulardesigner.gui.results.selection import Selection
from modulardesigner.gui.tables.find_corner import FindCorner
from modulardesigner.gui.tables.report_table import ReportTableView
from modulardesigner.gui.widgets import add_tab_keys, hint

if TYPE_CHECKING:
    from modulardesigner.gui.results.cost_chart import CostChart
    from modulardesigner.gui.results.limits_chart import LimitsPane


class DesignTabs(QTabWidget):
    def __init__(self, document: Document, selection: Selection, actions: ModuleActions) -> None:
        super().__init__()
        self._selection, self._actions = selection, actions
        self._prepared: Prepared | None = None
        self.modules, self.assembly, self.products = ReportTableView(), ReportTableView(), ReportTableView()
        self.dropped, self.costs, self.purchasing = ReportTableView(), ReportTableView(), ReportTableView()
        self._searchable = (self.modules, self.dropped, self.assembly, self.products, self.purchasing)
        self.map_pane = MapPane(selection, actions)
        self.purchasing_sentence = hint()
        self.purchasing_sentence.setContentsMargins(2, 6, 2, 0)
        # The charts are made when first shown, because pyqtgraph is slow to load.
        self.limits: LimitsPane | None = None
        self.cost_chart: CostChart | None = None
        self.limits_tab, self.costs_tab = _Tab(), _Tab(self.costs)
        self.purchasing_tab = _Tab(self.purchasing_sentence, self.purchasing)
        self.setAccessibleName("Views of the design")
        for view, title, tip in (
            (self.modules, "Modules", "What each module holds, and how many to make"),
            (self.dropped, "Dropped", "Today's modules that this design does without"),
            (self.assembly, "Assembly", "Which modules go into each product"),
            (self.products, "Products", "Each product's cost and failure rate against its limits"),
            (self.costs_tab, "Costs", "What the total is made of, and where the saving comes from"),
            (self.purchasing_tab, "Purchasing", "What to buy from each supplier"),
            (self.map_pane, "Map", "The architecture: products by components, with each module as a block"),
            (self.limits_tab, "Limits", "A chart of each product, before and after, against its limits"),
        ):
            self.setTabToolTip(self.addTab(view, title), tip)
        add_tab_keys(self)
        FindCorner(self, self._searchable)

        self.modules.key_selected.connect(selection.choose_module)
        self.assembly.key_selected.connect(selection.choose_product)
        self.products.key_selected.connect(selection.choose_product)
        self.modules.menu_opening.connect(self._add_row_module_entries)
        self.assembly.menu_opening.connect(self._add_column_module_entries)
        selection.changed.connect(self._follow_selection)
        document.opened.connect(self._start_afresh)
        self.currentChanged.connect(self._make_chart)
        self.currentChanged.connect(self.focus_view)

    def show_design(self, prepared: Prepared) -> None:
        self._prepared = prepared
        for tab, view, table in (
            (self.modules, self.modules, prepared.modules),
            (self.dropped, self.dropped, prepared.dropped),
            (self.assembly, self.assembly, prepared.assembly),
            (self.products, self.products, prepared.products),
            (self.costs_tab, self.costs, prepared.costs),
            (self.purchasing_tab, self.purchasing, prepared.purchasing),
        ):
            self.setTabVisible(self.indexOf(tab), table is not None)
            if table:
                view.set_table(*table)
        self.setTabVisible(self.indexOf(self.limits_tab), prepared.summary.result.family.has_limits)
        self.costs.fit_height_to_rows()
        self.purchasing_sentence.setText(prepared.purchasing_sentence)
        self.map_pane.view.show_architecture(prepared.architecture)
        if self.limits:
            self.limits.show_summary(prepared.summary)
        if self.cost_chart:
            self.cost_chart.show_summary(prepared.summary)
        self._make_chart()

    def focus_view(self) -> None:
        """Keys go straight to the table or picture, unless the user is stepping along the tabs with the arrow keys."""
        if self.isVisible() and not self.tabBar().hasFocus():
            self.currentWidget().setFocus()

    def _start_afresh(self) -> None:
        """The tab and the filters that were chosen for another family would only puzzle."""
        self.setCurrentWidget(self.modules)
        for table in self._searchable:
            table.find_bar.reset()

    def _make_chart(self) -> None:
        if self._prepared is None:
            return
        if self.currentWidget() is self.limits_tab and self.limits is None:
            from modulardesigner.gui.results.limits_chart import LimitsPane

            self.limits = LimitsPane(self._selection, self._prepared.summary)
            self.limits_tab.add_on_top(self.limits)
        elif self.currentWidget() is self.costs_tab and self.cost_chart is None:
            from modulardesigner.gui.results.cost_chart import CostChart

            self.cost_chart = CostChart(self._prepared.summary)
            self.costs_tab.add_on_top(self.cost_chart)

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


class _Tab(QWidget):
    """Parts one under another. The keys go to the last that was added."""

    def __init__(self, *parts: QWidget) -> None:
        super().__init__()
        self._column = QVBoxLayout(self)
        self._column.setContentsMargins(0, 0, 0, 0)
        for part in parts:
            self._column.addWidget(part)
            self.setFocusProxy(part)

    def add_on_top(self, part: QWidget) -> None:
        self._column.insertWidget(0, part, 1)
        self.setFocusProxy(part)
