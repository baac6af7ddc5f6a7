"""Fits the columns of a report table to what they hold."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import zip_longest

from modulardesigner.analysis.table import Cell, Column, ColumnKind, Table
from modulardesigner.gui.tables.cells import Heading
from modulardesigner.gui.tables.text_width import text_width

# Only a matrix has more columns than this, and a sample of its rows tells enough about those.
_FULLY_READ_COLUMNS = 12
_SAMPLED_ROWS = 30
_FEWEST_MATRIX_COLUMNS = 6
_WIDEST_NAME, _WIDEST_TEXT = 28, 44
_LONGEST_HEADING_LINE = 12


def report_headings(table: Table, write: Callable[[float, ColumnKind], str]) -> list[Heading]:
    """`write` gives the text that a figure is shown as."""

    @cache
    def width_of(cells: frozenset[Cell], kind: ColumnKind) -> int:
        texts = [cell for cell in cells if isinstance(cell, str)]
        figures = [cell for cell in cells if isinstance(cell, int | float)]
        return text_width([*texts, *(write(figure, kind) for figure in _extremes(figures))])

    columns, rows = table.columns, table.rows
    leading = _distinct_cells(row[:_FULLY_READ_COLUMNS] for row in rows)
    others = _distinct_cells(row[_FULLY_READ_COLUMNS:] for row in rows[:: len(rows) // _SAMPLED_ROWS + 1])
    contents = zip_longest(columns, [*leading, *others][: len(columns)], fillvalue=None)
    widths = [width_of(cells, column.kind) if column and cells else 0 for column, cells in contents]
    matrix = _matrix_start(columns, widths) if rows else len(columns)
    return [
        Heading(column.heading, narrow=True)
        if place >= matrix
        else _heading(column, width + 1, _WIDEST_TEXT if place else _WIDEST_NAME)
        for place, (column, width) in enumerate(zip(columns, widths, strict=True))
    ]


def _distinct_cells(rows: Iterable[Sequence[Cell]]) -> list[frozenset[Cell]]:
    return list(map(frozenset, zip_longest(*rows)))


def _extremes(figures: list[float]) -> list[float]:
    """The longest to write is the furthest from 0, or among those with decimals the furthest or the nearest."""
    broken = [figure for figure in figures if figure % 1]
    return [pick(group) for group in (figures, broken) if group for pick in (min, max)]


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
