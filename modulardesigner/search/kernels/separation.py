"""Searches all modules for those whose users would together pay more than the fee: the pricing of column generation.

A module is grown one component at a time, along joins, and a component that is passed over is never taken later. Its
first few components are its stem. A stem of the full length stands for all modules that grow from it.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from modulardesigner.search.kernels import bits
from modulardesigner.search.kernels.jit import entry, inline
from modulardesigner.search.problem.arrays import NONE, BitSets, Floats, Integers, Records, new_records, packed


class Bid:
    """One product that holds a stem."""

    product: int
    # What it would pay for the stem as a module, and the most that further components could add.
    value: float
    hope: float


class Level:
    """The stem of one length."""

    bid_count: int
    # The component that was added to reach the next level.
    component: int


class Status:
    depth: int
    stem_length: int
    # Whether a module can be longer than its stem.
    is_open: int
    # Branches that cannot overpay by more than this are cut, so it is the least that the search can report.
    tolerance: float
    most_overpaid: float


class Tree(NamedTuple):
    status: Records[Status]
    # For each component and product; minus infinity where the product lacks it.
    values: Floats
    # For each product, the most components in one of its modules.
    largest: Integers
    # For each component: the fee of a module that starts with it, and the relations of `ProblemData`.
    fees: Floats
    joins: BitSets
    apart: BitSets
    levels: Records[Level]
    # For each level: its bids, the components that may still be added, and those that join the stem.
    bids: Records[Bid]
    free: BitSets
    reach: BitSets
    # For each component and product, a stem that is overpaid, and by how much. That keeps a variety of them.
    found: NDArray[np.int16]
    overpaid: Floats


def new_tree(values: Floats, largest: Integers, fees: Floats, joins: BitSets, apart: BitSets, length: int) -> Tree:
    """At its root, where each product bids nothing."""
    count, status, levels = len(largest), new_records(Status, 1), new_records(Level, length + 1)
    status["stem_length"], levels["bid_count"] = length, count
    bids = new_records(Bid, len(levels) * count)
    bids["product"][:count], bids["hope"][:count] = np.arange(count), np.maximum(values, 0).sum(axis=0)
    free = packed(np.ones((len(levels), len(values)), bool))
    found, overpaid = np.zeros((*values.shape, length), np.int16), np.zeros(values.shape)
    return Tree(status, values, largest, fees, joins, apart, levels, bids, free, free.copy(), found, overpaid)


@entry
def explore(tree: Tree, effort: int) -> bool:
    """Go on for about so many steps. Returns whether the search is complete."""
    status, levels, bids, width = tree.status[0], tree.levels, tree.bids, len(tree.largest)
    while effort > 0 and status.depth >= 0:
        depth = status.depth
        component = _take_next(tree.free, tree.reach, depth)
        if component == NONE:
            status.depth -= 1
            continue
        levels[depth].component = component
        start = end = (depth + 1) * width
        paid = most_paid = most_without = 0.0
        for index in range(depth * width, depth * width + levels[depth].bid_count):
            bid = bids[index]
            value = tree.values[component, bid.product]
            bid.hope -= max(value, 0.0)
            most_without += max(bid.value + bid.hope, 0.0)
            value += bid.value
            if value + bid.hope > 0 and depth < tree.largest[bid.product]:
                hope = bid.hope if depth + 1 < tree.largest[bid.product] else 0.0
                bids[end].product, bids[end].value, bids[end].hope = bid.product, value, hope
                paid, most_paid, end = paid + max(value, 0.0), most_paid + max(value + hope, 0.0), end + 1
        effort -= levels[depth].bid_count + 1

        fee, is_full = tree.fees[levels[0].component], depth + 1 == status.stem_length
        overpaid = (most_paid if is_full and status.is_open else paid) - fee
        if depth > 0 and overpaid > status.tolerance:
            status.most_overpaid = max(status.most_overpaid, overpaid)
            _keep(tree, depth + 1, start, end, overpaid)
        if not is_full and most_paid - fee > status.tolerance:
            for word in range(tree.free.shape[1]):
                tree.free[depth + 1, word] = tree.free[depth, word] & ~tree.apart[component, word]
                tree.reach[depth + 1, word] = tree.joins[component, word] | (tree.reach[depth, word] if depth else 0)
            levels[depth + 1].bid_count, status.depth = end - start, depth + 1
        if depth > 0 and most_without - fee <= status.tolerance:
            bits.clear(tree.free[depth])
    return status.depth < 0


@inline
def _take_next(free: BitSets, reach: BitSets, depth: int) -> int:
    for word in range(free.shape[1]):
        options = free[depth, word] & reach[depth, word]
        if options:
            free[depth, word] ^= options & -options
            return (word << 6) + bits.lowest_bit(options)
    return NONE


@inline
def _keep(tree: Tree, length: int, start: int, end: int, overpaid: float) -> None:
    """In place of the weakest stem that is kept for one of its components in one of its products."""
    weakest, component, product = overpaid, NONE, NONE
    for index in range(start, end):
        for depth in range(length):
            kept = tree.overpaid[tree.levels[depth].component, tree.bids[index].product]
            if kept < weakest:
                weakest, component, product = kept, tree.levels[depth].component, tree.bids[index].product
    if component != NONE:
        tree.overpaid[component, product] = overpaid
        for depth in range(tree.found.shape[2]):
            tree.found[component, product, depth] = tree.levels[depth].component if depth < length else NONE
