"""A quick lower bound for a family of any size: the fewest modules that can build it, and its least production cost."""

import numpy as np

from modulardesigner.search.bounds.floors import Floors, joined_modules_needed, per_product
from modulardesigner.search.overlap import overlaps, rank
from modulardesigner.search.problem.arrays import Array, unpacked
from modulardesigner.search.problem.instance import Instance, members

# Ranks are cubic in the number of components.
_RANK_EFFORT = 2e8
_MOST_ANCHORS = 12


class Counting:
    """`products` are those of the instance's tables, with the limits that every design under comparison meets."""

    def __init__(self, instance: Instance, floors: Floors, products: Array) -> None:
        self._instance = instance
        tables = instance.tables
        self.has = unpacked(tables.product_masks, len(instance.names))
        self.overlap = overlaps(tables)
        sizes = products["end"] - products["start"]
        loose = per_product(instance, tables.catalogue["extra"])
        # Each product's least production cost.
        self.least_costs = products["weight"] * np.where(sizes == 1, loose, self._least_extras(floors))
        needs = np.maximum(joined_modules_needed(instance, floors, products), -(-sizes // floors.largest))
        self.fewest_modules = self._fewest_modules(needs)
        self.bound = float(self.least_costs.sum() + self.least_fees(self.fewest_modules))

    def rank_outside(self, components: Array) -> int:
        """At least this many modules hold a component other than these, since products are sums of modules."""
        return rank(self.overlap[np.ix_(~components, ~components)])

    def least_fees(self, modules: int) -> float:
        catalogue, usual = self._instance.tables.catalogue, self._instance.tables.settings["fee"][0]
        fees = np.concatenate([catalogue["fee"][catalogue["allowed"] != 0], np.full(modules, usual)])
        return float(np.sort(fees)[:modules].sum())

    def _least_extras(self, floors: Floors) -> Array:
        """Each component at its best share, among the modules that fit the product: a quote helps no other."""
        instance, tables = self._instance, self._instance.tables
        shares = tables.catalogue["extra"][tables.entries]
        if floors.invents:
            shares = np.minimum(shares, tables.components["joined_extra"][tables.entries])
        places = np.flatnonzero(self.has)
        for mask in instance.listed_masks:
            held, offer = list(members(mask)), instance.offer(mask)
            fitting = np.flatnonzero(self.has[:, held].all(axis=1))
            entries = np.searchsorted(places, fitting[:, None] * len(instance.names) + held)
            shares[entries] = np.minimum(shares[entries], offer.extra // len(held) if offer else np.inf)
        return np.add.reduceat(shares, tables.products["start"])

    def _fewest_modules(self, needs: Array) -> int:
        """The modules that one demanding product needs hold none of the components that it lacks, so the two add up."""
        anchors = np.argsort(-needs, kind="stable")[: int(min(_MOST_ANCHORS, _RANK_EFFORT / len(self.overlap) ** 3))]
        counts = [int(needs[anchor]) + self.rank_outside(self.has[anchor]) for anchor in anchors]
        return max(self.rank_outside(np.zeros(len(self.overlap), dtype=bool)), int(needs.max()), *counts)
