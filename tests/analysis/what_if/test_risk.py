import itertools
import random
from dataclasses import replace

import pytest

from modulardesigner.analysis.what_if import search_series
from modulardesigner.analysis.what_if.risk import cheapest_cover
from modulardesigner.analysis.what_if.risk.assessment import supplier_risk
from modulardesigner.analysis.what_if.risk.second_sources import find_second_sources
from modulardesigner.model.control import StoppedError
from modulardesigner.model.evaluation import baseline, evaluate
from modulardesigner.model.family import Component, Family, ListedModule, Offer, Product, Source, Supplier
from modulardesigner.model.module import Module, Use
from modulardesigner.model.settings import Settings
from tests.analysis.what_if.pumps import pump_family
from tests.kits import QUICK, kit_family, with_kit


@pytest.fixture
def in_process(monkeypatch):
    """Solves the programme here, since starting a process for each of many cases would take long."""

    class Inline(list):
        def __init__(self, job, *arguments):
            job(self.append, *arguments)

        def __enter__(self):
            return self

        def __exit__(self, *_):
            pass

        def messages(self, _):
            return self

    monkeypatch.setattr(cheapest_cover, "Child", Inline)


def loss_of(risk, supplier):
    return next(loss for loss in risk.losses if loss.supplier == supplier)


def test_known_answer():
    risk = supplier_risk(baseline(pump_family()), QUICK)
    found = [(loss.supplier, loss.stopped, loss.stopped_volume, loss.extra_cost) for loss in risk.losses]
    assert found == [
        ("Cedar", ("Deep",), 10, 0),
        # 110 seals from Elm at 1 more, Elm's 30 and its offer's 5, less Birch's 20.
        ("Birch", (), 0, 110 + 35 - 20),
        # 110 motors from Elm at 2 more, Elm's 30 and its offer's 40, less Alder's 100.
        ("Alder", (), 0, 220 + 70 - 100),
    ]
    assert [product.name for product in risk.losses[0].result.products] == ["Garden"]
    assert risk.losses[1].result.missed == ("Deep",)
    # Elm for both is 30 + 40 + 5. The cheapest for each alone, Elm and Fir, would be 70 + 25.
    assert risk.second_sources.cost == 75
    assert risk.second_sources.sources == (("Motor", "Elm", ""), ("Seal", "Elm", ""))
    assert risk.second_sources.sole_sourced == ("Cable",)
    assert risk.conclusion()[0] == (
        "Losing Cedar would stop 1 of the 2 products, 9.1% of the volume. "
        "Qualifying 2 second sources would cost $75.00 a year, and leave 1 component with one supplier."
    )
    ranking, second, sole, hit = risk.section().tables
    assert [row[5] for row in ranking.rows] == [0, 1, 0]
    assert hit.rows[0] == ("Cedar", "Deep", 10, "Stops, for lack of Cable")
    assert hit.rows[1][3].startswith("Deep misses its failure limit of 10 ppm by 4 ppm.")
    assert second.rows == [("Motor", "Alder", "Elm", 52, 0, 40, 30), ("Seal", "Birch", "Elm", 3, 14, 5, None)]
    assert sole.rows == [("Cable", "Cedar", 1, 10)]


def test_loss_that_stops_every_product_has_no_design():
    family = pump_family()
    family = replace(family, suppliers=(*family.suppliers[:3], Supplier("Elm", excluded=True)))
    risk = supplier_risk(baseline(family), QUICK)
    assert (risk.losses[0].supplier, risk.losses[0].result, risk.losses[0].extra_cost) == ("Alder", None, None)
    assert risk.conclusion()[0].startswith("Losing Alder would stop every product.")
    hit = [row for row in risk.section().tables[-1].rows if row[0] == "Alder"]
    assert hit == [("Alder", "Every product", 110, "Stops, for lack of Motor")]
    assert risk.second_sources.sole_sourced == ("Motor", "Cable")


def test_required_module_of_the_lost_supplier_is_waived(in_process):
    drive = ListedModule(("Motor", "Seal"), "Drive", "required", cost=45, supplier="Oak")
    family, bought = replace(pump_family(), modules=[drive]), Use(Module.of(["Motor", "Seal"], supplier="Oak"))
    risk = supplier_risk(evaluate(family, [[bought], [bought, ["Cable"]]]), QUICK)
    loss = loss_of(risk, "Oak")
    assert (loss.stopped, loss.extra_cost) == ((), 110 * (52 - 45) + 100 + 20)
    assert "cannot have the required Drive" in risk.section().tables[0].note


def test_todays_design_outlives_the_products_that_stop(in_process):
    family = pump_family()
    garden, deep = family.products
    family = replace(
        family,
        modules=[ListedModule(("Motor", "Seal"), "Drive"), ListedModule(("Motor", "Cable"), "Wired motor")],
        products=(replace(garden, today={"Drive": 1}), replace(deep, today={"Wired motor": 1})),
    )
    risk = supplier_risk(baseline(family), QUICK)
    assert [loss.extra_cost for loss in risk.losses] == [0, 125, 190]
    assert risk.losses[0].result.today_cost == 100 * 52 + 100 + 20


@pytest.mark.parametrize("quantity", [0, 10])
@pytest.mark.parametrize(("cables", "stopped"), [(2, ()), (3, ("Deep",))])
def test_part_with_no_source_left_may_come_in_another_suppliers_module(in_process, quantity, cables, stopped):
    family = pump_family()
    deep = Product("Deep", ("Motor", "Seal", "Cable"), quantity, max_cost=75, counts={"Seal": 2, "Cable": cables})
    gland = ListedModule(("Seal", "Cable"), cost=30, supplier="Oak")
    family = replace(family, modules=[gland], products=(family.products[0], deep))
    loss = loss_of(supplier_risk(baseline(family), QUICK), "Cedar")
    assert loss.stopped == stopped
    if not stopped:
        assert loss.extra_cost == quantity * 2 * (30 - 2 - 8)
        assert Use(Module.of(["Seal", "Cable"], supplier="Oak"), 2) in loss.result.uses[1]
        assert loss.result.total_cost == evaluate(loss.result.family, loss.result.uses).total_cost


def test_design_that_is_not_the_best_is_called_so(in_process):
    dear = Use(Module.loose("Motor", Source("Elm")))
    risk = supplier_risk(evaluate(pump_family(), [[dear, ["Seal"]], [dear, ["Seal"], ["Cable"]]]), QUICK)
    assert "The design without Elm is better than yours" in " ".join(risk.conclusion())


def test_parts_that_name_no_supplier_are_pointed_out(in_process):
    motor, seal, cable = pump_family().components
    risk = supplier_risk(baseline(replace(pump_family(), components=(motor, seal, replace(cable, supplier="")))), QUICK)
    assert risk.conclusion()[0].startswith(
        "No one supplier can stop a product. At worst, losing Birch would cost $125.00 a year (2.1%) more and make "
        "1 product miss a limit."
    )
    assert "For 1 component no supplier is named, so none could be lost." in risk.conclusion()


def test_family_without_suppliers_has_nothing_to_lose():
    risk = supplier_risk(with_kit(kit_family(1)))
    assert (risk.losses, risk.section().charts) == ((), ())


def test_stop_keeps_the_finished_losses(in_process, monkeypatch):
    calls, search = [], search_series.solve
    monkeypatch.setattr(search_series, "solve", lambda *given, **named: calls.append(1) or search(*given, **named))
    risk = supplier_risk(baseline(pump_family()), QUICK, should_stop=lambda: len(calls) == 2)
    assert [loss.supplier for loss in risk.losses] == ["Cedar"]
    assert "stopped after 1 of 3" in risk.conclusion()[0]


def test_choice_of_second_sources_can_be_stopped():
    with pytest.raises(StoppedError):
        find_second_sources(baseline(pump_family()), lambda: True)


def test_choice_that_runs_out_of_time_still_covers_every_part_and_claims_no_proof(monkeypatch):
    monkeypatch.setattr(cheapest_cover, "MOST_SECONDS", -1)
    risk = supplier_risk(baseline(pump_family()), QUICK)
    assert [source.component for source in risk.second_sources.sources] == ["Motor", "Seal"]
    assert "would cost at most $" in risk.conclusion()[0]


def random_case(chance):
    """A design with the quote for a + b or without, and with each loose part from any of its sources."""
    suppliers = [Supplier(name, chance.choice([0, 3, 7.5, 11]), name == "Z") for name in "UVWXYZ"]
    components = [
        Component(
            name,
            supplier=chance.choice(["", *"UVW"]),
            offers=[
                Offer(supplier, 1, grade=grade, fixed_cost=chance.choice([0, 1, 2.25, 6]))
                for supplier, grade in chance.sample(list(itertools.product("UWXYZ", "AB")), chance.randint(0, 2))
            ],
        )
        for name in "abcd"
    ]
    quotes = [ListedModule(("a", "b"), cost=1, supplier=name) for name in chance.sample("UVXY", chance.randint(1, 2))]
    products = [Product("P", tuple("abc")), Product("Q", tuple(chance.sample("abcd", 2)))]
    family = Family("", "", Settings(), components, products, (), quotes, suppliers)

    def loose(name):
        offers = [offer.source for offer in components["abcd".index(name)].offers if offer.supplier != "Z"]
        return Use(Module.loose(name, chance.choice([None, None, *offers])))

    first = [Use(Module.of("ab", supplier=quotes[0].supplier))] if chance.random() < 0.6 else [loose("a"), loose("b")]
    return evaluate(family, [[*first, loose("c")], [*map(loose, products[1].components)]])


@pytest.mark.parametrize("seed", range(60))
def test_second_sources_against_brute_force(in_process, seed):
    result = random_case(random.Random(seed))
    family, fees = result.family, {"": 0} | {each.name: each.fixed_cost for each in result.family.suppliers}
    usual = {each.name: each.supplier for each in family.components}
    # What can be ordered, as (the components that it brings, supplier, grade), with its own fixed cost.
    market = {(name, supplier, ""): 0 for name, supplier in usual.items()}
    market |= {("ab", quote.supplier, ""): 0 for quote in family.modules}
    for each in family.components:
        market |= {(each.name, o.supplier, o.grade): o.fixed_cost for o in each.offers if o.supplier != "Z"}

    def ordered(module):
        name = "".join(module.components)
        return (name, module.supplier, "") if module.supplier else (name, *module.sources.get(name, (usual[name], "")))

    used = set(map(ordered, result.modules))

    def exposed(orders):
        return {
            (part, what, supplier)
            for what, supplier, _ in used
            for part in what
            if not any(other in (part, what) and rival != supplier for other, rival, _ in orders)
        }

    def price(orders):
        return sum(map(market.get, orders)) + sum(map(fees.get, {supplier for _, supplier, _ in orders}))

    spare, unavoidable = market.keys() - used, exposed(market)
    choices = (used.union(more) for size in range(len(spare) + 1) for more in itertools.combinations(spare, size))
    cheapest = min(price(orders) for orders in choices if exposed(orders) == unavoidable)
    found = find_second_sources(result)
    chosen = used | set(found.sources) | {("ab", quote.supplier, "") for quote in found.quotes}
    assert found.proven
    assert exposed(chosen) == unavoidable
    assert found.cost == price(chosen) - price(used) == cheapest - price(used)
    assert set(found.sole_sourced) == {part for part, _, _ in unavoidable}
