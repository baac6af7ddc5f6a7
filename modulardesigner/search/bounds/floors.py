"""What no partition of a set of lines can go below."""

import math
from bisect import bisect_left

import numpy as np

from modulardesigner.search.problem.arrays import BitSet, Floats, Integers, ProblemData, product_sizes
from modulardesigner.search.problem.instance import Instance
from modulardesigner.search.problem.numbering import members


class Floors:
    def __init__(self, instance: Instance) -> None:
        data, numbering = instance.data, instance.numbering
        settings, sources = data.settings[0], data.sources
        listed = [(module, data.listed[row]) for row, module in enumerate(instance.listed) if data.listed[row].allowed]
        self.invents = not settings.only_listed and settings.max_size > 1
        # The most components in one module.
        self.largest = int(settings.max_size if self.invents else max((len(m.contents) for m, _ in listed), default=1))
        # A listed module vouches for its contents from any sources, which are then priced as if it were not listed.
        self.computes = computes = self.invents or bool(listed and settings.has_variants)
        reduction = settings.reduction if computes else 0.0

        def least(loose: Floats, joined: Floats) -> Floats:
            return np.minimum.reduceat(np.minimum(loose, joined) if computes else loose, data.lines["sources_from"])

        # For each line, its share of the extra and of the risk in the module that suits it best.
        self.extras = least(sources["loose_extra"], sources["joined_extra"])
        self.risks = least(sources["loose_risk"], sources["joined_risk"] - sources["rate"] * (reduction > 0))
        counts = np.array([line.pieces for line in numbering.lines], float)
        smallest = np.ones(len(counts))
        for module, figures in listed:
            pieces = sum(count for _, count in module.contents)
            for name, count in module.contents:
                own = numbering.siblings[name]
                self.extras[own] = np.minimum(self.extras[own], np.floor(figures.extra * counts[own] / pieces))
                self.risks[own] = np.minimum(self.risks[own], np.floor(figures.risk * counts[own] / pieces))
                smallest[own] = np.minimum(smallest[own], count)
        # For each line, the most fittings of modules of two or more that it can be part of.
        self.fittings = np.ceil(counts / smallest).astype(np.int64)
        # The most that one such fitting, and each loose line, takes off the failure rate.
        self.gain = float(max(reduction, *(-figures.risk for _, figures in listed), 0.0))
        self.loose_gains = np.maximum(-np.minimum.reduceat(sources["loose_risk"], data.lines["sources_from"]), 0.0)
        # For each product.
        gains = self.gain * (per_product(data, self.fittings) // 2) + per_product(data, self.loose_gains)
        self.least_risks = np.maximum(per_product(data, self.risks), -gains)

        self._lines = list(
            zip(
                self.extras.tolist(),
                self.risks.tolist(),
                self.loose_gains.tolist(),
                self.fittings.tolist(),
                strict=True,
            )
        )
        self._components = data.lines["siblings_from"].tolist()
        is_quoted = any(each.failure_rate is not None for each in instance.family.modules)
        # Whether each group is one module, fitted once.
        self.is_plain = not (settings.has_counts or settings.has_variants)
        self._rates = sources["rate"].tolist() if self.is_plain and not is_quoted else []
        self._apart = [numbering.mask(rule.components) for rule in instance.family.rules if rule.kind == "keep_apart"]

    def of(self, mask: int, most_modules: float) -> tuple[float, float, int]:
        """The least extra, risk and module count."""
        if not mask:
            return 0.0, 0.0, 0
        held = list(members(mask))
        extra, risk, loose_gain, fittings = map(sum, zip(*map(self._lines.__getitem__, held), strict=True))
        gain = self.gain * min(fittings // 2, most_modules if self.is_plain else math.inf) + loose_gain
        if self._rates and (rates := sorted(self._rates[line] for line in held))[0] < self.gain:
            gain = min(gain, _most_gain(rates, self.gain))
        count = max([math.ceil(self._size(mask) / self.largest), *(self._size(group & mask) for group in self._apart)])
        return extra, max(risk, -gain), count

    def fittings_needed(self, data: ProblemData) -> Integers:
        """How often each product must fit a module of two or more at least, to meet its failure limit."""
        needed = np.maximum(-data.products["max_risk"] - per_product(data, self.loose_gains), 0)
        return (-(-needed // self.gain) if self.gain else 0 * needed).astype(np.int64)

    def _size(self, mask: int) -> int:
        """The number of different components."""
        return mask.bit_count() if self.is_plain else len({self._components[line] for line in members(mask)})


def _most_gain(rates: list[float], reduction: float) -> float:
    """`rates` rise. A component that could earn the whole reduction still needs a partner, whose rate is wasted."""
    small = bisect_left(rates, reduction)
    large = len(rates) - small
    most = 0.0
    for led in range(min(large, len(rates) // 2) + 1):
        partners = max(led - (large - led), 0)
        most = max(most, led * reduction + min(sum(rates[partners:small]), (small - partners) // 2 * reduction))
    return most


def per_product(data: ProblemData, values: Floats | Integers) -> Floats:
    """The sum of the lines' values in each product."""
    return np.add.reduceat(values[data.entries], data.products["start"], dtype=float)


def entry_products(data: ProblemData) -> Integers:
    return np.arange(len(data.products)).repeat(product_sizes(data))


def entry_places(data: ProblemData, products: Integers, lines: Integers) -> Integers:
    """Where these lines of these products stand in `data.entries`."""
    width = len(data.lines)
    return np.searchsorted(entry_products(data) * width + data.entries, products * width + lines)


def as_mask(members: BitSet) -> int:
    return int.from_bytes(members.tobytes(), "little")
