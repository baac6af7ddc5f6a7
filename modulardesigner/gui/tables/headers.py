"""The column headings and row numbers. Qt's own painting would ask every selected cell for its flags."""

from heapq import nlargest

from PySide6.QtCore import QPoint, QRect, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPainter
from PySide6.QtWidgets import QHeaderView, QWidget

from modulardesigner.gui.tables.grid_model import GridModel
from modulardesigner.gui.tables.painting import CENTER, LEFT, PADDING, RIGHT, blend, grid_color
from modulardesigner.gui.theme import colors

_ELIDE = Qt.TextElideMode.ElideRight
_UPRIGHT_CHARACTERS = 5
_TALLEST_IN_LINES = 7
_MEASURED_HEADINGS = 12


class _Header(QHeaderView):
    def __init__(self, orientation: Qt.Orientation, grid: GridModel, parent: QWidget) -> None:
        super().__init__(orientation, parent)
        self._grid = grid
        self._current = -1
        self.setSectionsClickable(True)

    def mark(self, section: int) -> None:
        """Show which section the cursor is in."""
        self._current = section
        self.viewport().update()

    def _paint_ground(self, painter: QPainter, rect: QRect, section: int) -> None:
        ground = self.palette().window().color()
        painter.fillRect(rect, blend(ground, colors().accent, 0.16) if section == self._current else ground)
        painter.setPen(grid_color(self.palette()))
        painter.drawLine(rect.topRight(), rect.bottomRight())
        painter.drawLine(rect.bottomLeft(), rect.bottomRight())


class RowHeader(_Header):
    def __init__(self, grid: GridModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Vertical, grid, parent)
        self.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setDefaultSectionSize(self.fontMetrics().height() + 8)

    def sizeHint(self) -> QSize:
        return QSize(self.fontMetrics().horizontalAdvance(str(max(self._grid.size(), 10))) + 2 * PADDING + 4, 0)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        if section < len(self._grid.lines):
            self._paint_ground(painter, rect, section)
            painter.setPen(colors().accent if self._grid.is_filtered else colors().muted)
            painter.drawText(rect, CENTER, self._grid.row_label(self._grid.lines[section]))


class ColumnHeader(_Header):
    def __init__(self, grid: GridModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, grid, parent)
        self._height = 0
        self._on_their_sides = False
        self._narrow_width = 0
        self.setMinimumSectionSize(20)

    def measure(self) -> None:
        """Call this when the headings have changed."""
        metrics = self._metrics()
        narrow = [metrics.horizontalAdvance(heading.text) for heading in self._grid.headings if heading.narrow]
        widest, line = max(narrow, default=0), metrics.height()
        self._on_their_sides = widest > _UPRIGHT_CHARACTERS * metrics.horizontalAdvance("0")
        self._narrow_width = line + 12 if self._on_their_sides else max(widest + 8, line + 16)
        self._height = line * (2 if any("\n" in heading.text for heading in self._grid.headings) else 1) + 12
        if self._on_their_sides:
            self._height = max(self._height, min(widest + 2 * PADDING + 2, _TALLEST_IN_LINES * line))
            wrapping = [heading for heading in self._grid.headings if heading.most_lines > 1]
            for heading in nlargest(_MEASURED_HEADINGS, wrapping, key=lambda heading: len(heading.text)):
                lines = _wrapped(heading.text, heading.most_lines, metrics, self._height - PADDING - 1)
                self._narrow_width = max(self._narrow_width, len(lines) * line + 6)

    def natural_width(self, section: int) -> int:
        heading, metrics = self._grid.headings[section], self._metrics()
        if heading.narrow and not heading.count_width:
            return self._narrow_width
        digit = self.fontMetrics().horizontalAdvance("0")
        if heading.narrow:
            return max(self._narrow_width, heading.count_width * digit + PADDING)
        title = max(metrics.horizontalAdvance(line) for line in heading.text.split("\n")) + 2 * digit
        return max(heading.width * digit, min(title, 32 * digit)) + 2 * PADDING

    def full_width(self, section: int) -> int:
        return self._grid.headings[section].full_width * self.fontMetrics().horizontalAdvance("0") + 2 * PADDING

    def sizeHint(self) -> QSize:
        return QSize(0, self._height)

    def paintSection(self, painter: QPainter, rect: QRect, section: int) -> None:
        if section >= len(self._grid.headings):
            return
        heading, metrics, sign = self._grid.headings[section], self._metrics(), self._sign(section)
        painter.save()
        self._paint_ground(painter, rect, section)
        font = self.font()
        font.setBold(True)
        painter.setFont(font)
        if sign:
            painter.setPen(colors().accent)
        else:
            painter.setPen(colors().bad if heading.alarming else self.palette().windowText().color())
        if heading.narrow and self._on_their_sides:
            painter.translate(rect.bottomLeft() + QPoint(0, -PADDING))
            painter.rotate(-90)
            room = QRect(0, 0, rect.height() - PADDING - 1, rect.width())
            most = min(heading.most_lines, max(room.height() // metrics.height(), 1))
            painter.drawText(room, LEFT, "\n".join(_wrapped(sign + heading.text, most, metrics, room.width())))
        else:
            margin = 0 if heading.narrow else PADDING
            room = rect.adjusted(margin, 0, -margin, -6)
            lines = (("" if heading.narrow else sign) + heading.text).split("\n")
            text = "\n".join(metrics.elidedText(line, _ELIDE, room.width()) for line in lines)
            across = CENTER if heading.narrow else RIGHT if heading.numeric else LEFT
            painter.drawText(room, across & ~Qt.AlignmentFlag.AlignVCenter.value | Qt.AlignmentFlag.AlignBottom, text)
        painter.restore()

    def _sign(self, section: int) -> str:
        if self._grid.sorting and self._grid.sorting[0] == section:
            return "↓ " if self._grid.sorting[1] else "↑ "
        return "= " if section in self._grid.column_filters else ""

    def _metrics(self) -> QFontMetrics:
        font = self.font()
        font.setBold(True)
        return QFontMetrics(font)


def _wrapped(text: str, most_lines: int, metrics: QFontMetrics, width: int) -> list[str]:
    """Names that wrap often differ only at their ends, so what is too long for the last line loses its middle."""
    if most_lines == 1:
        return [metrics.elidedText(text, _ELIDE, width)]
    lines: list[str] = []
    for word in text.split():
        if lines and (len(lines) == most_lines or metrics.horizontalAdvance(f"{lines[-1]} {word}") <= width):
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return [metrics.elidedText(line, Qt.TextElideMode.ElideMiddle, width) for line in lines]
