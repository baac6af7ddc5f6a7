"""Builds one product from given modules."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from modulardesigner.search.problem.arrays import ProductData, product_cost
from modulardesigner.search.problem.instance import Group
from modulardesigner.search.problem.units import Figures

# Past this many partial builds, the best one seen stands, so that a step never takes long.
_MOST_STEPS = 20_000

# A way to fit a module into a product.
Fitting = tuple[Group, Figures]


class Assembly(NamedTuple):
    misses: bool
    cost: float
    groups: tuple[Group, ...]


def cheapest_assembly(product: ProductData, lines: int, fittings: Iterable[Fitting]) -> Assembly | None:
    """The cheapest exact partition that meets the product's limits, else the cheapest; None if there is none."""
    by_first = defaultdict(list)
    for group, figures in fittings:
        by_first[group.mask & -group.mask].append((group, figures))

    best = None
    pending: list[tuple[int, float, float, tuple[Group, ...]]] = [(lines, 0.0, 0.0, ())]
    steps = 0
    while pending and steps < _MOST_STEPS:
        steps += 1
        left, extra, risk, groups = pending.pop()
        if left:
            pending += [
                (left ^ group.mask, extra + figures.extra, risk + figures.risk, (*groups, group))
                for group, figures in by_first[left & -left]
                if group.mask & left == group.mask
            ]
        else:
            misses = extra > product.max_extra or risk > product.max_risk or len(groups) > product.max_count
            assembly = Assembly(bool(misses), float(product_cost(product, extra, risk)), groups)
            if best is None or assembly[:2] < best[:2]:
                best = assembly
    return best
