"""The clock of one search: it says when to stop, passes progress on, and keeps the history."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from modulardesigner.model.control import ShouldStop
from modulardesigner.model.result import Progress
from modulardesigner.search.run.history import History


class Monitor:
    def __init__(self, limit: float, should_stop: ShouldStop, on_progress: Callable[[Progress], None] | None) -> None:
        self.limit = limit
        self.was_stopped = should_stop
        self._on_progress = on_progress
        self._started = time.perf_counter()
        self.history = History()

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @contextmanager
    def paused(self) -> Iterator[None]:
        """For time that is not search time."""
        before = self.seconds
        try:
            yield
        finally:
            self._started += self.seconds - before

    def is_over(self) -> bool:
        return self.seconds >= self.limit or self.was_stopped()

    def report(self, progress: Progress) -> None:
        self.history.add(progress)
        if self._on_progress:
            self._on_progress(progress)
