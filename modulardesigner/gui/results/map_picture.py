"""The whole architecture map as a picture, for a slide or a file."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QFont, QImage, QPainter

from modulardesigner.analysis.design.architecture import Architecture
from modulardesigner.gui.results.map_painter import MapPainter
from modulardesigner.gui.results.selection import Selection
from modulardesigner.model.control import ShouldStop
from modulardesigner.model.stopping import until_stopped

# In pixels.
_CELL, _MARGIN, _STRIP = (44, 22), 8, 100
_LONGEST_SIDE, _MOST_PIXELS = 16_000, 24_000_000


def map_picture(
    architecture: Architecture, selection: Selection, font_description: str, should_stop: ShouldStop
) -> QImage:
    """It may run in a thread, since it shares no font and no painter with the window."""
    font = QFont()
    font.fromString(font_description)
    map_painter = MapPainter(architecture, font, should_stop)
    counts = (len(architecture.components), len(architecture.products))
    roomy = (_CELL[0], max(_CELL[1], map_painter.count_size[1] * bool(architecture.counts)))
    cell = [min(size, _LONGEST_SIDE / count) for size, count in zip(roomy, counts, strict=True)]
    scale = map_painter.scale(*cell)
    area = QRectF(0, 0, scale.left + counts[0] * cell[0] + _MARGIN, scale.top + counts[1] * cell[1] + _MARGIN)
    sharpness = min(2, math.sqrt(_MOST_PIXELS / (area.width() * area.height())))
    image = QImage((area.size() * sharpness).toSize(), QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        # The first touch of so much memory is slow, and in one go it would hold up the window's thread.
        for top in until_stopped(range(0, image.height(), _STRIP), should_stop):
            painter.fillRect(0, top, image.width(), _STRIP, Qt.GlobalColor.white)
        painter.scale(sharpness, sharpness)
        map_painter.paint(painter, area.adjusted(0, 0, 1, 1), scale, QPointF(), selection)
    return image
