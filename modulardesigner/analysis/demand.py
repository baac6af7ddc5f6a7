"""Tests a design against demand: draws other quantities, and re-optimises for each draw."""

import math
import random
from dataclasses import replace
from typing import NamedTuple

from modulardesigner.analysis.cross_trial import improved
from modulardesigner.analysis.needless_changes import without_needless_changes
from modulardesigner.analysis.search_series import SearchSeries
from modulardesigner.analysis.stability import DemandSample, DemandStability
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError, ignore_step, never_stop
from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.family import Family
from modulardesigner.model.result import Design, Result
from modulardesigner.search.options import SearchError, SearchOptions

SPREAD = 0.2
SAMPLES = 20
SECONDS_PER_SAMPLE = 2
# Costs that differ by less than this share are equal: the rest is rounding.
_TIE = 1e-12


class _Candidate(NamedTuple):
    """Only its total depends on the quantities, so a design is valid, and meets the same limits, in every sample."""

    design: Design
    missed: int
    unit_costs: tuple[float, ...]
    management_cost: float

    @classmethod
    def of(cls, result: Result) -> "_Candidate":
        unit_costs = tuple(product.cost for product in result.products)
        return cls(result.design, len(result.missed), unit_costs, result.management_cost)

    def cost(self, quantities: list[float]) -> float:
        return math.fsum(map(float.__mul__, self.unit_costs, quantities)) + self.management_cost

    def beats(self, other: "_Candidate", quantities: list[float]) -> bool:
        return (self.missed, self.cost(quantities) * (1 + _TIE)) < (other.missed, other.cost(quantities))


def demand_stability(
    result: Result,
    spread: float = SPREAD,
    samples: int = SAMPLES,
    seed: int = 0,
    options: SearchOptions | None = None,
    *,
    should_stop: ShouldStop = never_stop,
    on_step: OnStep = ignore_step,
) -> DemandStability:
    """Draw each quantity evenly within ± `spread` (0.2 is 20%), and search from the result's design with `options`.

    When stopped, it returns the samples that were finished.
    """
    if not 0 <= spread <= 1:
        raise SearchError("The quantities can vary by 0% to 100%.")
    if samples < 1:
        raise SearchError("The number of samples must be 1 or more.")
    family, today = result.family, [float(product.quantity) for product in result.family.products]
    series = SearchSeries(samples, options or SearchOptions(time_limit=SECONDS_PER_SAMPLE), should_stop, on_step)
    chance = random.Random(seed)
    current = _Candidate.of(result)
    baseline, candidates = result, [current]
    drawn: list[tuple[list[float], bool]] = []
    for _ in range(samples):
        quantities = [quantity * chance.uniform(1 - spread, 1 + spread) for quantity in today]
        found = series.search(_with_quantities(family, quantities), baseline, "Re-optimising for other quantities")
        if found is None:
            break
        drawn.append((quantities, found.status == "optimal"))
        candidates.append(_Candidate.of(found))
        baseline = _with_lasting_gains(baseline, found.design, today)
    if not drawn:
        raise StoppedError
    on_step(1.0, "Trying each design on the other samples")
    reference = _Candidate.of(baseline)
    outcomes = tuple(_outcome(family, *draw, current, reference, candidates) for draw in drawn)
    return DemandStability(result, baseline, spread, seed, outcomes, samples)


def _with_lasting_gains(baseline: Result, design: Design, today: list[float]) -> Result:
    """Changes that pay at today's quantities too are the fruit of more searching, and say nothing about demand."""
    if baseline.status == "optimal":
        return baseline
    family, tolerance = baseline.family, baseline.total_cost * _TIE
    trial = evaluate(family, without_needless_changes(family, baseline.design, design, tolerance))
    return improved(baseline, trial) if _Candidate.of(trial).beats(_Candidate.of(baseline), today) else baseline


def _outcome(
    family: Family,
    quantities: list[float],
    proven: bool,
    current: _Candidate,
    baseline: _Candidate,
    candidates: list[_Candidate],
) -> DemandSample:
    best = min(candidates, key=lambda candidate: (candidate.missed, candidate.cost(quantities)))
    design, cost = baseline.design, baseline.cost(quantities)
    if best.beats(baseline, quantities):
        sampled = _with_quantities(family, quantities)
        changed = evaluate(sampled, without_needless_changes(sampled, design, best.design, cost * _TIE))
        design, cost = changed.design, changed.total_cost
    required = (frozenset(listed.components) for listed in family.modules if listed.status == "required")
    modules = frozenset(module for modules in design for module in modules).union(required)
    return DemandSample(tuple(quantities), current.cost(quantities), baseline.cost(quantities), cost, modules, proven)


def _with_quantities(family: Family, quantities: list[float]) -> Family:
    pairs = zip(family.products, quantities, strict=True)
    return replace(family, products=tuple(replace(product, quantity=quantity) for product, quantity in pairs))
