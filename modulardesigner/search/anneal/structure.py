"""Reads options and ranges out of a family, which does not state them, for the start from slots."""

from collections.abc import Iterator

import numpy as np

from modulardesigner.search import tuning
from modulardesigner.search.anneal.recombination import connected_parts
from modulardesigner.search.kernels.slots import MOST_VARIANTS
from modulardesigner.search.problem.arrays import NONE, Floats, Integers, ProblemData, as_masks, packed, product_sizes
from modulardesigner.search.problem.numbering import members
from modulardesigner.search.problem.overlap import overlaps


class Structure:
    """Lines with the same `option_of` never occur together. Products with the same `range_of` are much alike."""

    def __init__(self, data: ProblemData) -> None:
        overlap = overlaps(data)
        self.range_of = _ranges(data, overlap)
        self.option_of = np.arange(len(overlap))
        finder, home = _OptionFinder(data, overlap), _home_ranges(data, overlap.diagonal(), self.range_of)
        commonest_first = np.argsort(overlap.diagonal(), kind="stable")[::-1]
        for own in np.unique(home).tolist():
            (products,) = as_masks(packed(self.range_of[None] == own))
            for variants in finder.options(commonest_first[home[commonest_first] == own].tolist(), products):
                self.option_of[variants] = variants[0]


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


def _home_ranges(data: ProblemData, uses: Floats, range_of: Integers) -> Integers:
    """For each line the range that has most of its uses, or NONE."""
    ranges = range_of.max() + 1
    pairs, counts = np.unique(data.entries * ranges + range_of.repeat(product_sizes(data)), return_counts=True)
    lines, in_range = np.divmod(pairs, ranges)
    is_home = counts > tuning.HOME_SHARE * uses[lines]
    home = np.full(len(uses), NONE)
    home[lines[is_home]] = in_range[is_home]
    return home


class _OptionFinder:
    """Sets of lines and of products are integer masks. `_free` are the lines that have no option yet."""

    def __init__(self, data: ProblemData, overlap: Floats) -> None:
        self._exclusive = as_masks(packed(overlap == 0))
        self._holders, self._product_lines = as_masks(data.line_products), as_masks(data.product_lines)
        self._free = 0

    def options(self, lines: list[int], products: int) -> Iterator[list[int]]:
        """Of one range, whose `lines` come commonest first.

        The variants of a large option, such as the model code, would fill the gaps of all others, so those go first.
        Then come the options of which every product has one variant, the smallest first, and then the rest.
        """
        self._free = sum(1 << line for line in lines)
        most_exclusive_first = sorted(lines, key=lambda line: -(self._exclusive[line] & self._free).bit_count())
        while len(variants := self._exclusive_set(most_exclusive_first)) > tuning.SMALL_OPTION:
            yield self._taken(variants)
        for most in range(1, tuning.SMALL_OPTION + 1) if products else ():
            for leader in lines:
                could_lead = (
                    self._free >> leader & 1 and self._holders[leader].bit_count() * most >= products.bit_count()
                )
                if could_lead and (variants := self._cover(leader, products, most)):
                    yield self._taken(variants)
        while self._free:
            yield self._taken(self._exclusive_set(lines))

    def _taken(self, variants: list[int]) -> list[int]:
        self._free -= sum(1 << line for line in variants)
        return variants

    def _exclusive_set(self, order: list[int]) -> list[int]:
        """Free lines in this order, each if it never occurs with those before it."""
        variants: list[int] = []
        choices = self._free
        for line in order:
            if choices >> line & 1 and len(variants) < MOST_VARIANTS - 3:
                variants.append(line)
                choices &= self._exclusive[line]
        return variants

    def _cover(self, leader: int, products: int, most: int) -> list[int]:
        """At most so many free lines, the leader among them, of which each product has exactly one. Else none."""
        pending = [([leader], products & ~self._holders[leader], self._free & self._exclusive[leader])]
        for _ in range(tuning.OPTION_SEARCH_STEPS):
            if not pending:
                break
            variants, lacking, choices = pending.pop()
            if not lacking:
                return variants
            for line in members(self._product_lines[lacking.bit_length() - 1] & choices if len(variants) < most else 0):
                pending.append(([*variants, line], lacking & ~self._holders[line], choices & self._exclusive[line]))
        return []
