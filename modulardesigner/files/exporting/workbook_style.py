"""Writes styled sheets: fitted columns, a frozen header and a print set-up. Rows go to disk as they are written."""

import math
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties

from modulardesigner.analysis.table import MET, MISSED, Table
from modulardesigner.files.atomic import replacing
from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.workbook_cells import CellMaker, Figure, Look, Placing, decimals_for, number_format
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError, ignore_step, never_stop

__all__ = ["MAX_COLUMNS", "Figure", "WrittenSheet", "write_sheet", "writing_workbook"]

MAX_COLUMNS = 16_384
_MOST_RULED_CELLS = 40_000
_WIDEST, _PROSE_WIDTH, _PAGE_WIDTH, _LINE_HEIGHT = 60, 90, 190, 15


@dataclass(frozen=True)
class WrittenSheet:
    """`header_rows` has one row number for each table, and `last_row` is the last one used. Both count from 1."""

    sheet: Any
    header_rows: tuple[int, ...]
    last_row: int


@dataclass(frozen=True)
class _ColumnStyle:
    width: float
    placing: Placing
    heading_placing: Placing
    number_format: str


@contextmanager
def writing_workbook(path: Path) -> Iterator[Workbook]:
    """Yields an empty write-only workbook, and saves it in one step unless the block raises."""
    workbook = Workbook(write_only=True)
    workbook.properties.creator = "Modular Designer"
    try:
        with replacing(path) as temporary:
            yield workbook
            workbook.save(temporary)
    except BaseException:
        _discard(workbook)
        raise


def write_sheet(
    workbook: Workbook,
    name: str,
    tables: Sequence[Table],
    *,
    title: str = "",
    lines: Sequence[str] = (),
    should_stop: ShouldStop = never_stop,
    on_step: OnStep = ignore_step,
) -> WrittenSheet:
    """Adds a sheet: the title, the lines of prose, then the tables one under another, each followed by its note.

    A table has its own title above it only when there are several. A cell may be a Figure. With one table, its header
    and first column are frozen, and repeat on every printed page.
    """
    if (columns := max((len(table.columns) for table in tables), default=0)) > MAX_COLUMNS:
        raise FileError(f"The sheet “{name}” needs {columns:,} columns, and Excel allows {MAX_COLUMNS:,}.")
    styles = [_column_styles(table) for table in tables]
    widths = [max(style[index].width for style in styles if index < len(style)) for index in range(columns)]
    size = sum(len(table.rows) * len(table.columns) for table in tables)
    writer = _SheetWriter(workbook.create_sheet(_free_name(workbook, name)), widths, size)
    preamble: list[tuple[str, Look]] = [(title, "title")] if title else []
    preamble += [(line, "line") for line in lines]
    writer.set_up(header_row=len(preamble) + bool(preamble) + 1 if len(tables) == 1 else None)
    for text, look in preamble:
        writer.prose(text, look)
    header_rows = []
    for table, style in zip(tables, styles, strict=True):
        if writer.row:
            writer.append([])
        if len(tables) > 1 and table.title:
            writer.prose(table.title, "caption")
        writer.header(table, style)
        header_rows.append(writer.row)
        for index, row in enumerate(table.rows):
            if index % 50 == 0:
                if should_stop():
                    raise StoppedError
                on_step(index / len(table.rows), f"Writing {name}")
            writer.body(table, style, row)
        if table.note:
            writer.append([])
            writer.prose(table.note, "note")
    return WrittenSheet(writer.sheet, tuple(header_rows), writer.row)


class _SheetWriter:
    def __init__(self, sheet: Any, widths: list[float], size: int) -> None:
        self.sheet, self.row = sheet, 0
        # Most cells of a large matrix are empty. Writing them just for their ruling would triple the time.
        self._is_sparse = size > _MOST_RULED_CELLS
        self._cells, self._widths = CellMaker(sheet), widths
        self._prose_columns, self._prose_width = 0, 0.0
        while self._prose_width < _PROSE_WIDTH:
            self._prose_width += widths[self._prose_columns] if self._prose_columns < len(widths) else 9
            self._prose_columns += 1

    def set_up(self, header_row: int | None) -> None:
        sheet, width = self.sheet, sum(self._widths)
        for index, column_width in enumerate(self._widths, 1):
            sheet.column_dimensions[get_column_letter(index)].width = column_width
        sheet.sheet_view.showGridLines = self._is_sparse
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.orientation = "landscape" if width > _PROSE_WIDTH else "portrait"
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = max(1, math.ceil(width / _PAGE_WIDTH)), 0
        sheet.page_margins.left = sheet.page_margins.right = 0.5
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"
        if header_row:
            sheet.freeze_panes = f"{'B' if width > _PROSE_WIDTH else 'A'}{header_row + 1}"
            sheet.print_title_rows = f"{header_row}:{header_row}"
            if width > _PAGE_WIDTH:
                sheet.print_title_cols = "A:A"

    def append(self, cells: list[Any], height: float = 0) -> None:
        self.row += 1
        if height > _LINE_HEIGHT:
            self.sheet.row_dimensions[self.row].height = min(height, 409)
        self.sheet.append(cells)

    def prose(self, text: str, look: Look) -> None:
        scale = {"title": 1.6, "caption": 1.2}.get(look, 1)
        height = _line_count(text, self._prose_width / scale) * _LINE_HEIGHT * scale + 2
        self.append([self._cells.make(text, look, "wrap")], height)
        self.sheet.merged_cells.add(f"A{self.row}:{get_column_letter(self._prose_columns)}{self.row}")

    def header(self, table: Table, styles: list[_ColumnStyle]) -> None:
        cells, height = [], 0.0
        for column, style, width in zip(table.columns, styles, self._widths, strict=False):
            cells.append(self._cells.make(column.heading, "header", style.heading_placing, "@"))
            if style.heading_placing == "upright":
                height = max(height, min(len(column.heading), 30) * 6.5 + 8)
            else:
                height = max(height, _line_count(column.heading, width) * _LINE_HEIGHT + 5)
        self.append(cells, height)

    def body(self, table: Table, styles: list[_ColumnStyle], row: Sequence[Any]) -> None:
        cells: list[Any] = []
        line_count = 1
        for value, column, style, width in zip(row, table.columns, styles, self._widths, strict=False):
            if value is None or value == "":
                cells.append(None if self._is_sparse else self._cells.make(None, "body", *_shown(style)))
            elif isinstance(value, Figure):
                shown = number_format(value.kind, decimals_for(value.kind, [value.value]), table.currency)
                cells.append(self._cells.make(value.value, "body", style.placing, shown))
            else:
                verdict = str(value)[:1] if column.kind == "verdict" else ""
                look: Look = "met" if verdict == MET else "missed" if verdict == MISSED else "body"
                placing, shown = _shown(style)
                if isinstance(value, str):
                    line_count = max(line_count, _line_count(value, width) if placing == "wrap" else 1)
                    # Excel shows long text in a cell formatted as text as ####.
                    shown = "General" if len(value) > 255 else shown
                elif shown == "@":
                    shown = "General"
                cells.append(self._cells.make(value, look, placing, shown))
        self.append(cells, line_count * _LINE_HEIGHT)


def _shown(style: _ColumnStyle) -> tuple[Placing, str]:
    return style.placing, style.number_format


def _column_styles(table: Table) -> list[_ColumnStyle]:
    values: list[set[Any]] = [set() for _ in table.columns]
    for row in table.rows:
        for seen, value in zip(values, row, strict=False):
            seen.add(value)
    ticks = _tick_columns(table, values)
    upright = any(len(table.columns[index].heading) > 4 for index in ticks)
    styles = []
    for index, (column, seen) in enumerate(zip(table.columns, values, strict=True)):
        texts = [value for value in seen if isinstance(value, str)]
        numbers = [value for value in seen if isinstance(value, int | float)]
        decimals = decimals_for(column.kind, numbers)
        numbers += [value.value for value in seen if isinstance(value, Figure)]
        lengths = [len(f"{value:,.{decimals}f}") + len(table.currency) + 3 for value in numbers]
        longest = max([0, *lengths, *map(len, texts)])
        heading = len(column.heading)
        heading_width = heading if heading <= 16 else max(heading // 2 + 4, *map(len, column.heading.split()), 0)
        width = min(max(longest, heading_width, 6 if longest else 12) * 1.1 + 3, _WIDEST)
        if index in ticks:
            styles.append(_ColumnStyle(4.5 if upright else 6, "center", "upright" if upright else "center", "General"))
        elif column.kind not in ("text", "verdict"):
            shown = number_format(column.kind, decimals, table.currency) if numbers else "General"
            styles.append(_ColumnStyle(width, "right", "right", shown))
        else:
            wraps = width == _WIDEST or any("\n" in text for text in texts)
            styles.append(_ColumnStyle(width, "wrap" if wraps else "left", "left", "@"))
    return styles


def _tick_columns(table: Table, values: list[set[Any]]) -> range:
    """The run of columns at the end that hold nothing but ticks, if it is long enough to be a matrix."""
    first = len(values)
    while first > 1 and table.columns[first - 1].kind in ("text", "count") and values[first - 1] <= {None, "", "x", 1}:
        first -= 1
    is_matrix = len(values) - first >= 4 or (first == 1 and any(1 in seen for seen in values[1:]))
    return range(first, len(values) if is_matrix and table.columns[-1].heading else first)


def _line_count(text: str, width: float) -> int:
    return sum(max(1, math.ceil(len(line) / max(width - 3, 1))) for line in text.split("\n"))


def _free_name(workbook: Workbook, wanted: str) -> str:
    """Excel allows 31 characters, without []:*?/\\, and no name twice."""
    stem = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", wanted)[:31].strip(" '") or "Sheet"
    taken = {name.casefold() for name in workbook.sheetnames}
    name, number = stem, 1
    while name.casefold() in taken:
        number += 1
        name = f"{stem[:27]} {number}"
    return name


def _discard(workbook: Workbook) -> None:
    """Closes and removes the temporary file behind each unfinished sheet."""
    sheets: list[Any] = list(workbook.worksheets)
    for sheet in sheets:
        with suppress(Exception):
            sheet.close()
        with suppress(Exception):
            sheet._writer.cleanup()
