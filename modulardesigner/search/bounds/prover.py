"""Raises the bound on the incumbent, by whichever means pay for this family."""

import math
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from modulardesigner.model.control import ShouldStop, StoppedError
from modulardesigner.model.stopping import until_stopped
from modulardesigner.search import tuning
from modulardesigner.search.anneal.pool_annealer import PoolAnnealer
from modulardesigner.search.anneal.repair import Repair
from modulardesigner.search.bounds.candidates import MOST_COLUMNS, Candidates
from modulardesigner.search.bounds.counting import Counting
from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.bounds.highs import PROOF_ONLY, Bound
from modulardesigner.search.bounds.integer import IntegerProgramme
from modulardesigner.search.bounds.merging import merge_equal_products
from modulardesigner.search.bounds.relaxation import Relaxation
from modulardesigner.search.options import SearchError
from modulardesigner.search.problem.arrays import ProblemData, without_limits
from modulardesigner.search.problem.instance import Instance
from modulardesigner.search.run.incumbent import Incumbent
from modulardesigner.search.run.monitor import Monitor

_FINDER = 1000


class Prover:
    """`data` holds the limits that the search meets. If they are settled, every design as good must meet them too."""

    def __init__(
        self, instance: Instance, floors: Floors, data: ProblemData, are_settled: bool, incumbent: Incumbent
    ) -> None:
        self._instance, self._floors, self._data, self._incumbent = instance, floors, data, incumbent
        counted = range(len(instance.masks)) if data.settings[0].limits_count and data.settings[0].has_counts else ()
        overcounted = list(filter(instance.is_overcounted, counted))
        self._programme_proves = are_settled and not overcounted
        self._sure = (
            without_limits(data, overcounted, ["max_count"]) if are_settled else without_limits(data, slice(None))
        )
        self._counting = Counting(instance, floors, self._sure.products)
        incumbent.raise_bound(self._counting.bound)

    def run(self, monitor: Monitor, seconds: float, anneal_first: Callable[[], None], should_stop: ShouldStop) -> None:
        """Beside a search that is planned to take so many seconds. Where no proof is in reach, designs come first."""

        def after(share: float) -> ShouldStop:
            deadline = monitor.seconds + share * seconds
            return lambda: should_stop() or monitor.seconds > deadline

        def affordable(per_second: float) -> int:
            return int(min(max(per_second * seconds, tuning.COLUMNS_ALWAYS_AFFORDABLE), MOST_COLUMNS))

        # The annealer's design and the bound so far stand, whatever becomes of the child process.
        with suppress(SearchError, StoppedError):
            started, is_over, most = monitor.seconds, after(1), affordable(tuning.COLUMNS_LISTED_PER_SECOND)
            programme = self._programme(most, is_over) if self._programme_proves else None
            is_short = programme and programme.size <= tuning.FEW_COLUMNS_PER_ENTRY * len(self._data.entries)
            if self._data.settings[0].fee > 0 and seconds >= tuning.LEAST_SECONDS_FOR_RELAXATION and not is_short:
                if not programme:
                    anneal_first()
                relaxation = Relaxation(self._instance, self._floors, self._counting, self._sure)
                for bound in relaxation.bounds(after(tuning.RELAXATION_SHARE)):
                    self._incumbent.raise_bound(bound)
            if programme:
                time.sleep(max(started + tuning.SECONDS_BEFORE_PROOF - monitor.seconds, 0))
                self._narrow(programme, after(tuning.NARROWING_SHARE))
                if programme.size <= affordable(tuning.COLUMNS_SOLVED_PER_SECOND):
                    self._solve(programme, PROOF_ONLY, is_over)

    def run_exact(self, should_stop: ShouldStop) -> None:
        with suppress(StoppedError):
            if programme := self._programme(MOST_COLUMNS, should_stop):
                self._narrow(programme, should_stop)
                self._solve(programme, {}, should_stop)

    def _programme(self, most: int, should_stop: ShouldStop) -> IntegerProgramme | None:
        """None if it would have more columns than that."""
        instance, floors = self._instance, self._floors
        merged = merge_equal_products(self._data, instance.masks)
        groups = Candidates(instance, floors).of_products(until_stopped(merged.products.tolist(), should_stop), most)
        return IntegerProgramme(instance, floors, merged, groups, self._counting.fewest_modules) if groups else None

    def _narrow(self, programme: IntegerProgramme, should_stop: ShouldStop) -> None:
        for bound in programme.narrow(self._incumbent, should_stop):
            self._note(bound)

    def _solve(self, programme: IntegerProgramme, options: dict[str, Any], should_stop: ShouldStop) -> None:
        if should_stop():
            return
        annealer, repair = PoolAnnealer(self._data, _FINDER), Repair(self._data, should_stop)
        last_is_valid = True
        for message in programme.solve(options, should_stop):
            if isinstance(message, Bound):
                best = self._incumbent.best.cost
                is_proof = message.is_optimum and last_is_valid and math.isclose(message.value, best, rel_tol=1e-6)
                self._note(best if is_proof else message.value)
            # HiGHS's tolerances can let a design through that misses a limit by a hair.
            elif last_is_valid := len(repair.run(message, repair.everything, 0)) == 0:
                self._incumbent.post(annealer.priced(message))

    def _note(self, bound: float) -> None:
        if self._programme_proves:
            self._incumbent.raise_bound(bound)
