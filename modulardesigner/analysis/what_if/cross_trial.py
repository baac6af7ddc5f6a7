"""Tries a design that was found for one version of a family on another version with the same products."""

from dataclasses import replace

from modulardesigner.model.evaluation import InvalidDesignError, evaluate
from modulardesigner.model.family import Family
from modulardesigner.model.module import Design
from modulardesigner.model.result import Progress, Result


def tried(family: Family, design: Design) -> Result | None:
    """The design priced for this family; None if the family does not allow one of its modules."""
    try:
        return evaluate(family, design)
    except InvalidDesignError:
        return None


def preference(result: Result) -> tuple[int, float, int]:
    """Lower is better. At equal cost the fewest modules win, or the module count would wander along a sweep."""
    return *result.ranking, len(result.modules)


def with_design_of(searched: Result, trial: Result) -> Result:
    """The outcome of a search, with the design of a trial on the same family that is at least as good.

    The bound stays true, since it covers every design that misses no more limits than the search's own did.
    A proof stays too: against a proven design, a trial can only tie.
    """
    if trial.uses == searched.uses:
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


def _ending_at(result: Result, history: tuple[Progress, ...]) -> tuple[Progress, ...]:
    if not history:
        return ()
    figures = (result.total_cost, len(result.modules), len(result.missed))
    return (*history, Progress(history[-1].seconds, history[-1].iteration, *figures, *figures, result.lower_bound))
