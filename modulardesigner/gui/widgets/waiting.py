"""Waits for work whose outcome the next step needs, such as saving before closing. The window goes on painting."""

from collections.abc import Callable
from typing import TypeVar, cast

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QVBoxLayout, QWidget

from modulardesigner.gui.task import Task
from modulardesigner.gui.widgets.labels import button, label
from modulardesigner.model.control import ShouldStop, StoppedError

Outcome = TypeVar("Outcome")
_QUIET_MS = 400


def wait_for(parent: QWidget, title: str, work: Callable[[ShouldStop], Outcome]) -> Outcome:
    """What the work returns or raises. If it takes long, a dialog shows that it is going on, and offers Stop."""
    dialog = _WaitDialog(parent, title, work)
    try:
        return cast(Outcome, dialog.outcome())
    finally:
        dialog.deleteLater()


class _WaitDialog(QDialog):
    def __init__(self, parent: QWidget, title: str, work: Callable[[ShouldStop], object]) -> None:
        super().__init__(parent)
        self.setMinimumWidth(380)
        self._value: object = None
        self._error: Exception | None = StoppedError()
        self._ended = False
        self._quiet_wait = QEventLoop(self)
        self._task = Task(lambda should_stop, on_step: work(should_stop), self)
        self._task.succeeded.connect(self._keep_value)
        self._task.failed.connect(self._keep_error)
        self._task.ended.connect(self._end)
        self._stop = button("Stop", "stop")
        self._stop.setAutoDefault(False)
        self._stop.clicked.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setSpacing(14)
        for part in (label(title, wrap=True), QProgressBar(maximum=0, textVisible=False), self._stop):
            layout.addWidget(part)

    def outcome(self) -> object:
        self._task.start()
        QTimer.singleShot(_QUIET_MS, self._quiet_wait, self._quiet_wait.quit)
        self._quiet_wait.exec(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
        if not self._ended:
            self.exec()
        if not self._ended:  # The application is quitting.
            self._task.abandon()
        if self._error:
            raise self._error
        return self._value

    def reject(self) -> None:
        """Escape and the close button stop the work too. The dialog stays until it has."""
        self._stop.setEnabled(False)
        self._task.stop()

    def _keep_value(self, value: object) -> None:
        self._value, self._error = value, None

    def _keep_error(self, error: Exception) -> None:
        self._error = error

    def _end(self) -> None:
        self._ended = True
        self._quiet_wait.quit()
        self.accept()
