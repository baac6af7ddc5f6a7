import math
from dataclasses import replace

import pytest

from modulardesigner.model.checks import check_family
from modulardesigner.model.edits import with_product
from modulardesigner.model.evaluation import baseline, evaluate
from modulardesigner.model.family import Component, Family, ListedModule, Offer, Product, Source
from modulardesigner.model.module import Module, Use
from modulardesigner.model.today_edits import adopt_as_today, with_today_module, with_today_repaired
from tests.carts import CASTOR

CART = Family(
    components=[Component("Tray", 9, offers=[Offer("Alder", 8)]), Component("Roller", 2), Component("Pin", 1)],
    products=[Product("Cart", ("Tray", "Roller", "Pin"), counts={"Roller": 4, "Pin": 11}, today={"Castor": 4})],
    modules=[CASTOR],
)


def test_the_adopted_design_is_the_baseline(headlamp, published):
    adopted = adopt_as_today(headlamp, published)
    assert check_family(adopted) == []
    assert (baseline(adopted).uses, baseline(adopted).total_cost) == (published.uses, 109_497.75)
    assert [each.name for each in adopted.modules] == [m.name for m in published.modules if len(m.components) > 1]


def test_a_loose_part_is_listed_only_for_its_source():
    tray = Module.loose("Tray", Source("Alder"))
    result = evaluate(CART, [[Use(tray), Use(Module.of({"Roller": 1, "Pin": 2}), 4), Use(Module.loose("Pin"), 3)]])
    adopted = adopt_as_today(CART, result)
    assert adopted.modules == (CASTOR, ListedModule(("Tray",), "Tray from Alder", sources={"Tray": Source("Alder")}))
    assert adopted.products[0].today == {"Tray from Alder": 1, "Castor": 4}
    assert baseline(adopted).total_cost == 8 + 4 * 2 + 11


def test_a_name_that_has_since_been_taken_is_not_given_twice():
    result = evaluate(CART, [[["Tray", "Roller", "Pin"]]])
    later = replace(CART, modules=[CASTOR, ListedModule(("Tray", "Pin"), "M1")])
    assert adopt_as_today(later, result).products[0].today == {"M1 2": 1}


@pytest.mark.parametrize(
    ("change", "today", "said"),
    [
        ({"counts": {"Roller": 4, "Pin": 7}}, {"Castor": 3}, "3 × Castor is left"),
        ({"components": ("Tray", "Pin"), "counts": {}}, {}, "Castor was taken out"),
        ({"today": {"Ghost": 1, "Castor": 2.5}}, {"Castor": 2}, "Ghost was taken out, 2 × Castor is left"),
        ({"today": {"Castor": math.inf}}, {"Castor": 4}, "4 × Castor is left"),
        ({"today": {"Castor": math.nan}}, {}, "Castor was taken out"),
    ],
)
def test_a_repair_keeps_what_still_fits(change, today, said):
    broken = with_product(CART, 0, **change)
    assert {problem.field for problem in check_family(broken)} == {"today"}
    repaired, consequences = with_today_repaired(broken)
    assert (repaired.products[0].today, consequences) == (today, (f"Cart: {said}.",))
    assert check_family(repaired) == []


def test_a_new_module_of_today_takes_only_parts_that_are_loose():
    pinned = ListedModule(("Tray", "Pin"), "Pinned tray", counts={"Pin": 3})
    assert with_today_module(CART, pinned).family.products[0].today == {"Castor": 4, "Pinned tray": 1}
    assert with_today_module(CART, replace(pinned, counts={"Pin": 4})).family.products == CART.products


def test_a_module_that_is_listed_already_is_not_listed_again():
    assert with_today_module(with_product(CART, 0, today={}), replace(CASTOR, name="Other")).family == CART
