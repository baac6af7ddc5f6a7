"""Solves a family."""

from collections.abc import Callable
from dataclasses import replace

from modulardesigner.model.checks import require_solvable
from modulardesigner.model.control import ShouldStop, never_stop
from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.family import Family
from modulardesigner.model.result import Progress, Result
from modulardesigner.search.instance import Instance
from modulardesigner.search.monitor import Monitor
from modulardesigner.search.options import SearchOptions
from modulardesigner.search.paper.annealer import PaperAnnealer


def solve(
    family: Family,
    options: SearchOptions | None = None,
    *,
    start: Result | None = None,
    should_stop: ShouldStop = never_stop,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    options = options or SearchOptions()
    require_solvable(family)
    monitor = Monitor(options.seconds, should_stop, on_progress)
    result = evaluate(family, PaperAnnealer(Instance(family), options, monitor).run())
    if start and start.family == family and start.ranking < result.ranking:
        result = start
    return replace(result, method=options.method, seed=options.seed, seconds=monitor.seconds, history=monitor.history)
