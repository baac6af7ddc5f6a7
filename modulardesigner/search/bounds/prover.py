"""Raises the bound on the incumbent, by whichever means pay for this family."""

from contextlib import suppress
from typing import Any

from modulardesigner.model.control import ShouldStop
from modulardesigner.search.anneal.pool_annealer import PoolAnnealer
from modulardesigner.search.anneal.repair import Repair
from modulardesigner.search.bounds.counting import Counting
from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.bounds.integer import PROOF_ONLY, Bound, column_count, solve_programme
from modulardesigner.search.bounds.prices import PriceBound
from modulardesigner.search.options import SearchError
from modulardesigner.search.problem.arrays import ProblemData, without_limits
from modulardesigner.search.problem.instance import Instance
from modulardesigner.search.run.child import Child
from modulardesigner.search.run.incumbent import Incumbent

# The integer programme is worth a core only while it is small for the time that there is.
_COLUMNS_PER_SECOND, _ALWAYS_WORTH, _NEVER_WORTH = 200, 6_000, 60_000
_FINDER = 1000


class Prover:
    """`data` holds the limits that the search meets. If they are settled, every design as good must meet them too."""

    def __init__(self, instance: Instance, floors: Floors, data: ProblemData, are_settled: bool) -> None:
        self._instance, self._floors, self._data = instance, floors, data
        counted = range(len(instance.masks)) if data.settings[0].limits_count and data.settings[0].has_counts else ()
        overcounted = list(filter(instance.is_overcounted, counted))
        self._programme_proves = are_settled and not overcounted
        self._sure = (
            without_limits(data, overcounted, ["max_count"]) if are_settled else without_limits(data, slice(None))
        )
        self.counting = Counting(instance, floors, self._sure.products)
        self.quick_bound = self.counting.bound

    def pays(self, seconds: float) -> bool:
        return self._prices(seconds).pays or self._programme_pays(seconds)

    def run(self, incumbent: Incumbent, seconds: float, should_stop: ShouldStop) -> None:
        prices = self._prices(seconds)
        for bound in prices.bounds(should_stop) if prices.pays else ():
            incumbent.raise_bound(bound)
        if self._programme_pays(seconds):
            # The annealer's design and the bound so far stand, whatever becomes of the child process.
            with suppress(SearchError):
                self.run_programme(incumbent, should_stop, PROOF_ONLY)

    def run_programme(
        self, incumbent: Incumbent, should_stop: ShouldStop, options: dict[str, Any] | None = None
    ) -> None:
        if should_stop():
            return
        products, start = self._data.products, incumbent.best.solution
        annealer, repair = PoolAnnealer(self._data, _FINDER), Repair(self._data, should_stop)
        with Child(
            solve_programme, self._instance.family, products, start, self.counting.fewest_modules, options or {}
        ) as child:
            for message in child.messages(should_stop):
                if isinstance(message, Bound):
                    if self._programme_proves:
                        incumbent.raise_bound(message.value)
                # HiGHS's tolerances can let a design through that misses a limit by a hair.
                elif len(repair.run(message, repair.everything, 0)) == 0:
                    incumbent.post(annealer.priced(message))

    def _prices(self, seconds: float) -> PriceBound:
        return PriceBound(self._instance, self._floors, self.counting, self._sure, 0.8 * seconds)

    def _programme_pays(self, seconds: float) -> bool:
        affordable = min(max(_COLUMNS_PER_SECOND * seconds, _ALWAYS_WORTH), _NEVER_WORTH)
        return self._programme_proves and column_count(self._instance, self._floors) <= affordable
