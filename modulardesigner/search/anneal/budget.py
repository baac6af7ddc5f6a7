"""Spreads a chain's stages over its budget, which is a time or a number of moves."""

import time
from collections.abc import Iterator

from modulardesigner.model.control import ShouldStop
from modulardesigner.search.run.monitor import Monitor

_BATCH_SECONDS = 0.004
_FIXED_BATCH = 200
# Progress rises in whole steps, so that a stage that is not squeezed does not depend on how it is cut into batches.
_STEPS = 40


class Budget:
    """With `iterations`, nothing here depends on the clock, so the chain repeats exactly."""

    def __init__(self, monitor: Monitor, iterations: int | None, should_stop: ShouldStop) -> None:
        self._monitor, self._iterations, self.should_stop = monitor, iterations, should_stop
        self.moves = 0

    @property
    def spent(self) -> float:
        return self.moves / self._iterations if self._iterations else self._monitor.seconds / self._monitor.limit

    @property
    def seconds(self) -> float:
        """The clock stands still for a chain that must repeat."""
        return 0.0 if self._iterations else self._monitor.seconds

    def is_over(self) -> bool:
        return self.spent >= 1 or self.should_stop()

    def stage(self, moves: float, share: float) -> Iterator[tuple[int, float]]:
        """Batch sizes, each with the stage's progress from 0 to 1.

        The stage lasts `moves`, or is squeezed into `share` of the budget that is left.
        """
        first_move, start = self.moves, self.spent
        allowance, batch = max(share * (1 - start), 1e-12), 20
        step = int(moves / _STEPS) + 1
        while not self.is_over():
            steps, into_step = divmod(self.moves - first_move, step)
            progress = max(steps, int(_STEPS * (self.spent - start) / allowance)) / _STEPS
            if progress >= 1:
                return
            if self._iterations:
                batch = min(_FIXED_BATCH, int(allowance * self._iterations / _STEPS) + 1, self._iterations - self.moves)
            batch = min(batch, step - into_step)
            began = time.perf_counter()
            yield batch, progress
            self.moves += batch
            batch = 2 * batch if time.perf_counter() - began < _BATCH_SECONDS else batch * 2 // 3 + 1


def between(ends: tuple[float, float], progress: float) -> float:
    """From the first to the last, by equal ratios."""
    return ends[0] * (ends[1] / ends[0]) ** progress
