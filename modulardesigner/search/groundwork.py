"""The first design: every product meets its limits if it can.

Products do not compete for modules, so whether one can meet its limits has nothing to do with the others. Once that is
settled, the search treats limits as hard, lifts them from the products that miss, and minimises cost alone.
"""

import numpy as np

from modulardesigner.model.control import ShouldStop
from modulardesigner.model.result import Result
from modulardesigner.search.bounds.exhaustion import UndecidedError, is_ruled_out, partition_within_limits
from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.fitter import Fitter, copy_products
from modulardesigner.search.problem.arrays import Array, without_limits
from modulardesigner.search.problem.instance import Instance, members

# Effort for each second of the search's time. It is counted and not timed, so that a run repeats.
_MOVES_PER_SECOND = 300_000
_EXHAUSTIVE_STEPS_PER_SECOND = 6_000
_MOST_SECONDS = 30
_LARGEST_EXHAUSTED = 14
_QUICK_EFFORT, _MOST_EFFORT = 30, 1000


class Groundwork:
    """`missing` maps each product that misses a limit to whether it is proven unable to meet it."""

    def __init__(
        self, instance: Instance, floors: Floors, start: Result | None, seconds: float, should_stop: ShouldStop
    ) -> None:
        self._instance, self._floors, self._should_stop = instance, floors, should_stop
        self._fitter = Fitter(instance.tables, should_stop)
        self.labels = self._fitter.pairs()
        self.missing: dict[int, bool] = {}
        self.is_given = start is not None and self._take_over(start)
        failing = self._fitter.fit(self.labels, np.arange(len(instance.products)), 0)
        self._mend(failing, min(seconds, _MOST_SECONDS))
        self.tables = without_limits(instance.tables, list(self.missing))

    def extreme_design(self, whole: bool) -> Array:
        """Each product as one module, or as loose components, where its limits allow. No search should end worse."""
        fitter = Fitter(self.tables, self._should_stop)
        labels = np.zeros_like(self.labels) if whole else fitter.loose()
        copy_products(self.tables, self.labels, labels, fitter.fit(labels, np.arange(len(self.tables.products)), 0))
        return labels

    def _take_over(self, start: Result) -> bool:
        """Products match by name. Components that are new to a product start loose."""
        instance = self._instance
        earlier = dict(zip((product.name for product in start.products), start.design, strict=True))
        known = set(instance.names)
        masks = {module: instance.mask(module & known) for module in set().union(*earlier.values())}
        matched = [number for number, product in enumerate(instance.products) if product.name in earlier]
        for number in matched:
            whole = instance.masks[number]
            kept = [part for module in earlier[instance.products[number].name] if (part := masks[module] & whole)]
            left = whole - sum(kept)
            instance.write_partition(self.labels, number, kept + [1 << new for new in members(left)])
        return bool(matched)

    def _mend(self, failing: Array, seconds: float) -> None:
        instance, fitter = self._instance, self._fitter
        if not self.is_given:
            failing = self._keep_successes(fitter.loose(), failing, 0)
        self.missing = {product: is_ruled_out(instance, self._floors, product) for product in failing.tolist()}
        failing = np.array([product for product, proven in self.missing.items() if not proven], np.int64)
        failing = self._keep_successes(self.labels.copy(), failing, _QUICK_EFFORT)
        for trial in (fitter.pairs(), fitter.loose()):
            failing = self._keep_successes(trial, failing, effort_for(fitter, failing, seconds / 2))
        if self._floors.invents:
            failing = failing[fitter.sizes[failing] <= _LARGEST_EXHAUSTED]
        for product in failing.tolist():
            self._exhaust(product, int(_EXHAUSTIVE_STEPS_PER_SECOND * max(seconds, 2) / len(failing)))

    def _keep_successes(self, trial: Array, products: Array, effort: int) -> Array:
        failing = self._fitter.fit(trial, products, effort)
        mended = np.setdiff1d(products, failing)
        copy_products(self._instance.tables, trial, self.labels, mended)
        for product in mended.tolist():
            self.missing.pop(product, None)
        return failing

    def _exhaust(self, product: int, steps: int) -> None:
        try:
            masks = partition_within_limits(self._instance, self._floors, product, steps, self._should_stop)
        except UndecidedError:
            return
        if masks is None:
            self.missing[product] = True
        else:
            self._instance.write_partition(self.labels, product, masks)
            del self.missing[product]


def effort_for(fitter: Fitter, products: Array, seconds: float) -> int:
    """Moves for each component of these products."""
    share = _MOVES_PER_SECOND * max(seconds, 0.25) / max(fitter.sizes[products].sum(), 1)
    return int(min(max(share, 3), _MOST_EFFORT))
