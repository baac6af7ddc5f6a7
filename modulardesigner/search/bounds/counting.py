"""A quick lower bound for a family of any size: the fewest modules that can build it, and its least production cost."""

import numpy as np

from modulardesigner.search.bounds.floors import Floors, fittings_needed, per_product
from modulardesigner.search.problem.arrays import Flags, Floats, Integers, ProductData, Records, product_sizes, unpacked
from modulardesigner.search.problem.instance import Instance
from modulardesigner.search.problem.overlap import on_one_thread, overlaps

# Ranks are cubic in the number of components.
_RANK_EFFORT = 2e8
_MOST_ANCHORS = 12


class Counting:
    """`products` are those of the instance's data, with the limits that every design under comparison meets."""

    def __init__(self, instance: Instance, floors: Floors, products: Records[ProductData]) -> None:
        self._instance = instance
        data = instance.data
        self.has = unpacked(data.product_lines, len(data.lines))
        # Turns lines into their components, each scaled to a largest count of 1.
        firsts, pieces = data.lines["siblings_from"], data.lines["pieces"].astype(float)
        self._starts = np.unique(firsts)
        shares = pieces / np.maximum.reduceat(pieces, self._starts)[np.searchsorted(self._starts, firsts)]
        overlap = overlaps(data) * shares * shares[:, None]
        self._overlap = np.add.reduceat(np.add.reduceat(overlap, self._starts), self._starts, axis=1)
        needs = fittings_needed(instance, floors, products)
        risks = np.maximum(per_product(instance, floors.risks), products["least_risk"])
        risks = np.maximum(
            risks,
            -floors.gain * (per_product(instance, floors.fittings) // 2) - per_product(instance, floors.loose_gains),
        )
        # Each product's least production cost.
        self.least_costs = products["extra_weight"] * self._least_extras(floors) + products["risk_weight"] * risks
        if data.settings[0].has_counts or data.settings[0].has_variants:
            needs = np.minimum(needs, 1)
        else:
            needs = np.maximum(needs, -(-product_sizes(data) // floors.largest))
        self.fewest_modules = self._fewest_modules(needs)
        self.bound = float(self.least_costs.sum() + self.least_fees(self.fewest_modules))

    def rank_outside(self, lines: Flags) -> int:
        """At least this many modules hold a component other than those of these lines: products are sums of modules."""
        outside = ~np.logical_or.reduceat(lines, self._starts)
        with on_one_thread():
            values = np.linalg.eigvalsh(self._overlap[np.ix_(outside, outside)])
        # The cut is far above rounding error, so the rank is never overstated.
        return int((values > 1e-11 * values.max(initial=1.0)).sum())

    def least_fees(self, modules: int) -> float:
        data = self._instance.data
        fees = [
            data.sources["loose_fee"],
            data.listed["fee"][data.listed["allowed"] != 0],
            np.full(modules, data.settings[0].fee),
        ]
        return float(np.sort(np.concatenate(fees))[:modules].sum())

    def _least_extras(self, floors: Floors) -> Floats:
        """Each line at its best share, among the modules that fit the product: a quote helps no other."""
        instance, data = self._instance, self._instance.data
        if data.settings[0].has_counts or data.settings[0].has_variants:
            return per_product(instance, floors.extras)
        loose = data.sources["loose_extra"]
        shares = (np.minimum(loose, data.sources["joined_extra"]) if floors.invents else loose)[data.entries]
        places = np.flatnonzero(self.has)
        for row in np.flatnonzero(data.listed["allowed"]).tolist():
            held = [instance.numbering.siblings[name].start for name in instance.listed[row].components]
            fitting = np.flatnonzero(self.has[:, held].all(axis=1))
            entries = np.searchsorted(places, fitting[:, None] * len(data.lines) + held)
            shares[entries] = np.minimum(shares[entries], data.listed[row].extra // len(held))
        return np.where(
            product_sizes(data) == 1, per_product(instance, loose), np.add.reduceat(shares, data.products["start"])
        )

    def _fewest_modules(self, needs: Integers) -> int:
        """The modules that one demanding product needs hold none of the components that it lacks, so the two add up."""
        anchors = np.argsort(-needs, kind="stable")[: int(min(_MOST_ANCHORS, _RANK_EFFORT / len(self._overlap) ** 3))]
        counts = [int(needs[anchor]) + self.rank_outside(self.has[anchor]) for anchor in anchors]
        return max(self.rank_outside(np.zeros(self.has.shape[1], dtype=bool)), int(needs.max()), *counts)
