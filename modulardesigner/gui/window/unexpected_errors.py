"""Logs an exception that nothing caught, tells the user, and lets the window carry on."""

import logging
import math
import platform
import sys
import threading
import time
import traceback
from logging.handlers import RotatingFileHandler
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication, QWidget

from modulardesigner.gui.widgets import show_error
from modulardesigner.locations import state_folder
from modulardesigner.version import __version__

_LOG = logging.getLogger("modulardesigner")
_LOG_BYTES = 1_000_000
_RECURS_WITHIN_SECONDS = 0.5


class UnexpectedErrors(QObject):
    _caught = Signal(str, str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._log_path = state_folder() / "modulardesigner.log"
        self._logged = False
        self._recurring: set[str] = set()
        self._box_is_open, self._closed_at = False, -math.inf
        # Queued, because the exception may come from another thread, or from the middle of painting.
        self._caught.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def install(self) -> None:
        try:
            self._log_path.parent.mkdir(parents=True, exist_ok=True)
            handler = RotatingFileHandler(self._log_path, maxBytes=_LOG_BYTES, backupCount=1, encoding="utf-8")
        except OSError:
            pass  # Without a handler, logging writes to standard error.
        else:
            handler.setFormatter(logging.Formatter(f"%(asctime)s {__version__} {platform.system()}: %(message)s"))
            _LOG.addHandler(handler)
            self._logged = True
        sys.excepthook = self._handle
        threading.excepthook = lambda event: self._handle(event.exc_type, event.exc_value, event.exc_traceback)

    def _handle(self, kind: type[BaseException], error: BaseException | None, trace: TracebackType | None) -> None:
        details = "".join(traceback.format_exception(kind, error, trace))
        _LOG.error("Unexpected error\n%s", details)
        self._caught.emit(details, "".join(traceback.format_tb(trace)))

    def _show(self, details: str, place: str) -> None:
        """A fault that recurs by itself, as on every repaint, is shown once: its dialogs would prevent saving."""
        if self._box_is_open or time.monotonic() < self._closed_at + _RECURS_WITHIN_SECONDS:
            self._recurring.add(place)
        if place in self._recurring:
            return
        message = "Modular Designer met an unexpected error. Your work is still open, and you can save it."
        if self._logged:
            message += f"\n\nThe details are in {self._log_path}"
        self._box_is_open = True
        show_error(_front_window(), "Something went wrong", message, details).destroyed.connect(self._note_closing)

    def _note_closing(self) -> None:
        self._box_is_open, self._closed_at = False, time.monotonic()


def _front_window() -> QWidget | None:
    shown = (window for window in QApplication.topLevelWidgets() if window.isVisible())
    return QApplication.activeModalWidget() or QApplication.activeWindow() or next(shown, None)
