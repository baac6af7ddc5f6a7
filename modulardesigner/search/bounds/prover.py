"""Raises the bound on the board, by whichever means pay for this family."""

from contextlib import suppress
from typing import Any

import numpy as np

from modulardesigner.model.control import ShouldStop
from modulardesigner.search.anneal.walker import Walker
from modulardesigner.search.bounds.counting import Counting
from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.bounds.integer import PROOF_ONLY, Bound, column_count, solve_programme
from modulardesigner.search.bounds.prices import PriceBound
from modulardesigner.search.fitter import Fitter
from modulardesigner.search.kernels import chance
from modulardesigner.search.options import SearchError
from modulardesigner.search.problem.arrays import Tables
from modulardesigner.search.problem.instance import Instance
from modulardesigner.search.run.child import Child
from modulardesigner.search.run.incumbent import Board

# The integer programme is worth a core only while it is small for the time that there is.
_COLUMNS_PER_SECOND, _ALWAYS_WORTH, _NEVER_WORTH = 200, 6_000, 60_000
_FINDER = 1000


class Prover:
    """`tables` hold the limits that the search meets, and `sure` those that every design as good must meet."""

    def __init__(self, instance: Instance, floors: Floors, tables: Tables, sure: Tables) -> None:
        self._instance, self._floors, self._tables, self._sure = instance, floors, tables, sure
        self.counting = Counting(instance, floors, sure.products)

    def pays(self, seconds: float) -> bool:
        return self._prices(seconds).pays or self._programme_pays(seconds)

    def run(self, board: Board, seconds: float, should_stop: ShouldStop) -> None:
        prices = self._prices(seconds)
        for bound in prices.bounds(should_stop) if prices.pays else ():
            board.raise_bound(bound)
        if self._programme_pays(seconds):
            # The annealer's design and the bound so far stand, whatever becomes of the child process.
            with suppress(SearchError):
                self.run_programme(board, should_stop, PROOF_ONLY)

    def run_programme(self, board: Board, should_stop: ShouldStop, options: dict[str, Any] | None = None) -> None:
        if should_stop():
            return
        products, labels = self._tables.products, board.best.labels
        walker, fitter = Walker(self._tables, chance.new_state(0), _FINDER), Fitter(self._tables, should_stop)
        with Child(
            solve_programme, self._instance.family, products, labels, self.counting.fewest_modules, options or {}
        ) as child:
            for message in child.messages(should_stop):
                if isinstance(message, Bound):
                    if self._sure is self._tables:
                        board.raise_bound(message.value)
                # HiGHS's tolerances can let a design through that misses a limit by a hair.
                elif len(fitter.fit(message.labels, np.arange(len(products)), 0)) == 0:
                    board.post(walker.priced(message.labels))

    def _prices(self, seconds: float) -> PriceBound:
        return PriceBound(self._instance, self._floors, self.counting, self._sure, 0.8 * seconds)

    def _programme_pays(self, seconds: float) -> bool:
        affordable = min(max(_COLUMNS_PER_SECOND * seconds, _ALWAYS_WORTH), _NEVER_WORTH)
        return self._sure is self._tables and column_count(self._instance, self._floors) <= affordable
