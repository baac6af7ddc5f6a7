"""The optimum of a tiny family, by trying every design in fractions. It shares no code with the search."""

from collections import Counter
from functools import cache
from itertools import product as every_choice
from typing import NamedTuple

from benchmarks.verify import Arithmetic

arithmetic_of = cache(Arithmetic)


class Way(NamedTuple):
    misses: bool
    cost: object
    rate: object
    items: frozenset


def partitions(lines):
    if not lines:
        yield []
        return
    for rest in partitions(lines[1:]):
        yield [lines[:1], *rest]
        for index, block in enumerate(rest):
            yield [*rest[:index], [lines[0], *block], *rest[index + 1 :]]


def builds(family, product):
    """Each way to build the product."""
    arithmetic = arithmetic_of(family)
    for fitted in _fitted(arithmetic, tuple(arithmetic.lines(product))):
        yield Way(*arithmetic.build(product, fitted), frozenset(fitted))


@cache
def _fitted(arithmetic, lines):
    found = []
    for blocks in partitions(list(lines)):
        for chosen in every_choice(*(list(arithmetic.fittings(block)) for block in blocks)):
            found.append(Counter())
            for item, times in chosen:
                found[-1][item] += times
    return found


@cache
def optimum(family):
    """The fewest missed limits, and the lowest total with that many."""
    arithmetic, missed, choices = arithmetic_of(family), 0, []
    for product in family.products:
        ways = list(builds(family, product))
        missed += (misses := all(way.misses for way in ways))
        costs = [(float(arithmetic.running_cost(product, way.cost, way.rate)), way) for way in ways]
        choices.append([(cost, _fixed(arithmetic, way.items)) for cost, way in costs if way.misses == misses])

    best = float("inf")

    def extend(row, total, paid):
        """Gives up only where the cost so far is already too high: no cost is negative."""
        nonlocal best
        if total + sum(min(cost for cost, _ in ways) for ways in choices[row:]) >= best:
            return
        if row == len(choices):
            best = total
            return
        for cost, fixed in choices[row]:
            extend(
                row + 1, total + cost + sum(each for key, each in fixed.items() if key not in paid), paid | fixed.keys()
            )

    required = _fixed(arithmetic, arithmetic.required)
    extend(0, sum(required.values()), set(required))
    return missed, best


def _fixed(arithmetic, items):
    return {key: float(cost) for item in items for key, cost in arithmetic.fixed_costs(item).items()}
