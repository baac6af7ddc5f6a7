"""Runs one piece of long work in a thread, so that the window stays alive."""

import threading
from collections.abc import Callable

from PySide6.QtCore import QObject, QThread, QTimer, Signal

from modulardesigner.gui.responsiveness import give_way, lower_own_priority
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError

Work = Callable[[ShouldStop, OnStep], object]
_REFRESH_MS = 100
# macOS gives a thread too little stack for Python's recursion limit.
_STACK_BYTES = 16 * 2**20


class Task(QObject):
    """Exactly one of `succeeded`, `failed` and `stopped` is emitted, then `ended`; none after `abandon`.

    A task runs once and then deletes itself. The window abandons all its tasks before it closes.
    """

    stepped = Signal(float, str)
    succeeded = Signal(object)
    failed = Signal(Exception)
    stopped = Signal()
    ended = Signal()

    def __init__(self, work: Work, parent: QObject) -> None:
        super().__init__(parent)
        self._thread = _WorkThread(work, self)
        self._thread.finished.connect(self._finish)
        self._timer = QTimer(self, interval=_REFRESH_MS)
        self._timer.timeout.connect(self._report)

    def start(self) -> None:
        self._thread.start()
        self._timer.start()

    def stop(self) -> None:
        """Ask the work to stop. Work that keeps what it has so far still succeeds."""
        self._thread.stop_request.set()

    def abandon(self) -> None:
        """Stop, wait, and deliver nothing."""
        self.blockSignals(True)
        self._timer.stop()
        self.stop()
        self._thread.wait()
        self.deleteLater()

    def _report(self) -> None:
        self.stepped.emit(*self._thread.step)

    def _finish(self) -> None:
        self._timer.stop()
        self._thread.wait()
        if isinstance(self._thread.error, StoppedError):
            self.stopped.emit()
        elif self._thread.error is not None:
            self.failed.emit(self._thread.error)
        else:
            self.succeeded.emit(self._thread.outcome)
        self.ended.emit()
        self.deleteLater()


def abandon_tasks(owner: QObject) -> None:
    """Destroying a running thread would abort the process. All are told first, so that they wind down together."""
    tasks = owner.findChildren(Task)
    for task in tasks:
        task.stop()
    for task in tasks:
        task.abandon()


class _WorkThread(QThread):
    def __init__(self, work: Work, parent: QObject) -> None:
        super().__init__(parent)
        self.setStackSize(_STACK_BYTES)
        self._work = work
        self.stop_request = threading.Event()
        self.step = (0.0, "")
        self.outcome: object = None
        self.error: Exception | None = None

    def run(self) -> None:
        lower_own_priority()
        try:
            self.outcome = self._work(self._should_stop, self._note_step)
        except Exception as error:
            self.error = error

    def _should_stop(self) -> bool:
        if not self.stop_request.is_set():
            give_way()
        return self.stop_request.is_set()

    def _note_step(self, share: float, step: str) -> None:
        self.step = (share, step)
