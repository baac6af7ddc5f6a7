"""The button after the last tab, which offers the parts of the page that are out of sight."""

from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtWidgets import QMenu, QTabWidget, QToolButton

from modulardesigner.gui.editors.extras import EXTRAS, Extras

_MOST_NAMED = 4


class MoreButton(QToolButton):
    chosen = Signal(str)

    def __init__(self, extras: Extras, tabs: QTabWidget) -> None:
        super().__init__(tabs)
        self._extras, self._bar = extras, tabs.tabBar()
        self.setProperty("role", "link")
        self.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        menu = QMenu(self)
        self.entries = {
            extra: menu.addAction(f"{part.title}: {part.purpose}", partial(self.chosen.emit, extra))
            for extra, part in EXTRAS.items()
        }
        self.setMenu(menu)
        # The open menu takes the mouse, so the button would never hear that it has left.
        menu.aboutToHide.connect(partial(self.setAttribute, Qt.WidgetAttribute.WA_UnderMouse, False))
        self._bar.installEventFilter(self)
        extras.changed.connect(self._offer_the_rest)
        self._offer_the_rest()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._place()
        return False

    def _offer_the_rest(self) -> None:
        for extra, entry in self.entries.items():
            entry.setVisible(extra not in self._extras.shown)
        names = [
            part.title.replace("&", "").lower() for extra, part in EXTRAS.items() if extra not in self._extras.shown
        ]
        self.setText(f"+ &More: {', '.join(names[:_MOST_NAMED])}…")
        self.setVisible(bool(names))
        self._place()

    def _place(self) -> None:
        self.setGeometry(self._bar.geometry().right() + 8, 0, self.sizeHint().width(), self._bar.height() - 2)
