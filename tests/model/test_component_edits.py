from dataclasses import replace

import pytest

from modulardesigner.model.checks import check_family
from modulardesigner.model.component_edits import with_components, without_components
from modulardesigner.model.edits import NameClashError
from modulardesigner.model.evaluation import baseline
from modulardesigner.model.family import Component, Family, ListedModule, Product, Rule
from tests.carts import CARTS, STEEL

FAMILY = Family(
    components=[Component(name) for name in "ABCD"],
    products=[Product("P", ("A", "B")), Product("Q", ("B", "C"))],
    rules=[Rule("excludes", ("A", "C", "D"))],
    modules=[ListedModule(("A", "B", "C"), "Kit", "required", 5.0, 0.0, 7.0)],
)


def renamed(family, names):
    return with_components(family, [Component(name) for name in names])


def test_a_new_name_carries_through():
    family = renamed(FAMILY, "XBCD")
    assert [product.components for product in family.products] == [("X", "B"), ("B", "C")]
    assert family.rules == (Rule("excludes", ("X", "C", "D")),)
    assert family.modules == (replace(FAMILY.modules[0], components=("X", "B", "C")),)


@pytest.mark.parametrize("names", ["BBCD", " BCD", "ABCDA", "BCDE", "XXCD"])
def test_a_name_that_would_merge_or_lose_a_component_is_refused(names):
    with pytest.raises(NameClashError):
        renamed(FAMILY, names)


def test_names_in_another_order_keep_their_references():
    assert renamed(FAMILY, "DCBA").products == FAMILY.products


def test_of_two_components_with_one_name_the_one_that_stays_keeps_the_references():
    twins = replace(FAMILY, components=[Component(name) for name in "ABCDA"])
    assert renamed(twins, "XBCDA").products == FAMILY.products
    assert without_components(twins, [0]).family.products == FAMILY.products


def test_an_unknown_name_can_be_adopted_but_not_merged():
    typo = replace(FAMILY, products=[Product("P", ("A", "Z"))], rules=[])
    assert renamed(typo, "ABCZ").products == typo.products
    with pytest.raises(NameClashError):
        renamed(typo, "ZBCD")


@pytest.mark.parametrize("kind", ["excludes", "requires"])
def test_a_rule_goes_with_its_subject_and_outlives_another_member(kind):
    family = replace(FAMILY, rules=[Rule(kind, ("A", "C", "D"))])
    removal = without_components(family, [0])
    assert removal.family.rules == ()
    assert any("A product with A" in sentence for sentence in removal.consequences)
    assert without_components(family, [2]).family.rules == (Rule(kind, ("A", "D")),)
    assert without_components(family, [2, 3]).family.rules == ()


def test_a_module_that_loses_a_component_loses_its_quote():
    removal = without_components(FAMILY, [2])
    assert removal.family.modules == (ListedModule(("A", "B"), "Kit", "required"),)
    assert "The listed module “Kit” is now A + B, so its quote was cleared." in removal.consequences


@pytest.mark.parametrize(
    ("modules", "left"),
    [
        ([ListedModule(("A", "B", "C"), status="forbidden")], 0),
        ([ListedModule(("A", "C"), cost=3)], 0),
        ([ListedModule(("A", "B"), cost=3), ListedModule(("A", "B", "C"))], 1),
    ],
)
def test_a_module_never_turns_into_a_new_ban_a_loose_part_or_a_twin(modules, left):
    assert without_components(replace(FAMILY, modules=modules), [2]).family.modules == tuple(modules[:left])


def test_a_new_name_carries_through_counts_sources_and_joins():
    family = with_components(CARTS, [replace(each, name=each.name.upper()) for each in CARTS.components])
    assert check_family(family) == []
    assert family.modules[1].sources == {"TRAY": STEEL}
    assert baseline(family).total_cost == baseline(CARTS).total_cost


@pytest.mark.parametrize("row", range(4))
def test_the_family_is_sound_without_any_one_component(row):
    assert check_family(without_components(CARTS, [row]).family) == []


def test_today_loses_a_module_that_is_down_to_one_part_and_keeps_the_others():
    family = without_components(CARTS, [3]).family
    assert [(each.counts, each.today) for each in family.products] == [({"Roller": 4}, {}), ({"Roller": 2}, {"Top": 1})]
    assert family.modules == (ListedModule(("Tray", "Handle"), "Top", sources={"Tray": STEEL}),)


def test_today_follows_a_module_that_becomes_the_same_as_another():
    product = Product("P", ("A", "B", "C"), counts={"A": 2, "B": 2}, today={"Short": 1, "Long": 1})
    modules = [ListedModule(("A", "B"), "Short"), ListedModule(("A", "B", "C"), "Long")]
    family = without_components(replace(FAMILY, products=[product], modules=modules), [2]).family
    assert family.products[0].today == {"Short": 2}


def test_losing_the_last_join_is_pointed_out():
    removal = without_components(replace(FAMILY, rules=[Rule("joinable", ("A", "D"))]), [3])
    assert "No join is left, so anything can now be joined." in removal.consequences
