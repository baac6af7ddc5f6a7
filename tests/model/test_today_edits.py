from dataclasses import replace

from modulardesigner.model.checks import check_family
from modulardesigner.model.evaluation import baseline, evaluate
from modulardesigner.model.family import Component, Family, ListedModule, Offer, Product, Source
from modulardesigner.model.module import Module, Use
from modulardesigner.model.today_edits import adopt_as_today

CASTOR = ListedModule(("Roller", "Pin"), "Castor", counts={"Pin": 2})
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
    assert adopted.modules == (CASTOR, ListedModule(("Tray",), "M1", sources={"Tray": Source("Alder")}))
    assert adopted.products[0].today == {"M1": 1, "Castor": 4}
    assert baseline(adopted).total_cost == 8 + 4 * 2 + 11


def test_a_name_that_has_since_been_taken_is_not_given_twice():
    result = evaluate(CART, [[["Tray", "Roller", "Pin"]]])
    later = replace(CART, modules=[CASTOR, ListedModule(("Tray", "Pin"), "M1")])
    assert adopt_as_today(later, result).products[0].today == {"M1 2": 1}
