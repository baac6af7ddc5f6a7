"""Calls a function on a later turn of the event loop."""

from collections.abc import Callable

from PySide6.QtCore import QObject, QTimer


def later(owner: QObject, action: Callable[[], object], milliseconds: int = 0) -> None:
    """Unless the owner is destroyed first. QTimer.singleShot with an owner would hide an exception in PySide 6.8."""
    timer = QTimer(owner, singleShot=True)
    timer.timeout.connect(action)
    timer.timeout.connect(timer.deleteLater)
    timer.start(milliseconds)
