"""The integer programme: a column for each use of a module by a product. `solve_programme` runs in a child process."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from modulardesigner.model.family import Family
from modulardesigner.model.module import Module
from modulardesigner.search.bounds.exhaustion import Room, masks_within
from modulardesigner.search.bounds.floors import Floors, fittings_needed
from modulardesigner.search.problem.arrays import Floats, ProductData, Records, Solution
from modulardesigner.search.problem.instance import Group, Instance
from modulardesigner.search.problem.numbering import members
from modulardesigner.search.problem.units import Figures
from modulardesigner.search.run.child import Send

# Beyond this, HiGHS needs more than 2 GB, and finds nothing in any case.
MOST_COLUMNS = 150_000

# The default gap would hide a whole module. Strong branching and restarts cost this model more than they save.
_OPTIONS = {
    "output_flag": False,
    "threads": 1,
    "mip_rel_gap": 0.0,
    "mip_abs_gap": 1e-9,
    "mip_pscost_minreliable": 0,
    "mip_allow_restart": False,
}
# For when the annealer supplies the designs.
PROOF_ONLY = {"mip_heuristic_effort": 0.0} | {
    f"mip_heuristic_run_{name}": False for name in ("rins", "rens", "root_reduced_cost", "feasibility_jump")
}


# The lowest and highest value of a sum, and its factor for each column.
Row = tuple[float, float, dict[int, float]]


class Bound(NamedTuple):
    value: float


def column_count(instance: Instance, floors: Floors) -> int:
    """About this many; the count stops soon after it passes MOST_COLUMNS."""
    total, sources = 0, instance.data.lines["source_count"].tolist()
    for mask in instance.masks:
        # The ways to choose so many lines, each with a source.
        ways = [1] + [0] * (min(floors.largest, mask.bit_count()) if floors.invents else 1)
        for line in members(mask):
            ways[1:] = [own + fewer * sources[line] for own, fewer in zip(ways[1:], ways, strict=False)]
        total += sum(ways[1:]) + (0 if floors.invents else len(instance.data.listed_groups))
        if total > MOST_COLUMNS:
            break
    return total


def solve_programme(
    send: Send,
    family: Family,
    products: Records[ProductData],
    start: Solution,
    fewest_modules: int,
    options: dict[str, Any],
) -> None:
    """Sends each better Solution and Bound. `products` holds the limits to meet, and `start` is a design that does."""
    import highspy

    programme = _Programme(Instance(family), products, fewest_modules)
    highs = highspy.Highs()
    for option, value in (_OPTIONS | options).items():
        highs.setOptionValue(option, value)
    pass_binary_programme(highs, programme.costs, programme.rows)
    for column in programme.clamps:
        highs.changeColIntegrality(column, highspy.HighsVarType.kContinuous)
        highs.changeColBounds(column, 0, math.inf)
    first = highspy.HighsSolution()
    first.col_value = programme.values(start)
    highs.setSolution(first)

    bound = -math.inf

    def send_bound(value: float) -> None:
        nonlocal bound
        if bound < value < math.inf:
            bound = value
            send(Bound(value * programme.scale))

    highs.cbMipInterrupt += lambda event: send_bound(event.data_out.mip_dual_bound)
    highs.cbMipImprovingSolution += lambda event: send(programme.solution(event.data_out.mip_solution))
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        send(programme.solution(highs.getSolution().col_value))
        send_bound(highs.getInfo().objective_function_value)


def pass_binary_programme(highs: Any, costs: Floats, rows: list[Row]) -> None:
    count = len(costs)
    columns = np.arange(count, dtype=np.int32)
    highs.addVars(count, np.zeros(count), np.ones(count))
    highs.changeColsCost(count, columns, costs)
    highs.changeColsIntegrality(count, columns, np.ones(count, np.uint8))
    lower, upper, terms = zip(*rows, strict=True)
    starts = np.cumsum([0, *map(len, terms)], dtype=np.int32)[:-1]
    indices = np.array([column for row in terms for column in row], np.int32)
    factors = np.array([factor for row in terms for factor in row.values()], float)
    highs.addRows(len(rows), np.array(lower, float), np.array(upper, float), len(indices), starts, indices, factors)


class _Programme:
    """The uses come first. Then there is a column for each fee and each charge, and for each clamped failure rate."""

    def __init__(self, instance: Instance, products: Records[ProductData], fewest_modules: int) -> None:
        self._instance, self._floors = instance, Floors(instance)
        self._uses: list[tuple[int, Group, Figures]] = []
        self.rows: list[Row] = []
        needs = fittings_needed(instance, self._floors, products).tolist()
        spans = [self._add_product(number, products[number], need) for number, need in enumerate(needs)]
        self._costs = [
            products[product].extra_weight * figures.extra + products[product].risk_weight * figures.risk
            for product, _, figures in self._uses
        ]
        self._fixed: dict[Module | int, int] = {}
        self._add_fixed_costs(fewest_modules)
        # For a product whose failure rate could fall below 0, the column that makes up the difference.
        self.clamps: dict[int, Row] = {}
        for number, columns in enumerate(spans):
            self._add_clamp(number, products[number], columns)
        # HiGHS's tolerances are absolute, and suit costs of a few hundred.
        sizes = np.abs(self._costs)
        self.scale = float(np.median(sizes[sizes > 0])) / 100 if sizes.any() else 1.0
        self.costs = np.array(self._costs) / self.scale

    def values(self, solution: Solution) -> list[float]:
        instance = self._instance
        chosen = [{(group.mask, instance.use(group)) for group in groups} for groups in instance.groups(solution)]
        modules = {use.module for own in chosen for _, use in own}
        paid = modules.union(*map(instance.charges, modules))
        values = [float((group.mask, instance.use(group)) in chosen[product]) for product, group, _ in self._uses]
        values += [float(key in paid) for key in self._fixed]
        for least, _, terms in self.clamps.values():
            values.append(max(least - sum(values[column] * terms[column] for column in list(terms)[:-1]), 0))
        return values

    def solution(self, values: Iterable[float]) -> Solution:
        partitions: list[list[Group]] = [[] for _ in self._instance.masks]
        for (product, group, _), value in zip(self._uses, values, strict=False):
            if value > 0.5:
                partitions[product].append(group)
        return self._instance.solution(partitions)

    def _add_fixed_costs(self, fewest_modules: int) -> None:
        instance = self._instance
        modules = [instance.use(group).module for _, group, _ in self._uses]
        sharers, stocking = Counter(modules), {}
        # The uses that bring in one charge and hold one line of one product exclude each other.
        charged: dict[tuple[int, int, int], dict[int, float]] = {}
        for column, (module, (product, group, figures)) in enumerate(zip(modules, self._uses, strict=True)):
            if sharers[module] == 1:
                self._costs[column] += figures.fee
                stocking[column] = 1.0
            else:
                stocking[self._column(module, figures.fee)] = 1.0
                self.rows.append((-math.inf, 0, {column: 1, self._fixed[module]: -1}))
            for charge in instance.charges(module):
                for line in members(group.mask):
                    charged.setdefault((charge, product, line), {})[column] = 1
        for (charge, _, _), terms in charged.items():
            self.rows.append((-math.inf, 0, terms | {self._column(charge, instance.data.charges[charge]): -1}))
        self.rows.append((fewest_modules, math.inf, stocking))

    def _column(self, key: Module | int, cost: float) -> int:
        if self._fixed.setdefault(key, len(self._costs)) == len(self._costs):
            self._costs.append(cost)
        return self._fixed[key]

    def _add_clamp(self, number: int, product: ProductData, columns: range) -> None:
        if product.risk_weight and self._floors.of(self._instance.masks[number], math.inf)[1] < product.least_risk:
            risks = {column: self._uses[column][2].risk for column in columns}
            unit = max(*map(abs, risks.values()), abs(product.least_risk)) or 1
            terms = {column: risk / unit for column, risk in risks.items() if risk} | {len(self._costs): 1}
            self.clamps[len(self._costs)] = product.least_risk / unit, math.inf, terms
            self.rows.append(self.clamps[len(self._costs)])
            self._costs.append(product.risk_weight * unit)

    def _add_product(self, number: int, product: ProductData, need: int) -> range:
        instance, limits = self._instance, (product.max_extra, product.max_risk, product.max_count)
        whole = left = instance.masks[number]
        own: dict[int, tuple[Group, Figures]] = {}
        first = len(self._uses)
        while left:
            for mask in masks_within(instance, self._floors, left):
                for group in instance.variants(mask):
                    if (figures := instance.figures(group)) and self._leaves_room(whole ^ mask, figures, limits):
                        own[len(self._uses)] = group, figures
                        self._uses.append((number, group, figures))
            left &= left - 1
        for line in members(whole):
            self.rows.append((1, 1, {column: 1 for column, (group, _) in own.items() if group.mask >> line & 1}))
        for figure, limit in enumerate(limits):
            terms = {column: (figures.extra, figures.risk, 1.0)[figure] for column, (_, figures) in own.items()}
            largest = max(map(abs, terms.values()))
            if largest and limit < math.inf:
                # A hair of slack keeps a limit that is met exactly from being lost in the division.
                row = {column: value / largest for column, value in terms.items() if value}
                self.rows.append((-math.inf, limit / largest + 1e-12, row))
        if need:
            # The failure limit rounded up to whole fittings, which the relaxation does not see by itself.
            uses = {column: instance.use(group) for column, (group, _) in own.items()}
            self.rows.append(
                (need, math.inf, {column: use.times for column, use in uses.items() if not use.module.is_loose})
            )
        return range(first, len(self._uses))

    def _leaves_room(self, rest: int, figures: Figures, limits: Room) -> bool:
        extra, risk, count = self._floors.of(rest, limits[2] - 1)
        return figures.extra + extra <= limits[0] and figures.risk + risk <= limits[1] and count < limits[2]
