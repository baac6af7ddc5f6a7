"""Sets up what belongs to the whole process, and runs the window until it closes."""

import signal
from pathlib import Path

from PySide6.QtCore import QEvent, QObject
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from modulardesigner.gui.later import later
from modulardesigner.gui.responsiveness import Collector, WindowPriority
from modulardesigner.gui.task import abandon_tasks
from modulardesigner.gui.theme.icons import application_icon
from modulardesigner.gui.window.main_window import MainWindow
from modulardesigner.gui.window.unexpected_errors import UnexpectedErrors
from modulardesigner.version import __version__


def run_session(application: QApplication, path: Path | None) -> int:
    application.setApplicationName("modulardesigner")
    application.setApplicationDisplayName("Modular Designer")
    application.setApplicationVersion(__version__)
    application.setDesktopFileName("modulardesigner")
    application.setWindowIcon(application_icon())
    # Ctrl+C in the terminal ends the process, as it does any other. Unsaved work is offered at the next start.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    WindowPriority(application)
    Collector(application)
    UnexpectedErrors(application).install()

    window = MainWindow()
    if application.platformName() == "cocoa":
        application.installEventFilter(_FinderOpens(window))
    window.show()
    later(window, lambda: window.begin(path))
    status = application.exec()
    for each in application.topLevelWidgets():
        abandon_tasks(each)
    return status


class _FinderOpens(QObject):
    """macOS hands over a double-clicked file as an event, and not as an argument."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._window = window

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._window.open_paths([Path(event.file())])
        return isinstance(event, QFileOpenEvent)
