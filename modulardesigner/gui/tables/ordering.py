"""The order of a table's rows: how they sort, and how they keep their places through an edit."""

import re
import sys
from collections.abc import Mapping, Sequence

from modulardesigner.gui.tables.cells import Value

_DIGITS = re.compile(r"\d+")


def sorted_rows(values: Mapping[int, Value], descending: bool) -> list[int]:
    """P2 comes before P10, ticks and counts before gaps, and empty cells last in either direction."""
    keys = {row: _key(value) for row, value in values.items() if value not in (None, "") and value == value}
    return sorted(keys, key=keys.__getitem__, reverse=descending) + [row for row in values if row not in keys]


def carried_over(shown: Sequence[int], old: Sequence[object], new: Sequence[object]) -> list[int]:
    """The rows to show after an edit of a sorted or filtered table.

    As in a spreadsheet, an edited row neither jumps nor vanishes from under the cursor. New rows go last.
    """
    if len(old) == len(new):
        return list(shown)
    new_rows = {id(entry): row for row, entry in enumerate(new)}
    moved = {row: new_rows[id(entry)] for row, entry in enumerate(old) if id(entry) in new_rows}
    fresh = set(range(len(new))) - set(moved.values())
    edited = {row: row for row in range(len(old)) if row not in moved and row in fresh}
    moved |= edited
    return [*dict.fromkeys(moved[row] for row in shown if row in moved), *sorted(fresh - edited.keys())]


def _key(value: Value) -> tuple[float, str]:
    if isinstance(value, str):
        return float("inf"), _DIGITS.sub(lambda digits: digits[0].zfill(20), value.casefold())
    return (sys.float_info.max if value is False else value or 0), ""
