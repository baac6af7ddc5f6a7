"""Drives the real application from a script, under its own event loop."""

import os
import sys
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication

from modulardesigner.gui.app import run_window
from modulardesigner.gui.window.main_window import MainWindow

# A script yields what it waits for: a number of seconds, or a condition.
Steps = Iterator[float | Callable[[], bool]]
PATIENCE_SECONDS = 120


def drive(script: Callable[[MainWindow], Steps]) -> int:
    """Return the exit status, which is 1 after any exception. The user's preferences and drafts are left alone."""
    begin = MainWindow.begin

    def begin_and_play(window: MainWindow, path: None) -> None:
        sys.excepthook = _fail
        QApplication.setQuitOnLastWindowClosed(False)
        begin(window, path)
        _play(script(window))

    MainWindow.begin = begin_and_play
    if sys.platform == "linux" and not (os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY")):
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as state:
        os.environ["MODULARDESIGNER_STATE"] = state
        return run_window()


def never_ask(window: MainWindow) -> None:
    window.files.confirm_discard = lambda: True


def _play(steps: Steps) -> None:
    awaited = next(steps, None)
    if awaited is None:
        QApplication.exit(0)
    elif callable(awaited):
        _poll(awaited, steps, time.monotonic() + PATIENCE_SECONDS)
    else:
        QTimer.singleShot(round(awaited * 1000), lambda: _play(steps))


def _poll(condition: Callable[[], bool], steps: Steps, deadline: float) -> None:
    if time.monotonic() > deadline:
        steps.throw(TimeoutError())
    QTimer.singleShot(5, lambda: _play(steps) if condition() else _poll(condition, steps, deadline))


def _fail(*exception: object) -> None:
    traceback.print_exception(*exception)
    QApplication.exit(1)
