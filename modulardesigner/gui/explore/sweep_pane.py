"""Runs sweeps in the background, and keeps the last one of each setting."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from modulardesigner.analysis.what_if.sweep import Sweep, sweep_setting
from modulardesigner.files.numbers import NumberError
from modulardesigner.gui.document import Document
from modulardesigner.gui.explore.parts import column
from modulardesigner.gui.explore.sweep_form import SweepForm
from modulardesigner.gui.widgets import Banner, EmptyState, TaskBar
from modulardesigner.model.result import Scenario
from modulardesigner.search.options import SearchOptions

if TYPE_CHECKING:
    from modulardesigner.gui.explore.sweep_view import SweepView


class SweepPane(QWidget):
    point_opened = Signal(Scenario)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._sweeps: dict[str, Sweep] = {}
        self.form, self.task_bar, self.banner = SweepForm(), TaskBar(), Banner()
        self.view: SweepView | None = None
        self._stack = QStackedWidget()
        advice = (
            "A sweep finds the best design at each value of the setting chosen above, "
            "with its total cost, its number of modules and the limits that it misses."
        )
        self._stack.addWidget(EmptyState("What if a setting were different?", advice, icon="chart"))
        layout = column(self, top=12)
        for part in (self.form, self.task_bar, self.banner):
            layout.addWidget(part)
        layout.addWidget(self._stack, 1)
        self.form.submitted.connect(self.start)
        self.form.setting_changed.connect(self._change_setting)
        self.task_bar.succeeded.connect(self._keep)
        self.task_bar.ended.connect(self._finish)
        document.family_changed.connect(self._refresh)
        document.result_changed.connect(self._offer_to_report)
        document.opened.connect(self._forget)

    def start(self) -> None:
        family, start, setting = self._document.family, self._document.result, self.form.setting
        try:
            values = self.form.values(family)
        except NumberError as error:
            self.banner.show_message(str(error), "bad")
            return
        options = SearchOptions(time_limit=self.form.seconds.value(), seed=self._document.options.seed)
        self.banner.hide()
        self.task_bar.start(
            lambda should_stop, on_step: sweep_setting(
                family, setting, values, options, start=start, should_stop=should_stop, on_step=on_step
            ),
            "Starting the sweep…",
            "The sweep cannot run",
        )
        self.task_bar.stop_button.setFocus()
        self.form.setEnabled(False)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _keep(self, sweep: Sweep) -> None:
        self._sweeps[sweep.setting] = sweep
        self._offer_to_report()

    def _finish(self) -> None:
        self.form.setEnabled(True)
        self._refresh()
        if self.isVisible():
            self.form.start_button.setFocus()

    def _offer_to_report(self) -> None:
        """A report describes the family that was solved, so it takes only the sweeps of that family."""
        result = self._document.result
        for setting, sweep in self._sweeps.items():
            if result is not None and sweep.describes(result.family):
                self._document.keep_analysis(f"sweep of {setting}", sweep)

    def _forget(self) -> None:
        for setting in self._sweeps:
            self._document.drop_analysis(f"sweep of {setting}")
        self._sweeps.clear()
        self.task_bar.abandon()
        self.form.reset()
        self._change_setting()

    def _change_setting(self) -> None:
        self.form.suggest_range(self._document.family)
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        family, sweep = self._document.family, self._sweeps.get(self.form.setting)
        self.form.offer_settings(family)
        self.banner.hide()
        if sweep is None:
            if not self.form.range_was_typed:
                self.form.suggest_range(family)
            self._stack.setCurrentIndex(0)
            return
        if self.view is None:
            from modulardesigner.gui.explore.sweep_view import SweepView

            self.view = SweepView()
            self.view.point_opened.connect(self.point_opened)
            self._stack.addWidget(self.view)
        self.view.show_sweep(sweep, getattr(family.settings, sweep.setting))
        self._stack.setCurrentWidget(self.view)
        if not sweep.describes(family):
            self.banner.show_message("The family has changed since this sweep. Run it again to update it.", "warning")
