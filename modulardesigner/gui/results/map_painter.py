"""Draws the architecture map, or the part of it that is in view."""

from collections.abc import Iterator, Set
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen

from modulardesigner.analysis.design.architecture import Architecture, Block
from modulardesigner.analysis.design.naming import NUMBERED
from modulardesigner.gui.results.selection import Selection
from modulardesigner.gui.tables.painting import CENTER, LEFT, RIGHT, blend
from modulardesigner.gui.theme import colors
from modulardesigner.model.control import ShouldStop, never_stop
from modulardesigner.model.stopping import until_stopped
from modulardesigner.model.wording import number

_ELIDE, _MIDDLE = Qt.TextElideMode.ElideRight, Qt.TextElideMode.ElideMiddle
_PADDING = 8
_SMALLEST_LABEL = 11
_SHORTEST_CUT_LABEL = 5
_WIDEST_NAME, _TALLEST_NAME = 190, 110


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
        numbers = filter(None, map(NUMBERED.fullmatch, {block.module for block in architecture.blocks}))
        # A cell of this width has room for the number of any module.
        self.number_width = max((self._small_metrics.horizontalAdvance(each[1]) for each in numbers), default=0) + 1
        # And one of this size for a count under that number.
        self.count_size = (self._small_metrics.horizontalAdvance("00×") + 2, 2 * self._small_metrics.ascent() + 4)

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
        theme, products = colors(), self.architecture.products
        lit = selection.modules if selection and selection.pick else None
        chosen = selection.module if selection else None
        band = QRectF()
        if selection and selection.product in products:
            # It lies behind the blocks, since a line in front would strike their labels through.
            top, width = products.index(selection.product) * scale.cell_height, len(self.architecture.components)
            band = QRectF(0, top, width * scale.cell_width, max(scale.cell_height, 1))
            painter.fillRect(band, blend(theme.surface, theme.accent, 0.35))
        # The last fill is for loose parts.
        hues = [*((hue, 0.55) for hue in theme.series), (theme.text, 0.14)]
        strong = [blend(theme.surface, hue, share) for hue, share in hues]
        faded = [blend(theme.surface, fill, 0.28) for fill in strong]
        elsewhere = strong if band.isEmpty() else [blend(theme.surface, fill, 0.55) for fill in strong]
        shown, fills = [], {}
        for block in self._visible_blocks(scale, rows, chosen):
            color, is_lit = self.architecture.colors.get(block.module, -1), lit is None or block.module in lit
            fills[block.module] = (elsewhere if is_lit else faded)[color]
            shown.append((block, strong[color], theme.text if is_lit else theme.muted))
        if scale.cell_height >= _SMALLEST_LABEL:
            for block, _, _ in shown:
                self._bridge(painter, scale, block, rows, fills[block.module])
        labels = []
        for block, full, ink in until_stopped(shown, self._should_stop):
            for span, box in zip(block.spans, self._boxes(scale, block, rows), strict=True):
                self._box(painter, scale, box, fills[block.module], ink if block.module == chosen else None)
                if box.intersects(band):
                    self._box(painter, scale, box & band, full, None)
                has_room = min(box.height(), box.width()) >= _SMALLEST_LABEL - 1
                if has_room and self.architecture.label(block.module, span.start) and not self._is_inlay(block, span):
                    labels.append((box, block.module, ink))
        shows_counts = bool(self.architecture.counts) and scale.cell_height >= self.count_size[1]
        if shows_counts:
            self._counts(painter, scale, rows, fills, lit)
        for box, name, ink in until_stopped(labels, self._should_stop):
            self._label(painter, self._above_counts(scale, box, name) if shows_counts else box, name, ink)

    def _is_inlay(self, block: Block, span: range) -> bool:
        """It has only slices of cells here, and another piece that can carry its label."""
        counts = self.architecture.counts
        return len(block.spans) > 1 and all(len(counts.get((block.rows.start, column), ())) > 1 for column in span)

    def _counts(
        self, painter: QPainter, scale: MapScale, rows: range, fills: dict[str, QColor], lit: Set[str] | None
    ) -> None:
        """In the lower half of each cell. Modules that share a cell each have a slice of it, in their colour."""
        width, height, view = scale.cell_width, scale.cell_height, painter.clipBoundingRect()
        painter.setFont(self._small)
        for (row, column), shares in until_stopped(self.architecture.counts.items(), self._should_stop):
            if row not in rows or not view.left() - width < column * width < view.right():
                continue
            each = width / len(shares)
            for place, (module, count) in enumerate(shares):
                box = QRectF(column * width + place * each, (row + 0.5) * height - 1, each, height / 2 - 0.5)
                if len(shares) > 1:
                    painter.fillRect(box.adjusted(0, 1 - height / 2, 0, 1.5), fills.get(module, colors().surface))
                painter.setPen(colors().text if lit is None or module in lit else colors().muted)
                texts = () if count == 1 else (f"{number(count, 3)}×", number(count, 3), "…")
                fitting = (text for text in texts if self._small_metrics.horizontalAdvance(text) <= each + 2)
                painter.drawText(box.adjusted(-2, -2, 2, 2), CENTER, next(fitting, ""))

    def _above_counts(self, scale: MapScale, box: QRectF, module: str) -> QRectF:
        """The upper half of the box's middle row, without the slices of other modules at its ends."""
        width, height = scale.cell_width, scale.cell_height
        row = round(box.top() / height) + (round(box.height() / height) - 1) // 2
        ends = []
        for column, side in ((round(box.left() / width), 0), (round(box.right() / width) - 1, 1)):
            names = [name for name, _ in self.architecture.counts.get((row, column), ())] or [module]
            ends.append((column + (names.index(module) + side) / len(names)) * width)
        return QRectF(ends[0] + 0.5, row * height + 1.5, ends[1] - ends[0] - 1, height / 2 - 1.5)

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

    def _label(self, painter: QPainter, box: QRectF, name: str, ink: QColor) -> None:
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
        painter.drawText(QRectF(-room, -20, 2 * room, 40), CENTER, text)
        painter.restore()

    def _shortened(self, name: str, room: float) -> str:
        """M12 becomes 12. Any other short name, cut shorter, would read as another module's, so it is left out."""
        width = self._small_metrics.horizontalAdvance
        if width(name) <= room:
            return name
        if numbered := NUMBERED.fullmatch(name):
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
                    QRectF(0, -12, scale.top, 24), LEFT, self._metrics.elidedText(name, _MIDDLE, _TALLEST_NAME)
                )
                painter.restore()
        painter.setClipping(False)
