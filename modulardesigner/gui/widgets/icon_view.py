"""An icon on its own. Unlike a pixmap in a label, it follows the theme and the screen's scale."""

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from modulardesigner.gui.theme import icon


class IconView(QWidget):
    def __init__(self, name: str, side: int, color: str = "muted") -> None:
        super().__init__()
        self.setFixedSize(side, side)
        self.set_icon(name, color)

    def set_icon(self, name: str, color: str) -> None:
        self._icon = icon(name, color)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            self._icon.paint(painter, self.rect())
