from collections import Counter
from contextlib import nullcontext
from copy import copy
from dataclasses import replace

import pytest

from benchmarks.verify import verify
from modulardesigner.model.control import never_stop
from modulardesigner.model.lines import lines_of, merged
from modulardesigner.model.module import Use
from modulardesigner.model.pricing import Pricing
from modulardesigner.search.bounds.counting import Counting
from modulardesigner.search.bounds.exhaustion import UndecidedError, is_ruled_out, partition_within_limits
from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.options import SearchOptions
from modulardesigner.search.problem.arrays import without_limits
from modulardesigner.search.problem.instance import Instance
from modulardesigner.search.run.compilation import prepare
from modulardesigner.search.solve import solve
from tests.search.exhaustive import builds, optimum
from tests.search.tiny import tiny_family

SEEDS = range(300)


def overcounted(family):
    """The products that could fit one module with a fractional count twice, where the search claims less."""
    instance = Instance(family)
    return {product.name for number, product in enumerate(instance.products) if instance.is_overcounted(number)}


class InThisProcess(nullcontext):
    """Stands in for a child, which takes longer to start than a tiny programme to solve."""

    def __init__(self, job, *arguments):
        super().__init__(self)
        self._sent = []
        job(lambda message: self._sent.append(copy(message)), *arguments)

    def messages(self, should_stop):
        return self._sent


def assert_optimum(result):
    verify(result)
    missed, total = optimum(result.family)
    assert (len(result.missed), result.total_cost) == (missed, pytest.approx(total, abs=1e-7))
    assert result.lower_bound <= total + 1e-7


def test_the_families_include_limits_that_cost_money_and_limits_that_cannot_be_met():
    def unlimited(family):
        products = [replace(each, max_cost=None, max_failure_rate=None) for each in family.products]
        return replace(family, products=products, settings=replace(family.settings, max_modules_per_product=None))

    families = [tiny_family(seed) for seed in SEEDS[:40]]
    assert sum(optimum(family)[1] > optimum(unlimited(family))[1] for family in families) >= 5
    assert sum(optimum(family)[0] > 0 for family in families) >= 5


def test_the_families_include_all_of_format_2():
    def features(family):
        lines = [lines_of(product, Pricing(family).catalogue.named) for product in family.products]
        result = solve(family, SearchOptions("anneal", iterations=2000))
        yield from {
            "a fraction": any(count % 1 for own in lines for _, count in own),
            "a component on two lines": any(len(own) > len(dict(own)) for own in lines),
            "a module fitted twice": any(
                use.times > 1 and not use.module.is_loose for own in result.uses for use in own
            ),
            "an offer taken": any(module.sources for module in result.modules),
            "a module bought": any(module.supplier for module in result.modules),
            "an exclusion": any(supplier.excluded for supplier in family.suppliers),
            "a fixed cost paid": result.sourcing_cost > 0,
            "failures paid for": result.failure_cost > 0,
            "joins": family.has_joins,
        }.items()

    seen = Counter()
    for seed in SEEDS[1::2]:
        seen.update(dict(features(tiny_family(seed))))
    assert min(seen.values()) >= 5, seen


@pytest.mark.parametrize("seed", SEEDS)
def test_anneal_finds_the_optimum(seed):
    assert_optimum(solve(tiny_family(seed), SearchOptions("anneal", iterations=20_000)))


@pytest.mark.parametrize("seed", SEEDS[:40])
@pytest.mark.parametrize("method", ["exact", "auto"])
def test_the_optimum_is_proven(method, seed, monkeypatch):
    if method == "exact":
        # Without the annealer's start, the integer programme must find the optimum itself.
        prepare()
        monkeypatch.setattr("modulardesigner.search.tuning.SECONDS_BEFORE_PROOF", 1e-9)
    is_provable = not overcounted(tiny_family(seed))
    result = solve(tiny_family(seed), SearchOptions(method, time_limit=60 if is_provable else 2))
    assert_optimum(result)
    assert result.status == "optimal" or not is_provable


@pytest.mark.parametrize("seed", SEEDS[:40])
def test_the_papers_annealer_claims_no_more_than_is_true(seed):
    result = solve(tiny_family(seed), SearchOptions("paper", iterations=60))
    missed, total = optimum(result.family)
    assert result.lower_bound <= total + 1e-7
    assert result.status == "best_found" or result.ranking == (missed, pytest.approx(total))


# In three more, one part earns all of a module's reduction in failures. In the last, no module changes a rate.
@pytest.mark.parametrize("seed", [*SEEDS, 339, 627, 671, 4193])
def test_no_bound_exceeds_the_optimum(seed, monkeypatch):
    prepare()
    from modulardesigner.search.bounds.relaxation import Relaxation

    family = tiny_family(seed)
    instance = Instance(family)
    hopeless = [n for n, product in enumerate(instance.products) if all(way[0] for way in builds(family, product))]
    data, floors = without_limits(instance.data, hopeless), Floors(instance)
    data = without_limits(data, list(filter(instance.is_overcounted, range(len(instance.products)))), ["max_count"])
    counting = Counting(instance, floors, data.products)
    bounds = [counting.bound]
    if data.settings[0].fee:
        monkeypatch.setattr("modulardesigner.search.tuning.SAMPLED_ENTRIES", (5, 1000))
        bounds += Relaxation(instance, floors, counting, data).bounds(never_stop)
        assert len(bounds) > 1
    assert all(instance.base_cost + bound <= optimum(family)[1] + 1e-7 for bound in bounds)


# In the last two, the final test leaves no failures.
@pytest.mark.parametrize("seed", [*SEEDS[:100], 1239, 2097])
def test_narrowing_keeps_the_optimum(seed, monkeypatch):
    prepare()
    monkeypatch.setattr("modulardesigner.search.tuning.NARROW_ENOUGH", 0)
    monkeypatch.setattr("modulardesigner.search.tuning.SECONDS_BEFORE_PROOF", 1e-9)
    monkeypatch.setattr("modulardesigner.search.bounds.integer.Child", InThisProcess)
    result = solve(tiny_family(seed), SearchOptions("exact"))
    assert_optimum(result)
    assert result.status == "optimal" or overcounted(result.family)


@pytest.mark.parametrize("seed", SEEDS)
def test_cannot_is_said_just_when_it_is_true_and_with_the_nearest_figures(seed):
    family = tiny_family(seed)
    result = solve(family, SearchOptions("anneal", iterations=1))
    for product, built in zip(family.products, result.products, strict=True):
        ways = list(builds(family, product))
        says_cannot, cannot = built.reach is not None and built.reach.proven, all(way.misses for way in ways)
        assert says_cannot == cannot or (cannot and product.name in overcounted(family))
        if built.reach and product.max_cost:
            freed = builds(family, replace(product, max_cost=None))
            assert built.reach.cost == float(min(way[:2] for way in freed)[1])
        if built.reach and product.max_failure_rate:
            freed = builds(family, replace(product, max_failure_rate=None))
            assert built.reach.failure_rate == float(min((way[0], way[2]) for way in freed)[1])


def test_exhaustion_agrees_on_every_product():
    for family in map(tiny_family, SEEDS):
        instance = Instance(family)
        floors = Floors(instance)
        for number, product in enumerate(instance.products):
            can_meet = not all(way.misses for way in builds(family, product))
            assert not (can_meet and is_ruled_out(instance, floors, number))
            try:
                groups = partition_within_limits(instance, floors, number, 10_000, lambda: False)
            except UndecidedError:
                assert instance.is_overcounted(number)
                continue
            assert (groups is not None) == can_meet
            uses = [Use(module, times * instance.scales[number]) for module, times in map(instance.use, groups or ())]
            assert not (groups and instance.pricing.build(product, merged(uses)).missed_limits)
