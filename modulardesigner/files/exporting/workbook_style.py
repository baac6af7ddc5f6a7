"""Writes tables as a styled sheet: fitted columns, a frozen header and a print set-up."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from modulardesigner.analysis.table import MET, MISSED, Cell, Table
from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.column_styles import (
    BOLD,
    LONGEST_UPRIGHT,
    ColumnStyle,
    column_styles,
    line_count,
    runs_on,
    shared_widths,
    text_width,
)
from modulardesigner.files.exporting.page import LANDSCAPE_WIDTH, LINE_HEIGHT, Page
from modulardesigner.files.exporting.workbook_cells import Figure, Look, Style, decimals_for, number_format
from modulardesigner.files.exporting.workbook_file import Workbook
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError, ignore_step, never_stop

MAX_COLUMNS = 16_384
_MOST_RULED_CELLS, _WIDEST_LIST = 40_000, 16
_MOST_LINES_KEPT_TOGETHER = 12
# In points. A laptop shows about 380.
_MOST_FROZEN_HEIGHT = 270
# Frozen, the first column of a narrower sheet would only draw a line through the prose.
_WIDTH_THAT_SCROLLS = 90
_MARK_FILL = "D6E4F5"


@dataclass(frozen=True)
class WrittenSheet:
    """`header_rows` has one row number for each table, counted from 1. `chart_rows` were left empty."""

    page: Page
    header_rows: tuple[int, ...]
    chart_rows: tuple[range, ...]

    @property
    def sheet(self) -> Any:
        return self.page.sheet.frame


def write_sheet(
    workbook: Workbook,
    name: str,
    tables: Sequence[Table],
    *,
    title: str = "",
    lines: Sequence[str] = (),
    map_fills: Mapping[tuple[int, int], str] | None = None,
    chart_lines: Sequence[int] = (),
    should_stop: ShouldStop = never_stop,
    on_step: OnStep = ignore_step,
) -> WrittenSheet:
    """Adds a sheet: the title, the lines of prose, room for rows of charts, then each table with its note.

    A table has its own title above it if that adds to the sheet's. A cell may be a Figure. With one table, its header
    and first column repeat on every printed page, and are frozen unless what is above would then fill the window.
    `map_fills` makes the table a map, and colours its cells by row and column.
    """
    if (columns := max((len(table.columns) for table in tables), default=0)) > MAX_COLUMNS:
        raise FileError(f"The sheet “{name}” needs {columns:,} columns, and Excel allows {MAX_COLUMNS:,}.")
    styles = [column_styles(table, is_map=bool(map_fills)) for table in tables]
    widths = shared_widths(styles, LANDSCAPE_WIDTH)
    sheet = workbook.add_sheet(name)
    page = Page(sheet, widths, bool(chart_lines), _columns_before_a_break(styles[0], widths) if len(tables) == 1 else 0)
    if title:
        page.title(title)
    for line in lines:
        page.prose(line)
    chart_rows = tuple(map(page.reserve, chart_lines))
    header_rows = []
    for table, style in zip(tables, styles, strict=True):
        writer = _TableWriter(page, table, style, widths, map_fills or {})
        if sheet.row:
            page.gap()
        page.keep_together(min(len(table.rows) + 4, _MOST_LINES_KEPT_TOGETHER) * LINE_HEIGHT)
        if len(tables) > 1 or (title and title != table.title):
            page.prose(table.title, "caption")
        writer.header()
        header_rows.append(sheet.row)
        top_height = page.height
        for index, row in enumerate(table.rows):
            if index % 50 == 0:
                if should_stop():
                    raise StoppedError
                on_step(index / len(table.rows), f"Writing {name}")
            writer.body(index, row)
        if table.note:
            page.gap()
        for line in table.note.splitlines():
            page.prose(line, "note")
    if len(tables) > 1:
        # Rows repeat only on the pages that follow them.
        sheet.frame.print_title_rows = f"{header_rows[-1]}:{header_rows[-1]}"
    elif tables:
        page.repeat_headings(range(header_rows[0], header_rows[0] + len(tables[0].rows) + 1))
        if top_height <= _MOST_FROZEN_HEIGHT:
            sheet.frame.freeze_panes = f"{'B' if sum(widths) > _WIDTH_THAT_SCROLLS else 'A'}{header_rows[0] + 1}"
    return WrittenSheet(page, tuple(header_rows), chart_rows)


def _columns_before_a_break(styles: list[ColumnStyle], widths: list[float]) -> int:
    """A matrix that cannot stand whole beside a long list of figures starts a page of its own. Otherwise 0."""
    matrix = [place for place, style in enumerate(styles) if style.is_narrow]
    is_cut = matrix and sum(widths[: matrix[-1] + 1]) > LANDSCAPE_WIDTH
    return matrix[0] if is_cut and sum(widths[: matrix[0]]) > LANDSCAPE_WIDTH / 2 else 0


class _TableWriter:
    def __init__(
        self,
        page: Page,
        table: Table,
        styles: list[ColumnStyle],
        widths: list[float],
        fills: Mapping[tuple[int, int], str],
    ) -> None:
        self._page, self._table, self._styles, self._fills = page, table, styles, fills
        self._last = len(widths) if runs_on(styles, len(widths)) else len(styles)
        self._widths = [*widths[: len(styles) - 1], sum(widths[len(styles) - 1 : self._last])]
        # Most cells of a large matrix are empty. Writing them just for their ruling would triple the time.
        is_sparse = len(table.rows) * len(table.columns) > _MOST_RULED_CELLS and len(styles) > _WIDEST_LIST
        self._ruled_columns = 0 if is_sparse else len(styles)
        self._plain = [Style("grid" if each.is_narrow else "body", each.placing, each.number_format) for each in styles]
        # Rows without a name belong to the named row above them.
        self._has_groups = table.columns[0].kind == "text" and any(not row[0] for row in table.rows[1:2])
        if is_sparse:
            page.sheet.frame.sheet_view.showGridLines = True

    def header(self) -> None:
        cells: list[tuple[int, Cell, Style]] = []
        height = 0.0
        for place, (column, style) in enumerate(zip(self._table.columns, self._styles, strict=True)):
            cells.append((place + 1, column.heading, Style("header", style.heading_placing, "@")))
            if style.heading_placing == "upright":
                height = max(height, min(text_width(column.heading), LONGEST_UPRIGHT) * 5.8 + 10)
            else:
                width = self._widths[place] + 2 if style.is_narrow else self._widths[place] / BOLD
                height = max(height, line_count(column.heading, width) * LINE_HEIGHT + 5)
        self._append(cells, height)

    def body(self, index: int, row: Sequence[Any]) -> None:
        cells: list[tuple[int, Cell, Style]] = []
        lines, heads_group = 1, self._has_groups and bool(row[0])
        for place, value in enumerate(row):
            if value is None or value == "":
                if place < self._ruled_columns:
                    cells.append((place + 1, None, self._plain[place]))
                continue
            style = self._style(index, place, value)
            if heads_group and style.look == "body":
                style = style._replace(look="strong")
            if style.placing in ("wrap", "center") and isinstance(value, str) and len(value) > 3:
                lines = max(lines, line_count(value, self._widths[place] + 2 * (style.placing == "center")))
            cells.append((place + 1, value.value if isinstance(value, Figure) else value, style))
        self._append(cells, lines * LINE_HEIGHT + 1.5)

    def _append(self, cells: list[tuple[int, Cell, Style]], height: float) -> None:
        columns = len(self._styles)
        self._page.append([*cells, *((column + 1, None, Style()) for column in range(columns, self._last))], height)
        self._page.merge(columns, self._last)

    def _style(self, index: int, place: int, value: Any) -> Style:
        style, column = self._plain[place], self._styles[place]
        if column.is_narrow:
            return Style("grid", "center", "General", self._fills.get((index, place), _MARK_FILL))
        if isinstance(value, Figure):
            shown = number_format(value.kind, decimals_for(value.kind, [value.value]), self._table.currency)
            return style._replace(number_format=shown)
        if not isinstance(value, str):
            return style._replace(number_format="General") if style.number_format == "@" else style
        verdict = value[0] if self._table.columns[place].kind == "verdict" else ""
        look: Look = "met" if verdict == MET else "missed" if verdict == MISSED else "body"
        wraps = style.placing == "left" and (column.width > self._widths[place] or "\n" in value)
        # Excel shows long text in a cell formatted as text as ####.
        return Style(look, "wrap" if wraps else style.placing, "General" if len(value) > 255 else style.number_format)
