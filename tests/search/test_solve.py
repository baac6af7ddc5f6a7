import threading
from dataclasses import replace
from itertools import combinations

import psutil
import pytest

from benchmarks.generate import generate
from benchmarks.verify import verify
from modulardesigner.model.evaluation import raw_assembly
from modulardesigner.model.family import Component, Family, ListedModule, Product, Rule
from modulardesigner.model.problem import InvalidFamilyError
from modulardesigner.model.result import Reach
from modulardesigner.model.settings import Settings
from modulardesigner.search.options import PaperOptions, SearchError, SearchOptions
from modulardesigner.search.run.compilation import prepare
from modulardesigner.search.solve import solve

QUICK = SearchOptions("anneal", iterations=30_000)


def volume_with(family, components):
    return sum(product.quantity for product in family.products if set(components) <= set(product.components))


def without_limits(family):
    return replace(family, products=[replace(p, max_cost=None, max_failure_rate=None) for p in family.products])


def wide_family(size, settings, **limits):
    """Three products of `size` components, which share all but one."""
    names = [f"C{number}" for number in range(size + 2)]
    products = [Product(f"P{own}", [*names[3:], names[own]], 10, **limits) for own in range(3)]
    return Family(settings=settings, components=[Component(name, 1, 2) for name in names], products=products)


@pytest.mark.parametrize(("reduction", "modules", "total"), [(0, 11, 106_854.75), (1, 9, 106_287.75)])
def test_the_headlamp_optimum_is_proven(headlamp, reduction, modules, total):
    family = replace(headlamp, settings=replace(headlamp.settings, final_failure_reduction=reduction))
    result = solve(family, SearchOptions(time_limit=120))
    assert (result.total_cost, len(result.modules), result.missed) == (total, modules, ())
    assert (result.status, result.lower_bound) == ("optimal", total)


@pytest.mark.parametrize("method", ["anneal", "paper"])
def test_a_seed_with_iterations_repeats(method):
    family = generate(300, seed=3)
    iterations = 3000 if method == "anneal" else 40
    first, again, other = (solve(family, SearchOptions(method, iterations=iterations, seed=seed)) for seed in (1, 1, 2))
    assert first.design == again.design != other.design


def test_products_of_more_than_64_components():
    # 40 modules of two or more each, of which 39 can be shared.
    result = solve(wide_family(150, Settings(0.05, 1, 0, 100), max_failure_rate=260), QUICK)
    verify(result)
    assert (len(result.modules), result.missed, result.status) == (42, (), "optimal")


def test_a_wide_product_is_built_from_only_listed_modules():
    family = wide_family(90, Settings(0.05, 1, 0, 100, only_listed_modules=True), max_failure_rate=150)
    listed = [ListedModule((f"C{first}", f"C{first + 1}")) for first in range(3, 91)]
    result = solve(replace(family, modules=listed), QUICK)
    verify(result)
    assert result.missed == ()


def test_a_wide_product_keeps_components_apart_and_within_both_size_limits():
    family = wide_family(80, Settings(0.05, 1, 0, 100, max_module_size=9, max_modules_per_product=10))
    rules = [Rule("keep_apart", [f"C{number}" for number in range(first, first + 8)]) for first in range(3, 70, 8)]
    result = solve(replace(family, rules=rules), QUICK)
    verify(result)
    assert result.missed == ()


@pytest.mark.parametrize("options", [QUICK, SearchOptions("paper", iterations=50)])
def test_an_impossible_limit_is_named_with_what_can_be_reached(headlamp, options):
    # P1's six components fail at 17 ppm, and make three pairs at most.
    family = replace(headlamp, products=[replace(headlamp.products[0], max_failure_rate=5), *headlamp.products[1:]])
    result = solve(family, options)
    assert result.products[0].reach == Reach(cost=None, failure_rate=14, module_count=None, proven=True)
    assert options.method == "paper" or (result.missed == ("P1",) and result.total_cost <= 106_854.75)


def test_a_search_continues_from_its_start_and_keeps_what_was_proven(headlamp, published):
    assert solve(headlamp, SearchOptions("anneal", iterations=1), start=published).total_cost <= published.total_cost
    best = solve(headlamp, QUICK)
    proven = replace(best, status="optimal", lower_bound=best.total_cost)
    assert solve(headlamp, SearchOptions("anneal", iterations=1), start=proven).status == "optimal"


def test_a_start_from_another_version_of_the_family_is_mended_and_proves_nothing(headlamp):
    start = replace(solve(headlamp, QUICK), status="optimal", lower_bound=106_854.75)
    products = [*headlamp.products[:1:-1], Product("New", ("F1", "F11"), 5)]
    family = replace(headlamp, rules=(), products=products, settings=replace(headlamp.settings, max_module_size=3))
    result = solve(family, SearchOptions("anneal", iterations=1), start=start)
    verify(result)
    assert (result.missed, result.status) == ((), "best_found")


@pytest.mark.parametrize("method", ["auto", "anneal", "exact", "paper"])
def test_stop_keeps_the_best_design_and_leaves_nothing_running(method):
    seen, threads, children = [], threading.active_count(), psutil.Process().children()
    options = SearchOptions(method, time_limit=600, iterations=10**9)
    result = solve(generate(30, seed=1), options, should_stop=lambda: len(seen) > 30, on_progress=seen.append)
    verify(result)
    assert result.total_cost == pytest.approx(seen[-1].best_cost)
    assert method == "paper" or [step.best_cost for step in seen] == sorted((s.best_cost for s in seen), reverse=True)
    assert (threading.active_count(), psutil.Process().children()) == (threads, children)


def test_a_search_stopped_at_once_still_has_a_valid_design(headlamp):
    verify(solve(headlamp, should_stop=lambda: True))


def test_exact_refuses_a_family_that_is_too_large():
    with pytest.raises(SearchError, match="too large for the exact method"):
        solve(wide_family(40, Settings()), SearchOptions("exact"))


def test_a_family_with_errors_is_refused():
    with pytest.raises(InvalidFamilyError, match="no components yet"):
        solve(Family())


@pytest.mark.parametrize(
    "build",
    [
        lambda: SearchOptions("tabu"),
        lambda: SearchOptions(time_limit=float("nan")),
        lambda: SearchOptions(iterations=0),
        lambda: SearchOptions(seed=-1),
        lambda: PaperOptions(levels=(1.5,)),
    ],
)
def test_options_check_themselves(build):
    with pytest.raises(ValueError, match="must be"):
        build()


def test_hundreds_of_components_that_never_occur_together():
    components = [Component(f"C{number}", 1, 2) for number in range(503)]
    products = [Product(f"P{own}", ("C0", "C1", "C2", f"C{own}"), max_failure_rate=7) for own in range(3, 503)]
    seen = []
    family = Family(settings=Settings(0.05, 1, 0, 100), components=components, products=products)
    result = solve(family, QUICK)
    assert (len(result.modules), result.status) == (500, "optimal")
    solve(replace(family, settings=replace(family.settings, max_module_size=3)), QUICK, on_progress=seen.append)
    assert all(step.cost < 1e6 for step in seen)


def test_a_quote_that_pays_only_across_many_products_is_taken():
    family = generate(200, seed=2)
    common = max(combinations(family.products[0].components, 3), key=lambda trio: volume_with(family, trio))
    price = sum(component.cost for component in family.components if component.name in common)
    # Free of charge, and dearer to manage than any one product could repay.
    quote = ListedModule(common, "Bargain", cost=0, management_cost=0.5 * price * volume_with(family, common))
    result = solve(replace(family, modules=[quote]), SearchOptions("anneal", iterations=100_000))
    assert "Bargain" in [module.name for module in result.modules]


def test_a_search_stopped_at_once_is_no_worse_than_a_raw_assembly_that_meets_the_limits():
    family = without_limits(generate(300, seed=1))
    assert solve(family, SearchOptions("anneal", iterations=1)).total_cost <= raw_assembly(family).total_cost


def test_a_design_larger_than_the_pool_makes_it_grow(monkeypatch):
    prepare()
    monkeypatch.setattr("modulardesigner.search.tuning.POOL_WORDS", 100)
    family = without_limits(generate(1200, seed=1))
    family = replace(family, settings=replace(family.settings, max_modules_per_product=1))
    result = solve(family, SearchOptions("anneal", iterations=10))
    assert (len(result.modules), result.missed) == (1200, ())


def test_modules_that_gain_nothing_are_not_proposed(headlamp):
    result = solve(replace(headlamp, settings=Settings()), QUICK)
    assert result.modules == raw_assembly(result.family).modules


def test_a_quote_lowers_the_bound_only_for_the_products_that_it_fits():
    components = [Component(name, 10) for name in "ABC"]
    products = [Product("With", "AB", 1), Product("Without", "AC", 100)]
    family = Family(components=components, products=products, modules=[ListedModule("AB", cost=2)])
    assert solve(family, QUICK).lower_bound == 2 + 100 * 20
