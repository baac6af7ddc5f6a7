"""The text of a report table's cells. It needs no Qt, so a thread can work through a large table."""

from collections.abc import Iterable, Sequence
from functools import cache
from heapq import nlargest
from itertools import zip_longest

from modulardesigner.analysis.table import Cell, ColumnKind, Table
from modulardesigner.model import wording

# For each column, the few texts that may be its widest.
LongestTexts = Sequence[tuple[str, ...]]

# Only a matrix has more columns than this, and a sample of its rows tells enough about those.
_FULLY_READ_COLUMNS = 12
_SAMPLED_ROWS = 30
_KEPT_TEXTS = 12


def figure_text(value: float, kind: ColumnKind, currency: str) -> str:
    if kind == "money":
        return wording.money(value, currency)
    if kind == "rate":
        return wording.ppm(value)
    return wording.percent(value) if kind == "percent" else wording.number(value)


def longest_texts(table: Table) -> LongestTexts:
    @cache
    def longest(cells: frozenset[Cell], kind: ColumnKind) -> tuple[str, ...]:
        texts = nlargest(_KEPT_TEXTS, (cell for cell in cells if isinstance(cell, str)), key=len)
        figures = _extremes([cell for cell in cells if cell is not None and not isinstance(cell, str)])
        return *texts, *(figure_text(figure, kind, table.currency) for figure in figures)

    rows = table.rows
    leading = _distinct_cells(row[:_FULLY_READ_COLUMNS] for row in rows)
    others = _distinct_cells(row[_FULLY_READ_COLUMNS:] for row in rows[:: len(rows) // _SAMPLED_ROWS + 1])
    contents = dict(enumerate([*leading, *others]))
    return [longest(contents.get(place, frozenset()), column.kind) for place, column in enumerate(table.columns)]


def _distinct_cells(rows: Iterable[Sequence[Cell]]) -> list[frozenset[Cell]]:
    return list(map(frozenset, zip_longest(*rows)))


def _extremes(figures: list[float]) -> list[float]:
    """The longest to write is the lowest or the highest, of all or of those with decimals."""
    broken = [figure for figure in figures if figure % 1]
    return [pick(group) for group in (figures, broken) if group for pick in (min, max)]
