from dataclasses import replace

import pytest

from modulardesigner.analysis.why.without_module import solve_without_module
from modulardesigner.model.edits import with_listed_module, with_product, with_settings
from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.family import Component, Product, Source
from modulardesigner.model.module import Module, Use
from tests.kits import KIT, QUICK, cart_family, kit_family, redesigned_carts, with_kit, without_kit


def test_the_kit_is_worth_its_saving_less_its_management():
    outcome = solve_without_module(with_kit(kit_family(150)), "M3", QUICK)
    assert (outcome.extra_cost, outcome.improved) == (100, None)
    assert outcome.sentences()[0].endswith("has 2 loose parts. It costs $3,500.00, which is $100.00 more than yours.")
    assert [row[0] for row in outcome.section().tables[1].rows] == ["Dropped"]


def test_a_poor_current_design_does_not_make_a_good_module_look_bad():
    family = kit_family(150)
    spares = Product("Spares", ("c", "d"), 10_000)
    components = (*family.components, Component("c", 1), Component("d", 1))
    family = replace(family, components=components, products=(*family.products, spares))
    poor = evaluate(family, [["a"], ["b"], ["ab"], ["c", "d"]])
    outcome = solve_without_module(poor, "M5", QUICK)
    assert outcome.alternative.total_cost < poor.total_cost
    assert outcome.extra_cost == 100
    assert outcome.sentences()[:2] == (
        "This search found a better design than yours: it costs $2,200.00 less.",
        "It still uses M5.",
    )
    assert outcome.better.family == family and outcome.better.total_cost == poor.total_cost - 2200


def test_a_limit_that_needs_the_module_is_named():
    outcome = solve_without_module(with_kit(with_product(kit_family(1), 2, max_cost=19)), "M3", QUICK)
    assert "Both would then miss a limit." in outcome.sentences()


def test_a_required_module_can_be_questioned_too():
    result = with_kit(with_listed_module(kit_family(60), Module.of(KIT), status="required", name="Kit"))
    outcome = solve_without_module(result, "Kit", QUICK)
    assert outcome.extra_cost == -80
    assert outcome.sentences()[0].startswith("Kit is required in this family.")
    assert outcome.better == replace(
        outcome.better, family=with_listed_module(result.family, Module.of(KIT), status=None)
    )
    assert outcome.better.total_cost == without_kit(kit_family(60)).total_cost


def test_the_difference_is_proven_only_if_both_designs_are():
    outcome = solve_without_module(with_kit(kit_family(150)), "M3", QUICK)
    for mine, other in (("optimal", "best_found"), ("best_found", "optimal"), ("optimal", "optimal")):
        result, alternative = replace(outcome.result, status=mine), replace(outcome.alternative, status=other)
        sentence = replace(outcome, result=result, alternative=alternative).sentences()[-1]
        assert ("estimate" in sentence) == ("best_found" in (mine, other))


def test_a_loose_component_cannot_be_done_without():
    with pytest.raises(ValueError, match="loose part"):
        solve_without_module(with_kit(kit_family(1)), "M1", QUICK)


def test_doing_without_a_made_module_goes_by_contents_and_leaves_a_quote_for_it():
    outcome = solve_without_module(redesigned_carts(cart_family()), "Castor", QUICK)
    castors = [module for module in outcome.alternative.modules if module.contents == {"Roller": 1, "Pin": 2}]
    assert all(module.supplier == "Cedar" for module in castors)


def test_doing_without_a_bought_module_bars_that_quote_alone():
    family = with_settings(cart_family(), only_listed_modules=True)
    castor = {"Roller": 1, "Pin": 2}
    bought = Module.of(castor, supplier="Cedar")
    result = evaluate(
        family, [[Use(bought, 4), ["Tray"], Use(Module.loose("Pin"), 3)], [Use(bought, 2), ["Tray", "Handle"]]]
    )
    modules = solve_without_module(result, "Cedar castor", QUICK).alternative.modules
    assert [module.supplier for module in modules if module.contents == castor] == [""]


def test_a_required_twin_with_another_source_is_set_aside_too():
    twin = Module.of({"Roller": 1, "Pin": 2}, {"Pin": Source("Birch", "zinc")})
    result = redesigned_carts(with_listed_module(cart_family(), twin, status="required", name="Twin"))
    assert "(or Twin, with the same contents)" in " ".join(solve_without_module(result, "Castor", QUICK).sentences())
