"""Fits the columns of a report table to what they hold."""

from collections.abc import Sequence

from modulardesigner.analysis.table import Column, Table
from modulardesigner.gui.tables.cells import Heading
from modulardesigner.gui.tables.report_texts import LongestTexts
from modulardesigner.gui.tables.text_width import text_width

_FEWEST_MATRIX_COLUMNS = 6
_WIDEST_NAME, _WIDEST_TEXT = 28, 44
_LONGEST_HEADING_LINE = 12


def report_headings(table: Table, longest: LongestTexts) -> list[Heading]:
    measured = {texts: text_width(texts) for texts in set(longest)}
    widths = [measured[texts] for texts in longest]
    matrix = _matrix_start(table.columns, widths) if table.rows else len(widths)
    return [
        Heading(column.heading, narrow=True, most_lines=3, tip=column.heading)
        if place >= matrix
        else _heading(column, width + 1, _WIDEST_TEXT if place else _WIDEST_NAME)
        for place, (column, width) in enumerate(zip(table.columns, widths, strict=True))
    ]


def _matrix_start(columns: Sequence[Column], widths: Sequence[int]) -> int:
    """A long run of one-sign columns at the end is a matrix, whose columns can be as narrow as its marks."""
    start = len(columns)
    while start > 1 and widths[start - 1] <= 1 and columns[start - 1].kind == columns[-1].kind:
        start -= 1
    return start if len(columns) - start >= _FEWEST_MATRIX_COLUMNS else len(columns)


def _heading(column: Column, width: int, widest: int) -> Heading:
    text = column.heading
    spaces = [place for place, character in enumerate(text) if character == " "]
    if spaces and len(text) > max(width + 1, _LONGEST_HEADING_LINE):
        middle = min(spaces, key=lambda place: abs(2 * place - len(text)))
        text = f"{text[:middle]}\n{text[middle + 1 :]}"
    numeric = column.kind not in ("text", "verdict")
    return Heading(text, min(width, widest), numeric, full_width=width, tip=column.heading)
