"""Draws the architecture map, or the part of it that is in view."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from modulardesigner.analysis.design.architecture import Architecture, Block
from modulardesigner.gui.results.selection import Selection
from modulardesigner.gui.tables.painting import CENTER, LEFT, RIGHT, blend
from modulardesigner.gui.theme import colors
from modulardesigner.model.control import ShouldStop, never_stop
from modulardesigner.model.stopping import until_stopped

_ELIDE = Qt.TextElideMode.ElideRight
_PADDING = 8
_SMALLEST_LABEL = 11
_SHORTEST_CUT_LABEL = 5
_WIDEST_NAME, _TALLEST_NAME = 190, 110
_NUMBERED = re.compile(r"M(\d+)")


@dataclass(frozen=True)
class MapScale:
    """The size of a cell, and of the margins that hold the names, in pixels."""

    cell_width: float
    cell_height: float
    left: float
    top: float
    upright: bool


class MapPainter:
    def __init__(self, architecture: Architecture, font: QFont, should_stop: ShouldStop = never_stop) -> None:
        self.architecture, self._should_stop = architecture, should_stop
        self._font, self._small = QFont(font), QFont(font)
        self._small.setPointSizeF(font.pointSizeF() * 0.8)
        self._metrics = QFontMetricsF(font)
        self._small_metrics = QFontMetricsF(self._small)
        widest_product = max(map(self._metrics.horizontalAdvance, architecture.products))
        self.left = min(widest_product, _WIDEST_NAME) + 2 * _PADDING + 2
        self._widest_component = max(map(self._metrics.horizontalAdvance, architecture.components)) + 2
        numbers = filter(None, map(_NUMBERED.fullmatch, {block.module for block in architecture.blocks}))
        # A cell of this width has room for the number of any module.
        self.number_width = max((self._small_metrics.horizontalAdvance(each[1]) for each in numbers), default=0) + 1

    def scale(self, cell_width: float, cell_height: float) -> MapScale:
        upright = self._widest_component + 4 > cell_width
        names = min(self._widest_component, _TALLEST_NAME) if upright else self._metrics.height()
        return MapScale(cell_width, cell_height, self.left, names + 2 * _PADDING, upright)

    def paint(
        self, painter: QPainter, area: QRectF, scale: MapScale, scroll: QPointF, selection: Selection | None
    ) -> None:
        """`area` starts at 0, 0. The names stay in its margins while the blocks scroll."""
        painter.fillRect(area, colors().surface)
        origin = QPointF(scale.left, scale.top) - scroll
        count = len(self.architecture.products)
        rows = range(
            int(scroll.y() / scale.cell_height), min(count, int((area.height() - origin.y()) / scale.cell_height) + 1)
        )
        painter.save()
        painter.setClipRect(area.adjusted(scale.left, scale.top, 0, 0))
        painter.translate(origin)
        if scale.cell_height >= _SMALLEST_LABEL:
            # Stripes lead the eye from a name across an empty stretch.
            for row in rows[(rows.start + 1) % 2 :: 2]:
                painter.fillRect(
                    QRectF(scroll.x(), row * scale.cell_height, area.width(), scale.cell_height), colors().stripe
                )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, scale.cell_height >= _SMALLEST_LABEL)
        self._blocks(painter, scale, rows, selection)
        painter.restore()
        self._product_names(painter, area, scale, origin.y(), rows, selection)
        self._component_names(painter, area, scale, origin.x(), selection)

    def _blocks(self, painter: QPainter, scale: MapScale, rows: range, selection: Selection | None) -> None:
        theme = colors()
        lit = selection.modules if selection and selection.pick else None
        chosen = selection.module if selection else None
        # The last fill is for loose components.
        strong = [*(blend(theme.surface, hue, 0.55) for hue in theme.series), blend(theme.surface, theme.text, 0.14)]
        faded = [blend(theme.surface, fill, 0.28) for fill in strong]
        shown = []
        for block in self._visible_blocks(scale, rows, chosen):
            color, is_lit = self.architecture.colors.get(block.module, -1), lit is None or block.module in lit
            shown.append((block, strong[color], theme.text) if is_lit else (block, faded[color], theme.muted))
        if scale.cell_height >= _SMALLEST_LABEL:
            for block, fill, _ in shown:
                self._bridge(painter, scale, block, rows, fill)
        labels = []
        for block, fill, ink in until_stopped(shown, self._should_stop):
            for box in self._boxes(scale, block, rows):
                self._box(painter, scale, box, fill, ink if block.module == chosen else None)
                if min(box.height(), box.width()) >= _SMALLEST_LABEL - 1:
                    labels.append((box, block.module, fill, ink))
        if selection and selection.product in self.architecture.products:
            row, width = self.architecture.products.index(selection.product), len(self.architecture.components)
            painter.setPen(QPen(theme.text, 2))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(QRectF(1, row * scale.cell_height, width * scale.cell_width - 2, scale.cell_height))
        for label in until_stopped(labels, self._should_stop):
            self._label(painter, *label)

    def _visible_blocks(self, scale: MapScale, rows: range, chosen: str | None) -> list[Block]:
        """Seen from afar, most blocks fall between two rows of pixels. Those of the chosen module still show."""
        height = scale.cell_height
        return [
            block
            for block in self.architecture.blocks
            if block.rows.start < rows.stop
            and block.rows.stop > rows.start
            and (round(block.rows.stop * height) > round(block.rows.start * height) or block.module == chosen)
        ]

    def _bridge(self, painter: QPainter, scale: MapScale, block: Block, rows: range, fill: QColor) -> None:
        """A line joins the pieces of a module whose components are not side by side."""
        if len(block.spans) > 1:
            middle = (max(block.rows.start, rows.start) + min(block.rows.stop, rows.stop)) / 2 * scale.cell_height
            start, stop = block.spans[0].stop * scale.cell_width - 2, block.spans[-1].start * scale.cell_width + 2
            # Bridges of different colours in one row must not hide each other.
            lane = (self.architecture.colors[block.module] - 3) * min(scale.cell_height / 12, 3)
            painter.fillRect(QRectF(start, middle + lane - 1, stop - start, 2), fill)

    def _boxes(self, scale: MapScale, block: Block, rows: range) -> Iterator[QRectF]:
        width, height = scale.cell_width, scale.cell_height
        first, stop = max(block.rows.start, rows.start - 1), min(block.rows.stop, rows.stop + 1)
        across, down = (1.5 if width > 24 else 0.5), (1.5 if height >= 16 else 0.5 if height >= 5 else 0)
        for span in block.spans:
            box = QRectF(span.start * width, first * height, len(span) * width, max((stop - first) * height, 1))
            yield box.adjusted(across, down, -across, -down)

    def _box(self, painter: QPainter, scale: MapScale, box: QRectF, fill: QColor, outline: QColor | None) -> None:
        if scale.cell_height >= _SMALLEST_LABEL:
            painter.setPen(Qt.PenStyle.NoPen if outline is None else QPen(outline, 1.5))
            painter.setBrush(fill)
            painter.drawRoundedRect(box, 3, 3)
        else:
            painter.fillRect(box, fill)

    def _label(self, painter: QPainter, box: QRectF, name: str, fill: QColor, ink: QColor) -> None:
        """At full size if it fits, else small, else upright, else shortened."""
        fits = box.height() >= self._metrics.height() - 2 and self._metrics.horizontalAdvance(name) <= box.width() - 4
        is_wide = self._small_metrics.horizontalAdvance(name) > box.width() + 1
        upright = is_wide and box.height() > box.width()
        room = box.height() if upright else box.width() + 1
        if not (text := name if fits else self._shortened(name, room)):
            return
        painter.save()
        painter.setFont(self._font if fits else self._small)
        painter.setPen(ink)
        painter.translate(box.center())
        painter.rotate(-90 * upright)
        if box.height() > 2 * self._metrics.height():
            # The outline of the selected product would strike the label through.
            painter.setBackground(fill)
            painter.setBackgroundMode(Qt.BGMode.OpaqueMode if box.width() > 24 else Qt.BGMode.TransparentMode)
        painter.drawText(QRectF(-room, -20, 2 * room, 40), CENTER, text)
        painter.restore()

    def _shortened(self, name: str, room: float) -> str:
        """M12 becomes 12. Any other short name, cut shorter, would read as another module's, so it is left out."""
        width = self._small_metrics.horizontalAdvance
        if width(name) <= room:
            return name
        if numbered := _NUMBERED.fullmatch(name):
            return numbered[1] if width(numbered[1]) <= room else ""
        text = self._small_metrics.elidedText(name, _ELIDE, room)
        return text if len(text) >= _SHORTEST_CUT_LABEL else ""

    def _product_names(
        self, painter: QPainter, area: QRectF, scale: MapScale, top: float, rows: range, selection: Selection | None
    ) -> None:
        theme, height = colors(), scale.cell_height
        painter.setClipRect(QRectF(0, scale.top, scale.left, area.height()))
        painter.setFont(self._font if height >= self._metrics.height() else self._small)
        every = int((_SMALLEST_LABEL - 0.01) / height) + 1
        for row in rows:
            if selection and self.architecture.products[row] in selection.products:
                painter.fillRect(QRectF(0, top + row * height, scale.left - 4, height), theme.accent_tint)
                painter.fillRect(QRectF(scale.left - 5, top + row * height, 3, max(height, 1)), theme.accent)
        painter.setPen(theme.text)
        for row in (row for row in rows if row % every == every // 2):
            name = self._metrics.elidedText(self.architecture.products[row], _ELIDE, scale.left - 2 * _PADDING)
            painter.drawText(QRectF(0, top + (row + 0.5) * height - 12, scale.left - _PADDING, 24), RIGHT, name)

    def _component_names(
        self, painter: QPainter, area: QRectF, scale: MapScale, left: float, selection: Selection | None
    ) -> None:
        width, lit = scale.cell_width, set()
        if selection and selection.result:
            lit = {c for m in selection.result.modules if m.name in selection.modules for c in m.components}
        painter.setClipRect(QRectF(scale.left, 0, area.width(), scale.top))
        painter.setFont(self._font if width >= self._metrics.height() else self._small)
        painter.setPen(colors().text)
        every = int((_SMALLEST_LABEL - 0.01) / width) + 1
        for column, name in enumerate(self.architecture.components):
            box = QRectF(left + column * width, 0, width, scale.top)
            if name in lit:
                painter.fillRect(box.adjusted(0, 0, 0, -3), colors().accent_tint)
            if not scale.upright:
                painter.drawText(box, CENTER, name)
            elif column % every == every // 2 and box.intersects(area):
                painter.save()
                painter.translate(box.center().x(), scale.top - _PADDING)
                painter.rotate(-90)
                painter.drawText(
                    QRectF(0, -12, scale.top, 24), LEFT, self._metrics.elidedText(name, _ELIDE, _TALLEST_NAME)
                )
                painter.restore()
        painter.setClipping(False)
