"""Solves a family."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from modulardesigner.model.checks import require_solvable
from modulardesigner.model.control import ShouldStop, StoppedError, never_stop
from modulardesigner.model.evaluation import InvalidDesignError, baseline_design, evaluate
from modulardesigner.model.family import Family
from modulardesigner.model.module import Design
from modulardesigner.model.result import Progress, Reach, Result
from modulardesigner.model.stopping import until_stopped
from modulardesigner.search.bounds.candidates import MOST_COLUMNS, Candidates
from modulardesigner.search.bounds.claims import Claims, with_claims
from modulardesigner.search.bounds.counting import Counting
from modulardesigner.search.bounds.exhaustion import is_ruled_out
from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.bounds.merging import merge_equal_products
from modulardesigner.search.options import SearchError, SearchOptions
from modulardesigner.search.paper.annealer import PaperAnnealer
from modulardesigner.search.problem.arrays import without_limits
from modulardesigner.search.problem.instance import Group, Instance
from modulardesigner.search.problem.numbering import members
from modulardesigner.search.run.compilation import prepare
from modulardesigner.search.run.monitor import Monitor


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
    if options.method == "exact" and _is_too_large_to_list(instance, floors):
        raise SearchError(
            f"This family is too large for the exact method: its products could use more than {MOST_COLUMNS:,} modules"
            " between them. Use the automatic method, or set a smaller largest module."
        )
    if options.method == "paper":
        design = PaperAnnealer(instance, options, monitor).run()
        result = _unproven(instance, floors, design, start, monitor)
    else:
        result = _compiled_search(instance, floors, options, start, monitor)
    if start and start.family == family:
        result = _with_earlier_bound(result, start)
    history = monitor.history.points
    seconds = history[-1].seconds if history else monitor.seconds
    return replace(result, method=options.method, seed=options.seed, seconds=seconds, history=history)


def _is_too_large_to_list(instance: Instance, floors: Floors) -> bool:
    products = merge_equal_products(instance.data, instance.masks).products
    return Candidates(instance, floors).of_products(products.tolist(), MOST_COLUMNS) is None


def _compiled_search(
    instance: Instance, floors: Floors, options: SearchOptions, start: Result | None, monitor: Monitor
) -> Result:
    try:
        with monitor.paused():
            prepare(monitor.was_stopped)
    except StoppedError:
        loose = instance.design([[Group(1 << line) for line in members(mask)] for mask in instance.masks])
        return _unproven(instance, floors, loose, start, monitor)

    from modulardesigner.search.portfolio import Portfolio  # It needs the compiled code.

    design, claims = Portfolio(instance, floors, options, start, monitor).run()
    return with_claims(instance, _or_today(instance, evaluate(instance.family, design)), claims)


def _or_today(instance: Instance, result: Result) -> Result:
    """Today's design, if it is allowed and better."""
    with suppress(InvalidDesignError):
        if instance.family.has_today:
            return min(
                result, evaluate(instance.family, baseline_design(instance.pricing)), key=lambda each: each.ranking
            )
    return result


def _unproven(instance: Instance, floors: Floors, design: Design, start: Result | None, monitor: Monitor) -> Result:
    """For a design found without settling which limits can be met."""
    result = _or_today(instance, evaluate(instance.family, design))
    if start and start.family == instance.family and start.ranking < result.ranking:
        result = evaluate(instance.family, start.uses)
    data = without_limits(instance.data, slice(None)) if result.missed else instance.data
    bound = instance.base_cost + Counting(instance, floors, data.products).bound
    reach = _reach_of_hopeless(instance, floors, set(result.missed), monitor)
    return with_claims(instance, result, Claims(bound, len(result.missed), not result.missed, reach))


def _reach_of_hopeless(instance: Instance, floors: Floors, missed: set[str], monitor: Monitor) -> dict[str, Reach]:
    numbers = [number for number, product in enumerate(instance.products) if product.name in missed]
    try:
        hopeless = {
            number: True
            for number in until_stopped(numbers, monitor.was_stopped)
            if is_ruled_out(instance, floors, number)
        }
        if not hopeless:
            return {}
        with monitor.paused():
            prepare(monitor.was_stopped)
    except StoppedError:
        return {}

    from modulardesigner.search.limits.reach import find_reach  # It needs the compiled code.

    return find_reach(instance, hopeless, 1, monitor.was_stopped)


def _with_earlier_bound(result: Result, start: Result) -> Result:
    """Searching on never forgets what was proven."""
    if start.lower_bound is None or len(result.missed) > len(start.missed) or result.status == "optimal":
        return result
    if start.status == "optimal" and result.ranking == start.ranking:
        return replace(result, status="optimal", lower_bound=result.total_cost)
    if start.lower_bound > result.total_cost:
        return result
    return replace(result, lower_bound=max(start.lower_bound, result.lower_bound or start.lower_bound))
