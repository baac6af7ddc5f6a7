import json
from dataclasses import replace

import pytest

from modulardesigner.model.evaluation import InvalidDesignError, evaluate, raw_assembly
from modulardesigner.model.family import Component, Family, ListedModule, Product, Rule
from modulardesigner.model.pricing import cost_floor
from modulardesigner.model.settings import Settings


def pair(product=None, **changes):
    components = (Component("A", 0.1, 0.1), Component("B", 0.2, 0.2))
    return replace(Family(components=components, products=(product or Product("P", ("A", "B"), 10),)), **changes)


def test_published_design_gives_the_papers_tables(published, data):
    paper = json.loads((data / "headlamp.published.json").read_text(encoding="utf-8"))
    assert (len(published.modules), len(published.products), published.missed) == (18, 11, ())
    assert published.total_cost == 109_497.75
    assert {m.components: (m.cost, m.failure_rate, m.quantity) for m in published.modules} == {
        tuple(m["components"]): (m["cost"], m["failure_rate"], m["quantity"]) for m in paper["modules"]
    }
    assert [(p.cost, p.failure_rate) for p in published.products] == [
        (p["cost"], p["failure_rate"]) for p in paper["products"]
    ]


def test_raw_assembly_of_the_headlamps(headlamp):
    raw = raw_assembly(headlamp)
    assert (raw.total_cost, len(raw.modules)) == (113_205, 14)
    assert raw.missed == ("P1", "P2", "P4", "P5", "P6", "P7", "P10")
    assert cost_floor(headlamp) == pytest.approx(106_854.75 - 3300)


@pytest.mark.parametrize(("limit", "missed"), [(0.3, ()), (0.29999999999999993, ("max_cost", "max_failure_rate"))])
def test_verdicts_are_those_of_decimal_arithmetic(limit, missed):
    family = pair(Product("P", ("A", "B"), 1, max_cost=limit, max_failure_rate=limit))
    assert raw_assembly(family).products[0].missed_limits == missed


def test_rates_stop_at_zero_in_the_module_and_in_the_product():
    family = pair(settings=Settings(failure_reduction=5, final_failure_reduction=1))
    result = evaluate(family, [["AB"]])
    assert (result.modules[0].failure_rate, result.products[0].failure_rate) == (0, 0)


def test_quotes_replace_figures_and_an_unused_required_module_is_paid_for():
    listed = (ListedModule(("A", "B"), "M1", "required", management_cost=7), ListedModule(("A",), cost=2))
    result = evaluate(pair(modules=listed, settings=Settings(management_cost=1)), [["A", "B"]])
    assert [(m.name, m.quantity) for m in result.modules] == [("M4", 10), ("M2", 10), ("M1", 0)]
    assert (result.production_cost, result.management_cost) == (22, 9)


@pytest.mark.parametrize(
    ("changes", "design"),
    [
        ({}, [["A"]]),
        ({}, [["A", "AB"]]),
        ({}, []),
        ({"settings": Settings(max_module_size=1)}, [["AB"]]),
        ({"settings": Settings(only_listed_modules=True)}, [["AB"]]),
        ({"rules": (Rule("keep_apart", ("A", "B")),)}, [["AB"]]),
        ({"modules": (ListedModule(("B", "A"), status="forbidden"),)}, [["AB"]]),
    ],
)
def test_invalid_designs_are_refused(changes, design):
    with pytest.raises(InvalidDesignError):
        evaluate(pair(**changes), design)
