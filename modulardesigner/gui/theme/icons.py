"""Line icons, drawn from SVG at the size, scale and colour that the moment asks for."""

from functools import cache, lru_cache

from PySide6.QtCore import QRect, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QIconEngine, QPainter, QPixmap
from PySide6.QtSvg import QSvgRenderer

from modulardesigner.gui.theme.palette import colors
from modulardesigner.locations import RESOURCES

ICONS = RESOURCES / "icons"


@cache
def icon(name: str, color: str = "text") -> QIcon:
    """resources/icons/NAME.svg as a silhouette in one of the named `Colors`. It follows changes of theme."""
    return QIcon(_TintedEngine((ICONS / f"{name}.svg").read_bytes(), color))


def application_icon() -> QIcon:
    return QIcon(str(ICONS / "app.svg"))


class _TintedEngine(QIconEngine):
    def __init__(self, drawing: bytes, color: str) -> None:
        super().__init__()
        self._drawing, self._color = drawing, color

    def clone(self) -> QIconEngine:
        return _TintedEngine(self._drawing, self._color)

    def pixmap(self, size: QSize, mode: QIcon.Mode, state: QIcon.State) -> QPixmap:
        name = {QIcon.Mode.Disabled: "disabled", QIcon.Mode.Selected: "on_accent"}.get(mode, self._color)
        side = max(min(size.width(), size.height()), 1)
        return QPixmap(_rendered(self._drawing, side, getattr(colors(), name).name()))

    def paint(self, painter: QPainter, rect: QRect, mode: QIcon.Mode, state: QIcon.State) -> None:
        side = min(rect.width(), rect.height())
        square = QRect(0, 0, side, side)
        square.moveCenter(rect.center())
        painter.drawPixmap(square, self.pixmap(square.size() * painter.device().devicePixelRatioF(), mode, state))


@lru_cache(maxsize=256)
def _rendered(drawing: bytes, side: int, color: str) -> QPixmap:
    pixmap = QPixmap(side, side)
    pixmap.fill(Qt.GlobalColor.transparent)
    with QPainter(pixmap) as painter:
        QSvgRenderer(drawing).render(painter, QRectF(pixmap.rect()))
        painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceIn)
        painter.fillRect(pixmap.rect(), QColor(color))
    return pixmap
