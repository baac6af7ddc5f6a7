"""Shows the progress of reading or writing a file, if that takes long enough to notice."""

from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from modulardesigner.files.errors import FileError
from modulardesigner.gui.task import Work
from modulardesigner.gui.widgets import TaskBar, show_error
from modulardesigner.model.control import OnStep, ShouldStop

_UNNOTICED_MS = 300


class WaitDialog(QDialog):
    succeeded = Signal(object)

    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window, self._failure = window, ""
        self.setMinimumWidth(560)
        self.bar = TaskBar(self)
        QVBoxLayout(self).addWidget(self.bar)
        self._delay = QTimer(self, interval=_UNNOTICED_MS, singleShot=True)
        self._delay.timeout.connect(self.open)
        self.bar.succeeded.connect(self._deliver)
        self.bar.ended.connect(self._close)

    def start(self, work: Work, title: str, failure: str) -> None:
        def caught(should_stop: ShouldStop, on_step: OnStep) -> object:
            # The bar would show the message on this dialog, which is about to close.
            try:
                return work(should_stop, on_step)
            except FileError as error:
                return error

        self._failure = failure
        self.setWindowTitle(title)
        self.bar.start(caught, f"{title}…")
        self._delay.start()

    def reject(self) -> None:
        self.bar.stop()
        super().reject()

    def _close(self) -> None:
        if not self.bar.is_running:
            self._delay.stop()
            self.hide()

    def _deliver(self, outcome: object) -> None:
        self._close()
        if isinstance(outcome, FileError):
            show_error(self._window, self._failure, outcome)
        else:
            self.succeeded.emit(outcome)
