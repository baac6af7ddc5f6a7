from dataclasses import replace

import pytest

from modulardesigner.analysis.why.explain import explain_module
from modulardesigner.model.edits import with_product, with_settings
from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.family import Component, Family, ListedModule, Offer, Product, Supplier
from modulardesigner.model.module import Module, Use
from modulardesigner.model.settings import Settings

# Birch's seal is $1 cheaper than Alder's, and fails 100 ppm more.
PUMPS = Family(
    settings=Settings(currency="$"),
    components=[Component("Body", 20), Component("Seal", 3, 10, supplier="Alder", offers=[Offer("Birch", 2, 110)])],
    products=[Product("Pump", ["Body", "Seal"], 50, counts={"Seal": 2})],
)


@pytest.mark.parametrize(
    ("family", "reason"),
    [
        (with_product(PUMPS, 0, max_failure_rate=219), "It is needed for Pump (failure limit)."),
        (with_settings(PUMPS, failure_cost=30_000), "It saves $200.00 in all: it fails less."),
        (replace(PUMPS, suppliers=[Supplier("Birch", 130)]), "It saves $30.00 in all: the other has a fixed cost."),
        (replace(PUMPS, suppliers=[Supplier("Birch", 100)]), "The total is the same with either."),
        (replace(PUMPS, suppliers=[Supplier("Birch", 0, True)]), "That is ruled out: the supplier Birch is excluded."),
        (
            with_product(PUMPS, 0, max_failure_rate=220),
            "Nothing needs it: the other would save $100.00, so this design can be improved.",
        ),
    ],
)
def test_it_says_why_a_dearer_source_was_taken(family, reason):
    why = explain_module(evaluate(family, [[["Body", "Seal"]]]), "M1")
    assert why.source_sentences == (f"Seal from Alder costs $1.00 more than from Birch. {reason}",)
    assert why.origins == (("Seal", "Alder"),)


def test_the_cheapest_source_needs_no_reason():
    seal = Use(Module.loose("Seal", PUMPS.components[1].offers[0].source), 2)
    assert explain_module(evaluate(PUMPS, [[["Body"], seal]]), "Seal from Birch").source_sentences == ()


def test_buying_is_held_against_making():
    quote = ListedModule(["Body", "Seal"], "Kit", cost=27, failure_rate=5, counts={"Seal": 2}, supplier="Cedar")
    family = replace(with_product(PUMPS, 0, max_failure_rate=6), modules=[quote])
    why = explain_module(evaluate(family, [[Use(Module.of({"Body": 1, "Seal": 2}, supplier="Cedar"))]]), "Kit")
    assert why.sentences()[0] == "Buy 50 from Cedar, for 1 product: Pump."
    assert why.source_sentences == (
        "Buying it from Cedar costs $1.00 more than making it. It is needed for Pump (failure limit).",
    )
