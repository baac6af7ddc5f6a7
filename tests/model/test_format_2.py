"""The arithmetic of counts, sources, joins and today's design, on figures that can be checked by hand."""

import pickle
from dataclasses import fields, replace

import pytest

from modulardesigner import (
    Component,
    Family,
    InvalidDesignError,
    ListedModule,
    Module,
    Offer,
    Product,
    Rule,
    Settings,
    Source,
    Supplier,
    Use,
    baseline,
    check_family,
    evaluate,
    raw_assembly,
)
from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.edits import with_product, with_settings
from modulardesigner.model.lines import lines_of
from modulardesigner.model.module import smallest_repeating
from modulardesigner.model.settings import SETTINGS

CASTOR = Module.of({"Roller": 1, "Pin": 2})
TRAY, PIN = Module.loose("Tray"), Module.loose("Pin")
CART = Family(
    settings=Settings(0.1, 5, 0, 100, fitting_cost=2, joining_cost=0.5, failure_cost=1e5, new_module_cost=30),
    components=[
        Component("Tray", 20, 10, effort=3, supplier="Oak"),
        Component("Roller", 4, 6, supplier="Oak", offers=[Offer("Ash", 5, 1, "fine", 7)]),
        Component("Pin", 0.5, 1, effort=0),
    ],
    products=[Product("Cart", ("Tray", "Roller", "Pin"), 10, counts={"Roller": 4, "Pin": 11}, today={"Castor": 4})],
    modules=[ListedModule(("Roller", "Pin"), "Castor", counts={"Pin": 2})],
    suppliers=[Supplier("Oak", 40), Supplier("Ash", 9)],
)


def test_every_setting_is_described():
    assert set(SETTINGS) == {field.name for field in fields(Settings)}


def test_a_family_can_be_hashed_and_pickled_but_not_changed():
    assert hash(pickle.loads(pickle.dumps(CART))) == hash(CART)
    with pytest.raises(TypeError):
        CART.products[0].counts["Pin"] = 1


def test_the_lines_of_the_cart():
    assert sorted(lines_of(CART.products[0], Catalogue(CART).named)) == [
        ("Pin", 3),
        ("Pin", 8),
        ("Roller", 4),
        ("Tray", 1),
    ]


@pytest.mark.parametrize(
    ("group", "use"),
    [
        ({"Roller": 4, "Pin": 8}, Use(CASTOR, 4)),
        ({"Pin": 2.5}, Use(PIN, 2.5)),
        ({"Roller": 2, "Pin": 0.5}, Use(Module.of({"Roller": 2, "Pin": 0.5}), 1)),
    ],
)
def test_a_group_is_the_smallest_module_that_repeats(group, use):
    assert smallest_repeating(group) == use


def test_today_is_the_baseline():
    today = baseline(CART)
    # A castor costs 0.9 × 5 + 0.5 and fails at 3 ppm. The cart is 4 × (5 + 2), the tray 20 + 6, and 3 pins.
    assert (today.products[0].cost, today.products[0].failure_rate) == (55.5, 25)
    assert (today.production_cost, today.assembly_cost) == (555, 160)
    assert (today.management_cost, today.sourcing_cost, today.failure_cost) == (300, 40, 25)
    assert today.total_cost == today.today_cost == raw_assembly(CART).today_cost == 920
    assert raw_assembly(CART).total_cost == 10 * (26 + 4 * 6 + 5.5) + 300 + 40 + 45


def test_another_source_makes_a_new_module_and_brings_its_fixed_costs():
    fine = Module.of({"Roller": 1, "Pin": 2}, {"Roller": Source("Ash", "fine")})
    result = evaluate(CART, [[Use(fine, 4), Use(TRAY), Use(PIN, 3)]])
    assert (result.management_cost, result.sourcing_cost, result.failure_cost) == (330, 56, 13)
    assert evaluate(CART, result.design) == result


@pytest.mark.parametrize(
    ("uses", "cause"),
    [
        ([Use(Module.of({"Roller": 1, "Pin": 1}), 4), Use(TRAY), Use(PIN, 7)], "in whole lines"),
        ([Use(CASTOR, 4), Use(TRAY)], "in whole lines"),
        ([Use(Module.of({"Roller": 2, "Pin": 4}), 2), Use(TRAY), Use(PIN, 3)], "2 equal modules"),
        ([Use(CASTOR._replace(supplier="Ash"), 4), Use(TRAY), Use(PIN, 3)], "Ash has not quoted"),
        ([Use(CASTOR, 4), Use(Module.loose("Tray", Source("Ash"))), Use(PIN, 3)], "no Tray that Ash offers"),
        ([Use(CASTOR, 4), Use(Module.of({"Tray": 1, "Pin": 3}))], "nothing in it joins Pin to Tray"),
    ],
)
def test_a_design_that_cannot_be_built_is_refused(uses, cause):
    with pytest.raises(InvalidDesignError, match=cause):
        evaluate(replace(CART, rules=[Rule("joinable", ("Tray", "Roller"))]), [uses])


def with_module(**changes):
    return replace(CART, modules=[*CART.modules, replace(CART.modules[0], name="Other", **changes)])


@pytest.mark.parametrize(
    ("family", "severity", "field", "words"),
    [
        (
            with_product(CART, 0, counts={"Roller": 3, "Pin": 11}),
            "error",
            "today",
            "hold 4 of Roller, but the product has only 3",
        ),
        (with_product(CART, 0, today={"Wheel": 1}), "error", "today", "“Wheel”, which is not a listed module"),
        (with_product(CART, 0, today={"Castor": 1.5}), "error", "today", "whole number of times"),
        (with_product(CART, 0, today={}, counts={"Pin": 0}), "error", "counts", "must be above 0"),
        (with_product(CART, 0, today={}, counts={"Nut": 2}), "error", "counts", "which it does not hold"),
        (with_settings(CART, max_module_size=1), "warning", "status", "a new design cannot keep it"),
        (with_settings(CART, joining_cost=-1), "error", "joining_cost", "cannot be negative"),
        (with_module(supplier="Ash"), "error", "cost", "needs a quoted cost"),
        (with_module(sources={"Roller": Source("Ash")}), "error", "sources", "has no such offer"),
        (with_module(components=("Pin",)), "error", "counts", "its count must be 1"),
        (replace(CART, suppliers=[Supplier("Oak", excluded=True)]), "error", "supplier", "Tray has no source left"),
    ],
)
def test_problems_name_their_place_and_cause(family, severity, field, words):
    problem = check_family(family)[0]
    assert (problem.severity, problem.field) == (severity, field)
    assert words in problem.message


def test_a_second_quote_for_a_module_is_no_problem():
    assert check_family(with_module(supplier="Ash", cost=4)) == []
