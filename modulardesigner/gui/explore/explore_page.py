"""The Explore page: optional questions to ask once there is a design."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QMainWindow, QTabWidget, QVBoxLayout, QWidget

from modulardesigner.gui.document import Document
from modulardesigner.gui.explore.demand_pane import DemandPane
from modulardesigner.gui.explore.risk_pane import RiskPane
from modulardesigner.gui.explore.scenario_pane import ScenarioPane
from modulardesigner.gui.explore.sweep_pane import SweepPane
from modulardesigner.gui.widgets import add_tab_keys
from modulardesigner.model.result import Scenario

_MESSAGE_MS = 8000


class ExplorePage(QWidget):
    run_requested = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.scenarios, self.sweep, self.demand = ScenarioPane(document), SweepPane(document), DemandPane(document)
        self._document, self.risk = document, RiskPane(document)
        self.tabs = QTabWidget()
        self.tabs.setAccessibleName("Analyses")
        self.tabs.addTab(self.scenarios, "Scenarios")
        self.tabs.addTab(self.sweep, "Sweep a setting")
        self.tabs.addTab(self.demand, "Demand stability")
        self.tabs.addTab(self.risk, "Supplier risk")
        add_tab_keys(self.tabs)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(16, 6, 16, 10)
        layout.addWidget(self.tabs)
        for pane in (self.scenarios, self.demand, self.risk):
            pane.run_requested.connect(self.run_requested)
        self.sweep.point_opened.connect(self._open_scenario)
        self.risk.design_opened.connect(self._open_scenario)
        document.family_changed.connect(self._follow_family)
        self._follow_family()

    def keep_scenario(self) -> None:
        """Ask for a name, and keep the current result under it."""
        if self.scenarios.shelf.keep_current():
            self.tabs.setCurrentWidget(self.scenarios)
            if isinstance(window := self.window(), QMainWindow):
                window.statusBar().showMessage(
                    "The scenario is kept. Compare or restore it under Explore.", _MESSAGE_MS
                )

    def _follow_family(self) -> None:
        self.tabs.setTabVisible(self.tabs.indexOf(self.risk), self._document.family.has_suppliers)

    def _open_scenario(self, scenario: Scenario) -> None:
        self.scenarios.shelf.add(scenario)
        self.tabs.setCurrentWidget(self.scenarios)
