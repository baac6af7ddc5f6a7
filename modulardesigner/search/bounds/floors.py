"""What no partition of a set of components can go below."""

import math
from bisect import bisect_left

import numpy as np

from modulardesigner.search.problem.arrays import Array, unpacked
from modulardesigner.search.problem.instance import Instance, members


class Floors:
    def __init__(self, instance: Instance) -> None:
        tables = instance.tables
        settings, count = tables.settings[0], len(instance.names)
        allowed = tables.catalogue["allowed"] != 0
        catalogue, holds = tables.catalogue[allowed], unpacked(tables.catalogue_masks[allowed], count)
        sizes = holds.sum(axis=1)
        self.invents = not settings["only_listed"] and settings["max_size"] > 1
        self.largest = int(settings["max_size"] if self.invents else sizes.max())
        reduction = settings["reduction"] if self.invents else 0.0

        def least_shares(figure: str, invented: Array) -> Array:
            listed = np.where(holds, np.floor(catalogue[figure] / sizes)[:, None], np.inf).min(axis=0)
            return np.minimum(listed, invented) if self.invents else listed

        # For each component, its share of the extra and of the risk in the module that suits it best.
        self.extras = least_shares("extra", tables.components["joined_extra"])
        self._risks = least_shares("risk", -tables.components["rate"] * (reduction > 0)).tolist()
        self._extras = self.extras.tolist()
        # The most that one module of two or more, and each loose component, takes off the failure rate.
        self.gain = float(max(reduction, -catalogue["risk"][sizes > 1].min(initial=0.0), 0.0))
        self.loose_gains = np.maximum(-catalogue["risk"][:count], 0.0)
        self._loose_gains = self.loose_gains.tolist()
        is_quoted = any(listed.failure_rate is not None for listed in instance.family.modules)
        self._rates = [] if is_quoted else tables.components["rate"].tolist()
        known = set(instance.names)
        self._apart = [
            instance.mask(known.intersection(rule.components))
            for rule in instance.family.rules
            if rule.kind == "keep_apart"
        ]

    def of(self, mask: int, most_modules: float) -> tuple[float, float, int]:
        """The least extra, risk and module count."""
        held = list(members(mask))
        gain = self.gain * min(len(held) // 2, most_modules) + sum(self._loose_gains[each] for each in held)
        if self._rates and (rates := sorted(self._rates[each] for each in held)) and rates[0] < self.gain:
            gain = min(gain, _most_gain(rates, self.gain))
        risk = max(sum(self._risks[each] for each in held), -gain)
        count = max([math.ceil(len(held) / self.largest), *((group & mask).bit_count() for group in self._apart)])
        return sum(self._extras[each] for each in held), risk, count


def _most_gain(rates: list[float], reduction: float) -> float:
    """`rates` rise. A component that could earn the whole reduction still needs a partner, whose rate is wasted."""
    small = bisect_left(rates, reduction)
    large = len(rates) - small
    most = 0.0
    for led in range(min(large, len(rates) // 2) + 1):
        partners = max(led - (large - led), 0)
        most = max(most, led * reduction + min(sum(rates[partners:small]), (small - partners) // 2 * reduction))
    return most


def per_product(instance: Instance, values: Array) -> Array:
    """The sum of the components' values in each product."""
    return np.add.reduceat(values[instance.tables.entries], instance.tables.products["start"])


def joined_modules_needed(instance: Instance, floors: Floors, products: Array) -> Array:
    """How many modules of two or more each product needs at least, to meet its failure limit."""
    needed = np.maximum(-products["max_risk"] - per_product(instance, floors.loose_gains), 0)
    return (-(-needed // floors.gain) if floors.gain else 0 * needed).astype(np.int64)
