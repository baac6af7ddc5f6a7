"""A table view whose first columns stay in sight while the others scroll beneath them."""

import math
from bisect import bisect_right
from itertools import accumulate

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QItemSelectionRange, QModelIndex, QPoint, QRect, Signal
from PySide6.QtGui import QPainter, QPaintEvent, QRegion, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QTableView, QWidget

from modulardesigner.gui.tables.grid_model import GridModel, Index
from modulardesigner.gui.tables.headers import ColumnHeader, RowHeader
from modulardesigner.gui.tables.painting import CellPainter

_Select = QItemSelectionModel.SelectionFlag
_MOST_FROZEN_SHARE = 0.6
# In digits.
_NARROWEST_TEXT = 26


class FrozenView(QTableView):
    # The cursor is in another cell.
    moved = Signal()

    def __init__(self, grid: GridModel, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.grid = grid
        self.highlighted_rows: set[int] = set()
        self._anchor = (0, 0)
        self._user_widths: dict[str, int] = {}
        self._fitting = False
        self.column_header, self.frozen_header = ColumnHeader(grid, self), ColumnHeader(grid, self)
        self.row_header = RowHeader(grid, self)
        self.setHorizontalHeader(self.column_header)
        self.setVerticalHeader(self.row_header)
        self.setModel(grid)
        self.frozen_header.setModel(grid)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.column_header.sectionResized.connect(self._follow_resize)
        self.frozen_header.sectionResized.connect(self._follow_resize)
        grid.headings_changed.connect(self.fit_columns)
        grid.dataChanged.connect(self._repaint_headers)
        self.fit_columns()

    def fit_columns(self) -> None:
        """Give each column its natural width, or the one that the user dragged it to."""
        self.column_header.measure()
        self.frozen_header.measure()
        headings = self.grid.headings
        widths = [
            self._user_widths.get(heading.text) or self.column_header.natural_width(column)
            for column, heading in enumerate(headings)
        ]
        self._share_spare_room(widths)
        self._fitting = True
        for column, width in enumerate(widths):
            self.column_header.resizeSection(column, width)
            self.frozen_header.resizeSection(column, width)
        self._fitting = False
        self.updateGeometries()
        self._repaint_headers()

    def frozen_count(self) -> int:
        room = self.viewport().width() * _MOST_FROZEN_SHARE
        wanted = min(self.grid.frozen_columns, len(self.grid.headings))
        return next((count for count in (wanted, min(wanted, 1)) if self._width_of(count) <= room), 0)

    def frozen_width(self) -> int:
        return self._width_of(self.frozen_count())

    def go_to(self, line: int, column: int) -> None:
        index = self.grid.index(line, column)
        self.selectionModel().setCurrentIndex(index, _Select.ClearAndSelect)
        self._anchor = (line, column)
        self.scrollTo(index)

    def selected_blocks(self) -> list[QItemSelectionRange]:
        selection = self.selectionModel().selection()
        return [QItemSelectionRange(selection.at(place)) for place in range(selection.count())]

    def select_block(self, top: int, left: int, bottom: int, right: int) -> None:
        block = QItemSelection(self.grid.index(top, left), self.grid.index(bottom, right))
        self.selectionModel().select(block, _Select.ClearAndSelect)

    def indexAt(self, point: QPoint) -> QModelIndex:
        if 0 <= point.x() < self.frozen_width():
            point = point - QPoint(self.horizontalOffset(), 0)
        return super().indexAt(point)

    def visualRect(self, index: Index) -> QRect:
        rect = super().visualRect(index)
        frozen = index.isValid() and index.column() < self.frozen_count()
        return rect.translated(self.horizontalOffset(), 0) if frozen else rect

    def visualRegionForSelection(self, selection: QItemSelection) -> QRegion:
        return QRegion(self.viewport().rect())

    def setSelection(self, rect: QRect, command: QItemSelectionModel.SelectionFlag) -> None:
        """Qt finds a selection's first cell by its position, which the frozen columns may be covering."""
        end = self.indexAt(rect.bottomRight())
        if not end.isValid():
            return
        if not command & _Select.Current or not self.grid.hasIndex(*self._anchor):
            self._anchor = (end.row(), end.column())
        (top, bottom), (left, right) = map(sorted, zip(self._anchor, (end.row(), end.column()), strict=True))
        self.selectionModel().select(
            QItemSelection(self.grid.index(top, left), self.grid.index(bottom, right)), command
        )

    def scrollTo(self, index: Index, hint: QTableView.ScrollHint = QTableView.ScrollHint.EnsureVisible) -> None:
        bar = self.horizontalScrollBar()
        before = bar.value()
        super().scrollTo(index, hint)
        if index.column() < self.frozen_count():
            bar.setValue(before)
        elif (covered := self.frozen_width() - self.columnViewportPosition(index.column())) > 0:
            bar.setValue(bar.value() - covered)

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        super().scrollContentsBy(dx, dy)
        self.viewport().update()
        self.updateEditorGeometries()

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.column_header.mark(current.column())
        self.frozen_header.mark(current.column())
        self.row_header.mark(current.row())
        self.viewport().update()
        self.moved.emit()

    def updateGeometries(self) -> None:
        super().updateGeometries()
        area = self.column_header.geometry()
        area.setWidth(self.frozen_width())
        self.frozen_header.setGeometry(area)
        self.frozen_header.raise_()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self.fit_columns()
        # A message that opens below the table must not cover the cell that it is about.
        cursor = self.visualRect(self.currentIndex())
        if cursor.isValid() and cursor.bottom() >= event.size().height() and cursor.top() < event.oldSize().height():
            bar = self.verticalScrollBar()
            bar.setValue(bar.value() + cursor.bottom() + 1 - event.size().height())

    def showEvent(self, event: QShowEvent) -> None:
        """Rows that came while it was hidden bring a scroll bar only now, and Qt reports no resizing for that."""
        super().showEvent(event)
        self.fit_columns()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.grid.lines or not self.grid.headings:
            return
        area, frozen, edge = self.viewport().rect(), self.frozen_count(), self.frozen_width()
        lines = _span(self.rowAt(0), self.rowAt(area.bottom()), len(self.grid.lines))
        scrolling = _span(self.columnAt(edge), self.columnAt(area.right()), len(self.grid.headings))
        with QPainter(self.viewport()) as painter:
            cells = CellPainter(painter, self)
            painter.setClipRect(area.adjusted(edge, 0, 0, 0))
            self._paint_pane(painter, cells, lines, scrolling, self.horizontalOffset())
            painter.setClipRect(QRect(0, 0, edge, area.height()))
            self._paint_pane(painter, cells, lines, range(frozen), 0)
            if self.horizontalOffset():
                painter.fillRect(edge - 2, 0, 2, self.row_header.length(), cells.grid.darker(125))

    def _share_spare_room(self, widths: list[int]) -> None:
        headings, spare = self.grid.headings, self.viewport().width() - sum(widths)
        free = [column for column, heading in enumerate(headings) if heading.text not in self._user_widths]
        if spare < 0 and not self._user_widths:
            self._narrow_long_texts(widths)
        if spare <= 0:
            return
        lacking = sorted((self.column_header.full_width(column) - widths[column], column) for column in free)
        for served, (lack, column) in enumerate(lacking):
            extra = max(min(lack, spare // (len(lacking) - served)), 0)
            widths[column] += extra
            spare -= extra
        if stretching := [column for column in free if headings[column].stretches]:
            widths[stretching[0]] += spare

    def _narrow_long_texts(self, widths: list[int]) -> None:
        """So that every column is in view, or else all of the one at the edge. A text that is cut has its tooltip."""
        least, view = _NARROWEST_TEXT * self.fontMetrics().horizontalAdvance("0"), self.viewport().width()
        for count in (len(widths), bisect_right(list(accumulate(widths)), view) + 1):
            slack = {column: widths[column] - least for column in range(1, count) if widths[column] > least}
            if (room := sum(slack.values())) >= (excess := sum(widths[:count]) - view):
                for column, own in slack.items():
                    widths[column] -= math.ceil(own * excess / room)
                return

    def _paint_pane(self, painter: QPainter, cells: CellPainter, lines: range, columns: range, offset: int) -> None:
        if not lines or not columns:
            return
        grid, height, top = self.grid, self.rowHeight(lines[0]), self.rowViewportPosition(lines[0])
        spans = [(column, self._width_of(column) - offset, self.columnWidth(column)) for column in columns]
        right, bottom = spans[-1][1] + spans[-1][2], top + len(lines) * height
        rows = list(zip(range(top, bottom, height), grid.lines[lines.start : lines.stop], strict=True))
        for y, row in rows:
            for column, x, width in spans:
                cells.cell(x, y, width, height, grid.look(row, column), grid.headings[column])
            painter.fillRect(0, y + height - 1, right, 1, cells.grid)
        for _, x, width in spans:
            painter.fillRect(x + width - 1, top, 1, bottom - top, cells.grid)

        def block(first: Index, last: Index) -> QRect:
            corner = QPoint(self._width_of(first.column()) - offset, self.rowViewportPosition(first.row()))
            end = QPoint(self._width_of(last.column() + 1) - offset, self.rowViewportPosition(last.row()) + height)
            return QRect(corner, end - QPoint(1, 1))

        current = self.currentIndex()
        cells.wash([QRect(0, y, right, height) for y, row in rows if row in self.highlighted_rows], 0.12)
        cells.wash([block(part.topLeft(), part.bottomRight()) for part in self.selected_blocks()], 0.2)
        if current.isValid() and self.hasFocus():
            cells.cursor(block(current, current))

    def _width_of(self, count: int) -> int:
        header = self.column_header
        return header.sectionPosition(count) if count < header.count() else header.length()

    def _follow_resize(self, column: int, old: int, width: int) -> None:
        if not self._fitting and column < len(self.grid.headings):
            self._user_widths[self.grid.headings[column].text] = width
            self.fit_columns()

    def _repaint_headers(self) -> None:
        for part in (self.column_header, self.frozen_header, self.row_header, self):
            part.viewport().update()


def _span(first: int, last: int, count: int) -> range:
    """Qt gives -1 for a position past the end."""
    return range(first, count if last < 0 else last + 1) if first >= 0 else range(0)
