"""One run. The worker writes its progress here, and the window reads it at its own pace."""

import time

from modulardesigner.model.control import OnStep, ShouldStop
from modulardesigner.model.family import Family
from modulardesigner.model.result import Progress, Result
from modulardesigner.search.options import PAPER_ITERATIONS, SearchOptions

_MOST_POINTS = 600


class LiveRun:
    def __init__(self, family: Family, options: SearchOptions, start: Result | None) -> None:
        self.family, self.options, self._start = family, options, start
        self.latest: Progress | None = None
        self.compiling = False
        self.stopping = False
        self.started = time.monotonic()
        self._kept: list[Progress] = []
        self._seen, self._stride = 0, 1

    @property
    def history(self) -> list[Progress]:
        kept, latest = list(self._kept), self.latest
        return [*kept, latest] if latest and latest not in kept[-1:] else kept

    @property
    def share_done(self) -> float:
        if self.latest is None:
            return 0.0
        iterations = self.options.iterations or (PAPER_ITERATIONS if self.options.method == "paper" else None)
        by_iterations = self.latest.iteration / iterations if iterations else 0.0
        return min(max(self.latest.seconds / self.options.seconds, by_iterations), 1.0)

    def work(self, should_stop: ShouldStop, on_step: OnStep) -> Result:
        from modulardesigner.search.compilation import is_compiled, prepare
        from modulardesigner.search.solve import solve

        if self.options.method != "paper":
            # A stop here ends the run with no result, which leaves the last one in place.
            self.compiling = not is_compiled()
            prepare(should_stop)
            self.compiling = False
        return solve(self.family, self.options, start=self._start, should_stop=should_stop, on_progress=self.note)

    def note(self, progress: Progress) -> None:
        """Keeps an even sample, so that a run of hours draws as fast as one of seconds."""
        self.latest = progress
        if self._seen % self._stride == 0:
            self._kept.append(progress)
            if len(self._kept) > _MOST_POINTS:
                self._kept, self._stride = self._kept[::2], self._stride * 2
        self._seen += 1
