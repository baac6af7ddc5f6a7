"""Ctrl+PgDown and Ctrl+PgUp step through a page's tabs, as they do through Excel's sheets."""

from functools import partial

from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QTabWidget


def add_tab_keys(tabs: QTabWidget) -> None:
    """They work wherever the focus is, as long as the tabs are in view."""
    for keys, step in (("Ctrl+PgDown", 1), ("Ctrl+PgUp", -1)):
        QShortcut(QKeySequence(keys), tabs).activated.connect(partial(_step, tabs, step))


def _step(tabs: QTabWidget, step: int) -> None:
    shown = [place for place in range(tabs.count()) if tabs.isTabVisible(place)]
    tabs.setCurrentIndex(shown[(shown.index(tabs.currentIndex()) + step) % len(shown)])
