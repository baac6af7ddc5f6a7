"""Makes single products meet their limits."""

import numpy as np

from modulardesigner.model.control import ShouldStop
from modulardesigner.search import tuning
from modulardesigner.search.kernels import repair
from modulardesigner.search.problem.arrays import LIMITS, Integers, ProblemData, Solution, new_solution, product_sizes

_MOVES_BETWEEN_CHECKS = 50_000


class Repair:
    """After `run`, `reached` holds the extra, risk and module count of the products that it was given."""

    def __init__(self, data: ProblemData, should_stop: ShouldStop, seed: int = 0) -> None:
        self._data, self._should_stop = data, should_stop
        self._bench = repair.new_workbench(data, seed)
        self.sizes = product_sizes(data)
        self.everything = np.arange(len(self.sizes))
        self.reached = np.zeros((len(self.sizes), len(LIMITS)))

    def loose(self) -> Solution:
        return new_solution(self._data, self._places())

    def pairs(self) -> Solution:
        """As many modules of two or more as each product may have: the best for every limit, in the usual case."""
        counts = np.clip(self.sizes // 2, 1, self._data.products["max_count"]).astype(np.int64)
        return new_solution(self._data, self._places() * counts.repeat(self.sizes) // self.sizes.repeat(self.sizes))

    def run(self, solution: Solution, products: Integers, effort: int, goal: int = repair.MEET_LIMITS) -> Integers:
        """Improve the solution in place, with `effort` moves a line. Returns the products that still miss."""
        moves = int(self.sizes[products].sum()) * effort
        for batch in np.array_split(products, min(moves // _MOVES_BETWEEN_CHECKS, len(products)) + 1):
            repair.repair(
                self._data, self._bench, solution, batch, 0 if self._should_stop() else effort, goal, self.reached
            )
        limits = np.stack([self._data.products[limit][products] for limit in LIMITS], axis=1)
        return products[(self.reached[products] > limits).any(axis=1)]

    def run_sharing(self, solution: Solution, effort: int) -> Integers:
        """As `run` for every product, preferring the modules that others have, and else with any."""
        self._bench.known[:] = 0
        failing = self.run(solution, self.everything, 0)
        # The loosest come first: the modules that they gain are a start for the tighter ones.
        failing = self.run(solution, failing[::-1].copy(), effort, repair.SHARE_MODULES)
        return self.run(solution, failing, effort)

    def effort_for(self, products: Integers, seconds: float) -> int:
        """Moves for each line of these products."""
        share = tuning.REPAIR_MOVES_PER_SECOND * max(seconds, 0.25) / max(self.sizes[products].sum(), 1)
        return int(min(max(share, tuning.LEAST_REPAIR_EFFORT), tuning.MOST_REPAIR_EFFORT))

    def _places(self) -> Integers:
        return np.arange(len(self._data.entries)) - self._data.products["start"].repeat(self.sizes)
