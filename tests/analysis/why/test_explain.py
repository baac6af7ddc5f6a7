import random

import pytest

from modulardesigner.analysis.why.explain import explain_module, explain_product
from modulardesigner.model.edits import with_listed_module, with_product, with_settings
from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.family import Component, Family, Product, Rule
from modulardesigner.model.lines import merged
from modulardesigner.model.module import Module, Use, module_of
from modulardesigner.model.pricing import Pricing
from tests.kits import KIT, cart_family, kit_family, redesigned_carts, resourced_carts, with_kit, without_kit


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
    )
    limited = with_settings(kit_family(150), max_modules_per_product=2)
    assert explain_module(with_kit(limited), "M3").sentences()[-1] == "No limit depends on it."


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


def replaced(result, module, others):
    """The design really priced with `others` in the place of each `module`."""
    design = [
        merged(
            Use(new, times * count) for old, times in uses for new, count in (others if old == module else [(old, 1)])
        )
        for uses in result.uses
    ]
    pricing = Pricing(result.family)
    builds = map(pricing.build, result.family.products, design)
    return pricing.costs(design, pricing.quantities(design)), [build.missed_limits for build in builds]


@pytest.mark.parametrize("seed", range(12))
def test_every_part_of_a_saving_agrees_with_really_taking_the_module_apart(seed):
    draw = random.Random(seed)
    figures = {key: draw.choice([0, 0.2, 40, 400]) for key in ("failure_reduction", "final_failure_reduction")}
    family = with_settings(cart_family(), discount=draw.choice([0, 0.1]), max_modules_per_product=3, **figures)
    for row, built in enumerate(redesigned_carts(family).products):
        limits = built.cost + draw.choice([0, 3, 30]), built.failure_rate + draw.choice([0, 50, 500])
        family = with_product(family, row, max_cost=limits[0], max_failure_rate=limits[1])
    result = redesigned_carts(family)
    before, missed = replaced(result, None, [])
    for found in (module for module in result.modules if len(module.components) > 1):
        loose = [(Module.loose(name, found.sources.get(name)), count) for name, count in found.contents.items()]
        (after, then_missed), why = replaced(result, module_of(found), loose), explain_module(result, found.name)
        parts, fitting, joining, failures, management, introduction, sourcing = why.savings
        rises = [float(new - old) for new, old in zip(after, before, strict=True)]
        assert [parts, fitting + joining, management + introduction, sourcing, failures] == pytest.approx(rises)
        assert why.net_saving == float(after.total - before.total)
        assert introduction == (0 if found.name == "Castor" else -50) and why.is_new == (found.name != "Castor")
        assert sum(use.quantity for use in why.uses) == found.quantity
        for use in why.uses:
            row = ["Cart", "Trolley"].index(use.product)
            assert set(use.dependent_limits) == set(then_missed[row]) - set(missed[row])


def test_the_volume_that_pays_is_rounded_up_and_has_its_unit():
    why = explain_module(with_kit(with_settings(kit_family(150, 9146.34), quantity_unit="a year")), "M3")
    assert why.sentences()[2] == "It costs $9,146.34 a year to manage, which it earns back once you use 4,574 a year."


def test_it_says_how_a_module_hangs_together():
    rules = [Rule("joinable", names) for names in ("ab", "bc", "be", "cd")]
    family = Family(components=map(Component, "abcde"), products=[Product("P", "abcde")], rules=rules)
    why = explain_module(evaluate(family, [["abcde"]]), "M1")
    assert why.sentences()[-1] == "It hangs together: b joins a, c and e; c joins d."
    listed = evaluate(with_listed_module(family, Module.of("ad"), name="Odd"), [["ad", "bce"]])
    assert explain_module(listed, "Odd").joins_sentence.endswith("It is allowed because it is listed.")


def test_a_module_that_is_new_only_for_its_source_says_so():
    result = resourced_carts(cart_family())
    assert explain_module(result, "Cedar castor").sentences()[1].startswith("It is today's Castor from another source")
    assert not explain_module(result, "Top").today_twin


def test_failures_go_unsaid_in_a_family_without_failure_rates():
    family = Family(components=map(Component, "ab"), products=[Product("P", "ab")])
    result = evaluate(family, [["ab"]])
    assert "fail" not in " ".join(explain_module(result, "M1").sentences() + explain_product(result, "P").sentences())
