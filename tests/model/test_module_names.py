from modulardesigner.analysis.design.naming import numbered, numbers_in
from modulardesigner.model.edits import with_listed_module, with_settings
from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.family import Component, Family, Product
from modulardesigner.model.module import Module
from tests.kits import KIT, kit_family, with_kit


def names(result):
    return [module.name for module in result.modules]


def test_a_loose_part_goes_by_its_component_except_in_format_1():
    assert names(with_kit(kit_family(1))) == ["M1", "M2", "M3"]
    result = with_kit(with_settings(kit_family(1), fitting_cost=1))
    assert names(result) == ["a", "b", "M1"]
    assert names(numbered(result, {Module.loose("a"): 4, Module.of(KIT): 7})) == ["a", "b", "M7"]


def test_no_name_is_given_twice():
    family = with_settings(kit_family(1), fitting_cost=1)
    assert names(with_kit(with_listed_module(family, Module.of(KIT), name="a"))) == ["M4", "b", "a"]
    parts = ("M1", "a", "b")
    screws = Family(settings=family.settings, components=map(Component, parts), products=[Product("P", parts)])
    result = evaluate(screws, [[["M1"], "ab"]])
    assert names(result) == ["M1", "M3"]
    assert numbers_in(result) == {Module.of(KIT): 3}
