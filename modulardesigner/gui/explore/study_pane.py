"""The base of a pane that studies the current result in the background."""

from typing import Generic, TypeVar

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QWidget

from modulardesigner.analysis.table import Analysis
from modulardesigner.gui.document import Document
from modulardesigner.gui.explore.parts import column, longest_wait, sentence
from modulardesigner.gui.task import Work
from modulardesigner.gui.widgets import Banner, EmptyState, TaskBar, button, hint
from modulardesigner.model.result import Result

Study = TypeVar("Study", bound=Analysis)


class StudyPane(QWidget, Generic[Study]):
    """The study is shown, and goes into the report under `report_key`, for as long as it is of the current design."""

    run_requested = Signal()
    report_key: str
    question: str
    explanation: str

    def __init__(self, document: Document, action: str, *controls: str | QWidget) -> None:
        """`controls` read as a sentence, which the button called `action` ends."""
        super().__init__()
        self._document = document
        self._study: Study | None = None
        self.task_bar, self.stale_banner = TaskBar(), Banner()
        self.start_button, self._wait = button(action, "run", primary=True), hint(wrap=False)
        self._form, self._empty, self._stack = QWidget(), EmptyState("", icon="chart"), QStackedWidget()
        row = sentence(*controls)
        row.addSpacing(8)
        row.addLayout(sentence(self.start_button, self._wait))
        row.addStretch()
        column(self._form).addLayout(row)
        self._stack.addWidget(self._empty)
        layout = column(self, top=12)
        for part in (self._form, self.task_bar, self.stale_banner):
            layout.addWidget(part)
        layout.addWidget(self._stack, 1)
        self.start_button.clicked.connect(self.start)
        self._empty.clicked.connect(self.run_requested)
        self.stale_banner.clicked.connect(self.run_requested)
        self.task_bar.succeeded.connect(self._keep)
        self.task_bar.ended.connect(self._finish)
        document.family_changed.connect(self._refresh)
        document.result_changed.connect(self._follow_result)
        document.opened.connect(self._forget)

    def start(self) -> None:
        if (result := self._document.result) is not None:
            self.task_bar.start(self._work(result), "Starting…", "The analysis cannot run")
            self.task_bar.stop_button.setFocus()
            self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _work(self, result: Result) -> Work:
        raise NotImplementedError

    def _longest_seconds(self) -> int:
        raise NotImplementedError

    def _valid_for(self, study: Study, result: Result) -> Study | None:
        """The study as it reads for this result; None if it is of another design."""
        raise NotImplementedError

    def _view_of(self, study: Study) -> QWidget:
        raise NotImplementedError

    def _current_study(self) -> Study | None:
        study, result = self._study, self._document.result
        return None if study is None or result is None else self._valid_for(study, result)

    def _keep(self, study: Study) -> None:
        self._study = study
        self._follow_result()

    def _finish(self) -> None:
        self._refresh()
        if self.isVisible():
            self.start_button.setFocus()

    def _follow_result(self) -> None:
        """A study that is still running is of a design that has gone."""
        self.task_bar.abandon()
        if study := self._current_study():
            self._document.keep_analysis(self.report_key, study)
        self._refresh()

    def _forget(self) -> None:
        self._study = None
        self._document.drop_analysis(self.report_key)
        self.task_bar.abandon()
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        has_result, is_current = self._document.result is not None, self._document.result_is_current
        self._form.setEnabled(is_current and not self.task_bar.is_running)
        self._wait.setText(longest_wait(self._longest_seconds()) if has_result else "")
        self.stale_banner.hide()
        if has_result and not is_current:
            self.stale_banner.show_message("The family has changed since the last run.", "warning", "Run again")
        first_step = "" if has_result else "Find a design first. "
        self._empty.set_text(self.question, first_step + self.explanation, "" if has_result else "Run")
        study = self._current_study()
        shown = self._empty if study is None else self._view_of(study)
        if self._stack.indexOf(shown) < 0:
            self._stack.addWidget(shown)
        self._stack.setCurrentWidget(shown)


def is_same_design(one: Result, other: Result) -> bool:
    """Whatever their modules are numbered."""
    return one is other or (one.family == other.family and one.uses == other.uses)
