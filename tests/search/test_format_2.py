"""Families of format 2 that are too large to exhaust, each beside one whose answer it must match."""

import random
from dataclasses import replace

import pytest

from benchmarks.generate import generate, generate_ranges
from benchmarks.verify import verify
from modulardesigner import Component, Family, ListedModule, Offer, Product, SearchOptions, Settings, Supplier, solve
from modulardesigner.model.evaluation import baseline, raw_assembly

QUICK = SearchOptions("anneal", iterations=60_000)


@pytest.fixture(scope="module")
def original():
    return solve(generate(12, seed=4), QUICK)


def test_products_that_hold_everything_twice_at_half_the_volume_cost_the_same(original):
    def doubled(product):
        limits = {key: 2 * (getattr(product, key) or 0) for key in ("max_cost", "max_failure_rate")}
        return replace(product, counts=dict.fromkeys(product.components, 2), quantity=product.quantity / 2, **limits)

    products = [doubled(each) if row % 2 else each for row, each in enumerate(original.family.products)]
    result = solve(replace(original.family, products=products), QUICK)
    verify(result)
    assert result.ranking == original.ranking


def test_true_figures_are_found_among_worse_sources(original):
    chance = random.Random(1)

    def hidden(part):
        offers = [Offer("True", part.cost, part.failure_rate), Offer("Poor", part.cost, part.failure_rate + 9)]
        return replace(part, cost=part.cost * 1.1, offers=chance.sample(offers, 2))

    components = [hidden(each) if row % 2 else each for row, each in enumerate(original.family.components)]
    result = solve(replace(original.family, components=components), QUICK)
    verify(result)
    assert result.ranking == original.ranking


def test_a_module_is_shared_by_products_that_fit_it_a_different_number_of_times():
    components = [Component(name, 10) for name in ("Wheel", "Tyre", "Frame", "Tray")]
    products = [
        Product("Bicycle", ("Wheel", "Tyre", "Frame"), 5, counts={"Wheel": 2, "Tyre": 2}),
        Product("Tricycle", ("Wheel", "Tyre", "Frame"), 5, counts={"Wheel": 3, "Tyre": 3}),
        Product("Barrow", ("Wheel", "Tyre", "Tray"), 5),
        Product("Cart", ("Wheel", "Tyre", "Tray"), 5, counts={"Wheel": 4, "Tyre": 4}),
    ]
    result = solve(Family("", "", Settings(0.01, management_cost=100), components, products), QUICK)
    assert [(each.components, each.quantity) for each in result.modules][-1] == (("Wheel", "Tyre"), 50)
    assert len(result.modules) == 3


@pytest.mark.parametrize("method", ["anneal", "paper"])
def test_the_shortest_search_is_no_worse_than_today(original, method):
    listed = [ListedModule(each.components, each.name) for each in original.modules]
    pairs = zip(original.family.products, original.products, strict=True)
    products = [replace(product, today=dict.fromkeys(built.modules, 1)) for product, built in pairs]
    family = replace(original.family, products=products, modules=listed)
    result = solve(family, SearchOptions(method, iterations=1))
    assert result.ranking <= baseline(family).ranking == (0, result.today_cost)


@pytest.mark.parametrize("method", ["anneal", "paper"])
def test_a_start_that_uses_an_excluded_supplier_is_given_other_sources(original, method):
    offers = [Offer("Second", 70, 0)]
    components = [replace(each, supplier="First", offers=offers) for each in original.family.components]
    products = [replace(each, max_cost=None) for each in original.family.products]
    family = replace(original.family, components=components, products=products)
    start = solve(family, SearchOptions("anneal", iterations=500))
    result = solve(
        replace(family, suppliers=[Supplier("First", excluded=True)]), SearchOptions(method, iterations=5), start=start
    )
    verify(result)
    assert all(set(module.sources) == set(module.components) for module in result.modules)


def test_ranges_with_rare_parts_end_below_raw_assembly():
    family = generate_ranges(600, 4, 150, seed=1)
    result = solve(family, SearchOptions("anneal", iterations=20_000))
    verify(result)
    assert (result.missed, result.total_cost < raw_assembly(family).total_cost) == ((), True)
