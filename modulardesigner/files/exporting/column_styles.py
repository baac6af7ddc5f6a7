"""How wide each column of a written table is, and how its cells are placed and formatted."""

import math
import unicodedata
from dataclasses import dataclass
from itertools import zip_longest
from typing import Any

from modulardesigner.analysis.table import Column, Table
from modulardesigner.files.exporting.workbook_cells import Figure, Placing, decimals_for, number_format
from modulardesigner.model.wording import currency_leads

# In characters, as Excel measures columns.
LONGEST_UPRIGHT, _SPACE = 30, 0.9
_WIDEST, _WIDEST_BESIDE_MATRIX, _NARROWEST_WRAPPED, _WIDEST_LABEL = 110, 70, 24, 22
_LONGEST_LEVEL_TICK_HEADING, _HEADING_LINES, BOLD = 4, 3, 1.15
_FEWEST_MATRIX_COLUMNS = 4


@dataclass(frozen=True)
class ColumnStyle:
    width: float
    placing: Placing
    heading_placing: Placing
    number_format: str

    @property
    def is_narrow(self) -> bool:
        """A column of a matrix or a map."""
        return self.placing == "center"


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


def shared_widths(tables: list[list[ColumnStyle]], room: float) -> list[float]:
    """For tables that stand one under another. The longest texts wrap until what is left of a matrix fits the room."""
    most = max(map(len, tables), default=0)
    own = (styles[:-1] if runs_on(styles, most) else styles for styles in tables)
    columns = [[style for style in styles if style] for styles in zip_longest(*own)]
    widths = [max(style.width for style in styles) for styles in columns]
    listed = next((place for place, styles in enumerate(columns) if styles[0].is_narrow), len(columns))
    texts = [place for place in range(listed) if any(style.placing == "left" for style in columns[place])]
    room -= sum(widths[place] for place in range(listed) if place not in texts)
    widest = _WIDEST if listed == len(widths) else _WIDEST_BESIDE_MATRIX
    # Widths in proportion to the square roots of the lengths give the fewest lines.
    for factor in range(_WIDEST, 0, -1):
        wrapped = {place: max(_NARROWEST_WRAPPED, factor / 5 * math.sqrt(widths[place])) for place in texts}
        fitted = {place: min(widths[place], wrapped[place], widest) for place in texts}
        if sum(fitted.values()) <= room:
            break
    return [fitted.get(place, min(width, _WIDEST)) for place, width in enumerate(widths)]


def runs_on(styles: list[ColumnStyle], columns: int) -> bool:
    """Whether a table's last column takes the rest of a sheet of so many columns, and so widens none of them."""
    return len(styles) < columns and styles[-1].placing == "left" and styles[-1].width > _NARROWEST_WRAPPED


def text_width(text: str) -> float:
    """Capitals are wider than the digits that Excel measures by, and East Asian letters twice as wide."""
    wide = 0 if text.isascii() else sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return (
        0.9 * len(text)
        + wide
        + 0.1 * sum(map(str.isdigit, text))
        + 0.35 * sum(map(str.isupper, text))
        + 0.5 * (text.count("M") + text.count("W"))
    )


def line_count(text: str, width: float) -> int:
    """Words stay whole, unless one is longer than a line."""
    room, lines = max(width - 2, 1), 0
    for line in text.split("\n"):
        lines += 1
        filled = -_SPACE
        for size in map(text_width, line.split(" ")) if text_width(line) > room else ():
            filled += _SPACE + size
            if filled > room:
                lines += (filled > size) + math.ceil(size / room) - 1
                filled = size % room
    return lines


def _narrow_style(column: Column, values: set[Any], upright: bool) -> ColumnStyle:
    labels = (value if isinstance(value, str) else f"{value:g}" for value in values if value is not None)
    label = max(map(text_width, labels), default=0)
    heading = (
        1.5 + 3 * min(line_count(column.heading, LONGEST_UPRIGHT + 3), 4)
        if upright
        else text_width(column.heading) + 1.5
    )
    width = max(4.5, heading, min(label + 1, _WIDEST_LABEL))
    return ColumnStyle(width, "center", "upright" if upright else "center", "General")


def _fitted_style(column: Column, values: set[Any], currency: str) -> ColumnStyle:
    """A text column is as wide as its longest text, and `shared_widths` may narrow it."""
    texts = [value for value in values if isinstance(value, str)]
    numbers = [value for value in values if isinstance(value, int | float)]
    decimals = decimals_for(column.kind, numbers)
    numbers += [value.value for value in values if isinstance(value, Figure)]
    sign = (
        len(currency) + (not currency_leads(currency)) if column.kind in ("money", "text") else column.kind == "percent"
    )
    lengths = [len(f"{value * (100 if column.kind == 'percent' else 1):,.{decimals}f}") + sign for value in numbers]
    longest = max([0, *lengths, *map(text_width, texts)])
    heading = text_width(column.heading)
    heading = BOLD * max([min(heading, heading / _HEADING_LINES + 1.5), *map(text_width, column.heading.split())])
    width = max(longest, heading, 5 if longest else 12) + 3
    if column.kind in ("text", "verdict"):
        return ColumnStyle(width, "left", "left", "@")
    shown = number_format(column.kind, decimals, currency) if numbers else "General"
    return ColumnStyle(width, "right", "right", shown)


def _tick_columns(table: Table, values: list[set[Any]]) -> range:
    """The run of columns that hold nothing but ticks and counts, if it is long enough to be a matrix.

    It stands at the end, or before one last column.
    """

    def holds_ticks(place: int) -> bool:
        marks = (value in ("", "x") for value in values[place] if isinstance(value, str | Figure))
        return table.columns[place].kind in ("text", "count") and all(marks)

    first = end = len(values) - (not holds_ticks(len(values) - 1))
    while first > 1 and holds_ticks(first - 1):
        first -= 1
    marks = set().union(*values[first:end])
    is_matrix = end - first >= _FEWEST_MATRIX_COLUMNS and None in marks and any(marks)
    return range(first, end if is_matrix else first)
