"""Tables and report sections as plain data, so that the window and the workbook show the same thing."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, Protocol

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


@dataclass(frozen=True)
class Chart:
    """A line chart over the first table of a section. Columns are given by index."""

    title: str
    x_column: int
    y_columns: tuple[int, ...]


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
