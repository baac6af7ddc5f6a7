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
from modulardesigner.files.exporting.column_styles import (
    LONGEST_UPRIGHT,
    ColumnStyle,
    column_styles,
    line_count,
    text_width,
)
from modulardesigner.files.exporting.workbook_cells import CellMaker, Figure, Look, Placing, decimals_for, number_format
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError, ignore_step, never_stop

MAX_COLUMNS = 16_384
_MOST_RULED_CELLS = 40_000
# Widths are in characters. A printed page may shrink until it holds the widest.
_PROSE_WIDTH, _PAGE_WIDTH, _WIDEST_PAGE = 90, 190, 280
_LINE_HEIGHT, _POINTS_PER_CHARACTER, _MOST_FROZEN_LINES = 15, 5.5, 3
# The points that a page prints, and how much taller a sheet may be and still be shrunk onto one.
_PRINTED = {"portrait": (520, 690), "landscape": (750, 460)}
_OVERFLOW = 1.5


@dataclass(frozen=True)
class WrittenSheet:
    """`header_rows` has one row number for each table, and `last_row` is the last one used. Both count from 1."""

    sheet: Any
    header_rows: tuple[int, ...]
    last_row: int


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
    is_map: bool = False,
    should_stop: ShouldStop = never_stop,
    on_step: OnStep = ignore_step,
) -> WrittenSheet:
    """Adds a sheet: the title, the lines of prose, then the tables one under another, each followed by its note.

    A table has its own title above it if that adds to the sheet's. A cell may be a Figure. With one table, its header
    and first column repeat on every printed page, and are frozen unless the prose would then fill the window.
    """
    if (columns := max((len(table.columns) for table in tables), default=0)) > MAX_COLUMNS:
        raise FileError(f"The sheet “{name}” needs {columns:,} columns, and Excel allows {MAX_COLUMNS:,}.")
    styles = [column_styles(table, is_map) for table in tables]
    widths = [max(style[index].width for style in styles if index < len(style)) for index in range(columns)]
    size = sum(len(table.rows) * len(table.columns) for table in tables)
    writer = _SheetWriter(workbook.create_sheet(_free_name(workbook, name)), widths, size)
    preamble: list[tuple[str, Look]] = [(title, "title")] if title else []
    preamble += [(line, "line") for line in lines]
    captions = [table.title if len(tables) > 1 or (title and title != table.title) else "" for table in tables]
    header_row = len(preamble) + bool(preamble) + bool(captions[0]) + 1 if len(tables) == 1 else None
    writer.set_up(header_row, frozen=len(lines) <= _MOST_FROZEN_LINES)
    for text, look in preamble:
        writer.prose(text, look)
    header_rows = []
    for table, style, caption in zip(tables, styles, captions, strict=True):
        if writer.row:
            writer.append([])
        if caption:
            writer.prose(caption, "caption")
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
    writer.avoid_short_last_page()
    return WrittenSheet(writer.sheet, tuple(header_rows), writer.row)


class _SheetWriter:
    def __init__(self, sheet: Any, widths: list[float], size: int) -> None:
        self.sheet, self.row, self._height = sheet, 0, 0.0
        # Most cells of a large matrix are empty. Writing them just for their ruling would triple the time.
        self._is_sparse = size > _MOST_RULED_CELLS
        self._cells, self._widths = CellMaker(sheet), widths
        self._prose_columns, self._prose_width = 0, 0.0
        while self._prose_width < _PROSE_WIDTH:
            self._prose_width += widths[self._prose_columns] if self._prose_columns < len(widths) else 9
            self._prose_columns += 1

    def set_up(self, header_row: int | None, frozen: bool) -> None:
        sheet, width = self.sheet, sum(self._widths)
        for index, column_width in enumerate(self._widths, 1):
            sheet.column_dimensions[get_column_letter(index)].width = column_width
        sheet.sheet_view.showGridLines = self._is_sparse
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.orientation = "landscape" if width > _PROSE_WIDTH else "portrait"
        pages = 1 if width <= _WIDEST_PAGE else math.ceil(width / _PAGE_WIDTH)
        sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = pages, 0
        sheet.page_margins.left = sheet.page_margins.right = 0.5
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"
        if header_row and frozen:
            sheet.freeze_panes = f"{'B' if width > _PROSE_WIDTH else 'A'}{header_row + 1}"
        if header_row:
            sheet.print_title_rows = f"{header_row}:{header_row}"
            if pages > 1:
                sheet.print_title_cols = "A:A"

    def avoid_short_last_page(self) -> None:
        setup = self.sheet.page_setup
        across, down = _PRINTED[setup.orientation]
        scale = min(1, across * setup.fitToWidth / (_POINTS_PER_CHARACTER * sum(self._widths) or 1))
        if self._height * scale < down * _OVERFLOW:
            setup.fitToHeight = 1

    def append(self, cells: list[Any], height: float = 0) -> None:
        self.row += 1
        self._height += max(height, _LINE_HEIGHT)
        if height > _LINE_HEIGHT:
            self.sheet.row_dimensions[self.row].height = min(height, 409)
        self.sheet.append(cells)

    def prose(self, text: str, look: Look) -> None:
        scale = {"title": 1.6, "caption": 1.2}.get(look, 1)
        height = line_count(text, self._prose_width / scale) * _LINE_HEIGHT * scale + 2
        self.append([self._cells.make(text, look, "wrap")], height)
        self.sheet.merged_cells.add(f"A{self.row}:{get_column_letter(self._prose_columns)}{self.row}")

    def header(self, table: Table, styles: list[ColumnStyle]) -> None:
        cells, height = [], 0.0
        for column, style, width in zip(table.columns, styles, self._widths, strict=False):
            cells.append(self._cells.make(column.heading, "header", style.heading_placing, "@"))
            if style.heading_placing == "upright":
                height = max(height, min(text_width(column.heading), LONGEST_UPRIGHT) * 6.5 + 12)
            else:
                height = max(height, line_count(column.heading, width) * _LINE_HEIGHT + 5)
        self.append(cells, height)

    def body(self, table: Table, styles: list[ColumnStyle], row: Sequence[Any]) -> None:
        cells: list[Any] = []
        lines = 1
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
                    lines = max(lines, line_count(value, width) if placing == "wrap" else 1)
                    # Excel shows long text in a cell formatted as text as ####.
                    shown = "General" if len(value) > 255 else shown
                elif shown == "@":
                    shown = "General"
                cells.append(self._cells.make(value, look, placing, shown))
        self.append(cells, lines * _LINE_HEIGHT)


def _shown(style: ColumnStyle) -> tuple[Placing, str]:
    return style.placing, style.number_format


def _free_name(workbook: Workbook, wanted: str) -> str:
    """Excel allows 31 characters, without []:*?/\\, and no name twice."""
    allowed = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", wanted).strip(" '")
    stem = f"{allowed[:30].rstrip()}…" if len(allowed) > 31 else allowed or "Sheet"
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
