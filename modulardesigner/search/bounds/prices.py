"""A strong lower bound for families of small products: a Lagrangian relaxation by product.

Share each module's fee among the products that could use it, and let each product build itself as cheaply as it can
at those prices. No design costs less than the sum, however the fees are shared. The shares are then moved toward the
products that want a module most. Choices are softened at first, so that every price learns something at every step.
"""

import time
from collections.abc import Iterator

import numpy as np

from modulardesigner.model.control import ShouldStop
from modulardesigner.search.bounds.counting import Counting
from modulardesigner.search.bounds.floors import Floors, fittings_needed, per_product
from modulardesigner.search.kernels import relaxation
from modulardesigner.search.problem.arrays import Integers, ProblemData
from modulardesigner.search.problem.instance import Instance

# A product of n components takes 3^n / 2 steps in each pass.
_LARGEST_PRODUCT = 15
_MOST_COLUMNS = 3_000_000
_STEPS_PER_SECOND = 1e8
_FEWEST_PASSES, _MOST_PASSES = 60, 500
_PASSES_PER_BOUND = 10
_FIRST_SOFTNESS, _LAST_SOFTNESS = 0.03, 0.001
_STEP, _MOMENTUM = 0.3, 0.8


class PriceBound:
    def __init__(
        self, instance: Instance, floors: Floors, counting: Counting, data: ProblemData, seconds: float
    ) -> None:
        self._instance, self._floors, self._counting, self._data = instance, floors, counting, data
        self._seconds = seconds
        sizes = data.products["end"] - data.products["start"]
        smallest = np.argsort(sizes, kind="stable")[: (sizes <= _LARGEST_PRODUCT).sum()]
        steps = (3.0 ** sizes[smallest] / 2 + 300).cumsum()
        columns = (2 ** sizes[smallest]).cumsum()
        # Leaving products out only weakens the bound.
        self._products = smallest[(steps * _FEWEST_PASSES <= seconds * _STEPS_PER_SECOND) & (columns <= _MOST_COLUMNS)]
        settings = data.settings[0]
        is_plain = not (settings.has_counts or settings.has_variants or data.products["risk_weight"].any())
        self.pays = is_plain and 2 * len(self._products) >= len(sizes)

    def bounds(self, should_stop: ShouldStop) -> Iterator[float]:
        started = time.perf_counter()
        market = relaxation.new_market(self._data, self._products, self._levels())
        keys = np.random.default_rng(0).integers(1, 2**63, len(self._data.lines))

        def buyers() -> Iterator[int]:
            return (buyer for buyer in range(len(self._products)) if not should_stop())

        for buyer in buyers():
            relaxation.describe(self._data, market, self._floors.extras, keys, buyer)
        columns, starts = _by_module(market)
        sharers = np.diff(starts)
        market.prices[columns] = market.fees[columns] / np.repeat(sharers, sharers)
        beyond, scale = self._cost_beyond_market(), market.fees.max()
        for done in range(_MOST_PASSES + 1):
            progress = min(max(done / _MOST_PASSES, (time.perf_counter() - started) / self._seconds), 1)
            if done % _PASSES_PER_BOUND == 0 or progress == 1:
                bound = beyond + sum(relaxation.cheapest(market, buyer) for buyer in buyers())
                if should_stop():
                    return
                yield bound
            if progress == 1 or scale == 0:
                return
            softness = scale * _FIRST_SOFTNESS * (_LAST_SOFTNESS / _FIRST_SOFTNESS) ** progress
            for buyer in buyers():
                relaxation.demand(market, buyer, softness)
            if should_stop():
                return
            relaxation.reprice(market, columns, starts, _STEP, _MOMENTUM)

    def _levels(self) -> Integers:
        """How far each product's modules must be counted to tell whether it meets its limits."""
        products = self._data.products
        levels = fittings_needed(self._instance, self._floors, products) + 1.0
        harmful = (self._data.settings[0].reduction < 0) & np.isfinite(products["max_risk"])
        levels[harmful | np.isfinite(products["max_count"])] = np.inf
        return np.minimum(levels, (products["end"] - products["start"]) // 2 + 1)[self._products].astype(np.int64)

    def _cost_beyond_market(self) -> float:
        counting = self._counting
        least = counting.least_costs.copy()
        shares = self._data.products["extra_weight"] * per_product(self._instance, self._floors.extras)
        least[self._products] = shares[self._products]
        return float(least.sum() + counting.least_fees(counting.rank_outside(counting.has[self._products].any(axis=0))))


def _by_module(market: relaxation.Market) -> tuple[Integers, Integers]:
    """The allowed columns, ordered by module, and where each module starts."""
    allowed = np.flatnonzero(np.isfinite(market.costs) & (market.keys != 0))
    columns = allowed[np.argsort(market.keys[allowed])]
    return columns, np.flatnonzero(np.diff(market.keys[columns], prepend=0, append=0))
