"""Tests the current design against demand."""

from PySide6.QtWidgets import QWidget

from modulardesigner.analysis.what_if.demand import SAMPLES, SECONDS_PER_SAMPLE, SPREAD, demand_stability
from modulardesigner.analysis.what_if.stability import DemandStability
from modulardesigner.gui.document import Document
from modulardesigner.gui.explore.demand_view import DemandView
from modulardesigner.gui.explore.parts import count_box
from modulardesigner.gui.explore.study_pane import StudyPane, is_same_design
from modulardesigner.gui.task import Work
from modulardesigner.model.result import Result
from modulardesigner.search.options import SearchOptions


class DemandPane(StudyPane[DemandStability]):
    report_key = "demand"
    question = "Does the design hold if the forecasts are wrong?"
    explanation = (
        "The test draws other quantities, finds the best design for each draw, "
        "and shows which modules stay and what keeping your design would cost."
    )

    def __init__(self, document: Document) -> None:
        spread = count_box("How far each quantity varies, in percent", round(SPREAD * 100), 1, 100, "%")
        samples = count_box("Number of samples", SAMPLES, 2, 500)
        seconds = count_box("Seconds of search for each sample", SECONDS_PER_SAMPLE, 1, 3600, " s")
        draw = count_box("Random draw number", 0, 0, 99_999)
        draw.setToolTip("The same number draws the same quantities. Change it to test against others.")
        controls = "Vary each quantity by up to ±", spread, "in", samples, "samples, searching", seconds
        super().__init__(document, "Test the design", *controls, "for each. Random draw:", draw)
        self.spread, self.samples, self.seconds, self.draw, self.view = spread, samples, seconds, draw, DemandView()
        self._stack.addWidget(self.view)
        self.view.better_banner.clicked.connect(self._adopt_baseline)
        for box in (samples, seconds):
            box.valueChanged.connect(self._refresh)

    def _work(self, result: Result) -> Work:
        spread, samples, seed = self.spread.value() / 100, self.samples.value(), self.draw.value()
        options = SearchOptions(time_limit=self.seconds.value(), seed=self._document.options.seed)
        return lambda should_stop, on_step: demand_stability(
            result, spread, samples, seed, options, should_stop=should_stop, on_step=on_step
        )

    def _longest_seconds(self) -> int:
        return self.samples.value() * self.seconds.value()

    def _valid_for(self, study: DemandStability, result: Result) -> DemandStability | None:
        if is_same_design(result, study.current):
            return study
        return study.with_baseline_adopted() if is_same_design(result, study.baseline) else None

    def _view_of(self, study: DemandStability) -> QWidget:
        self.view.show_study(study)
        return self.view

    def _adopt_baseline(self) -> None:
        if self._study:
            self._document.edit("Use the improved design", result=self._study.baseline)
