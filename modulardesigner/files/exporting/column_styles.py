"""How wide each column of a written table is, and how its cells are placed and formatted."""

import math
import unicodedata
from dataclasses import dataclass
from typing import Any

from modulardesigner.analysis.table import Column, Table
from modulardesigner.files.exporting.workbook_cells import Figure, Placing, decimals_for, number_format

# In characters, as Excel measures columns.
LONGEST_UPRIGHT = 30
_WIDEST, _WIDEST_LABEL, _LONGEST_LEVEL_TICK_HEADING = 60, 11, 4
_MOST_SHRUNK = 0.65


@dataclass(frozen=True)
class ColumnStyle:
    width: float
    placing: Placing
    heading_placing: Placing
    number_format: str


def column_styles(table: Table, is_map: bool = False) -> list[ColumnStyle]:
    """A map has labels in narrow columns after its first, so that many fit on a page."""
    values: list[set[Any]] = [set() for _ in table.columns]
    for row in table.rows:
        for seen, value in zip(values, row, strict=False):
            seen.add(value)
    narrow = range(1, len(values)) if is_map else _tick_columns(table, values)
    upright = any(len(table.columns[index].heading) > _LONGEST_LEVEL_TICK_HEADING for index in narrow)
    return [
        _narrow_style(column, seen, upright) if index in narrow else _fitted_style(column, seen, table.currency)
        for index, (column, seen) in enumerate(zip(table.columns, values, strict=True))
    ]


def text_width(text: str) -> float:
    """Capitals are wider than the digits that Excel measures by, and East Asian letters twice as wide."""
    wide = 0 if text.isascii() else sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return len(text) + wide + 0.25 * sum(map(str.isupper, text)) + 0.5 * (text.count("M") + text.count("W"))


def line_count(text: str, width: float) -> int:
    return sum(max(1, math.ceil(text_width(line) / max(width - 3, 1))) for line in text.split("\n"))


def _narrow_style(column: Column, values: set[Any], upright: bool) -> ColumnStyle:
    label = max((text_width(value) for value in values if isinstance(value, str)), default=0)
    heading = 1.5 + 3 * min(line_count(column.heading, LONGEST_UPRIGHT + 3), 4) if upright else 6
    width = max(heading, min(label + 1, _WIDEST_LABEL), min(label * _MOST_SHRUNK, _WIDEST))
    return ColumnStyle(
        width, "shrunk" if label + 1 > width else "center", "upright" if upright else "center", "General"
    )


def _fitted_style(column: Column, values: set[Any], currency: str) -> ColumnStyle:
    texts = [value for value in values if isinstance(value, str)]
    numbers = [value for value in values if isinstance(value, int | float)]
    decimals = decimals_for(column.kind, numbers)
    numbers += [value.value for value in values if isinstance(value, Figure)]
    lengths = [len(f"{value:,.{decimals}f}") + len(currency) + 3 for value in numbers]
    longest = max([0, *lengths, *map(text_width, texts)])
    heading = text_width(column.heading)
    heading_width = heading if heading <= 17 else max(heading // 2 + 4, *map(text_width, column.heading.split()), 0)
    width = min(max(longest, heading_width, 6 if longest else 12) * 1.1 + 3, _WIDEST)
    if column.kind not in ("text", "verdict"):
        shown = number_format(column.kind, decimals, currency) if numbers else "General"
        return ColumnStyle(width, "right", "right", shown)
    wraps = width == _WIDEST or any("\n" in text for text in texts)
    return ColumnStyle(width, "wrap" if wraps else "left", "left", "@")


def _tick_columns(table: Table, values: list[set[Any]]) -> range:
    """The run of columns at the end that hold nothing but ticks, if it is long enough to be a matrix."""
    first = len(values)
    while first > 1 and table.columns[first - 1].kind in ("text", "count") and values[first - 1] <= {None, "", "x", 1}:
        first -= 1
    is_matrix = len(values) - first >= 4 or (first == 1 and any(1 in seen for seen in values[1:]))
    return range(first, len(values) if is_matrix and table.columns[-1].heading else first)
