"""The primal-dual hybrid gradient method (PDHG) for a linear programme, with Halpern's anchoring.

Columns stand in blocks: a cap, and then the columns that may not exceed it. Caps need no rows, since each step projects
a whole block at once. Figures have 32 bits, as speed is bound by memory and no bound rests on their precision.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from modulardesigner.search.kernels.jit import entry, inline

Singles = NDArray[np.float32]
Places = NDArray[np.uint32]


class Variables(NamedTuple):
    """The levels of the columns, or the prices of the rows."""

    values: Singles
    # Where the next step starts, and the point that it is drawn back toward.
    points: Singles
    anchors: Singles
    steps: Singles


class Matrix(NamedTuple):
    # Where each block's columns start, and each column's terms. Each has the end as its last item.
    block_starts: Places
    term_starts: Places
    term_rows: Places
    term_factors: Singles
    costs: Singles
    # For each block.
    uppers: Singles
    row_lowers: Singles
    row_uppers: Singles
    row_sums: Singles


_ZERO, _ONE, _TWO = np.float32(0), np.float32(1), np.float32(2)


@entry
def iterate(matrix: Matrix, columns: Variables, rows: Variables, first: int, last: int) -> None:
    """Make the steps of these numbers, counted from the last change of anchor."""
    starts, term_rows, factors, sums = matrix.term_starts, matrix.term_rows, matrix.term_factors, matrix.row_sums
    levels, points, anchors, steps = columns
    for number in range(first, last):
        pull = np.float32(1 / (number + 2))
        for block in range(len(matrix.uppers)):
            cap, end = matrix.block_starts[block], matrix.block_starts[block + 1]
            level = levels[cap]
            for column in range(cap, end):
                reduced_cost = matrix.costs[column]
                for term in range(starts[column], starts[column + 1]):
                    reduced_cost -= factors[term] * rows.points[term_rows[term]]
                levels[column] = points[column] - steps[column] * reduced_cost
            if end - cap > 1:
                levels[cap] = _cap_level(levels[cap:end], steps[cap:end], level)
            level = min(levels[cap], matrix.uppers[block])
            for column in range(cap, end):
                levels[column] = max(min(levels[column], level), _ZERO)
                reflected = _TWO * levels[column] - points[column]
                points[column] = reflected + pull * (anchors[column] - reflected)
                for term in range(starts[column], starts[column + 1]):
                    sums[term_rows[term]] += factors[term] * reflected
        for row in range(len(sums)):
            raised = rows.points[row] + rows.steps[row] * (matrix.row_lowers[row] - sums[row])
            lowered = rows.points[row] + rows.steps[row] * (matrix.row_uppers[row] - sums[row])
            rows.values[row], sums[row] = max(raised, _ZERO) + min(lowered, _ZERO), _ZERO
            reflected = _TWO * rows.values[row] - rows.points[row]
            rows.points[row] = reflected + pull * (rows.anchors[row] - reflected)


@inline
def _cap_level(levels: Singles, steps: Singles, guess: np.float32) -> np.float32:
    """The weighted mean of the cap, which comes first, and of the columns above that mean.

    Newton's method lands below it from any guess, and then rises to it.
    """
    mean = max(_mean_above(levels, steps, guess), _ZERO)
    while mean != guess:
        guess, mean = mean, max(_mean_above(levels, steps, mean), mean)
    return mean


@inline
def _mean_above(levels: Singles, steps: Singles, least: np.float32) -> np.float32:
    weight = _ONE / steps[0]
    total = weight * levels[0]
    for column in range(1, len(levels)):
        share = np.float32(levels[column] > least) / steps[column]
        total, weight = total + share * levels[column], weight + share
    return total / weight
