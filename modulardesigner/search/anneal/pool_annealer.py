"""One copy of the compiled annealer's state."""

from modulardesigner.search.kernels import annealing, rng
from modulardesigner.search.kernels.pool import new_pool
from modulardesigner.search.problem.arrays import ProblemData, Solution, new_solution
from modulardesigner.search.run.incumbent import PricedSolution


class PoolAnnealer:
    def __init__(self, data: ProblemData, finder: int, state: rng.State | None = None) -> None:
        self._data, self._finder = data, finder
        self._rng = rng.new_state(0) if state is None else state
        self._chances = annealing.move_chances(data)
        self._make_room(1)

    @property
    def now(self) -> tuple[float, int]:
        """The cost and module count of the current design."""
        return float(self._status.cost), int(self._status.stocked)

    @property
    def best_cost(self) -> float:
        return float(self._status.best_cost)

    def load(self, solution: Solution) -> None:
        while not annealing.load(self._data, self._pool, self._best, solution):
            if self._status.alive < len(self._pool.order):
                raise ValueError("The design uses a module that is not allowed.")
            self._make_room(2 * self._roominess)

    def priced(self, solution: Solution) -> PricedSolution:
        self.load(solution)
        return PricedSolution(self.best_cost, self._finder, self.now[1], solution)

    def anneal(self, moves: int, temperature: float, pull: float) -> None:
        annealing.anneal(self._data, self._pool, self._best, self._chances, moves, temperature, pull)

    def best(self) -> PricedSolution:
        """The best design since the last `load`."""
        solution = new_solution(self._data)
        annealing.save(self._data, self._best, int(self._status.best_rows), solution)
        return PricedSolution(self.best_cost, self._finder, int(self._status.best_stocked), solution)

    def _make_room(self, roominess: int) -> None:
        self._roominess = roominess
        self._pool = new_pool(self._data, self._rng, roominess)
        self._best = annealing.new_snapshot(self._pool)
        self._status = self._pool.status[0]
