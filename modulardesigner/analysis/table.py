"""Tables and report sections as plain data, so that the window and the workbook show the same thing."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, Protocol, overload

# `rate` is in ppm, `percent` is a fraction, and `verdict` is text that starts with MET or MISSED.
ColumnKind = Literal["text", "money", "rate", "quantity", "count", "percent", "verdict"]
Cell = str | float | None
MET, MISSED = "✓", "✗"


@dataclass(frozen=True)
class Column:
    heading: str
    kind: ColumnKind = "text"


@dataclass(frozen=True)
class Table:
    title: str
    columns: tuple[Column, ...]
    rows: Sequence[Sequence[Cell]]
    currency: str = ""
    note: str = ""


class MatrixRows(Sequence[Sequence[Cell]]):
    """Makes each row when it is asked for: a large matrix has millions of cells, nearly all empty.

    An entry is a row's name, and its cells by their columns' `keys`.
    """

    def __init__(self, entries: Sequence[tuple[str, Mapping[str, Cell]]], keys: Sequence[str]) -> None:
        self._entries = entries
        self._columns = {key: column for column, key in enumerate(keys, 1)}

    def __len__(self) -> int:
        return len(self._entries)

    @overload
    def __getitem__(self, index: int) -> Sequence[Cell]: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Sequence[Cell]]: ...
    def __getitem__(self, index: int | slice) -> Sequence[Cell] | Sequence[Sequence[Cell]]:
        if isinstance(index, slice):
            return [self._row(*entry) for entry in self._entries[index]]
        return self._row(*self._entries[index])

    def _row(self, name: str, cells: Mapping[str, Cell]) -> list[Cell]:
        row: list[Cell] = [None] * (len(self._columns) + 1)
        row[0] = name
        for key, cell in cells.items():
            row[self._columns[key]] = cell
        return row


def without_empty_columns(table: Table) -> Table:
    """What a family does not use stays out of sight: empty columns, and failure rates if every one is 0."""
    used = [place for place in range(len(table.columns)) if any(row[place] is not None for row in table.rows)]
    rates = [place for place in used if table.columns[place].kind == "rate"]
    if not any(row[place] for place in rates for row in table.rows):
        used = [place for place in used if place not in rates]
    if not used or len(used) == len(table.columns):
        return table
    rows = [[row[place] for place in used] for row in table.rows]
    return replace(table, columns=tuple(table.columns[place] for place in used), rows=rows)


@dataclass(frozen=True)
class Chart:
    """A chart over the first table of a section. Columns are given by index.

    Bars show one column's figures above 0, the highest first, named by `x_column`.
    """

    title: str
    x_column: int
    y_columns: tuple[int, ...]
    kind: Literal["line", "bars"] = "line"

    def bars(self, table: Table) -> list[tuple[str, float]]:
        (place,) = self.y_columns
        figures = ((str(row[self.x_column]), row[place]) for row in table.rows)
        positive = ((name, value) for name, value in figures if isinstance(value, float | int) and value > 0)
        return sorted(positive, key=lambda bar: -bar[1])


@dataclass(frozen=True)
class Section:
    """One sheet of the report: the conclusion in sentences, then the evidence."""

    title: str
    conclusion: tuple[str, ...]
    tables: tuple[Table, ...]
    charts: tuple[Chart, ...] = ()


class Analysis(Protocol):
    """The outcome of an analysis, which gets a sheet in the report."""

    def section(self) -> Section: ...
