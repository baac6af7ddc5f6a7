"""The clock of one search: it says when to stop, passes progress on, and keeps the history."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from modulardesigner.model.control import ShouldStop
from modulardesigner.model.result import Progress

_MOST_POINTS = 1000


class Monitor:
    def __init__(self, limit: float, should_stop: ShouldStop, on_progress: Callable[[Progress], None] | None) -> None:
        self.limit = limit
        self.was_stopped = should_stop
        self._on_progress = on_progress
        self._started = time.perf_counter()
        self._kept: list[Progress] = []
        self._latest: Progress | None = None
        self._stride = 1
        self._seen = 0

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._started

    @property
    def history(self) -> tuple[Progress, ...]:
        tail = [self._latest] if self._latest and self._latest is not self._kept[-1] else []
        return (*self._kept, *tail)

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
        self._latest = progress
        if self._seen % self._stride == 0:
            self._kept.append(progress)
            if len(self._kept) > _MOST_POINTS:
                del self._kept[1::2]
                self._stride *= 2
        self._seen += 1
        if self._on_progress:
            self._on_progress(progress)
