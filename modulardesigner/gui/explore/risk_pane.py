"""Loses each supplier of the current design in turn."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from modulardesigner.analysis.what_if.risk.assessment import SECONDS_PER_SUPPLIER, supplier_risk
from modulardesigner.analysis.what_if.risk.findings import SupplierRisk
from modulardesigner.analysis.what_if.risk.outage import suppliers_used
from modulardesigner.gui.document import Document
from modulardesigner.gui.explore.parts import count_box
from modulardesigner.gui.explore.study_pane import StudyPane, is_same_design
from modulardesigner.gui.task import Work
from modulardesigner.model.control import OnStep, ShouldStop
from modulardesigner.model.result import Result, Scenario
from modulardesigner.search.options import SearchOptions

if TYPE_CHECKING:
    from modulardesigner.gui.explore.risk_view import RiskView


class RiskPane(StudyPane[SupplierRisk]):
    design_opened = Signal(Scenario)
    report_key = "risk"
    question = "What if you lost a supplier?"
    explanation = (
        "For each supplier of your design, this shows which products would stop and what the others would cost. "
        "It also finds the cheapest second sources to qualify."
    )

    def __init__(self, document: Document) -> None:
        seconds = count_box("Seconds of search for each supplier", SECONDS_PER_SUPPLIER, 1, 3600, " s")
        super().__init__(document, "Assess the risk", "Lose each supplier in turn, searching", seconds, "for each")
        self.seconds = seconds
        self.view: RiskView | None = None
        seconds.valueChanged.connect(self._refresh)

    def _work(self, result: Result) -> Work:
        options = SearchOptions(time_limit=self.seconds.value(), seed=self._document.options.seed)

        def work(should_stop: ShouldStop, on_step: OnStep) -> SupplierRisk:
            risk = supplier_risk(result, options, should_stop=should_stop, on_step=on_step)
            risk.section()  # Built here, so that the window does not wait for it.
            return risk

        return work

    def _longest_seconds(self) -> int:
        result = self._document.result
        return max(len(suppliers_used(result)) * self.seconds.value(), 1) if result else 0

    def _valid_for(self, study: SupplierRisk, result: Result) -> SupplierRisk | None:
        return study if is_same_design(result, study.result) else None

    def _view_of(self, study: SupplierRisk) -> QWidget:
        if self.view is None:
            from modulardesigner.gui.explore.risk_view import RiskView

            self.view = RiskView()
            self.view.design_opened.connect(self.design_opened)
        self.view.show_risk(study)
        return self.view
