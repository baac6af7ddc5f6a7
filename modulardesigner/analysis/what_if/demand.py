"""Tests a design against demand: draws other quantities, and re-optimises for each draw."""

import random
from dataclasses import replace

import numpy as np

from modulardesigner.analysis.what_if.cross_trial import with_design_of
from modulardesigner.analysis.what_if.needless_changes import without_needless_changes
from modulardesigner.analysis.what_if.search_series import SearchSeries
from modulardesigner.analysis.what_if.stability import DemandSample, DemandStability
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError, ignore_step, never_stop
from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.family import Family
from modulardesigner.model.module import Design, module_of
from modulardesigner.model.pricing import Pricing
from modulardesigner.model.result import Result
from modulardesigner.search.options import SearchError, SearchOptions

SPREAD = 0.2
SAMPLES = 20
SECONDS_PER_SAMPLE = 2
# Costs that differ by less than this share are equal: the rest is rounding.
_TIE = 1e-12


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
    series = SearchSeries(samples, options or SearchOptions(time_limit=SECONDS_PER_SAMPLE), should_stop, on_step)
    chance, pool = random.Random(seed), _Pool(result, should_stop)
    drawn: list[tuple[np.ndarray, bool]] = []
    baseline_totals = []
    try:
        for _ in range(samples):
            quantities = pool.forecast * [chance.uniform(1 - spread, 1 + spread) for _ in pool.forecast]
            found = series.search(pool.family_with(quantities), pool.baseline, "Re-optimising for other quantities")
            pool.add(found)
            series.check_stop()
            drawn.append((quantities, found.status == "optimal"))
            baseline_totals.append(pool.baseline.total_cost)
    except StoppedError:
        if not drawn:
            raise
    on_step(1.0, "Trying each design on the other samples")
    outcomes = tuple(pool.outcome(*draw) for draw in drawn)
    late_gain = baseline_totals[(len(drawn) - 1) // 2] - baseline_totals[-1]
    return DemandStability(result, pool.baseline, spread, seed, outcomes, samples, late_gain)


class _Candidate:
    """Only its total depends on the quantities, so a design is valid, and meets the same limits, in every sample."""

    def __init__(self, result: Result) -> None:
        self.design, self.missed = result.uses, len(result.missed)
        self.modules = frozenset(module_of(module) for module in result.modules)
        pricing, products = Pricing(result.family), result.family.products
        builds = map(pricing.build, products, self.design)
        self._unit_costs = np.array([float(pricing.unit_cost(build)) for build in builds])
        self._fixed_cost = result.management_cost + result.sourcing_cost

    def cost(self, quantities: np.ndarray) -> float:
        return float((self._unit_costs * quantities).sum()) + self._fixed_cost

    def beats(self, other: "_Candidate", quantities: np.ndarray) -> bool:
        return (self.missed, self.cost(quantities) * (1 + _TIE)) < (other.missed, other.cost(quantities))


class _Pool:
    """The designs found so far. `baseline` is the best of them at the forecast quantities."""

    def __init__(self, current: Result, should_stop: ShouldStop) -> None:
        self.baseline = current
        self.forecast = np.array([product.quantity for product in current.family.products], dtype=float)
        self._current = self._base = _Candidate(current)
        self._candidates = [self._current]
        self._should_stop = should_stop

    def family_with(self, quantities: np.ndarray) -> Family:
        family = self.baseline.family
        pairs = zip(family.products, quantities.tolist(), strict=True)
        return replace(family, products=tuple(replace(product, quantity=quantity) for product, quantity in pairs))

    def add(self, found: Result) -> None:
        design = found.uses
        if design == self._base.design:
            return
        if self.baseline.status != "optimal":
            # Changes that pay at the forecast quantities too are the fruit of more searching, not of demand.
            trial = self._paying_part(design, self.baseline.family)
            if (candidate := _Candidate(trial)).beats(self._base, self.forecast):
                self.baseline, self._base = with_design_of(self.baseline, trial), candidate
                self._candidates.append(candidate)
        self._candidates.append(_Candidate(self._paying_part(design, found.family)))

    def outcome(self, quantities: np.ndarray, proven: bool) -> DemandSample:
        """The best of all the designs for this sample, so that no sample suffers from an unlucky search."""
        best = min(self._candidates, key=lambda candidate: (candidate.missed, candidate.cost(quantities)))
        if not best.beats(self._base, quantities):
            best = self._base
        elif not self._should_stop():
            best = _Candidate(self._paying_part(best.design, self.family_with(quantities)))
        costs = [candidate.cost(quantities) for candidate in (self._current, self._base, best)]
        return DemandSample(tuple(quantities.tolist()), costs[0], costs[1], costs[2], best.modules, proven)

    def _paying_part(self, design: Design, family: Family) -> Result:
        """The baseline, with only those of the design's changes that pay in this family."""
        return evaluate(family, without_needless_changes(family, self._base.design, design, self._should_stop))
