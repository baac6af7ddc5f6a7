"""Starts and stops the search. Each run owns a snapshot of the family, and a run that is dropped delivers nothing."""

from dataclasses import replace

from PySide6.QtCore import QObject, Signal

from modulardesigner.gui.document import Document
from modulardesigner.gui.run.live_run import LiveRun
from modulardesigner.gui.task import Task
from modulardesigner.model.checks import require_solvable
from modulardesigner.model.problem import InvalidFamilyError
from modulardesigner.model.result import Result
from modulardesigner.search.options import SearchError

# A larger family is checked in the background only, where the search checks it anyway.
_CHECKED_AT_ONCE = 300


class RunControl(QObject):
    started = Signal()
    # About ten times a second while `live` runs.
    advanced = Signal()
    # The document has the result.
    finished = Signal()
    # The errors of the family.
    blocked = Signal(object)
    failed = Signal(str)
    running_changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._task: Task | None = None
        self._continuations = 0
        self.live: LiveRun | None = None
        document.opened.connect(self._abandon)

    @property
    def is_running(self) -> bool:
        return self._task is not None

    @property
    def can_keep_searching(self) -> bool:
        result = self._document.result
        if self.is_running or result is None:
            return False
        return result.status != "optimal" or not self._document.result_is_current

    def start(self, *, keep_searching: bool = False) -> None:
        if self.is_running:
            return
        family, options = self._document.family, self._document.options
        try:
            if len(family.products) <= _CHECKED_AT_ONCE:
                require_solvable(family)
        except InvalidFamilyError as error:
            self.blocked.emit(error.problems)
            return
        # The same seed would only retrace the same steps.
        self._continuations = self._continuations + 1 if keep_searching else 0
        options = replace(options, seed=options.seed + self._continuations)
        self.live = LiveRun(family, options, self._document.result if keep_searching else None)
        self._task = Task(self.live.work, self)
        self._task.stepped.connect(self.advanced)
        self._task.succeeded.connect(self._deliver)
        self._task.failed.connect(self._fail)
        self._task.stopped.connect(self._end)
        self.running_changed.emit()
        self.started.emit()
        self._task.start()

    def stop(self) -> None:
        if self._task and self.live:
            self.live.stopping = True
            self._task.stop()
            self.advanced.emit()

    def _abandon(self) -> None:
        if self._task:
            self._task.abandon()
            self._end()

    def _deliver(self, result: Result) -> None:
        try:
            self._document.set_result(result)
        finally:
            self._end()
        self.finished.emit()

    def _fail(self, error: Exception) -> None:
        self._end()
        if isinstance(error, InvalidFamilyError):
            self.blocked.emit(error.problems)
        elif isinstance(error, SearchError):
            self.failed.emit(str(error))
        else:
            raise error

    def _end(self) -> None:
        self._task = self.live = None
        self.running_changed.emit()
