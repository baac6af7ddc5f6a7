"""Makes the pictures in docs/images from the real window.

usage: python docs/make_screenshots.py
"""

import os
import tempfile
from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication

from modulardesigner.gui import preferences
from modulardesigner.gui.responsiveness import Collector
from modulardesigner.gui.results.design_tabs import DesignTabs
from modulardesigner.gui.task import Task
from modulardesigner.gui.window.main_window import MainWindow
from modulardesigner.gui.window.pages import Page

IMAGES = Path(__file__).parent / "images"


def wait_while(busy: Callable[[], object]) -> None:
    while True:
        loop = QEventLoop()
        QTimer.singleShot(200, loop.quit)
        loop.exec()
        if not busy():
            return


def photograph(window: MainWindow, name: str) -> None:
    wait_while(lambda: window.findChildren(Task))
    window.grab().toImage().convertToFormat(QImage.Format.Format_RGB888).save(str(IMAGES / f"{name}.png"), quality=0)


def main() -> None:
    application = QApplication([])
    Collector(application)
    preferences.remember("theme", "light")
    window = MainWindow()
    window.files.confirm_discard = lambda: True
    window.showNormal()
    window.setFixedSize(1366, 744)
    photograph(window, "family")
    window.pages.show_section("settings")
    photograph(window, "settings")
    window.run()
    wait_while(lambda: window.findChildren(Task))
    window.pages.results.findChild(DesignTabs).modules.go_to(2, 0)
    photograph(window, "results")
    window.pages.show_page(Page.RUN)
    photograph(window, "run")
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as state:
        os.environ["MODULARDESIGNER_STATE"] = state
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        main()
