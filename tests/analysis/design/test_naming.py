from dataclasses import replace

import pytest

from modulardesigner.analysis.design.naming import numbers_in, same_but_for_names, with_names_of
from modulardesigner.model.edits import with_listed_module, with_settings
from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.family import ListedModule, Rule, Source
from modulardesigner.model.module import Module, Use
from modulardesigner.model.today_edits import adopt_as_today
from tests.kits import KIT, cart_family, kit_family, with_kit, without_kit


def named_after(result, family):
    return with_names_of(result, family, {})


def names(result):
    return [module.name for module in result.modules]


def test_a_name_changes_nothing_else_and_can_be_taken_back(published):
    result = replace(published, status="optimal", lower_bound=published.total_cost)
    family = with_listed_module(result.family, Module.of(["F2", "F7"]), name="Lamp")
    named = named_after(result, family)
    assert named.family == family
    assert names(named) == [name if name != "M5" else "Lamp" for name in names(result)]
    assert (named.design, named.status) == (result.design, "optimal")
    assert same_but_for_names(named, result)
    assert with_names_of(named, result.family, numbers_in(result)) == result


def test_a_result_that_is_out_of_date_takes_the_name_and_stays_out_of_date():
    result = with_kit(kit_family(1))
    family = with_listed_module(with_settings(result.family, discount=0.2), Module.of(KIT), name="Kit", cost=1)
    named = named_after(result, family)
    assert names(named) == ["M1", "M2", "Kit"]
    assert named.family == with_listed_module(result.family, Module.of(KIT), name="Kit")


def test_a_number_that_the_user_takes_is_not_used_twice():
    result = with_kit(kit_family(1))
    assert names(named_after(result, with_listed_module(result.family, Module.of(KIT), name="M1"))) == [
        "M4",
        "M2",
        "M1",
    ]


def test_listing_a_module_is_a_real_change_when_only_listed_ones_are_allowed():
    result = without_kit(with_settings(kit_family(1), only_listed_modules=True))
    assert named_after(result, with_listed_module(result.family, Module.of(KIT), name="Kit")) is result


@pytest.mark.parametrize(
    "listed",
    [
        [ListedModule((), "Empty")],
        [ListedModule("az", "Unknown")],
        [ListedModule("ab", "Twin"), ListedModule("a", "Twin")],
        [ListedModule("ab", "One"), ListedModule("ba", "Other")],
    ],
)
def test_a_half_typed_list_never_reaches_the_result(listed):
    result = with_kit(kit_family(1))
    assert named_after(result, replace(result.family, modules=listed)) is result


def test_listing_a_module_is_a_real_change_when_it_does_not_hang_together():
    result = without_kit(replace(kit_family(1), rules=[Rule("joinable", "a")]))
    assert named_after(result, with_listed_module(result.family, Module.of(KIT), name="Kit")) is result


def test_naming_or_adopting_another_source_of_a_listed_module_can_be_taken_back():
    # Nothing joins a roller to a pin, so only the listed castor allows this one.
    family = replace(cart_family(), rules=[Rule("joinable", ("Tray", "Handle"))])
    castor = Module.of({"Roller": 1, "Pin": 2}, {"Pin": Source("Birch", "zinc")})
    cart = [Use(castor, 4), ["Tray"], Use(Module.loose("Pin"), 3)]
    result = evaluate(family, [cart, [Use(castor, 2), ["Tray", "Handle"]]])
    with_name = with_listed_module(family, castor, name="Zinc castor")
    assert named_after(result, with_name).family == with_name
    assert named_after(named_after(result, adopt_as_today(family, result)), family).family == family
