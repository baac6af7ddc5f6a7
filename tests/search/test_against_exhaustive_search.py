from dataclasses import replace

import numpy as np
import pytest

from modulardesigner.search.bounds.counting import Counting
from modulardesigner.search.bounds.exhaustion import is_ruled_out, partition_within_limits
from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.options import SearchOptions
from modulardesigner.search.problem.arrays import packed, without_limits
from modulardesigner.search.problem.instance import Instance, members
from modulardesigner.search.run.compilation import prepare
from modulardesigner.search.solve import solve
from tests.search.tiny import builds, optimum, tiny_family

SEEDS = range(150)


def assert_optimum(result):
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


@pytest.mark.parametrize("seed", SEEDS)
def test_anneal_finds_the_optimum(seed):
    assert_optimum(solve(tiny_family(seed), SearchOptions("anneal", iterations=20_000)))


@pytest.mark.parametrize("seed", SEEDS[:30])
@pytest.mark.parametrize("method", ["exact", "auto"])
def test_the_optimum_is_proven(method, seed, monkeypatch):
    if method == "exact":
        # Without the annealer's start, the integer programme must find the optimum itself.
        prepare()
        monkeypatch.setattr("modulardesigner.search.team.Team._warm_up", lambda team, chain: None)
    result = solve(tiny_family(seed), SearchOptions(method, time_limit=60))
    assert_optimum(result)
    assert result.status == "optimal"


@pytest.mark.parametrize("seed", SEEDS[:40])
def test_the_papers_annealer_claims_no_more_than_is_true(seed):
    result = solve(tiny_family(seed), SearchOptions("paper", iterations=60))
    missed, total = optimum(result.family)
    assert result.lower_bound <= total + 1e-7
    assert result.status == "best_found" or result.ranking == (missed, pytest.approx(total))


@pytest.mark.parametrize("seed", SEEDS)
def test_no_bound_exceeds_the_optimum(seed):
    prepare()
    from modulardesigner.search.bounds.prices import PriceBound

    family = tiny_family(seed)
    instance = Instance(family)
    hopeless = [n for n, product in enumerate(instance.products) if all(way[0] for way in builds(family, product))]
    tables, floors = without_limits(instance.tables, hopeless), Floors(instance)
    counting = Counting(instance, floors, tables.products)
    bounds = [counting.bound, *PriceBound(instance, floors, counting, tables, 60).bounds(lambda: False)]
    assert len(bounds) > 1
    assert all(instance.base_cost + bound <= optimum(family)[1] + 1e-7 for bound in bounds)


@pytest.mark.parametrize("seed", SEEDS)
def test_cannot_is_said_just_when_it_is_true_and_with_the_nearest_figures(seed):
    family = tiny_family(seed)
    result = solve(family, SearchOptions("anneal", iterations=1))
    for product, built in zip(family.products, result.products, strict=True):
        ways = list(builds(family, product))
        assert (built.reach is not None and built.reach.proven) == all(way[0] for way in ways)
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
            meeting = {way[3] for way in builds(family, product) if not way[0]}
            masks = partition_within_limits(instance, floors, number, 10_000, lambda: False)
            assert frozenset(map(instance.module, masks)) in meeting if masks else not meeting
            assert not (meeting and is_ruled_out(instance, floors, number))


def test_the_compiled_prices_are_the_models():
    prepare()
    import numba

    from modulardesigner.search.kernels.offers import offer

    compiled = numba.njit(lambda tables, mask: offer(tables, mask))
    for instance in (Instance(tiny_family(seed)) for seed in SEEDS[:60]):
        for mask in range(1, 1 << len(instance.names)):
            row = packed(np.isin(np.arange(len(instance.names)), list(members(mask)))[None])[0]
            allowed, *figures = compiled(instance.tables, row)
            assert (tuple(figures) if allowed else None) == instance.offer(mask)
