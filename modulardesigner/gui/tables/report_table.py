"""Shows a table of the report, read-only."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QItemSelection, QObject, Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from modulardesigner.analysis.table import MET, MISSED, Cell, Table
from modulardesigner.gui.tables.cells import Look, Value
from modulardesigner.gui.tables.grid_model import GridModel
from modulardesigner.gui.tables.report_headings import report_headings
from modulardesigner.gui.tables.report_texts import LongestTexts, figure_text, longest_texts
from modulardesigner.gui.tables.table_view import TableView


class ReportModel(GridModel):
    def __init__(self, parent: QObject | None) -> None:
        super().__init__(parent)
        self.table = Table("", (), ())
        # The table's rows may be computed on demand.
        self._rows: dict[int, Sequence[Cell]] = {}

    def set_table(self, table: Table, longest: LongestTexts) -> None:
        if table.columns != self.table.columns:
            self.sorting, self.column_filters = None, {}
        self.show_rows([])
        self.table, self._rows = table, {}
        self.show_headings(report_headings(table, longest))
        self.arrange()

    def size(self) -> int:
        return len(self.table.rows)

    def key(self, row: int) -> str:
        return self.look(row, 0).text

    def value(self, row: int, column: int) -> Value:
        cells = self._cells(row)
        return cells[column] if column < len(cells) else None

    def look(self, row: int, column: int) -> Look:
        value, kind = self.value(row, column), self.table.columns[column].kind
        if value is None:
            return Look()
        if not isinstance(value, str):
            return Look(figure_text(value, kind, self.table.currency))
        if kind == "verdict" and value.startswith((MET, MISSED)):
            return Look(value, "good" if value.startswith(MET) else "bad")
        return Look(value)

    def columns_with(self, row: int, wanted: str) -> list[int]:
        may_be_figure = any(character.isdigit() for character in wanted)
        return [
            column
            for column, value in enumerate(self._cells(row))
            if value is not None
            and (may_be_figure or isinstance(value, str))
            and wanted in self.look(row, column).text.casefold()
        ]

    def _cells(self, row: int) -> Sequence[Cell]:
        if row not in self._rows:
            self._rows[row] = self.table.rows[row]
        return self._rows[row]


class ReportTableView(TableView):
    """A row's key is the text of its first cell."""

    # The user has moved to a row. `select_key` does not emit it.
    key_selected = Signal(str)

    def __init__(self, parent: QWidget | None = None) -> None:
        report = ReportModel(None)
        super().__init__(report, parent)
        report.setParent(self)
        self._report = report
        self._quiet = False
        self.row_header.hide()
        self.setCornerButtonEnabled(False)
        self.selectionModel().selectionChanged.connect(self._announce)

    @property
    def table(self) -> Table:
        return self._report.table

    def set_table(self, table: Table, longest: LongestTexts | None = None) -> None:
        """`longest` spares the window a walk through a large table."""
        self._quiet = True
        self.selectionModel().clear()
        self.highlighted_rows = set()
        self._report.set_table(table, longest or longest_texts(table))
        self._quiet = False
        self.setAccessibleName(table.title)

    def fit_height_to_rows(self) -> None:
        """For a table of a few rows, which then needs no scroll bar."""
        rows = self.verticalHeader().defaultSectionSize() * len(self.table.rows)
        self.setFixedHeight(self.horizontalHeader().sizeHint().height() + rows + 2 * self.frameWidth())

    def current_key(self) -> str | None:
        current = self.currentIndex()
        return self._report.key(self.grid.lines[current.row()]) if current.isValid() else None

    def select_key(self, key: str | None) -> None:
        """Select the row and bring it into view. If no row that is shown has the key, nothing is selected."""
        if key == self.current_key() and self.selectionModel().hasSelection():
            return
        lines = (line for line, row in enumerate(self.grid.lines) if key and self._report.key(row) == key)
        self._quiet = True
        if (line := next(lines, None)) is None:
            self.selectionModel().clear()
        else:
            self.go_to(line, 0)
            self._select_lines()
        self._quiet = False

    def highlight_keys(self, keys: Iterable[str]) -> None:
        wanted = set(keys)
        self.highlighted_rows = {row for row in range(self.grid.size()) if wanted and self._report.key(row) in wanted}
        self.viewport().update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """With nothing selected yet, Down and Enter take the row that the cursor is on."""
        takes = event.key() in (Qt.Key.Key_Down, Qt.Key.Key_Return, Qt.Key.Key_Enter)
        if takes and self.grid.lines and not self.selectionModel().hasSelection():
            self.go_to(max(self.currentIndex().row(), 0), 0)
        else:
            super().keyPressEvent(event)

    def _announce(self, selected: QItemSelection) -> None:
        if not self._quiet and not selected.isEmpty() and (key := self.current_key()) is not None:
            self.key_selected.emit(key)
