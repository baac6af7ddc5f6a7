import pytest

from modulardesigner.analysis.why.explain import explain_module, explain_product
from modulardesigner.model.edits import with_listed_module, with_product, with_settings
from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.module import Module
from tests.kits import KIT, kit_family, with_kit, without_kit


def test_a_module_pays_only_above_its_break_even_volume():
    for volume, net in ((60, -80), (100, 0), (150, 100)):
        why = explain_module(with_kit(with_settings(kit_family(volume), failure_reduction=1.5)), "M3")
        assert (why.unit_saving, why.failure_saving, why.total_saving) == (2, 1.5, 2 * volume)
        assert (why.break_even_quantity, why.net_saving) == (100, net)
    assert why.sentences() == (
        "Make 150, for 1 product: Both.",
        "Against its loose parts, each one costs $2.00 less ($300.00 in all) and fails 1.5 ppm less.",
        "It costs $200.00 to manage, which it earns back once you use 100.",
        "With loose parts in its place, the total would rise by $100.00.",
        "No limit depends on it.",
    )


def test_each_published_module_agrees_with_really_taking_it_apart(published):
    for module in (module for module in published.modules if len(module.components) > 1):
        content = frozenset(module.components)
        loose = [[name] for name in content]
        design = [[m for m in build if m != content] + loose * (content in build) for build in published.design]
        apart, why = evaluate(published.family, design), explain_module(published, module.name)
        assert why.net_saving == pytest.approx(apart.total_cost - published.total_cost)
        assert tuple(use.product for use in why.uses if use.dependent_limits) == apart.missed
        assert sum(use.quantity for use in why.uses) == module.quantity


def test_a_dear_quote_is_called_dear():
    why = explain_module(with_kit(with_listed_module(kit_family(10), Module.of(KIT), cost=23, failure_rate=9)), "M3")
    assert "costs $3.00 more ($30.00 in all) and fails 2 ppm more" in why.sentences()[1]
    assert why.break_even_quantity is None


def test_a_required_module_may_be_unused():
    why = explain_module(without_kit(with_listed_module(kit_family(10), Module.of(KIT), status="required")), "M3")
    assert why.sentences()[:2] == ("No product uses it.", "It is required, so every design has it.")
    assert why.net_saving == -200


def test_a_loose_component_saves_nothing():
    why = explain_module(with_kit(kit_family(10)), "M1")
    assert (why.unit_saving, why.net_saving) == (0, 0)
    assert "loose part" in why.sentences()[1]


def test_a_product_has_a_build_sheet_and_a_margin_to_each_limit():
    why = explain_product(with_kit(with_product(kit_family(10), 2, max_cost=18, max_failure_rate=9.5)), "Both")
    assert why.section().tables[0].rows == [("M3", 18, 7, "a, b")]
    assert [margin.spare for margin in why.margins] == [0, 2.5]
    assert why.sentences()[1:] == (
        "✓ It meets its cost limit ($18.00) exactly.",
        "✓ It meets its failure limit (9.5 ppm) with 2.5 ppm to spare.",
    )


@pytest.mark.parametrize("explain", [explain_module, explain_product])
def test_an_unknown_name_is_refused(published, explain):
    with pytest.raises(ValueError, match="“X”"):
        explain(published, "X")
