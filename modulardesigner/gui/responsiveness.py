"""Keeps Python's two shared mechanisms, the interpreter lock and the collector, from harming the window."""

import gc
import os
import sys
import threading
from contextlib import suppress

from PySide6.QtCore import QAbstractEventDispatcher, QObject, QTimer

_SWITCH_SECONDS = 0.0002
_LONGEST_WAIT_SECONDS = 0.05
_WORKER_NICENESS = 5
_COLLECT_MS = 250
_FULL_COLLECTION_EVERY = 20

_window_is_idle = threading.Event()
_window_is_idle.set()


def give_way() -> None:
    """Pause a worker while the window is busy. Painting a table needs the lock thousands of times."""
    if not _window_is_idle.is_set():
        _window_is_idle.wait(_LONGEST_WAIT_SECONDS)


def lower_own_priority() -> None:
    """For a worker, and the threads and processes that it starts. Qt's thread priorities have no effect on Linux."""
    if sys.platform == "linux":
        with suppress(OSError):
            os.nice(_WORKER_NICENESS)


class WindowPriority(QObject):
    """Tells `give_way` when the window is busy."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        sys.setswitchinterval(_SWITCH_SECONDS)
        dispatcher = QAbstractEventDispatcher.instance()
        dispatcher.awake.connect(self._note_busy)
        dispatcher.aboutToBlock.connect(self._note_idle)

    def _note_busy(self) -> None:
        _window_is_idle.clear()

    def _note_idle(self) -> None:
        _window_is_idle.set()


class Collector(QObject):
    """Collects garbage in the window's thread only. Left alone, Python would destroy widgets inside a worker."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        gc.disable()
        timer = QTimer(self, interval=_COLLECT_MS)
        timer.timeout.connect(self._collect)
        timer.start()

    def _collect(self) -> None:
        young, middle, old = gc.get_count()
        if old >= _FULL_COLLECTION_EVERY:
            gc.collect()
        elif young > gc.get_threshold()[0]:
            gc.collect(1 if middle >= gc.get_threshold()[1] else 0)
