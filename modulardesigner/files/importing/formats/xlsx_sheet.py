"""Reads the cells of one sheet of a workbook."""

import html
import math
import re
from collections.abc import Iterator

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.formats.xlsx_formats import SHOWN_DIGITS, as_shown, date_cell, formatted
from modulardesigner.files.importing.formats.xlsx_package import MAX_NESTING, Package, SheetEntry, local_name, unescaped
from modulardesigner.files.importing.notes import spans
from modulardesigner.files.importing.sheet import UNSAVED_FORMULA, Cell, Sheet, Unreadable, column_index, column_letter
from modulardesigner.files.numbers import tick_word

# The largest matrix, with room for its extra rows and columns.
MAX_CELLS = 50_000_000
_MAX_ROWS, _MAX_COLUMNS = 1_048_576, 16_384
_LONGEST_ROW = 1 << 21
# A cell with a plain value, the start of a row, or its end. The last group catches anything else, such as a formula.
_PLAIN = re.compile(
    r"""<c\ r="([A-Z]{1,3})\d+"(?:\ s="(\d+)")?(?:\ t="(\w+)")?\ ?
        (?:/>|></c>|><v>([^<&]*)</v></c>|><is><t>([^<&\r]*)</t></is></c>)
    | <row\ r="(\d+)"([^<>]*)> | </row> | (\S)""",
    re.VERBOSE,
)


class SheetReader:
    def __init__(self, package: Package, entry: SheetEntry, is_exact: bool) -> None:
        """`is_exact` is for a sheet of our own, whose typed numbers keep all their digits."""
        self._package, self._entry, self._is_exact = package, entry, is_exact
        self._texts, self._formats = package.shared_texts, package.formats
        self._rows: list[list[Cell]] = []
        self._row = self._column = -1
        self._depth = self._size = 0
        self._fields: dict[str, str] = {}
        self._value: str | None = None
        self._has_formula = self._in_value = self._in_guide = False
        self._column_indexes: dict[str, int] = {}
        self._formulas: list[tuple[int, int]] = []
        self._unfinished_row = b""
        self._is_between_rows = False
        self._merged: list[str] = []
        self._hidden_rows: list[int] = []

    def read(self) -> Iterator[float]:
        """Yields the share done. Meanwhile `sheet` has the rows read so far."""
        yield from self._package.parse(self._entry.part, self._start, self._end, self._characters, self._sift)
        self._distrust_placeholders()
        for reference in self._merged:
            self._spread(reference)

    def sheet(self) -> Sheet:
        hidden = [row + 1 for row in self._hidden_rows if row < len(self._rows) and self._rows[row]]
        remark = f"{self._package.file}, sheet “{self._entry.name}”: hidden rows were read too ({spans(hidden)})."
        remarks = (remark,) if hidden else ()
        return Sheet(self._package.file, self._entry.name, self._rows, hidden=self._entry.hidden, remarks=remarks)

    def skim(self, column: int, first_row: int) -> Iterator[str]:
        """The texts of one column, in any order and far faster than `read`. It misses cells written in unusual ways."""
        letter = column_letter(column).encode()
        cell = re.compile(rb'<c r="%b(\d+)"([^>/]*)>(?:<v>|<is><t[^>]*>)([^<]+)' % letter)
        tail = b""
        for chunk in self._package.chunks(self._entry.part, 1 << 18):
            data = tail + chunk
            end = max(data.rfind(b"</c>"), len(data) - _LONGEST_ROW, 0)
            found, tail = cell.findall(data, 0, end), data[end:]
            if found and int(found[0][0]) <= first_row:
                found = [match for match in found if int(match[0]) > first_row]
            for fields, value in {match[1:] for match in found}:
                yield self._texts[int(value)] if b't="s"' in fields else html.unescape(value.decode(errors="ignore"))

    def _sift(self, chunk: bytes) -> bytes:
        """Reads runs of plain rows with one expression, several times faster, and leaves all else to the parser."""
        data = self._unfinished_row + chunk
        rows, row_end, self._unfinished_row = data.rpartition(b"</row>")
        if not chunk or len(self._unfinished_row) > _LONGEST_ROW:
            self._unfinished_row, self._is_between_rows = b"", False
            return data
        if not row_end:
            return b""
        was_between_rows, self._is_between_rows = self._is_between_rows and self._depth == 2, True
        if not was_between_rows or (text := rows.decode(errors="replace")).count("\ufffd"):
            return rows + row_end
        pieces = _PLAIN.findall(text)
        if any(piece[-1] for piece in pieces):
            return rows + row_end
        for letters, style, kind, value, inline, row, more, _ in pieces:
            if value or inline:
                if letters not in self._column_indexes:
                    self._column_indexes[letters] = column_index(letters)
                self._column = self._column_indexes[letters]
                self._keep(self._cell(kind or "n", style, value or inline))
            elif row:
                self._start_row(int(row), 'hidden="1"' in more or 'hidden="true"' in more)
        return b""

    def _start_row(self, number: int, hidden: bool) -> None:
        self._row, self._column, self._has_formula = number - 1, -1, False
        if hidden:
            self._hidden_rows.append(self._row)

    def _start(self, tag: str, fields: dict[str, str]) -> None:
        self._depth += 1
        if self._depth > MAX_NESTING:
            self._package.check_nesting(self._depth)
        if ":" in tag:
            tag = local_name(tag)
        if tag == "c":
            self._fields, self._value, self._has_formula = fields, None, False
            letters = fields.get("r", "").rstrip("0123456789")
            if letters and letters not in self._column_indexes:
                self._column_indexes[letters] = column_index(letters[:4])
            self._column = self._column_indexes[letters] if letters else self._column + 1
        elif tag == "v" or tag == "t":
            self._in_value, self._value = not self._in_guide, self._value or ""
        elif tag == "f":
            self._has_formula = True
        elif tag == "row":
            self._start_row(int(fields.get("r", self._row + 2)), fields.get("hidden") in ("1", "true"))
        elif tag == "rPh":
            self._in_guide = True
        elif tag == "mergeCell":
            self._merged.append(fields["ref"])

    def _characters(self, text: str) -> None:
        if self._in_value:
            self._value = f"{self._value}{text}"

    def _end(self, tag: str) -> None:
        self._depth -= 1
        self._in_value = False
        if ":" in tag:
            tag = local_name(tag)
        if tag == "c":
            if self._value or self._has_formula:
                self._keep(self._cell(self._fields.get("t", "n"), self._fields.get("s", ""), self._value))
        elif tag == "rPh":
            self._in_guide = False

    def _cell(self, kind: str, style: str, value: str | None) -> Cell:
        if not value:
            return "" if kind == "str" and value is not None else UNSAVED_FORMULA
        if kind == "s":
            return self._texts[int(value)]
        if kind == "n":
            if self._has_formula:
                self._formulas.append((self._row, self._column))
            if not math.isfinite(number := float(value)):
                return Unreadable(value, "it holds no finite number")
            if len(value) > SHOWN_DIGITS and (self._has_formula or not self._is_exact):
                number = as_shown(number)
            shown = self._formats.get(style)
            return formatted(number, shown, self._package.counts_days_from_1904) if shown else number
        if kind == "b":
            return "TRUE" if value in ("1", "true") else "FALSE"
        if kind == "e":
            return Unreadable(value, f"it shows the error {value}")
        return date_cell(value[:10]) if kind == "d" else unescaped(value)

    def _keep(self, cell: Cell) -> None:
        if cell == "":
            return
        if self._row == len(self._rows) - 1 >= 0 and self._column == len(self._rows[-1]) < _MAX_COLUMNS:
            self._rows[-1].append(cell)
        else:
            self._put(self._row, self._column, cell)

    def _put(self, row: int, column: int, cell: Cell) -> None:
        if not (0 <= row < _MAX_ROWS and 0 <= column < _MAX_COLUMNS):
            raise ValueError("a cell lies outside the sheet")
        while len(self._rows) <= row:
            self._rows.append([])
        cells = self._rows[row]
        if (missing := column + 1 - len(cells)) > 0:
            self._size += missing
            if self._size > MAX_CELLS:
                raise FileError(f"{self.sheet().title} is too large: the limit is {MAX_CELLS:,} cells.")
            cells += [""] * missing
        cells[column] = cell

    def _distrust_placeholders(self) -> None:
        """Some programs store 0 for every formula, and leave it to Excel to calculate on opening."""
        if self._package.wants_recalculation and all(self._rows[row][column] == 0 for row, column in self._formulas):
            for row, column in self._formulas:
                self._rows[row][column] = UNSAVED_FORMULA

    def _spread(self, reference: str) -> None:
        corners = re.fullmatch(r"([A-Z]{1,3})(\d+):([A-Z]{1,3})(\d+)", reference)
        if not corners:
            return
        top, left = int(corners[2]) - 1, column_index(corners[1])
        if top >= len(self._rows) or left >= len(self._rows[top]) or (cell := self._rows[top][left]) == "":
            return
        right = column_index(corners[3]) if spreads_across(cell) else left
        for row in range(top, min(int(corners[4]), len(self._rows))):
            for column in range(right, left - 1, -1):
                self._put(row, column, cell)


def spreads_across(cell: Cell) -> bool:
    """A merged value holds for every row that it covers. Only a figure or a tick holds for every column too."""
    return not isinstance(cell, str) or bool(tick_word(cell) or re.fullmatch(r"[\d\s.,%$€£]+", cell))
