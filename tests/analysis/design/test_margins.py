from dataclasses import replace

import pytest

from modulardesigner.analysis.design.margins import Margin, Margins
from modulardesigner.model.edits import with_product, with_settings
from modulardesigner.model.evaluation import raw_assembly
from modulardesigner.model.family import Component, Family, Product
from modulardesigner.model.result import Reach
from tests.kits import kit_family, without_kit


def test_a_limit_met_exactly_has_no_margin_even_in_decimals():
    family = Family(components=(Component("a", 0.1), Component("b", 0.2)), products=(Product("P", "ab", 1, 0.3),))
    assert Margins(raw_assembly(family)).of(0) == (Margin("max_cost", 0.3, 0.3, 0),)


def test_every_missed_limit_is_named_with_its_unit():
    family = with_settings(with_product(kit_family(1), 2, max_cost=17.9, max_failure_rate=5), max_modules_per_product=1)
    assert Margins(without_kit(family)).missed_sentence(2) == (
        "Both misses its cost limit of $17.90 by $2.10, and its failure limit of 5 ppm by 2 ppm, "
        "and its limit on modules and loose parts (1) by 1."
    )


@pytest.mark.parametrize(
    ("reach", "ending"),
    [
        (Reach(18, None, None, True), "It cannot meet its limits: the best build found for it reaches $18.00."),
        (Reach(18, None, None, False), "found no way to meet its limits: the best build found for it reaches $18.00."),
        (Reach(17, None, None, False), "A longer search may mend this."),
    ],
)
def test_cannot_is_said_only_when_proven(reach, ending):
    result = without_kit(with_product(kit_family(1), 2, max_cost=17))
    result = replace(result, products=(*result.products[:2], replace(result.products[2], reach=reach)))
    sentence = Margins(result).missed_sentence(2)
    assert sentence.endswith(ending)
    assert ("cannot" in sentence) == reach.proven


@pytest.mark.parametrize(
    ("reach", "ending"),
    [
        (Reach(21, 4, None, True), "the best build found for it reaches $21.00 within its other limits."),
        (Reach(17, 4, None, True), "It cannot meet its limits all at once."),
    ],
)
def test_a_limit_that_can_be_met_is_not_given_as_out_of_reach(reach, ending):
    result = without_kit(with_product(kit_family(1), 2, max_cost=17, max_failure_rate=5))
    result = replace(result, products=(*result.products[:2], replace(result.products[2], reach=reach)))
    assert Margins(result).missed_sentence(2).endswith(ending)


def test_a_long_list_of_misses_is_counted(headlamp):
    sentences = Margins(raw_assembly(headlamp)).missed_sentences(2)
    assert sentences == [
        "P1 misses its failure limit of 16 ppm by 1 ppm.",
        "P2 misses its cost limit of $120.00 by $4.50.",
        "… and 5 more products.",
    ]
