"""Tries a design that was found for one version of a family on another version with the same products."""

from collections.abc import Iterable
from dataclasses import replace

from modulardesigner.model.evaluation import InvalidDesignError, evaluate
from modulardesigner.model.family import Family
from modulardesigner.model.result import Design, Progress, Result


def best_of(family: Family, designs: Iterable[Design]) -> Result | None:
    """The first of the best among those designs that this family allows, priced for it; None if it allows none."""
    trials = []
    for design in designs:
        try:
            trials.append(evaluate(family, design))
        except InvalidDesignError:
            continue
    return min(trials, key=_preference, default=None)


def improved(searched: Result, trial: Result | None) -> Result:
    """The outcome of a search, with the trial's design in place of its own unless that is worse. Both share a family.

    The bound stays true, since it covers every design that misses no more limits than the search's own did.
    A proof stays too: against a proven design, a trial can only tie.
    """
    if trial is None or _preference(trial) > _preference(searched) or trial.design == searched.design:
        return searched
    products = tuple(
        replace(product, reach=own.reach) if product.missed_limits else product
        for product, own in zip(trial.products, searched.products, strict=True)
    )
    return replace(
        trial,
        products=products,
        method=searched.method,
        seed=searched.seed,
        seconds=searched.seconds,
        status=searched.status,
        lower_bound=searched.lower_bound,
        history=_ending_at(trial, searched.history),
    )


def _preference(result: Result) -> tuple[int, float, int]:
    """Among designs of equal cost the fewest modules win, or the module count would wander along a sweep."""
    return *result.ranking, len(result.modules)


def _ending_at(result: Result, history: tuple[Progress, ...]) -> tuple[Progress, ...]:
    if not history:
        return ()
    figures = (result.total_cost, len(result.modules), len(result.missed))
    return (*history, Progress(history[-1].seconds, history[-1].iteration, *figures, *figures, result.lower_bound))
