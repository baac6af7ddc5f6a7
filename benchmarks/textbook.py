"""The baseline: HiGHS, as it comes, on the textbook model with a column for each module that fits each product.

The model is built from the arithmetic of verify.py, so it owes nothing to the search.
"""

import math
import time
from collections import defaultdict, deque
from collections.abc import Hashable, Iterator
from fractions import Fraction
from typing import NamedTuple

import highspy
import numpy as np
from verify import Arithmetic, Item, fraction

from modulardesigner.model.control import never_stop
from modulardesigner.model.family import Family, Product
from modulardesigner.search.run.child import Child, Send

# Beyond this, it finds no design in a minute.
MOST_COLUMNS = 150_000
# HiGHS can overrun its own time limit for minutes.
GRACE_SECONDS = 2


class Outcome(NamedTuple):
    """The last design that HiGHS found, priced exactly, and the time to its proof if there was one."""

    total_cost: float
    missed: tuple[str, ...]
    proven_after: float | None = None


class Use(NamedTuple):
    product: Product
    places: frozenset[int]
    item: Item
    times: Fraction


def can_be_built(family: Family) -> bool:
    arithmetic, total = Arithmetic(family), 0
    for lines in map(arithmetic.lines, family.products):
        sources = [1 + len(arithmetic.components[name].offers) for name, _ in lines]
        for places in _groups(family, lines):
            total += math.prod(sources[place] for place in places)
            if total > MOST_COLUMNS:
                return False
    return True


def run_textbook(family: Family, seconds: float) -> Outcome | None:
    """The time to build the model does not count."""
    with Child(_solve, family, seconds) as child:
        next(child.messages(never_stop))
        deadline = time.perf_counter() + seconds + GRACE_SECONDS
        outcomes = list(child.messages(lambda: time.perf_counter() > deadline))
    return outcomes[-1] if outcomes else None


def _solve(send: Send, family: Family, seconds: float) -> None:
    model = _Model(family)
    for option, value in {"mip_rel_gap": 0.0, "time_limit": float(seconds)}.items():
        model.highs.setOptionValue(option, value)
    model.highs.cbMipImprovingSolution += lambda event: send(model.outcome(event.data_out.mip_solution))
    send("built")
    started = time.perf_counter()
    model.highs.run()
    spent = time.perf_counter() - started
    if model.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        send(model.outcome(model.highs.getSolution().col_value)._replace(proven_after=spent))


class _Model:
    """The uses come first. Each is at most the column of each fixed cost that it brings in."""

    def __init__(self, family: Family) -> None:
        self._family, self._arithmetic = family, Arithmetic(family)
        self._uses = [use for product in family.products for use in self._uses_of(product)]
        figures = [[use.times * figure for figure in self._arithmetic.figures(use.item)] for use in self._uses]
        self._costs = [
            float(fraction(use.product.quantity) * own[0]) for use, own in zip(self._uses, figures, strict=True)
        ]
        self._rows: list[tuple[float, float, dict[int, float]]] = []
        self._link_fixed_costs()
        integers, columns = len(self._costs), defaultdict(list)
        for column, use in enumerate(self._uses):
            columns[use.product.name].append(column)
        for product in family.products:
            costs, rates = ({each: float(figures[each][which]) for each in columns[product.name]} for which in (0, 1))
            self._add_product(product, costs, rates)
        self.highs = self._passed(integers)

    def outcome(self, values: list[float]) -> Outcome:
        fitted: dict[str, dict[Item, Fraction]] = defaultdict(lambda: defaultdict(Fraction))
        for column in np.flatnonzero(np.array(values)[: len(self._uses)] > 0.5):
            use = self._uses[column]
            fitted[use.product.name][use.item] += use.times
        total, missed = self._arithmetic.price([fitted[product.name] for product in self._family.products])
        return Outcome(float(total), missed)

    def _uses_of(self, product: Product) -> Iterator[Use]:
        lines = self._arithmetic.lines(product)
        for places in _groups(self._family, lines):
            for item, times in self._arithmetic.fittings(lines[place] for place in places):
                yield Use(product, places, item, times)

    def _link_fixed_costs(self) -> None:
        paid = {key for item in self._arithmetic.required for key in self._arithmetic.fixed_costs(item)}
        columns: dict[Hashable, int] = {}
        for column, use in enumerate(self._uses):
            for key, cost in self._arithmetic.fixed_costs(use.item).items():
                if cost and key not in paid:
                    if columns.setdefault(key, len(self._costs)) == len(self._costs):
                        self._costs.append(float(cost))
                    self._rows.append((-math.inf, 0, {column: 1, columns[key]: -1}))

    def _add_product(self, product: Product, costs: dict[int, float], rates: dict[int, float]) -> None:
        settings = self._family.settings
        for place in range(len(self._arithmetic.lines(product))):
            self._rows.append((1, 1, {column: 1 for column in costs if place in self._uses[column].places}))
        if product.max_cost:
            self._rows.append((0, product.max_cost, costs))
        if product.max_failure_rate:
            self._rows.append((0, product.max_failure_rate + settings.final_failure_reduction, rates))
        if settings.max_modules_per_product:
            self._rows.append((0, settings.max_modules_per_product, dict.fromkeys(costs, 1)))
        if settings.failure_cost:
            # A further column is the product's failure rate, which cannot fall below 0.
            self._rows.append((-math.inf, settings.final_failure_reduction, rates | {len(self._costs): -1}))
            self._costs.append(product.quantity * settings.failure_cost / 1e6)

    def _passed(self, integers: int) -> highspy.Highs:
        highs, count = highspy.Highs(), len(self._costs)
        highs.setOptionValue("output_flag", False)
        highs.addVars(count, np.zeros(count), np.where(np.arange(count) < integers, 1, np.inf))
        highs.changeColsCost(count, np.arange(count), np.array(self._costs))
        highs.changeColsIntegrality(integers, np.arange(integers), np.ones(integers, np.uint8))
        lower, upper, terms = zip(*self._rows, strict=True)
        starts = np.cumsum([0, *map(len, terms)])[:-1]
        columns = np.array([column for row in terms for column in row])
        factors = np.array([factor for row in terms for factor in row.values()], float)
        highs.addRows(
            len(terms), np.array(lower, float), np.array(upper, float), len(columns), starts, columns, factors
        )
        return highs


def _groups(family: Family, lines: list[tuple[str, Fraction]]) -> Iterator[frozenset[int]]:
    """The sets of places that are small enough for a module, and hang together through joins or listed modules."""
    names = [name for name, _ in lines]
    joins = [rule.components for rule in family.rules if rule.kind == "joinable"] or [names]
    joins += [module.components for module in family.modules]
    partners = [{name}.union(*(join for join in joins if name in join)) for name in names]
    neighbours = [{place for place, name in enumerate(names) if name in own} for own in partners]
    waiting = deque(frozenset([place]) for place in range(len(names)))
    seen = set(waiting)
    yield from list(waiting)
    while waiting:
        group = waiting.popleft()
        for grown in (group | {place} for place in set().union(*(neighbours[place] for place in group)) - group):
            if grown not in seen and len({names[place] for place in grown}) <= (
                family.settings.max_module_size or math.inf
            ):
                seen.add(grown)
                waiting.append(grown)
                yield grown
