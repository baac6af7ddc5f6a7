"""Decides which cell of a table each cell of the clipboard goes to."""

import re
from collections.abc import Mapping, Sequence
from itertools import chain, count, cycle
from typing import NamedTuple

from modulardesigner.analysis.why.phrases import some_of
from modulardesigner.files.numbers import quoted, tick_word
from modulardesigner.gui.tables.clipboard import Block
from modulardesigner.gui.tables.fields import CalculatedField, CountField, Field
from modulardesigner.model.wording import counted

Rows = Sequence[Sequence[str]]
_USUAL_COUNT = re.compile(r"1?[0-9]|20")
_UNIT = re.compile(r"\s*\([^()]*\)$")


class Placement(NamedTuple):
    """`left_out` and `remarks` are sentences for the user."""

    texts: dict[int, dict[int, str]]
    left_out: list[str]
    remarks: list[str]


def place(
    block: Block, selection: Mapping[int, Sequence[int]], rows_below: Sequence[int], size: int, fields: Sequence[Field]
) -> Placement:
    """`rows_below` are the rows on screen from the selection's first. New rows follow them, numbered from `size`."""
    width = max(map(len, block.rows))
    rows: Rows = [[*row, *[""] * (width - len(row))] for row in block.rows]
    first_columns = next(iter(selection.values()))
    if _tiles(selection, len(rows), width):
        tiled = zip(selection.items(), cycle(rows))
        return Placement({row: dict(zip(columns, cycle(cells))) for (row, columns), cells in tiled}, [], [])

    remarks = []
    if columns := _columns_by_heading(rows, first_columns[0], fields):
        titles, rows = [quoted(title) for title in rows[0]], rows[1:]
        remarks.append("The first row was taken as headings, and the columns were matched by name.")
    else:
        titles = [f"number {place + 1}" for place in range(width)]
        columns = _columns_in_order(rows, first_columns[0], fields, block.own, remarks)
    filled = [place for place in range(width) if any(row[place].strip() for row in rows)]
    if ignored := [fields[columns[p]].title for p in filled if p in columns and _is_calculated(fields, columns[p])]:
        remarks.append(f"Calculated, so not pasted: {', '.join(ignored)}.")
    left_out = []
    if homeless := [titles[place] for place in filled if place not in columns]:
        left_out.append(f"The table has no place for {counted(len(homeless), 'pasted column')}: {some_of(homeless)}.")
    kept = [*rows[: len(rows_below)], *(row for row in rows[len(rows_below) :] if any(map(str.strip, row)))]
    targets = zip(chain(rows_below, count(size)), kept, strict=False)
    texts = {row: {column: cells[place] for place, column in columns.items()} for row, cells in targets}
    return Placement(texts, left_out, remarks)


def _tiles(selection: Mapping[int, Sequence[int]], height: int, width: int) -> bool:
    """As in Excel, a block is repeated over a selection that holds it a whole number of times."""
    several = sum(map(len, selection.values())) > height * width
    return several and len(selection) % height == 0 and all(len(cells) % width == 0 for cells in selection.values())


def _is_calculated(fields: Sequence[Field], column: int) -> bool:
    return isinstance(fields[column], CalculatedField)


def _columns_by_heading(rows: Rows, start: int, fields: Sequence[Field]) -> dict[int, int]:
    """Empty unless most of the first row is headings of this table. A unit must be the table's own."""
    columns: dict[int, int] = {}
    for place, text in enumerate(rows[0]):
        free = [column for column in range(len(fields)) if column not in columns.values()]
        title = " ".join(text.split())
        exact = [column for column in free if fields[column].heading.text == title]
        if matches := exact or [column for column in free if _plain(title) in _titles(fields[column])]:
            columns[place] = matches[0]
    if len(rows) < 2 or len(columns) < max(2, sum(bool(text.strip()) for text in rows[0]) / 2):
        return {}
    # The names are often headed by nothing, or by another word.
    return columns if start or 0 in columns.values() else {0: 0} | columns


def _titles(field: Field) -> set[str]:
    heading = _plain(field.heading.text)
    return {heading, _UNIT.sub("", heading), _plain(field.key)} - {""}


def _plain(title: str) -> str:
    return " ".join(title.replace("_", " ").casefold().split())


def _columns_in_order(rows: Rows, start: int, fields: Sequence[Field], own: bool, remarks: list[str]) -> dict[int, int]:
    """A block that was copied from this table spans its calculated columns. A user's own sheet does not have them."""
    width = len(rows[0])
    spanning = range(start, len(fields))
    around = [column for column in spanning if not _is_calculated(fields, column)]
    pairs = enumerate(zip(spanning[:width], around, strict=False))
    doubtful = {place: fields[other] for place, (column, other) in pairs if _is_calculated(fields, column)}
    spans = (
        own
        or width > len(around)
        or (start > 0 and _is_calculated(fields, start))
        or not all(_reads(field, row[place]) for place, field in doubtful.items() for row in rows)
    )
    if not spans and isinstance(first := doubtful.get(min(doubtful, default=0)), CountField):
        # Calculated figures read as counts too. But they are in every row, and seldom all small and whole.
        texts = [row[min(doubtful)].strip() for row in rows]
        if all(text != "1" and tick_word(text) is None for text in texts):
            spans = width < len(around) - 1 and not all(map(_USUAL_COUNT.fullmatch, texts))
            remarks += [f"The figures were taken as counts, from {first.title} on."] * (not spans)
    return dict(zip(range(width), spanning if spans else around, strict=False))


def _reads(field: Field, text: str) -> bool:
    try:
        field.read(text, ".")
    except ValueError:
        return False
    return True
