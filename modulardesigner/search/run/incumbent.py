"""What the workers of one search share: the best design so far, and the best bound."""

import threading
from typing import NamedTuple

from modulardesigner.search.problem.arrays import Solution


class PricedSolution(NamedTuple):
    """`cost` is counted above the instance's base cost. Of equal designs, the lower `finder` wins, so runs repeat."""

    cost: float
    finder: int
    module_count: int
    solution: Solution


class Incumbent:
    def __init__(self, first: PricedSolution, bound: float, tolerance: float) -> None:
        self.best, self.bound = first, bound
        self._tolerance = tolerance
        self._lock = threading.Lock()

    def copy(self) -> "Incumbent":
        return Incumbent(self.best, self.bound, self._tolerance)

    def post(self, found: PricedSolution) -> None:
        with self._lock:
            wins_tie = found.finder < self.best.finder and not self.is_gain(self.best.cost, found.cost)
            if wins_tie or self.is_gain(found.cost, self.best.cost):
                self.best = found

    def raise_bound(self, bound: float) -> None:
        with self._lock:
            self.bound = max(self.bound, float(bound))

    def is_gain(self, cost: float, over: float) -> bool:
        """Whether the cost is lower by more than rounding."""
        return cost < over - self._tolerance

    @property
    def is_proven(self) -> bool:
        return not self.is_gain(self.bound, self.best.cost)
