"""One copy of the compiled annealer's state."""

import numpy as np

from modulardesigner.search.board import Found
from modulardesigner.search.compiled import annealing
from modulardesigner.search.compiled.pool import new_pool
from modulardesigner.search.options import SearchError
from modulardesigner.search.tables import Array, Tables


class Walker:
    def __init__(self, tables: Tables, rng: Array, finder: int) -> None:
        self._tables, self._finder = tables, finder
        self._pool = new_pool(tables, rng)
        self._best = annealing.new_snapshot(self._pool)
        self._status = self._pool.status[0]

    @property
    def now(self) -> tuple[float, int]:
        """The cost and module count of the current design."""
        return float(self._status["cost"]), int(self._status["used"])

    @property
    def best_cost(self) -> float:
        return float(self._status["best_cost"])

    def load(self, labels: Array) -> None:
        if not annealing.load(self._tables, self._pool, self._best, labels):
            raise SearchError("The limits of this family call for more different modules than the search can hold.")

    def walk(self, moves: int, temperature: float, pull: float) -> None:
        annealing.anneal(self._tables, self._pool, self._best, moves, temperature, pull)

    def best(self) -> Found:
        """The best design since the last `load`."""
        labels, count = np.zeros(len(self._tables.entries), np.int32), int(self._status["best_used"])
        annealing.save(self._tables, self._best, count, labels)
        return Found(self.best_cost, self._finder, count, labels)
