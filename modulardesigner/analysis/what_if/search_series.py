"""Several searches in a row, under one progress bar and one Stop."""

from modulardesigner.model.control import OnStep, ShouldStop, StoppedError
from modulardesigner.model.family import Family
from modulardesigner.model.result import Progress, Result
from modulardesigner.search.options import SearchOptions
from modulardesigner.search.solve import solve


class SearchSeries:
    def __init__(self, count: int, options: SearchOptions | None, should_stop: ShouldStop, on_step: OnStep) -> None:
        self._count = count
        self._options = options or SearchOptions()
        self._should_stop = should_stop
        self._on_step = on_step
        self._done = 0

    def search(self, family: Family, start: Result | None, step: str) -> Result:
        """Raises StoppedError once stopped: a search that was cut short would compare unfairly with the others."""
        self.check_stop()
        step = f"{step} ({self._done + 1} of {self._count})"

        def report(progress: Progress) -> None:
            self._on_step((self._done + min(progress.seconds / self._options.seconds, 1)) / self._count, step)

        self._on_step(self._done / self._count, step)
        if start is not None and start.status == "optimal" and start.family == family:
            result = start
        else:
            result = solve(family, self._options, start=start, should_stop=self._should_stop, on_progress=report)
        self.check_stop()
        self._done += 1
        return result

    def check_stop(self) -> None:
        if self._should_stop():
            raise StoppedError
