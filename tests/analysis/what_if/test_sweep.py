from dataclasses import replace
from itertools import pairwise

import pytest

from modulardesigner.analysis.what_if import search_series
from modulardesigner.analysis.what_if.sweep import Sweep, SweepPoint, sweep_setting
from modulardesigner.analysis.what_if.sweep_settings import SWEEPABLE, spaced, suggested_range, with_setting
from modulardesigner.model.checks import require_solvable
from modulardesigner.model.control import StoppedError
from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.family import Component, ListedModule, Offer, Product
from modulardesigner.model.problem import InvalidFamilyError
from modulardesigner.model.result import Reach
from modulardesigner.search.options import SearchError, SearchOptions
from tests.analysis.what_if.pumps import pump_family
from tests.kits import QUICK, kit_family, with_kit, without_kit


def totals(sweep):
    return [point.result.total_cost for point in sweep.points]


def counts(sweep):
    return [len(point.result.modules) for point in sweep.points]


def test_kit_pays_only_below_a_known_management_cost():
    sweep = sweep_setting(kit_family(100), "management_cost", [300, 100, 199, 201], QUICK)
    assert [point.value for point in sweep.points] == [100, 199, 201, 300]
    assert totals(sweep) == [1900 + 3 * 100, 1900 + 3 * 199, 2100 + 2 * 201, 2100 + 2 * 300]
    assert counts(sweep) == [3, 3, 2, 2]
    assert [row[4] for row in sweep.section().tables[0].rows] == [None, "The same", "0 added, 1 dropped", "The same"]
    assert (
        "from $2,200.00 to $2,700.00, and the number of modules and loose parts goes from 3 to 2"
        in sweep.conclusion()[0]
    )


def test_lucky_design_spreads_to_the_other_points_which_keep_their_own_bounds(monkeypatch):
    def luck_at_the_last(family, *_, **__):
        cost = family.settings.management_cost
        return replace((with_kit if cost == 30 else without_kit)(family), method="anneal", lower_bound=1900 + cost)

    monkeypatch.setattr(search_series, "solve", luck_at_the_last)
    sweep = sweep_setting(kit_family(100), "management_cost", [10, 20, 30])
    assert totals(sweep) == [1930, 1960, 1990]
    assert [point.result.lower_bound for point in sweep.points] == [1910, 1920, 1930]
    assert {(point.result.method, point.result.status) for point in sweep.points} == {("anneal", "best_found")}
    assert "A longer search may find a better design" in sweep.conclusion()[-1]


def test_proof_does_not_travel_with_a_design(monkeypatch):
    def proof_at_the_last(family, *_, **__):
        if family.settings.management_cost == 30:
            return replace(with_kit(family), status="optimal", lower_bound=1990)
        return without_kit(family)

    monkeypatch.setattr(search_series, "solve", proof_at_the_last)
    first, last = (point.result for point in sweep_setting(kit_family(100), "management_cost", [10, 30]).points)
    assert (first.total_cost, first.status, first.lower_bound) == (1930, "best_found", None)
    assert last.status == "optimal"


def test_proof_of_the_start_counts_at_its_own_value_only(monkeypatch):
    monkeypatch.setattr(search_series, "solve", lambda family, *_, **__: without_kit(family))
    start = replace(with_kit(kit_family(100, 30)), status="optimal", lower_bound=1990)
    sweep = sweep_setting(start.family, "management_cost", [10, 30], start=start)
    assert totals(sweep) == [1930, 1990]
    assert [point.result.status for point in sweep.points] == ["best_found", "optimal"]


def test_borrowed_design_keeps_what_was_learnt_about_a_missed_limit(monkeypatch):
    family, reach = kit_family(100), Reach(10, None, None, proven=True)
    family = replace(family, products=(replace(family.products[0], max_cost=1), *family.products[1:]))

    def search(family, *_, **__):
        result = (with_kit if family.settings.management_cost == 30 else without_kit)(family)
        return replace(result, products=(replace(result.products[0], reach=reach), *result.products[1:]))

    monkeypatch.setattr(search_series, "solve", search)
    first = sweep_setting(family, "management_cost", [10, 30]).points[0].result
    assert (first.total_cost, first.products[0].reach) == (1930, reach)


def test_design_is_not_borrowed_where_it_is_not_allowed():
    sweep = sweep_setting(kit_family(1000), "max_module_size", [1, 2], QUICK)
    assert totals(sweep) == [20_500, 18_700]


def test_limit_is_not_traded_for_a_cheaper_borrowed_design():
    sweep = sweep_setting(kit_family(1), "max_modules_per_product", [1, 2], QUICK)
    assert totals(sweep) == [718, 520]
    assert not any(point.result.missed for point in sweep.points)


def test_design_that_does_not_fit_is_repaired_and_tried(monkeypatch):
    """The search finds the kit only when it starts from a design that has modules of two or more."""
    family = replace(
        kit_family(1000),
        components=(*kit_family(1).components, Component("c", 0)),
        products=(*kit_family(1000).products, Product("All", tuple("abc"), 1000)),
    )

    def search(family, *_, start, **__):
        if family.settings.max_module_size == 3:
            return evaluate(family, [["a"], ["b"], ["ab"], ["abc"]])
        kit = ["ab"] if start else ["a", "b"]
        return evaluate(family, [["a"], ["b"], kit, [*kit, "c"]])

    monkeypatch.setattr(search_series, "solve", search)
    assert totals(sweep_setting(family, "max_module_size", [2, 3])) == [36_900, 36_900]


def test_weak_search_shows_no_false_trend(headlamp):
    loose = replace(headlamp, products=[replace(p, max_cost=None, max_failure_rate=None) for p in headlamp.products])
    sweep = sweep_setting(loose, "management_cost", range(0, 100, 10), SearchOptions(method="paper", iterations=15))
    assert totals(sweep) == sorted(totals(sweep))
    assert all(one >= other for one, other in pairwise(counts(sweep)))


def test_stop_keeps_the_finished_values():
    steps = []
    sweep = sweep_setting(
        kit_family(100),
        "management_cost",
        [1, 2, 3],
        QUICK,
        should_stop=lambda: any("3 of 3" in step for step in steps),
        on_step=lambda _, step: steps.append(step),
    )
    assert [point.value for point in sweep.points] == [1, 2]
    assert "stopped after 2 of 3" in " ".join(sweep.conclusion())
    with pytest.raises(StoppedError):
        sweep_setting(kit_family(100), "management_cost", [1], QUICK, should_stop=lambda: True)


@pytest.mark.parametrize(
    ("setting", "value", "message"),
    [
        ("management_cost", -1, r"cannot be -\$1.00"),
        ("discount", 1, "cannot be 100%"),
        ("max_module_size", 2.5, "whole number"),
        ("max_module_size", 1, "is required, but"),
        ("failure_reduction", float("nan"), "not a finite number"),
    ],
)
def test_bad_value_is_named_before_any_search(monkeypatch, setting, value, message):
    monkeypatch.delattr(search_series, "solve")
    family = replace(kit_family(100), modules=[ListedModule(("a", "b"), status="required")])
    with pytest.raises(InvalidFamilyError, match=message):
        sweep_setting(family, setting, [value])


def test_unknown_setting_is_refused():
    with pytest.raises(SearchError, match="management_cost"):
        sweep_setting(kit_family(100), "currency", [1])


def test_sweep_describes_its_family_at_any_value_of_the_setting():
    sweep = sweep_setting(kit_family(100), "management_cost", [10], QUICK)
    assert sweep.describes(kit_family(100, management_cost=77))
    assert not sweep.describes(kit_family(101))


def test_values_are_spaced_by_step_or_by_factor():
    assert spaced("discount", 0, 0.3, 4) == [0, 0.1, 0.2, 0.3]
    assert spaced("management_cost", 3000, 30, 5) == [30, 95, 300, 950, 3000]
    assert spaced("management_cost", 0, 300, 4, own=120) == [0, 120, 200, 300]
    assert spaced("max_module_size", 2, 4, 7) == [2, 3, 4]


@pytest.mark.parametrize("setting", SWEEPABLE)
@pytest.mark.parametrize("discount", [0, -0.2, 0.9])
def test_suggested_values_are_valid(headlamp, setting, discount):
    family = with_setting(headlamp, "discount", discount)
    values = spaced(setting, *suggested_range(family, setting), 7)
    assert len(values) > 2
    for value in values:
        require_solvable(with_setting(family, setting, value))


def test_a_cost_that_ends_where_it_began_is_said_to_vary():
    points = [SweepPoint(value, without_kit(kit_family(1, cost))) for value, cost in ((1, 0), (2, 50), (3, 0))]
    assert "the total cost varies between $120.00 and $220.00" in Sweep("failure_reduction", points, 3).conclusion()[0]


def test_failure_cost_trades_cost_against_failures():
    """The better seal costs 1 more and fails 8 ppm less, so it pays above 125,000 a failure."""
    motor, seal, cable = pump_family().components
    family = replace(pump_family(), components=(motor, replace(seal, offers=[Offer("Birch", 3, 2, "A")]), cable))
    section = sweep_setting(family, "failure_cost", [1e5, 2e5], QUICK).section()
    (table,), chart = section.tables, section.charts[0]
    assert [(row[chart.x_column], row[chart.y_columns[0]]) for row in table.rows] == [(10, 5920), (2, 6030)]
    assert [row[1] for row in table.rows] == [5920 + 110, 6030 + 44]
    assert table.rows[1][6] != "The same"
    assert "from 10 ppm to 2 ppm, with a design that costs $110.00 a year more" in section.conclusion[0]
