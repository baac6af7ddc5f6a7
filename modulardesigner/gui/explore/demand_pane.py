"""Tests the current design against demand, in the background."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from modulardesigner.analysis.what_if.demand import SAMPLES, SECONDS_PER_SAMPLE, SPREAD, demand_stability
from modulardesigner.analysis.what_if.stability import DemandStability
from modulardesigner.gui.document import Document
from modulardesigner.gui.explore.demand_view import DemandView
from modulardesigner.gui.explore.parts import column, count_box, longest_wait, sentence
from modulardesigner.gui.widgets import Banner, EmptyState, TaskBar, button, hint
from modulardesigner.search.options import SearchOptions


class DemandPane(QWidget):
    run_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._study: DemandStability | None = None
        self.task_bar, self.stale_banner, self.view = TaskBar(), Banner(), DemandView()
        self._form, self._empty, self._stack = self._build_form(), EmptyState("", icon="chart"), QStackedWidget()
        self._stack.addWidget(self._empty)
        self._stack.addWidget(self.view)
        layout = column(self, top=12)
        for part in (self._form, self.task_bar, self.stale_banner):
            layout.addWidget(part)
        layout.addWidget(self._stack, 1)
        self._empty.clicked.connect(self.run_requested)
        self.stale_banner.clicked.connect(self.run_requested)
        self.view.better_banner.clicked.connect(self._adopt_baseline)
        self.task_bar.succeeded.connect(self._keep)
        self.task_bar.ended.connect(self._finish)
        document.family_changed.connect(self._refresh)
        document.result_changed.connect(self._follow_result)
        document.opened.connect(self._forget)

    def start(self) -> None:
        if (result := self._document.result) is None:
            return
        spread, samples, seed = self.spread.value() / 100, self.samples.value(), self.seed.value()
        options = SearchOptions(time_limit=self.seconds.value(), seed=self._document.options.seed)
        self.task_bar.start(
            lambda should_stop, on_step: demand_stability(
                result, spread, samples, seed, options, should_stop=should_stop, on_step=on_step
            ),
            "Starting the test…",
            "The test cannot run",
        )
        self.task_bar.stop_button.setFocus()
        self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _build_form(self) -> QWidget:
        self.spread = count_box("How far each quantity varies, in percent", round(SPREAD * 100), 1, 100, "%")
        self.samples = count_box("Number of samples", SAMPLES, 2, 500)
        self.seconds = count_box("Seconds of search for each sample", SECONDS_PER_SAMPLE, 1, 3600, " s")
        self.seed = count_box("Seed", 0, 0, 99_999)
        self.seed.setToolTip("The same seed draws the same quantities.")
        self.start_button = button("Test the design", "run", primary=True)
        self.start_button.clicked.connect(self.start)
        self._wait = hint(wrap=False)
        for box in (self.samples, self.seconds):
            box.valueChanged.connect(self._refresh)
        row = sentence("Vary each quantity by up to ±", self.spread, "in", self.samples, "samples, searching")
        row.addLayout(sentence(self.seconds, "for each, with seed", self.seed))
        row.addSpacing(8)
        row.addLayout(sentence(self.start_button, self._wait))
        row.addStretch()
        form = QWidget()
        column(form).addLayout(row)
        return form

    def _current_study(self) -> DemandStability | None:
        """The last study, as long as the result is one of the two designs that it knows."""
        study, result = self._study, self._document.result
        if study is None or result is None or result.family != study.current.family:
            return None
        if result.modules == study.current.modules:
            return study
        return study.with_baseline_adopted() if result.modules == study.baseline.modules else None

    def _keep(self, study: DemandStability) -> None:
        self._study = study
        self._follow_result()

    def _finish(self) -> None:
        self._refresh()
        if self.isVisible():
            self.start_button.setFocus()

    def _follow_result(self) -> None:
        """A test that is still running is of a design that has gone."""
        self.task_bar.abandon()
        if study := self._current_study():
            self._document.keep_analysis("demand", study)
        self._refresh()

    def _forget(self) -> None:
        self._study = None
        self._document.drop_analysis("demand")
        self.task_bar.abandon()
        self._refresh()

    def _adopt_baseline(self) -> None:
        if self._study:
            self._document.edit("Use the improved design", result=self._study.baseline)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        has_result, is_current = self._document.result is not None, self._document.result_is_current
        self._form.setEnabled(is_current and not self.task_bar.is_running)
        self._wait.setText(longest_wait(self.samples.value() * self.seconds.value()))
        self.stale_banner.hide()
        if has_result and not is_current:
            self.stale_banner.show_message("The family has changed since the last run.", "warning", "Run again")
        first_step = "" if has_result else "Find a design first. "
        self._empty.set_text(
            "Does the design hold if the forecasts are wrong?",
            f"{first_step}The test draws other quantities, finds the best design for each draw, "
            "and shows which modules stay and what keeping your design would cost.",
            "" if has_result else "Run",
        )
        study = self._current_study()
        self._stack.setCurrentIndex(0 if study is None else 1)
        if study is not None:
            self.view.show_study(study)
