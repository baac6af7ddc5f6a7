from dataclasses import replace

import pytest

from modulardesigner.analysis.design.summary import provenance, quality, quality_detail, summarize
from modulardesigner.model.edits import with_listed_module, with_product, with_settings
from modulardesigner.model.evaluation import raw_assembly
from modulardesigner.model.module import Module
from modulardesigner.model.result import Reach
from tests.kits import cart_family, kit_family, redesigned_carts, with_kit, without_kit


def test_the_published_design_against_raw_assembly(published):
    summary = summarize(published)
    assert summary.saving == 113_205 - 109_497.75
    assert summary.headline == (
        "14 modules and 4 loose parts build all 11 products for $109,497.75 thousand. "
        "That saves $3,707.25 thousand (3.3%) against raw assembly."
    )
    assert summary.limits_sentence == "Every product meets its limits; with raw assembly, 7 of 11 would miss one."
    assert [figure.value for figure in summary.figures] == [
        "$109,497.75 thousand",
        "$3,707.25 thousand",
        "14",
        "✓ 11 of 11",
    ]


def test_limits_that_cost_money_are_not_called_a_saving():
    family = with_product(kit_family(volume=10), 2, max_cost=19)
    summary = summarize(with_kit(family))
    assert "In this design, meeting the limits costs $180.00" in summary.headline
    assert summary.figures[1][:2] == ("Extra cost of meeting the limits", "$180.00")


def test_limits_are_not_blamed_for_the_cost_of_a_required_module():
    summary = summarize(with_kit(with_listed_module(kit_family(volume=10), Module.of("ab"), status="required")))
    assert summary.figures[1].label == "Extra cost over raw assembly"
    assert "required modules" in summary.headline


def test_a_family_that_costs_nothing_has_a_summary():
    family = with_settings(kit_family(volume=0), management_cost=0)
    family = replace(family, products=family.products[2:])
    assert summarize(raw_assembly(family)).headline.endswith("for $0.00. That is the same as raw assembly.")


@pytest.mark.parametrize(
    ("changes", "sentence"),
    [
        ({"status": "optimal", "lower_bound": 109_497.75}, "Proven optimal"),
        ({"lower_bound": 109_000}, "No design can be more than $497.75 thousand cheaper"),
        ({"lower_bound": 109_497.739}, "No design can be more than $0.02 thousand cheaper"),
        ({}, "Best design found, not proven optimal"),
    ],
)
def test_quality_never_promises_more_than_was_proven(published, changes, sentence):
    assert quality(replace(published, **changes)) == sentence


def test_a_bound_says_nothing_of_a_miss_that_may_be_avoidable():
    result = replace(without_kit(with_product(kit_family(volume=10), 2, max_cost=1)), lower_bound=600)
    assert quality_detail(result).endswith("A longer search may meet more limits.")
    hopeless = replace(result.products[2], reach=Reach(18, None, None, proven=True))
    assert "longer search" not in quality_detail(replace(result, products=(*result.products[:2], hopeless)))


def test_provenance_leaves_out_what_is_unknown(published):
    assert provenance(published) == "Method given"
    assert provenance(replace(published, method="auto", seed=0, seconds=1.26)) == "Method auto, random start 0, 1.3 s"


def test_todays_design_is_the_baseline_and_raw_stays_raw():
    summary = summarize(redesigned_carts(cart_family()))
    assert (summary.baseline.total_cost, summary.saving) == (5_867.8, pytest.approx(-16.5))
    assert all(len(module.components) == 1 for module in summary.raw.modules)
    assert summary.headline.endswith("for €5,884.30. That is €16.50 (0.3%) more than today's design.")
    assert summary.figures[2][:3] == ("Modules", "3", "1 kept, 2 new, 1 dropped; 2 loose parts")


def test_a_baseline_that_is_ruled_out_is_said_to_be():
    family = cart_family()
    family = replace(
        family, modules=(family.modules[0], replace(family.modules[1], status="forbidden"), family.modules[2])
    )
    assert summarize(redesigned_carts(family)).headline.endswith("uses a module or a supplier that is ruled out.")


def test_the_papers_method_says_that_it_tried_no_offers(published):
    carts = redesigned_carts(cart_family())
    assert "keeps to the usual sources where they are not excluded" in quality_detail(replace(carts, method="paper"))
    assert "sources" not in quality_detail(carts) + quality_detail(replace(published, method="paper"))
