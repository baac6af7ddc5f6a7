"""The base of every table model. It sorts and filters by itself, since a proxy is too slow over Python rows."""

from collections.abc import Callable, Sequence
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt, Signal

from modulardesigner.gui.tables.cells import Heading, Look, Value
from modulardesigner.gui.tables.ordering import sorted_rows
from modulardesigner.gui.widgets import tooltip

Index = QModelIndex | QPersistentModelIndex
ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_FLAGS = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable


class GridModel(QAbstractTableModel):
    """A `row` counts the data, and a `line` counts what is on screen: `lines[line]` is a row."""

    headings_changed = Signal()
    # The sort order or the filter has changed.
    rearranged = Signal()

    # The view keeps this many columns in sight if it has the room, and else only the first.
    frozen_columns = 1

    def __init__(self, parent: QObject | None) -> None:
        super().__init__(parent)
        self.headings: Sequence[Heading] = ()
        self.lines: list[int] = []
        self.sorting: tuple[int, bool] | None = None
        self.filter_text = ""
        self.column_filters: dict[int, Value] = {}

    def size(self) -> int:
        """The number of rows of data, shown or not."""
        raise NotImplementedError

    def value(self, row: int, column: int) -> Value:
        """At full precision, for sorting and copying."""
        raise NotImplementedError

    def look(self, row: int, column: int) -> Look:
        raise NotImplementedError

    def values(self, row: int, columns: Sequence[int]) -> list[Value]:
        return [self.value(row, column) for column in columns]

    def tip(self, row: int, column: int) -> str:
        return ""

    def row_label(self, row: int) -> str:
        return str(row + 1)

    def columns_with(self, row: int, wanted: str) -> list[int]:
        """The columns in which this row has the text `wanted`, which is in lower case."""
        return [column for column in range(len(self.headings)) if wanted in self.look(row, column).text.casefold()]

    @property
    def is_filtered(self) -> bool:
        return bool(self.filter_text or self.column_filters)

    def shown_count(self) -> int:
        """The number of rows of data that the filter lets through."""
        return len(self.lines)

    def line_of(self, row: int) -> int | None:
        return self.lines.index(row) if row in self.lines else None

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Only the display is sorted. Column -1 restores the order of the data."""
        self.sorting = (column, order == Qt.SortOrder.DescendingOrder) if column >= 0 else None
        self.arrange()

    def set_filters(self, text: str = "", columns: dict[int, Value] | None = None) -> None:
        self.filter_text, self.column_filters = text.strip().casefold(), columns or {}
        self.arrange()

    def arrange(self) -> None:
        rows = list(range(self.size()))
        for column, wanted in self.column_filters.items():
            rows = [row for row in rows if self.value(row, column) == wanted]
        if self.filter_text:
            rows = [row for row in rows if self.columns_with(row, self.filter_text)]
        if self.sorting:
            column, descending = self.sorting
            rows = sorted_rows({row: self.value(row, column) for row in rows}, descending)
        self.show_rows(rows)
        self.rearranged.emit()

    def show_rows(self, rows: list[int]) -> None:
        """Lines come and go at the end, so that the cursor and the scroll position stay where they are."""
        end = self._begin_resize(len(self.lines), len(rows), "Rows")
        self.lines = rows
        end()
        self.refresh()

    def show_headings(self, headings: Sequence[Heading]) -> None:
        if headings != self.headings:
            end = self._begin_resize(len(self.headings), len(headings), "Columns")
            self.headings = headings
            end()
            self.headings_changed.emit()

    def refresh(self) -> None:
        if self.lines and self.headings:
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.lines) - 1, len(self.headings) - 1))

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.headings)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return _FLAGS

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        row, column = self.lines[index.row()], index.column()
        if role in (_Role.DisplayRole, _Role.AccessibleTextRole):
            return self.look(row, column).text
        if role == _Role.CheckStateRole and (tick := self.look(row, column).tick) is not None:
            return Qt.CheckState.Checked if tick else Qt.CheckState.Unchecked
        if role == _Role.ToolTipRole and (tip := self.tip(row, column)):
            return tooltip(tip)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation == Qt.Orientation.Vertical:
            shown = role == _Role.DisplayRole and 0 <= section < len(self.lines)
            return self.row_label(self.lines[section]) if shown else None
        if 0 <= section < len(self.headings):
            heading = self.headings[section]
            if role == _Role.DisplayRole:
                return heading.text
            if role == _Role.ToolTipRole:
                return tooltip(heading.tip or heading.text)
        return None

    def _begin_resize(self, old: int, new: int, axis: str) -> Callable[[], None]:
        if new == old:
            return lambda: None
        change = f"Insert{axis}" if new > old else f"Remove{axis}"
        getattr(self, f"begin{change}")(ROOT, min(old, new), max(old, new) - 1)
        return getattr(self, f"end{change}")
