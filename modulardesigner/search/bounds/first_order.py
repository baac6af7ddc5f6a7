"""Solves a linear programme roughly, by a first-order method, and draws a sure bound from its rough prices."""

import numpy as np

from modulardesigner.model.control import ShouldStop
from modulardesigner.search import tuning
from modulardesigner.search.bounds.programme import Programme
from modulardesigner.search.kernels.primal_dual import Matrix, Variables, iterate
from modulardesigner.search.problem.arrays import NONE, Floats, Integers

_ROUNDING = 1e-14


def lagrangian_bound(programme: Programme, prices: Floats) -> tuple[float, Floats]:
    """No solution costs less, whatever the prices. Those of rows with one open end must have the right sign.

    Also returns, for each column, how much more a solution costs at least if the column is 1 or more.
    """
    (columns, rows, terms), caps = programme, _caps(programme)
    payments = terms["factor"] * prices[terms["row"]]
    reduced = columns["cost"] - np.bincount(terms["column"], payments, len(columns))
    own = np.where(columns["cap"] == NONE, 0, np.maximum(reduced, 0))
    blocks = np.bincount(caps, reduced - own, len(columns))
    ends = np.where(prices > 0, rows["lower"], np.where(prices < 0, rows["upper"], 0))
    bound = (ends * prices).sum() + (np.minimum(blocks, 0) * columns["upper"]).sum()
    # Prices that have run away would leave nothing but rounding.
    bound -= _ROUNDING * (np.abs(ends * prices).sum() + np.abs(payments) @ columns["upper"][caps[terms["column"]]])
    return float(bound), own + np.maximum(blocks[caps], 0)


class FirstOrder:
    """Goes on from where it was, in programmes that keep their rows."""

    def __init__(self, row_count: int) -> None:
        self.prices = np.zeros(row_count)
        # The size of the prices' steps over that of the columns'.
        self._balance = tuning.FIRST_BALANCE

    def improve(self, programme: Programme, levels: Floats, should_stop: ShouldStop) -> Floats:
        """Returns the new levels of the columns."""
        order = np.argsort(2 * _caps(programme) + (programme.columns["cap"] != NONE), kind="stable")
        matrix, term_columns = _matrix(programme, order)
        sizes = np.abs(matrix.term_factors)
        column_sizes = np.maximum(np.bincount(term_columns, sizes, len(order)), 1)
        columns, rows = (Variables(*np.tile(each.astype(np.float32), (4, 1))) for each in (levels[order], self.prices))
        batch = tuning.TERMS_BETWEEN_CHECKS // (len(sizes) + 1) + 1
        for _ in range(tuning.RESTARTS):
            # Columns that are in use take longer steps than the many that are not.
            spans = np.sqrt(np.minimum(columns.values, 1)) + tuning.IDLE_SPAN
            row_sizes = np.bincount(matrix.term_rows, sizes * spans[term_columns], len(self.prices))
            columns.steps[:] = spans / column_sizes / self._balance
            rows.steps[:] = self._balance / np.maximum(row_sizes, tuning.IDLE_SPAN)
            for variables in (columns, rows):
                variables.points[:] = variables.anchors[:] = variables.values
            for first in range(0, tuning.STEPS_PER_RESTART, batch):
                if should_stop():
                    return levels
                iterate(matrix, columns, rows, first, min(first + batch, tuning.STEPS_PER_RESTART))
            primal, dual = (float(((each.values - each.anchors) ** 2 / each.steps).sum()) for each in (columns, rows))
            if primal > 0 and dual > 0:
                change = min(max(dual / primal, 0.01), 100) ** tuning.REBALANCING
                self._balance = min(max(self._balance * change, tuning.LEAST_BALANCE), tuning.MOST_BALANCE)
        self.prices, levels = rows.values.astype(float), np.empty(len(order))
        levels[order] = columns.values
        return levels


def _caps(programme: Programme) -> Integers:
    """A column without a cap is its own."""
    caps = programme.columns["cap"]
    return np.where(caps == NONE, np.arange(len(caps)), caps)


def _matrix(programme: Programme, order: Integers) -> tuple[Matrix, Integers]:
    """With the columns in this order. Also returns the column of each term."""
    columns, rows, terms = programme
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    term_columns = places[terms["column"]]
    by_column, caps = np.argsort(term_columns, kind="stable"), np.flatnonzero(columns["cap"][order] == NONE)
    matrix = Matrix(
        block_starts=np.append(caps, len(order)).astype(np.uint32),
        term_starts=np.append(0, np.bincount(term_columns, minlength=len(order)).cumsum()).astype(np.uint32),
        term_rows=terms["row"][by_column].astype(np.uint32),
        term_factors=terms["factor"][by_column].astype(np.float32),
        costs=columns["cost"][order].astype(np.float32),
        uppers=columns["upper"][order[caps]].astype(np.float32),
        row_lowers=rows["lower"].astype(np.float32),
        row_uppers=rows["upper"].astype(np.float32),
        row_sums=np.zeros(len(rows), np.float32),
    )
    return matrix, term_columns[by_column]
