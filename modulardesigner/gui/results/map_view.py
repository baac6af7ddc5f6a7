"""The architecture map on screen: scrolling, zooming and picking."""

import math

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip

from modulardesigner.analysis.design.architecture import Architecture, Block
from modulardesigner.analysis.why.explain import module_named, product_row
from modulardesigner.analysis.why.sources import sourced_text
from modulardesigner.gui.results.map_painter import MapPainter, MapScale
from modulardesigner.gui.results.map_picture import map_picture
from modulardesigner.gui.results.selection import Pick, Selection
from modulardesigner.gui.widgets import ImageMenu, tooltip
from modulardesigner.model.wording import with_count

ZOOM_STEP = 1.3
# Widths and heights of a cell, in pixels.
_READABLE, _ROOMY, _LARGEST = (12, 14), (72, 40), (200, 120)
_MARGIN = 8


class MapView(QAbstractScrollArea):
    def __init__(self, selection: Selection) -> None:
        super().__init__()
        self._selection = selection
        self._painter: MapPainter | None = None
        self._zoom, self._is_picking = 1.0, False
        self._cursor = (0, 0)
        font = self.font().toString()
        self.image_menu = ImageMenu(
            self, "Architecture", lambda stop: map_picture(self.architecture, selection, font, stop)
        )
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAccessibleName("Architecture map")
        self.setAccessibleDescription("Up and Down select a product, Left and Right its modules. Plus and minus zoom.")
        selection.changed.connect(self._follow_selection)

    @property
    def architecture(self) -> Architecture:
        assert self._painter is not None
        return self._painter.architecture

    @property
    def scale(self) -> MapScale:
        """At zoom 1 the map fills the view if it stays readable. Zooming out ends when all of it is in view."""
        assert self._painter is not None
        cell = [
            min(max(min(max(fit, readable), roomy) * self._zoom, min(fit, roomy)), largest)
            for fit, readable, roomy, largest in zip(
                self._fitting_cell(), self._readable(), _ROOMY, _LARGEST, strict=True
            )
        ]
        return self._painter.scale(*cell)

    def show_architecture(self, architecture: Architecture) -> None:
        if self._painter is None or self.architecture.products != architecture.products:
            self._zoom, self._cursor = 1.0, (0, 0)
            self.verticalScrollBar().setValue(0)
        self._painter = MapPainter(architecture, self.font())
        self._update_scroll_bars()

    def zoom_by(self, factor: float, around: QPointF | None = None) -> None:
        around = QRectF(self.viewport().rect()).center() if around is None else around
        column, row = self._place(around)
        whole = min(1, *(fit / readable for fit, readable in zip(self._fitting_cell(), self._readable(), strict=True)))
        self._zoom = min(max(self._zoom * factor, whole), _LARGEST[1] / _READABLE[1])
        self._update_scroll_bars()
        scale = self.scale
        self.horizontalScrollBar().setValue(round(scale.left + column * scale.cell_width - around.x()))
        self.verticalScrollBar().setValue(round(scale.top + row * scale.cell_height - around.y()))

    def zoom_in(self) -> None:
        self.zoom_by(ZOOM_STEP)

    def zoom_out(self) -> None:
        self.zoom_by(1 / ZOOM_STEP)

    def show_all(self) -> None:
        self.zoom_by(0)

    def pick_at(self, point: QPointF) -> Pick | None:
        """A name picks its product, and a block its module."""
        column, row = map(math.floor, self._place(point))
        if point.y() < self.scale.top or row >= len(self.architecture.products):
            return None
        if point.x() < self.scale.left:
            return Pick("product", self.architecture.products[row])
        if len(shares := self.architecture.counts.get((row, column), ())) > 1:
            return Pick("module", shares[int(self._place(point)[0] % 1 * len(shares))][0])
        block = next((block for block in self._blocks_in(row) if any(column in span for span in block.spans)), None)
        return Pick("module", block.module) if block else None

    def center_of(self, row: int, column: int) -> QPoint:
        scale = self.scale
        center = QPointF(scale.left + (column + 0.5) * scale.cell_width, scale.top + (row + 0.5) * scale.cell_height)
        return (center - self._scroll()).toPoint()

    def copy(self) -> None:
        self.image_menu.copy()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._painter:
            with QPainter(self.viewport()) as painter:
                area = QRectF(self.viewport().rect())
                self._painter.paint(painter, area, self.scale, self._scroll(), self._selection)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._update_scroll_bars()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(ZOOM_STEP ** (event.angleDelta().y() / 120), event.position())
        else:
            super().wheelEvent(event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        pick = self.pick_at(event.position())
        if pick:
            column, row = map(math.floor, self._place(event.position()))
            self._cursor = (row, column if pick.kind == "module" else -1)
        if pick or event.button() == Qt.MouseButton.LeftButton:
            self._choose(pick)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = Qt.Key
        commands = {
            key.Key_Plus: self.zoom_in,
            key.Key_Equal: self.zoom_in,
            key.Key_Minus: self.zoom_out,
            key.Key_0: self.show_all,
            key.Key_Up: lambda: self._move_down(-1),
            key.Key_Down: lambda: self._move_down(1),
            key.Key_Left: lambda: self._move_across(-1),
            key.Key_Right: lambda: self._move_across(1),
            key.Key_Escape: lambda: self._choose(None),
        }
        if command := commands.get(key(event.key())):
            command()
        else:
            super().keyPressEvent(event)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent):
            QToolTip.showText(event.globalPos(), tooltip(self._describe(QPointF(event.pos()))), self)
            return True
        return super().viewportEvent(event)

    def _describe(self, point: QPointF) -> str:
        pick, result = self.pick_at(point), self._selection.result
        column, row = map(math.floor, self._place(point))
        if result and pick and pick.kind == "module":
            product = result.products[product_row(result, self.architecture.products[row])]
            fitted = with_count(pick.name, product.counts.get(pick.name, 1))
            return f"{fitted} in {product.name}\n{sourced_text(module_named(result, pick.name))}"
        if result and point.y() < self.scale.top and 0 <= column < len(self.architecture.components):
            name = self.architecture.components[column]
            return next(f"{name}\n{c.description}".strip() for c in result.family.components if c.name == name)
        return pick.name if pick else ""

    def _move_down(self, step: int) -> None:
        row = self._cursor[0] + (step if self._selection.pick else 0)
        self._cursor = (min(max(row, 0), len(self.architecture.products) - 1), -1)
        self._choose(Pick("product", self.architecture.products[self._cursor[0]]))
        self._bring_cursor_into_view()

    def _move_across(self, step: int) -> None:
        row = self._cursor[0]
        blocks = sorted(self._blocks_in(row), key=lambda block: block.spans[0].start)
        place = next((index for index, block in enumerate(blocks) if block.module == self._selection.module), -1)
        if (place := min(place + step, len(blocks) - 1)) < 0:
            self._move_down(0)
            return
        self._cursor = (row, blocks[place].spans[0].start)
        self._choose(Pick("module", blocks[place].module))
        self._bring_cursor_into_view()

    def _choose(self, pick: Pick | None) -> None:
        self._is_picking = True
        self._selection.choose(pick)
        self._is_picking = False

    def _follow_selection(self) -> None:
        if self._painter and self._selection.pick and not self._is_picking:
            blocks = [block for block in self.architecture.blocks if block.module == self._selection.module]
            if product := self._selection.product:
                self._cursor = (self.architecture.products.index(product), -1)
            elif blocks:
                largest = max(blocks, key=lambda block: len(block.rows))
                self._cursor = (largest.rows.start, largest.spans[0].start)
            self._bring_cursor_into_view()
        self.viewport().update()

    def _bring_cursor_into_view(self) -> None:
        scale, (row, column), view = self.scale, self._cursor, self.viewport()
        center = self.center_of(row, column)
        if not scale.top <= center.y() < view.height():
            self.verticalScrollBar().setValue(round(row * scale.cell_height - (view.height() - scale.top) / 3))
        if column >= 0 and not scale.left <= center.x() < view.width():
            self.horizontalScrollBar().setValue(round(column * scale.cell_width - (view.width() - scale.left) / 3))

    def _blocks_in(self, row: int) -> list[Block]:
        return [block for block in self.architecture.blocks if row in block.rows]

    def _readable(self) -> tuple[float, float]:
        assert self._painter is not None
        width, height = self._painter.count_size if self.architecture.counts else _READABLE
        return max(width, self._painter.number_width), height

    def _fitting_cell(self) -> tuple[float, float]:
        """Measured against the whole widget, so that a scroll bar that comes or goes does not change the scale."""
        assert self._painter is not None
        bar = self.verticalScrollBar().sizeHint().width()
        width = max(self.width() - bar - self._painter.left - _MARGIN, 50) / len(self.architecture.components)
        top = self._painter.scale(width, 1).top
        return width, max(self.height() - top - _MARGIN, 50) / len(self.architecture.products)

    def _scroll(self) -> QPointF:
        return QPointF(self.horizontalScrollBar().value(), self.verticalScrollBar().value())

    def _place(self, point: QPointF) -> tuple[float, float]:
        """The column and the row, with fractions."""
        scale, inside = self.scale, point + self._scroll()
        return (inside.x() - scale.left) / scale.cell_width, (inside.y() - scale.top) / scale.cell_height

    def _update_scroll_bars(self) -> None:
        if self._painter is None:
            return
        scale, view = self.scale, self.viewport()
        for bar, room, length in (
            (
                self.horizontalScrollBar(),
                view.width() - scale.left,
                len(self.architecture.components) * scale.cell_width,
            ),
            (self.verticalScrollBar(), view.height() - scale.top, len(self.architecture.products) * scale.cell_height),
        ):
            bar.setRange(0, max(0, round(length - room)))
            bar.setPageStep(round(room))
            bar.setSingleStep(28)
        view.update()
