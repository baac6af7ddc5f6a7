from dataclasses import replace

import pytest

from modulardesigner.analysis.why.nearest_limit import LimitChange, find_nearest_limits
from modulardesigner.model.control import StoppedError
from modulardesigner.model.edits import with_listed_module, with_product, with_settings
from modulardesigner.model.evaluation import raw_assembly
from modulardesigner.model.family import Component, Family, Offer, Product, Rule, Supplier
from modulardesigner.model.module import Module
from modulardesigner.model.settings import Settings
from modulardesigner.search.solve import solve
from tests.kits import KIT, QUICK, cart_family, kit_family


def offers(family, name="Both"):
    """Each offer's new limits, after checking that a search then meets them."""
    found = find_nearest_limits(raw_assembly(family), name).offers
    for offer in found:
        assert name not in solve(offer.apply(family), QUICK).missed
    return [{change.kind: change.new for change in offer.changes} for offer in found]


def test_the_offer_is_what_the_product_can_reach_and_not_what_it_costs_now(headlamp):
    family = with_product(headlamp, 6, max_cost=70)
    nearest = find_nearest_limits(raw_assembly(family), "P7")
    assert nearest.offers[0].changes == (LimitChange("max_cost", 70, 78.85),)
    assert nearest.offers[0].phrase("$") == "Raise the cost limit to $78.85"
    assert nearest.offers[0].apply(family) == with_product(headlamp, 6, max_cost=78.85)
    assert nearest.proven


@pytest.mark.parametrize(
    ("costs", "limit"),
    [((10.001, 1), 11.01), ((0.1, 0.2), 0.3), ((78.85, 1e-20), 78.86), ((0.00012, 0.000003), 0.00013)],
)
def test_the_offer_is_rounded_up_in_exact_arithmetic(costs, limit):
    family = Family(components=map(Component, "ab", costs), products=[Product("P", "ab", max_cost=1e-5)])
    assert offers(family, "P") == [{"max_cost": limit}]


def test_limits_in_conflict_give_a_choice():
    family = with_listed_module(
        with_product(kit_family(1), 2, max_cost=19, max_failure_rate=8), Module.of(KIT), failure_rate=12
    )
    assert offers(family) == [{"max_cost": 20}, {"max_failure_rate": 12}]


def test_limits_that_are_each_out_of_reach_are_raised_together():
    family = with_settings(with_product(kit_family(1), 2, max_cost=1, max_failure_rate=1), failure_reduction=2)
    assert offers(family) == [{"max_cost": 18, "max_failure_rate": 5}]


def test_the_limit_on_modules_is_raised_for_the_family():
    settings = Settings(max_module_size=2, max_modules_per_product=1)
    family = Family(settings=settings, components=map(Component, "abcde"), products=[Product("P", "abcde")])
    assert offers(family, "P") == [{"max_modules_per_product": 3}]


def test_a_limit_that_a_better_search_meets_is_left_alone(headlamp):
    nearest = find_nearest_limits(raw_assembly(headlamp), "P7")
    assert (nearest.offers, nearest.proven) == ((), False)
    assert "can meet its limits as they are" in nearest.sentences()[0]


def test_an_offer_lapses_when_its_grounds_change():
    family = with_product(kit_family(1), 2, max_cost=1)
    nearest = find_nearest_limits(raw_assembly(family), "Both")
    assert nearest.holds_for(with_product(with_settings(family, management_cost=1), 0, max_cost=3))
    assert not nearest.holds_for(with_settings(family, discount=0))
    assert not nearest.holds_for(nearest.offers[0].apply(family))
    assert not nearest.holds_for(replace(family, products=family.products[:2]))


def test_it_can_be_stopped(headlamp):
    with pytest.raises(StoppedError):
        find_nearest_limits(raw_assembly(headlamp), "P7", should_stop=lambda: True)


def test_every_source_counts_but_an_excluded_one():
    part = Component("a", 5, 10, offers=[Offer("Alder", 6, 3, fixed_cost=1e6), Offer("Birch", 7, 2)])
    family = Family(components=[part], products=[Product("P", "a", max_failure_rate=1, counts={"a": 4})])
    assert offers(family, "P") == [{"max_failure_rate": 8}]
    assert offers(replace(family, suppliers=[Supplier("Birch", excluded=True)]), "P") == [{"max_failure_rate": 12}]


def test_joins_bought_modules_and_the_lines_of_today_count():
    family = replace(with_product(cart_family(), 0, max_cost=1), rules=[Rule("joinable", ["Tray", "Handle"])])
    # Only today's lines let 8 of the 11 pins go into 4 bought castors. The tray and 3 of Birch's pins stay loose.
    assert offers(family, "Cart") == [{"max_cost": 4 * 4 + 20 + 3 * 0.25 + 8}]
