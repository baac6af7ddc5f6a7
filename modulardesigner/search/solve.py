"""Solves a family."""

from collections.abc import Callable
from dataclasses import replace

from modulardesigner.model.checks import require_solvable
from modulardesigner.model.control import ShouldStop, StoppedError, never_stop
from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.family import Family
from modulardesigner.model.result import Progress, Result
from modulardesigner.search.compilation import prepare
from modulardesigner.search.instance import Instance
from modulardesigner.search.monitor import Monitor
from modulardesigner.search.options import SearchError, SearchOptions
from modulardesigner.search.outcome import Outcome, to_result
from modulardesigner.search.paper.annealer import PaperAnnealer
from modulardesigner.search.proof.counting import Counting
from modulardesigner.search.proof.floors import Floors
from modulardesigner.search.proof.integer import MOST_COLUMNS, column_count
from modulardesigner.search.tables import without_limits


def solve(
    family: Family,
    options: SearchOptions | None = None,
    *,
    start: Result | None = None,
    should_stop: ShouldStop = never_stop,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result:
    """The best design found by the time limit, or by the time that `should_stop` says so.

    The search continues from `start`, which may come from another version of the family. Both callbacks are called
    from the calling thread only. Raises InvalidFamilyError or SearchError.
    """
    options = options or SearchOptions()
    require_solvable(family)
    monitor = Monitor(options.seconds, should_stop, on_progress)
    instance = Instance(family)
    floors = Floors(instance)
    if options.method == "exact" and column_count(instance, floors) > MOST_COLUMNS:
        raise SearchError(
            f"This family is too large for the exact method: its products could use more than {MOST_COLUMNS:,} modules"
            " between them. Use the automatic method, or set a smaller largest module."
        )
    if options.method == "paper":
        result = _unproven(instance, floors, evaluate(family, PaperAnnealer(instance, options, monitor).run()), start)
    else:
        result = _compiled_search(instance, floors, options, start, monitor)
    if start and start.family == family:
        result = _with_earlier_bound(result, start)
    return replace(result, method=options.method, seed=options.seed, seconds=monitor.seconds, history=monitor.history)


def _compiled_search(
    instance: Instance, floors: Floors, options: SearchOptions, start: Result | None, monitor: Monitor
) -> Result:
    try:
        with monitor.paused():
            prepare(monitor.was_stopped)
    except StoppedError:
        loose = [[[name] for name in product.components] for product in instance.family.products]
        return _unproven(instance, floors, evaluate(instance.family, loose), start)

    from modulardesigner.search.team import Team  # It needs the compiled code.

    return to_result(instance, Team(instance, floors, options, start, monitor).run())


def _unproven(instance: Instance, floors: Floors, result: Result, start: Result | None) -> Result:
    """For a design found without settling which limits can be met."""
    if start and start.family == instance.family and start.ranking < result.ranking:
        result = start
    tables = without_limits(instance.tables, slice(None)) if result.missed else instance.tables
    bound = instance.base_cost + Counting(instance, floors, tables.products).bound
    return to_result(instance, Outcome(result.design, bound, len(result.missed), not result.missed, {}))


def _with_earlier_bound(result: Result, start: Result) -> Result:
    """Searching on never forgets what was proven."""
    if start.lower_bound is None or len(result.missed) > len(start.missed) or result.status == "optimal":
        return result
    if start.status == "optimal" and result.ranking == start.ranking:
        return replace(result, status="optimal", lower_bound=result.total_cost)
    if start.lower_bound > result.total_cost:
        return result
    return replace(result, lower_bound=max(start.lower_bound, result.lower_bound or start.lower_bound))
