"""Runs long work in the background, and shows its progress with a Stop button."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QSizePolicy, QWidget

from modulardesigner.files.errors import FileError
from modulardesigner.gui.task import Task, Work
from modulardesigner.gui.widgets.labels import button, label
from modulardesigner.gui.widgets.messages import show_error
from modulardesigner.model.problem import InvalidFamilyError
from modulardesigner.search.options import SearchError

_STEPS = 1000


class TaskBar(QWidget):
    """Visible only while it works. It shows failures itself; `ended` follows every outcome, and `abandon` too."""

    succeeded = Signal(object)
    stopped = Signal()
    ended = Signal()

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._task: Task | None = None
        self._title = self._failure = ""
        self._text = label()
        self._text.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self._bar = QProgressBar(textVisible=False)
        self._bar.setAccessibleName("Progress")
        self.stop_button = button("Stop", "stop")
        self.stop_button.clicked.connect(self.stop)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(12)
        layout.addWidget(self._text, 3)
        layout.addWidget(self._bar, 2)
        layout.addWidget(self.stop_button)
        self.hide()

    @property
    def is_running(self) -> bool:
        return self._task is not None

    def start(self, work: Work, title: str = "Working…", failure: str = "This could not be done") -> None:
        """Work that is still running is abandoned. `failure` heads the message if the new work fails."""
        self._drop_task()
        self._title, self._failure = title, failure
        self._task = Task(work, self)
        self._task.stepped.connect(self._show_step)
        self._task.succeeded.connect(self._succeed)
        self._task.failed.connect(self._fail)
        self._task.stopped.connect(self._confirm_stop)
        self.stop_button.setEnabled(True)
        self._show_step(0, "")
        self.show()
        self._task.start()

    def stop(self) -> None:
        if self._task:
            self._task.stop()
            self.stop_button.setEnabled(False)
            self._text.setText("Stopping…")

    def abandon(self) -> None:
        """Stop, wait, and deliver no outcome."""
        if self._task:
            self._drop_task()
            self.hide()
            self.ended.emit()

    def _drop_task(self) -> None:
        if self._task:
            self._task.abandon()
            self._task = None

    def _show_step(self, share: float, step: str) -> None:
        self._bar.setMaximum(_STEPS if share > 0 else 0)
        self._bar.setValue(round(min(share, 1) * _STEPS))
        if self.stop_button.isEnabled():
            self._text.setText(step or self._title)

    def _succeed(self, outcome: object) -> None:
        self._clear()
        self.succeeded.emit(outcome)
        self.ended.emit()

    def _confirm_stop(self) -> None:
        self._clear()
        self.stopped.emit()
        self.ended.emit()

    def _fail(self, error: Exception) -> None:
        self._clear()
        self.ended.emit()
        if not isinstance(error, FileError | InvalidFamilyError | SearchError):
            raise error
        show_error(self.window(), self._failure, error)

    def _clear(self) -> None:
        self._task = None
        self.hide()
