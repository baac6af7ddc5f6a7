"""A finished supplier risk analysis: its conclusion, charts and tables. It needs pyqtgraph, so it is built late."""

from itertools import zip_longest

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QVBoxLayout, QWidget

from modulardesigner.analysis.what_if.risk.findings import SupplierRisk
from modulardesigner.gui.explore.parts import Conclusion, column
from modulardesigner.gui.explore.risk_plot import RiskPlot
from modulardesigner.gui.tables.report_table import ReportTableView
from modulardesigner.gui.widgets import button, hint
from modulardesigner.model.result import Scenario


class RiskView(QWidget):
    design_opened = Signal(Scenario)

    def __init__(self) -> None:
        super().__init__()
        self._risk: SupplierRisk | None = None
        self.conclusion, self._note = Conclusion(), hint()
        self.plots, self.tables = (RiskPlot(1), RiskPlot(0)), [ReportTableView() for _ in range(4)]
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Findings")
        for table in self.tables:
            self.tabs.addTab(table, "")
        self.open_button = button("Open as scenario", "open")
        self.open_button.setToolTip("Keeps the design without the selected supplier, and compares it with yours.")
        self.open_button.clicked.connect(self._open_selected)
        self.tables[0].doubleClicked.connect(self._open_selected)
        self.tables[0].key_selected.connect(self._follow_selection)
        self.tabs.currentChanged.connect(self._follow_selection)
        charts, foot, findings, evidence = QVBoxLayout(), QHBoxLayout(), QVBoxLayout(), QHBoxLayout()
        for plot in self.plots:
            plot.setMinimumHeight(130)
            charts.addWidget(plot)
        foot.addWidget(self._note, 1)
        foot.addWidget(self.open_button)
        findings.addWidget(self.tabs, 1)
        findings.addLayout(foot)
        evidence.setSpacing(12)
        evidence.addLayout(charts, 3)
        evidence.addLayout(findings, 8)
        layout = column(self)
        layout.addWidget(self.conclusion)
        layout.addLayout(evidence, 1)

    def show_risk(self, risk: SupplierRisk) -> None:
        if risk is self._risk:
            return
        self._risk, section = risk, risk.section()
        self.conclusion.show_sentences(section.conclusion)
        for index, (view, table) in enumerate(zip_longest(self.tables, section.tables)):
            self.tabs.setTabVisible(index, table is not None)
            if table is not None:
                view.set_table(table)
                self.tabs.setTabText(index, table.title)
        for plot, chart in zip_longest(self.plots, section.charts):
            plot.setVisible(chart is not None)
            if chart is not None:
                plot.show_chart(chart, section.tables[0])
        self.tabs.setCurrentIndex(0)
        self.tables[0].select_key(risk.losses[0].supplier if risk.losses else None)
        self._follow_selection()

    def _selected_design(self) -> Scenario | None:
        supplier = self.tables[0].current_key()
        losses = self._risk.losses if self._risk else ()
        result = next((loss.result for loss in losses if loss.supplier == supplier), None)
        return Scenario(f"Without {supplier}", result) if result else None

    def _follow_selection(self) -> None:
        self._note.setText(self.tables[self.tabs.currentIndex()].table.note)
        self.open_button.setVisible(self.tabs.currentIndex() == 0)
        self.open_button.setEnabled(self._selected_design() is not None)

    def _open_selected(self) -> None:
        if scenario := self._selected_design():
            self.design_opened.emit(scenario)
