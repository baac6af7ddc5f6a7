"""One run. The worker writes its progress here, and the window reads it at its own pace."""

import time

from modulardesigner.model.control import OnStep, ShouldStop
from modulardesigner.model.evaluation import baseline_costs
from modulardesigner.model.family import Family
from modulardesigner.model.pricing import Pricing
from modulardesigner.model.result import Progress, Result
from modulardesigner.search.options import PAPER_ITERATIONS, SearchOptions
from modulardesigner.search.run.history import History

_MOST_POINTS = 600


class LiveRun:
    def __init__(self, family: Family, options: SearchOptions, start: Result | None) -> None:
        self.family, self.options, self._start = family, options, start
        self.history = History(_MOST_POINTS)
        # Known once the history has a point.
        self.baseline_cost = 0.0
        self.compiling = False
        self.stopping = False
        self.started = time.monotonic()

    @property
    def share_done(self) -> float:
        if (latest := self.history.latest) is None:
            return 0.0
        iterations = self.options.iterations or (PAPER_ITERATIONS if self.options.method == "paper" else None)
        by_iterations = latest.iteration / iterations if iterations else 0.0
        return min(max(latest.seconds / self.options.seconds, by_iterations), 1.0)

    def work(self, should_stop: ShouldStop, on_step: OnStep) -> Result:
        from modulardesigner.search.run.compilation import is_compiled, prepare
        from modulardesigner.search.solve import solve

        if self.options.method != "paper":
            # A stop here ends the run with no result, which leaves the last one in place.
            self.compiling = not is_compiled()
            prepare(should_stop)
            self.compiling = False
        return solve(self.family, self.options, start=self._start, should_stop=should_stop, on_progress=self._note)

    def _note(self, progress: Progress) -> None:
        # Not sooner: only a family that the search has accepted can be priced.
        if self.history.latest is None:
            self.baseline_cost = float(baseline_costs(Pricing(self.family)).total)
        self.history.add(progress)
