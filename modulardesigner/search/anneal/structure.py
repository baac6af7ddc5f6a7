"""Reads options and ranges out of a family, which does not state them, for the start from slots."""

import numpy as np

from modulardesigner.search import tuning
from modulardesigner.search.anneal.recombination import connected_parts
from modulardesigner.search.kernels.slots import MOST_VARIANTS
from modulardesigner.search.problem.arrays import NONE, BitSets, Floats, Integers, ProblemData, packed, product_sizes
from modulardesigner.search.problem.numbering import members
from modulardesigner.search.problem.overlap import overlaps


class Structure:
    """Lines with the same `option_of` never occur together. Products with the same `range_of` are much alike."""

    def __init__(self, data: ProblemData) -> None:
        overlap = overlaps(data)
        self.range_of = _ranges(data, overlap)
        self.option_of = _options(data, overlap, self.range_of)


def _ranges(data: ProblemData, overlap: Floats) -> Integers:
    """Two lines belong to one range if each has the other in a good share of its products.

    That links neither a part that all ranges use nor a rare one. A product goes where most of its lines are.
    """
    uses = overlap.diagonal()
    range_of_line = connected_parts(len(uses), *np.nonzero(overlap >= tuning.RANGE_LINK * np.maximum.outer(uses, uses)))
    product_of = np.arange(len(data.products)).repeat(product_sizes(data))
    pairs, votes = np.unique(product_of * len(uses) + range_of_line[data.entries], return_counts=True)
    products, ranges = np.divmod(pairs, len(uses))
    range_of = np.zeros(len(data.products), np.int64)
    order = np.argsort(votes, kind="stable")
    range_of[products[order]] = ranges[order]
    return np.unique(range_of, return_inverse=True)[1]


def _options(data: ProblemData, overlap: Floats, range_of: Integers) -> Integers:
    """Groups lines of one range that never occur together.

    Options that every product of the range has come first, the smallest first: the variants of a large option, such as
    the model code, would otherwise fill the gaps of all the others.
    """
    uses, home = overlap.diagonal(), _home_ranges(data, overlap.diagonal(), range_of)
    exclusive, holders, product_lines = (_masks(each) for each in (packed(overlap == 0), data.line_products, data.product_lines))
    commonest_first = np.argsort(uses, kind="stable")[::-1]
    option_of = np.full(len(uses), NONE)
    for own in np.unique(home).tolist():
        lines = commonest_first[home[commonest_first] == own].tolist()
        free, (products,) = sum(1 << line for line in lines), _masks(packed(range_of[None] == own))
        covers = _Covers(exclusive, holders, product_lines)
        least_entangled_first = sorted(lines, key=lambda line: -(exclusive[line] & free).bit_count())

        def take(variants: list[int]) -> None:
            nonlocal free
            option_of[variants], free = variants[:1], free - sum(1 << line for line in variants)

        while len(variants := _exclusive_set(least_entangled_first, free, exclusive)) > 16:
            take(variants)
        for most in range(1, 16 + 1) if products else ():
            for leader in lines:
                # The leader is the commonest of its option.
                if free >> leader & 1 and uses[leader] * most >= products.bit_count():
                    take(covers.find(leader, products, free, most))
        while free:
            take(_exclusive_set(lines, free, exclusive))
    return option_of


def _exclusive_set(order: list[int], free: int, exclusive: list[int]) -> list[int]:
    """Free lines in this order, each if it never occurs with those before it."""
    lines = []
    for line in order:
        if free >> line & 1 and len(lines) < MOST_VARIANTS - 3:
            lines.append(line)
            free &= exclusive[line]
    return lines


def _home_ranges(data: ProblemData, uses: Floats, range_of: Integers) -> Integers:
    """For each line the range that has most of its uses, or NONE."""
    ranges = range_of.max() + 1
    pairs, counts = np.unique(data.entries * ranges + range_of.repeat(product_sizes(data)), return_counts=True)
    lines, in_range = np.divmod(pairs, ranges)
    is_home = counts > tuning.HOME_SHARE * uses[lines]
    home = np.full(len(uses), NONE)
    home[lines[is_home]] = in_range[is_home]
    return home


class _Covers:
    """Sets of lines and of products are integer masks."""

    def __init__(self, exclusive: list[int], holders: list[int], product_lines: list[int]) -> None:
        self._exclusive, self._holders, self._product_lines = exclusive, holders, product_lines

    def find(self, leader: int, products: int, free: int, most: int) -> list[int]:
        """At most so many free lines, the leader among them, of which each product has exactly one. Else none."""
        pending = [([leader], products & ~self._holders[leader], free & self._exclusive[leader])]
        for _ in range(200):
            if not pending:
                break
            lines, lacking, choices = pending.pop()
            if not lacking:
                return lines
            own = self._product_lines[lacking.bit_length() - 1] & choices if len(lines) < most else 0
            pending += [([*lines, line], lacking & ~self._holders[line], choices & self._exclusive[line]) for line in members(own)]
        return []


def _masks(sets: BitSets) -> list[int]:
    return [int.from_bytes(row.tobytes(), "little") for row in sets]
