"""Draws the cells. One pass in Python is several times faster than Qt asking a Python model for every role."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPalette, QPen, QPixmap
from PySide6.QtWidgets import QWidget

from modulardesigner.gui.tables.cells import Heading, Look
from modulardesigner.gui.theme import colors

PADDING = 7
TICK_SIZE = 16
CENTER = Qt.AlignmentFlag.AlignCenter.value
LEFT = (Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter).value
RIGHT = (Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter).value
_ELIDE = Qt.TextElideMode.ElideRight
_LONGEST_TEXT = 400


def blend(ground: QColor, color: QColor, share: float) -> QColor:
    pairs = zip((ground.red(), ground.green(), ground.blue()), (color.red(), color.green(), color.blue()), strict=True)
    red, green, blue = (round(one + (other - one) * share) for one, other in pairs)
    return QColor(red, green, blue)


def grid_color(palette: QPalette) -> QColor:
    return blend(palette.base().color(), palette.text().color(), 0.13)


class CellPainter:
    """Lives for one paint event, so it always has the colours of the current theme."""

    def __init__(self, painter: QPainter, view: QWidget) -> None:
        theme, palette = colors(), view.palette()
        self._painter, self._metrics = painter, view.fontMetrics()
        self.ground, self.grid, self.accent = palette.base().color(), grid_color(palette), theme.accent
        text = palette.text().color()
        self._inks = {"muted": theme.muted, "good": theme.good, "bad": theme.bad, "error": theme.bad}
        self._inks["count"] = self.ground
        self._ink = text
        self._grounds = {
            "calculated": blend(self.ground, text, 0.045),
            "blocked": blend(self.ground, text, 0.2),
            "bad": theme.bad_tint,
            "error": theme.bad_tint,
            "warning": theme.warning_tint,
        }
        self._flags = {"error": theme.bad, "warning": theme.warning}
        self._ticks = [self._tick_box(ticked, view.devicePixelRatioF()) for ticked in (False, True)]

    def cell(self, x: int, y: int, width: int, height: int, look: Look, heading: Heading) -> None:
        painter = self._painter
        if look.tone in self._grounds:
            painter.fillRect(x, y, width, height, self._grounds[look.tone])
        if look.tone in self._flags:
            self._corner_flag(x + width - 1, y, self._flags[look.tone])
        if look.tick is not None:
            painter.drawPixmap(x + (width - TICK_SIZE) // 2, y + (height - TICK_SIZE) // 2, self._ticks[look.tick])
        elif look.text:
            if look.tone == "count":
                self._count_box(QRectF(x, y, width, height), look.text)
            margin = 0 if heading.narrow else PADDING
            text = self._metrics.elidedText(look.text[:_LONGEST_TEXT].replace("\n", " "), _ELIDE, width - 2 * margin)
            painter.setPen(self._inks.get(look.tone, self._ink))
            across = CENTER if heading.narrow else RIGHT if heading.numeric else LEFT
            painter.drawText(x + margin, y, width - 2 * margin, height, across, text)

    def wash(self, areas: Sequence[QRect], opacity: float) -> None:
        color = QColor(self.accent)
        color.setAlphaF(opacity)
        for area in areas:
            self._painter.fillRect(area, color)

    def cursor(self, cell: QRect) -> None:
        self._painter.setPen(QPen(self.accent, 2, j=Qt.PenJoinStyle.MiterJoin))
        self._painter.drawRect(cell.adjusted(1, 1, -1, -1))

    def _count_box(self, cell: QRectF, text: str) -> None:
        """A ticked box with the count in place of the tick."""
        width = min(max(self._metrics.horizontalAdvance(text) + 4, TICK_SIZE), cell.width() - 2)
        box = QRectF(0, 0, width, TICK_SIZE)
        box.moveCenter(cell.center())
        self._painter.save()
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(self.accent)
        self._painter.drawRoundedRect(box, 3, 3)
        self._painter.restore()

    def _corner_flag(self, x: int, y: int, color: QColor) -> None:
        self._painter.setPen(Qt.PenStyle.NoPen)
        self._painter.setBrush(color)
        self._painter.drawPolygon([QPointF(x - 8, y), QPointF(x, y), QPointF(x, y + 8)])
        self._painter.setBrush(Qt.BrushStyle.NoBrush)

    def _tick_box(self, ticked: bool, scale: float) -> QPixmap:
        box = QPixmap(round(TICK_SIZE * scale), round(TICK_SIZE * scale))
        box.setDevicePixelRatio(scale)
        box.fill(Qt.GlobalColor.transparent)
        with QPainter(box) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.setPen(self.accent if ticked else blend(self.ground, self._ink, 0.25))
            painter.setBrush(self.accent if ticked else self.ground)
            painter.drawRoundedRect(QRectF(0.5, 0.5, TICK_SIZE - 1, TICK_SIZE - 1), 3, 3)
            if ticked:
                painter.setPen(QPen(self.ground, 2, c=Qt.PenCapStyle.RoundCap, j=Qt.PenJoinStyle.RoundJoin))
                painter.drawPolyline([QPointF(4, 8.5), QPointF(7, 11.5), QPointF(12, 5)])
        return box
