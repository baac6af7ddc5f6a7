"""The integer programme: a column for each use of a module by a product. `solve_programme` runs in a child process."""

import math
from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from modulardesigner.model.family import Family
from modulardesigner.search.bounds.exhaustion import modules_within
from modulardesigner.search.bounds.floors import Floors, joined_modules_needed
from modulardesigner.search.problem.arrays import Array
from modulardesigner.search.problem.instance import Instance, Offer, members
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


class Solution(NamedTuple):
    labels: Array


def column_count(instance: Instance, floors: Floors) -> int:
    """At most this many; the count stops soon after it passes MOST_COLUMNS."""
    total = 0
    for mask in instance.masks:
        size = mask.bit_count()
        if floors.invents:
            total += sum(math.comb(size, held) for held in range(1, min(size, floors.largest) + 1))
        else:
            total += size + sum(listed & mask == listed for listed in instance.listed_masks)
        if total > MOST_COLUMNS:
            break
    return total


def solve_programme(
    send: Send, family: Family, products: Array, start: Array, fewest_modules: int, options: dict[str, Any]
) -> None:
    """Sends each better Solution and Bound. `products` holds the limits to meet, and `start` is a design that does."""
    import highspy

    programme = _Programme(Instance(family), products, fewest_modules)
    highs = highspy.Highs()
    for option, value in (_OPTIONS | options).items():
        highs.setOptionValue(option, value)
    pass_binary_programme(highs, programme.costs, programme.rows)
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
    highs.cbMipImprovingSolution += lambda event: send(Solution(programme.labels(event.data_out.mip_solution)))
    highs.run()
    if highs.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        send(Solution(programme.labels(highs.getSolution().col_value)))
        send_bound(highs.getInfo().objective_function_value)


def pass_binary_programme(highs: Any, costs: Array, rows: list[Row]) -> None:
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
    """The uses come first, then one column for each module that several products could share."""

    def __init__(self, instance: Instance, products: Array, fewest_modules: int) -> None:
        self._instance, self._floors = instance, Floors(instance)
        self._uses: list[tuple[int, int, Offer]] = []
        self.rows: list[Row] = []
        needs = joined_modules_needed(instance, self._floors, products).tolist()
        for product, (_, max_extra, max_risk, max_count, _, _) in enumerate(products.tolist()):
            self._add_product(product, (max_extra, max_risk, max_count), needs[product])

        sharers = Counter(mask for _, mask, _ in self._uses)
        costs = [products["weight"][product] * offer.extra for product, _, offer in self._uses]
        self._shared: dict[int, int] = {}
        private = []
        for column, (_, mask, offer) in enumerate(self._uses):
            if sharers[mask] == 1:
                costs[column] += offer.fee
                private.append(column)
                continue
            if mask not in self._shared:
                self._shared[mask] = len(costs)
                costs.append(offer.fee)
            self.rows.append((-math.inf, 0, {column: 1, self._shared[mask]: -1}))
        self.rows.append((fewest_modules, math.inf, dict.fromkeys([*private, *self._shared.values()], 1)))
        # HiGHS's tolerances are absolute, and suit costs of a few hundred.
        sizes = np.abs(costs)
        self.scale = float(np.median(sizes[sizes > 0])) / 100 if sizes.any() else 1.0
        self.costs = np.array(costs) / self.scale

    def values(self, labels: Array) -> list[float]:
        partitions = [set(masks) for masks in self._instance.partitions(labels)]
        used = set().union(*partitions)
        uses = [float(mask in partitions[product]) for product, mask, _ in self._uses]
        return uses + [float(mask in used) for mask in self._shared]

    def labels(self, values: Iterable[float]) -> Array:
        partitions: list[list[int]] = [[] for _ in self._instance.masks]
        for (product, mask, _), value in zip(self._uses, values, strict=False):
            if value > 0.5:
                partitions[product].append(mask)
        labels = np.zeros(len(self._instance.tables.entries), np.int32)
        for product, masks in enumerate(partitions):
            self._instance.write_partition(labels, product, masks)
        return labels

    def _add_product(self, product: int, limits: tuple[float, float, float], need: int) -> None:
        whole = left = self._instance.masks[product]
        offers: dict[int, tuple[int, Offer]] = {}
        while left:
            for mask in modules_within(self._instance, self._floors, left):
                if (offer := self._instance.offer(mask)) and self._leaves_room(whole ^ mask, offer, limits):
                    offers[len(self._uses)] = mask, offer
                    self._uses.append((product, mask, offer))
            left &= left - 1
        for component in members(whole):
            self.rows.append((1, 1, {column: 1 for column, (mask, _) in offers.items() if mask >> component & 1}))
        for figure, limit in enumerate(limits):
            terms = {column: (offer.extra, offer.risk, 1.0)[figure] for column, (_, offer) in offers.items()}
            largest = max(map(abs, terms.values()))
            if largest and limit < math.inf:
                # A hair of slack keeps a limit that is met exactly from being lost in the division.
                row = {column: value / largest for column, value in terms.items() if value}
                self.rows.append((-math.inf, limit / largest + 1e-12, row))
        if need:
            # The failure limit rounded up to whole modules, which the relaxation does not see by itself.
            self.rows.append((need, math.inf, {column: 1 for column, (mask, _) in offers.items() if mask & mask - 1}))

    def _leaves_room(self, rest: int, offer: Offer, limits: tuple[float, float, float]) -> bool:
        extra, risk, count = self._floors.of(rest, limits[2] - 1)
        return offer.extra + extra <= limits[0] and offer.risk + risk <= limits[1] and count < limits[2]
