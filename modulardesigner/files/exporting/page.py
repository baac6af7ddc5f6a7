"""Lays a sheet out from the top down, for the screen and for paper."""

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import Any

from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.cell_range import CellRange
from openpyxl.worksheet.pagebreak import Break

from modulardesigner.analysis.table import Cell
from modulardesigner.files.exporting.column_styles import line_count
from modulardesigner.files.exporting.workbook_cells import FONT, Look, Style
from modulardesigner.files.exporting.workbook_file import Sheet

# Heights are in points, and widths in characters.
LINE_HEIGHT = 13.5
# Every sheet prints at this percentage, so that all have one type size. The sizes below then fit both A4 and Letter.
_PRINT_SCALE = 75
PORTRAIT_WIDTH, LANDSCAPE_WIDTH = 120, 168
_PRINTED_HEIGHT = {"portrait": 915, "landscape": 655}
_WIDEST_PROSE, _DEFAULT_COLUMN_WIDTH = 150, 9
_EMU_PER_CHARACTER = 66_675


class Page:
    """`first_page` is how many columns print on the first page across, where that is to be fewer than fit."""

    def __init__(self, sheet: Sheet, widths: Sequence[float], landscape: bool = False, first_page: int = 0) -> None:
        self.sheet, self.height, self._filled = sheet, 0.0, 0.0
        self._orientation = "landscape" if landscape or sum(widths) > PORTRAIT_WIDTH else "portrait"
        self._widths = [*widths, *[_DEFAULT_COLUMN_WIDTH] * (LANDSCAPE_WIDTH // _DEFAULT_COLUMN_WIDTH)]
        self._columns, self._first_page = len(widths), first_page or self._columns_within(LANDSCAPE_WIDTH)
        prose_width = PORTRAIT_WIDTH if self._orientation == "portrait" else _WIDEST_PROSE
        self._prose_columns = min(self._columns_within(prose_width), self._first_page)
        frame = sheet.frame
        for column, width in enumerate(self._widths, 1):
            frame.column_dimensions[get_column_letter(column)].width = width
        frame.sheet_view.showGridLines = False
        frame.page_setup.orientation, frame.page_setup.scale = self._orientation, _PRINT_SCALE
        margins = frame.page_margins
        margins.left, margins.right, margins.top, margins.bottom = 0.5, 0.5, 0.7, 0.7
        margins.header = margins.footer = 0.35
        frame.oddFooter.right.text = "Page &P of &N"
        # A sheet whose header must stay in its first row has this for its title.
        heading = frame.oddHeader.left
        heading.text, heading.font, heading.size, heading.color = "&A", f"{FONT},Bold", 15, "1F3A5F"

    def append(self, cells: Iterable[tuple[int, Cell, Style]], height: float = LINE_HEIGHT) -> None:
        self.height += height
        self._filled += height
        self.sheet.append(cells, height)

    def gap(self) -> None:
        self.append([], 10)

    def title(self, text: str) -> None:
        """The sheet's name then heads each printed page in small type."""
        heading = self.sheet.frame.oddHeader.left
        heading.font, heading.size, heading.color = f"{FONT},Regular", 10, "5F6B7A"
        self.prose(text, "title")

    def prose(self, text: str, look: Look = "line") -> None:
        """Excel never fits the height of a merged cell itself."""
        scale = {"title": 1.6, "caption": 1.2}.get(look, 1)
        lines = line_count(text, sum(self._widths[: self._prose_columns]) / scale)
        self.append([(1, text, Style(look, "wrap"))], lines * LINE_HEIGHT * scale + 2)
        self.merge(1, self._prose_columns)

    def merge(self, first: int, last: int) -> None:
        """In the row that was just written."""
        if last > first:
            merged = CellRange(min_col=first, max_col=last, min_row=self.sheet.row, max_row=self.sheet.row)
            # `merged_cells.add` would compare it with every earlier one.
            self.sheet.frame.merged_cells.ranges.add(merged)

    def keep_together(self, height: float) -> None:
        """Starts a new printed page if this one lacks the room, or may: past a full page, Excel chose the breaks."""
        if self._filled and self._filled + height > _PRINTED_HEIGHT[self._orientation]:
            self.sheet.frame.row_breaks.append(Break(self.sheet.row))
            self._filled = 0

    def reserve(self, lines: int) -> range:
        """Leaves rows empty for charts, all on one printed page. Gives those rows, counted from 0."""
        self.gap()
        self.keep_together(lines * LINE_HEIGHT)
        for _ in range(lines):
            self.append([])
        return range(self.sheet.row - lines, self.sheet.row)

    def place(self, charts: Sequence[Any], rows: range, width: float) -> None:
        """Side by side, each `width` wide."""
        for place, chart in enumerate(charts):
            corners = self._corner(place * width, rows.start), self._corner((place + 1) * width - 1, rows.stop)
            chart.anchor = TwoCellAnchor("oneCell", *corners)
            self.sheet.frame.add_chart(chart)

    def print_down_to(self, row: int) -> None:
        self.sheet.frame.print_area = f"A1:{get_column_letter(self._first_page)}{row}"

    def repeat_headings(self, table: range) -> None:
        """On every printed page, for the table in these rows. Pages further across leave out the prose around it."""
        frame, first = self.sheet.frame, self._first_page
        frame.print_title_rows = f"{table.start}:{table.start}"
        if first < self._columns:
            frame.print_title_cols = "A:A"
            rest = f"{get_column_letter(first + 1)}{table.start}:{get_column_letter(self._columns)}{table[-1]}"
            frame.print_area = [f"A1:{get_column_letter(first)}{self.sheet.row}", rest]

    def _corner(self, left: float, row: int) -> AnchorMarker:
        column = sum(edge <= left for edge in accumulate(self._widths))
        return AnchorMarker(column, round((left - sum(self._widths[:column])) * _EMU_PER_CHARACTER), row)

    def _columns_within(self, width: float) -> int:
        """At least one."""
        return max(1, sum(edge <= width + 1e-6 for edge in accumulate(self._widths)))
