"""One copy of the compiled annealer's state."""

import numpy as np

from modulardesigner.search.kernels import annealing
from modulardesigner.search.kernels.pool import new_pool
from modulardesigner.search.problem.arrays import Array, Tables
from modulardesigner.search.run.incumbent import Found


class Walker:
    def __init__(self, tables: Tables, rng: Array, finder: int) -> None:
        self._tables, self._rng, self._finder = tables, rng, finder
        self._make_room(1)

    @property
    def now(self) -> tuple[float, int]:
        """The cost and module count of the current design."""
        return float(self._status["cost"]), int(self._status["used"])

    @property
    def best_cost(self) -> float:
        return float(self._status["best_cost"])

    def load(self, labels: Array) -> None:
        while not annealing.load(self._tables, self._pool, self._best, labels):
            if len(self._pool.order) > len(self._tables.entries) // 2 + len(self._tables.catalogue):
                raise ValueError("The design uses a module that is not allowed.")
            self._make_room(2 * self._roominess)

    def priced(self, labels: Array) -> Found:
        self.load(labels)
        return Found(self.best_cost, self._finder, self.now[1], labels)

    def walk(self, moves: int, temperature: float, pull: float) -> None:
        annealing.anneal(self._tables, self._pool, self._best, moves, temperature, pull)

    def best(self) -> Found:
        """The best design since the last `load`."""
        labels, count = np.zeros(len(self._tables.entries), np.int32), int(self._status["best_used"])
        annealing.save(self._tables, self._best, count, labels)
        return Found(self.best_cost, self._finder, count, labels)

    def _make_room(self, roominess: int) -> None:
        self._roominess = roominess
        self._pool = new_pool(self._tables, self._rng, roominess)
        self._best = annealing.new_snapshot(self._pool)
        self._status = self._pool.status[0]
