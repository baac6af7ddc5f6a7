"""A quick lower bound for a family of any size: the fewest modules that can build it, and its least production cost."""

from collections.abc import Iterable
from functools import reduce
from operator import xor

import numpy as np

from modulardesigner.search import tuning
from modulardesigner.search.bounds.floors import Floors, as_mask, entry_products, per_product
from modulardesigner.search.problem.arrays import (
    Floats,
    Integers,
    ProblemData,
    ProductData,
    Records,
    product_sizes,
    unpacked,
)
from modulardesigner.search.problem.instance import Instance


class Counting:
    """`products` are those of the instance's data, with the limits that every design under comparison meets."""

    def __init__(self, instance: Instance, floors: Floors, products: Records[ProductData]) -> None:
        data = instance.data._replace(products=products)
        self._instance, self._floors, self._data = instance, floors, data
        self._effort = float(tuning.RANK_EFFORT)
        self._spans = list(instance.numbering.siblings.values())
        self._holders = list(map(as_mask, data.line_products))
        self._parities = list(map(self._parity, self._spans))
        # For each component, the fewest modules that hold it or one before it: products are sums of modules.
        self.ranks = np.array(self._ranks(self._parities))
        self.fewest_modules = self._fewest_modules()
        # For each product.
        self.least_costs = self._least_costs()
        self.bound = float(self.least_costs.sum() + self._least_fees(self.fewest_modules) + self._least_charges())

    def _parity(self, lines: range) -> int:
        """The products that hold an odd count of this component, in the largest unit that is a power of two."""
        pieces = self._data.lines["pieces"][lines.start : lines.stop].tolist()
        unit = min(count & -count for count in pieces)
        return reduce(xor, (self._holders[line] for line, count in zip(lines, pieces, strict=True) if count & unit))

    def _ranks(self, parities: Iterable[int]) -> list[int]:
        """Of the first one, the first two, and so on. A rank modulo 2 is exact, and never above the true one."""
        pivots: dict[int, int] = {}
        ranks = []
        for parity in parities:
            while (pivot := pivots.get(parity.bit_length())) and self._effort > 0:
                parity ^= pivot
                self._effort -= 1 + len(self._data.products) / tuning.PRODUCTS_PER_RANK_STEP
            if parity:
                pivots.setdefault(parity.bit_length(), parity)
            ranks.append(len(pivots))
        return ranks

    def _fewest_modules(self) -> int:
        """The modules that one demanding product needs hold none of the components that it lacks, so the two add up."""
        needs, fewest = self._floors.fittings_needed(self._data), int(self.ranks[-1])
        if not self._floors.is_plain:
            return max(fewest, 1)
        needs = np.maximum(needs, -(-product_sizes(self._data) // self._floors.largest))
        for product in np.argsort(-needs, kind="stable")[: tuning.DEMANDING_PRODUCTS].tolist():
            lacking = (parity for parity in self._parities if not parity >> product & 1)
            fewest = max(fewest, int(needs[product]) + max(self._ranks(lacking), default=0))
        return fewest

    def _least_fees(self, modules: int) -> float:
        data = self._data
        _, different = np.unique(loose_keys(data), return_index=True)
        fees = [
            data.sources["loose_fee"][different],
            data.listed["fee"][data.listed["allowed"] != 0],
            np.full(modules, data.settings[0].fee),
        ]
        return float(np.sort(np.concatenate(fees))[:modules].sum())

    def _least_charges(self) -> float:
        """Those of the one component whose cheapest source is dearest, unless a bought module could do without it."""
        data, instance = self._data, self._instance
        charges = np.append(data.charges, 0)
        own = charges[data.sources["offer_charge"]] + charges[data.sources["supplier_charge"]]
        least = np.minimum.reduceat(own, data.lines["sources_from"])
        for name in {name for module in instance.listed if module.supplier for name in module.components}:
            least[instance.numbering.siblings[name]] = 0
        return float(least.max())

    def _least_costs(self) -> Floats:
        """Each line at its best share of a module's cost. A listed module helps only the products that it fits."""
        floors, products = self._floors, self._data.products
        # Failures cost the same in every product, as a share of its weight.
        heaviest = products[np.argmax(products["extra_weight"])]
        risk_price = heaviest.risk_weight / (heaviest.extra_weight or 1)
        together = products["extra_weight"] * self._least_sums(risk_price)
        if risk_price == 0:
            return together
        risks = np.maximum(floors.least_risks, products["least_risk"])
        return np.maximum(together, products["extra_weight"] * self._least_sums(0) + products["risk_weight"] * risks)

    def _least_sums(self, risk_price: float) -> Floats:
        """For each product, the least of its extra plus its risk at this price."""
        data, floors, sources = self._data, self._floors, self._data.sources
        settings, lines = data.settings[0], source_lines(data)
        loose = sources["loose_extra"] + risk_price * sources["loose_risk"]
        # A fitting that costs money is shared by as many lines as can be; one that saves money, by as few.
        fitting = settings.fitting_extra - risk_price * settings.reduction
        siblings = data.lines["siblings_to"] - data.lines["siblings_from"]
        share = fitting / (floors.largest * siblings) if fitting > 0 else fitting * floors.fittings / 2
        joined = sources["joined_extra"] + risk_price * sources["joined_risk"] + share[lines]
        loose, joined = (np.minimum.reduceat(each, data.lines["sources_from"]) for each in (loose, joined))
        shares = (np.minimum(loose, joined) if floors.computes else loose)[data.entries]
        self._lower_to_quotes(shares, data.listed["extra"] + risk_price * data.listed["risk"])
        sums = np.add.reduceat(shares, data.products["start"])
        return np.where(product_sizes(data) == 1, per_product(data, loose), sums)

    def _lower_to_quotes(self, shares: Floats, quotes: Floats) -> None:
        data, numbering = self._data, self._instance.numbering
        allowed = np.flatnonzero(data.listed["allowed"]).tolist()
        places = entry_products(data) * len(data.lines) + data.entries
        for row in allowed:
            module = self._instance.listed[row]
            spans = [numbering.siblings[name] for name in module.components]
            fits = np.bitwise_and.reduce([np.bitwise_or.reduce(data.line_products[span]) for span in spans])
            for line in (line for span in spans for line in span):
                holders = np.flatnonzero(unpacked((fits & data.line_products[line])[None], len(data.products)))
                entries = np.searchsorted(places, holders * len(data.lines) + line)
                share = quotes[row] * numbering.lines[line].pieces / sum(count for _, count in module.contents)
                shares[entries] = np.minimum(shares[entries], share)


def source_lines(data: ProblemData) -> Integers:
    """The line of each row of `data.sources`."""
    return np.arange(len(data.lines)).repeat(data.lines["source_count"])


def loose_keys(data: ProblemData) -> Integers:
    """For each row of `data.sources`, the key of that component as a loose part."""
    return data.lines["component_key"][source_lines(data)] + data.sources["key"]
