"""A linear programme in arrays: the least cost of columns, each from 0 to its upper bound, with each row in range."""

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from modulardesigner.search.problem.arrays import NONE, Flags, Integers, Record, Records, concatenated, new_records


class ColumnData:
    cost: float
    upper: float
    is_integer: int
    # A column that this one may not exceed, or NONE. A use has its module here. A cap has no cap itself.
    cap: int


class RowData:
    lower: float
    upper: float


class TermData:
    row: int
    column: int
    factor: float


class Programme(NamedTuple):
    columns: Records[ColumnData]
    rows: Records[RowData]
    terms: Records[TermData]

    def typical_cost(self) -> float:
        sizes = np.abs(self.columns["cost"])
        return float(np.median(sizes[sizes > 0])) if sizes.any() else 1.0

    def in_units_of(self, cost: float) -> "Programme":
        columns = self.columns.copy()
        columns["cost"] /= cost
        return self._replace(columns=columns)

    def part(self, columns: Flags) -> "Programme":
        """These columns, which must include their caps, and their rows. The other columns count as 0."""
        kept, terms = self.columns[columns], self.terms[columns[self.terms["column"]]]
        places = columns.cumsum() - 1
        kept["cap"] = np.where(kept["cap"] == NONE, NONE, places[kept["cap"]])
        terms["column"] = places[terms["column"]]
        rows, terms["row"] = np.unique(terms["row"], return_inverse=True)
        return Programme(kept, self.rows[rows], terms)

    def independent_parts(self) -> Integers:
        """A label for each column. Columns with different labels share no row and no cap."""
        count, capped = len(self.columns), np.flatnonzero(self.columns["cap"] != NONE)
        one = np.concatenate([self.terms["column"], capped])
        other = np.concatenate([self.terms["row"] + count, self.columns["cap"][capped]])
        labels = np.arange(count + len(self.rows))
        while (labels[one] != labels[other]).any():
            np.minimum.at(labels, np.maximum(labels[one], labels[other]), np.minimum(labels[one], labels[other]))
            while (labels != labels[labels]).any():
                labels = labels[labels]
        return labels[:count]


class ProgrammeBuilder:
    """Each method adds as many as its longest argument. Those for columns and rows return their numbers."""

    def __init__(self, start: Programme | None = None) -> None:
        start = start or Programme(new_records(ColumnData, 0), new_records(RowData, 0), new_records(TermData, 0))
        self._columns, self._rows, self._terms = [start.columns], [start.rows], [start.terms]

    def columns(self, cost: ArrayLike, upper: ArrayLike = 1, cap: ArrayLike = NONE, integer: bool = True) -> Integers:
        return _append(self._columns, ColumnData, cost, upper, integer, cap)

    def rows(self, lower: ArrayLike, upper: ArrayLike) -> Integers:
        return _append(self._rows, RowData, lower, upper)

    def terms(self, rows: ArrayLike, columns: ArrayLike, factors: ArrayLike = 1) -> None:
        """Those in row NONE are left out. A column may stand in a row only once."""
        rows, columns, factors = np.broadcast_arrays(rows, columns, factors)
        kept = (rows != NONE) & (factors != 0)
        _append(self._terms, TermData, rows[kept], columns[kept], factors[kept])

    def build(self) -> Programme:
        return Programme(concatenated(self._columns), concatenated(self._rows), concatenated(self._terms))


def _append(batches: list[Records[Record]], kind: type[Record], *fields: ArrayLike) -> Integers:
    first, added = sum(map(len, batches)), new_records(kind, np.broadcast(*fields).size)
    for name, values in zip(kind.__annotations__, fields, strict=True):
        added[name] = values
    batches.append(added)
    return np.arange(first, first + len(added))
