"""Anneals one product at a time, regardless of cost and of the others, until it meets its limits."""

from typing import NamedTuple

import numpy as np

from modulardesigner.search.kernels import bits, chance
from modulardesigner.search.kernels.jit import by_reference, entry, inline, kernel
from modulardesigner.search.kernels.offers import offer_or_loose, overshoot
from modulardesigner.search.problem.arrays import Array, Record, Tables

# Goals: meet the limits and stop, or also lower one of the three figures as far as it goes.
MEET_LIMITS, EXTRA, RISK, COUNT = -1, 0, 1, 2
_GOAL_WEIGHT = 1e-4


class Bench(NamedTuple):
    """Room for one product, cut into blocks. A block that is not allowed as a module stands for its loose parts."""

    masks: Array
    figures: Array
    totals: Array
    block_of: Array
    best_block_of: Array
    # The components that the current move has moved, each with the block that it left.
    moved: Array
    rng: Array


def new_bench(tables: Tables, seed: int) -> Bench:
    count, words = tables.apart.shape
    return Bench(
        masks=np.zeros((count, words), np.int64),
        figures=np.zeros((count, 3)),
        totals=np.zeros(3),
        block_of=np.zeros(count, np.int64),
        best_block_of=np.zeros(count, np.int64),
        moved=np.zeros((count + 2, 2), np.int64),
        rng=chance.new_state(seed),
    )


@entry
def fit(tables: Tables, bench: Bench, labels: Array, products: Array, effort: int, goal: int, reached: Array) -> None:
    """Improve the labels of `products` with `effort` moves a component, and write their figures to `reached`.

    The labels that come in may be any numbers below the number of components.
    """
    tables, bench = by_reference(tables), by_reference(bench)
    for product in products:
        limits = tables.products[product]
        held = tables.entries[limits.start : limits.end]
        _load(tables, bench, held, labels[limits.start : limits.end])
        if effort > 0 and (goal >= 0 or _score(tables, bench, limits, goal) > 0):
            _anneal(tables, bench, product, effort * len(held), goal)
            for index in range(len(held)):
                labels[limits.start + index] = bench.best_block_of[held[index]]
            _load(tables, bench, held, labels[limits.start : limits.end])
        for index in range(len(held)):
            block = bench.block_of[held[index]]
            labels[limits.start + index] = block if bench.figures[block, COUNT] == 1 else index
        for figure in range(3):
            reached[product, figure] = bench.totals[figure]


@kernel
def _load(tables: Tables, bench: Bench, held: Array, labels: Array) -> None:
    """Each block is numbered after its first component's place in the product."""
    for index in range(len(held) - 1, -1, -1):
        bench.moved[labels[index], 0] = index
        bits.clear(bench.masks[index])
    for index in range(len(held)):
        bench.block_of[held[index]] = bench.moved[labels[index], 0]
        bits.flip(bench.masks[bench.block_of[held[index]]], held[index])
    for figure in range(3):
        bench.totals[figure] = 0
        for block in range(len(held)):
            bench.figures[block, figure] = 0
    for block in range(len(held)):
        _reprice(tables, bench, block)


@kernel
def _anneal(tables: Tables, bench: Bench, product: int, moves: int, goal: int) -> None:
    limits = tables.products[product]
    held = tables.entries[limits.start : limits.end]
    score = _score(tables, bench, limits, goal)
    best = np.inf
    for move in range(moves + 1):
        if score < best:
            best = score
            for component in held:
                bench.best_block_of[component] = bench.block_of[component]
            if goal < 0 and best == 0:
                return
        # Plain descent comes first, as it disturbs a nearly good partition least.
        heat = 0.3 * (1 - move / moves) ** 2 * (_GOAL_WEIGHT if goal >= 0 and move & 256 else 1.0)
        tolerated = -1e-13 if 4 * move < moves else chance.tolerated_rise(bench.rng, heat)
        count = _propose(tables, bench, product, held)
        _settle(tables, bench, count)
        trial = _score(tables, bench, limits, goal)
        if trial <= score + tolerated:
            score = trial
        else:
            _settle(tables, bench, count)


@kernel
def _propose(tables: Tables, bench: Bench, product: int, held: Array) -> int:
    """Fill `moved` with components and the blocks that they go to, and return how many."""
    component, other = held[chance.below(bench.rng, len(held))], held[chance.below(bench.rng, len(held))]
    source, target = bench.block_of[component], bench.block_of[other]
    kind = chance.uniform(bench.rng)
    listed = tables.components[component]
    if kind < 0.3 and listed.listed_to > listed.listed_from:
        mask = tables.catalogue_masks[
            listed.listed_from + chance.below(bench.rng, listed.listed_to - listed.listed_from)
        ]
        if bits.within(mask, tables.product_masks[product]):
            return _send_all(bench, mask, _empty_block(bench, len(held), source))
    if kind > 0.9:
        return _send_all(bench, bench.masks[source], target)
    if kind > 0.6:
        target = _empty_block(bench, len(held), target)
    bench.moved[0, 0], bench.moved[0, 1] = component, target
    bench.moved[1, 0], bench.moved[1, 1] = other, source if kind < 0.6 else target
    return 2 if other != component and 0.45 < kind < 0.8 else 1


@inline
def _empty_block(bench: Bench, blocks: int, otherwise: int) -> int:
    for block in range(blocks):
        if bench.figures[block, COUNT] == 0:
            return block
    return otherwise


@kernel
def _send_all(bench: Bench, mask: Array, target: int) -> int:
    count, component = 0, bits.first(mask)
    while component >= 0:
        bench.moved[count, 0], bench.moved[count, 1] = component, target
        count, component = count + 1, bits.after(mask, component)
    return count


@kernel
def _settle(tables: Tables, bench: Bench, count: int) -> None:
    """Make the move in `moved`, and leave its inverse there."""
    for index in range(count):
        component, target = bench.moved[index, 0], bench.moved[index, 1]
        bench.moved[index, 1], bench.block_of[component] = bench.block_of[component], target
        bits.flip(bench.masks[bench.moved[index, 1]], component)
        bits.flip(bench.masks[target], component)
    for side in range(2):
        priced = -1
        for index in range(count):
            block = bench.moved[index, 1] if side else bench.block_of[bench.moved[index, 0]]
            if block != priced:
                _reprice(tables, bench, block)
            priced = block


@kernel
def _reprice(tables: Tables, bench: Bench, block: int) -> None:
    figures = offer_or_loose(tables, bench.masks[block])
    for figure in range(3):
        bench.totals[figure] += figures[figure] - bench.figures[block, figure]
        bench.figures[block, figure] = figures[figure]


@inline
def _score(tables: Tables, bench: Bench, limits: Record, goal: int) -> float:
    settings, totals = tables.settings[0], bench.totals
    score = overshoot(settings, limits, totals[EXTRA], totals[RISK], totals[COUNT])
    if goal >= 0:
        score += _GOAL_WEIGHT * totals[goal] / (settings.extra_step, settings.risk_step, 1.0)[goal]
    return score
