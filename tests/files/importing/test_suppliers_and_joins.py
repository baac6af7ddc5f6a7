from dataclasses import replace

import pytest

from modulardesigner.files.errors import FileError
from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import write_project
from modulardesigner.model.checks import check_family
from modulardesigner.model.family import Component, Family, ListedModule, Offer, Product, Supplier
from modulardesigner.model.settings import Settings

BILL = "Product,Part,Qty\nStool,Leg,3\nStool,Seat,1\nStool,Cap,3"
STOOL = Family(
    settings=Settings(currency="€"),
    components=[Component("Leg", 2, 10, supplier="Alder"), Component("Seat", 8, 20), Component("Cap", 1)],
    products=[Product("Stool", ["Leg", "Seat", "Cap"], counts={"Leg": 3, "Cap": 3})],
)


@pytest.fixture
def saved(tmp_path):
    def save(family=STOOL):
        write_project(Project(family), path := tmp_path / "open.family")
        return path

    return save


def sources(found, name):
    part = next(part for part in found.family.components if part.name == name)
    return (part.supplier, part.cost, part.failure_rate), list(part.offers)


@pytest.mark.parametrize(
    "prices",
    [
        "Part,Supplier,Price\nLeg,Alder,2\nLeg,Birch,1.5",
        "Vendor name,Vendor part no,Item,Unit price\nAlder,A-77,Leg,2\nBirch,B-12,Leg,1.5",
        "Artikel;Lieferant;Preis;Preiseinheit\nLeg;Alder;200;100\nLeg;Birch;1,5;1",
        "Product,Supplier,Cost\nLeg,Alder,2\nLeg,Birch,1.5\nLeg,Birch,1.5",
    ],
)
def test_two_suppliers_are_the_usual_source_and_an_offer(prices, text_file, read, saved):
    path = text_file(prices, "quotes.csv")
    assert sources(read(text_file(BILL), path), "Leg") == (("Alder", 2, 0), [Offer("Birch", 1.5)])
    assert sources(read(saved(), path), "Leg") == (("Alder", 2, 10), [Offer("Birch", 1.5, 10)])


def test_an_update_changes_each_suppliers_own_price(text_file, read, saved):
    first = read(
        saved(), text_file("Part,Supplier,Grade,Price,Tooling cost\nSeat,Cedar,B,7,500\nSeat,Birch,A,9,\nLeg,Birch,,1,")
    )
    assert sources(first, "Seat") == (("Birch", 9, 20), [Offer("Cedar", 7, 20, "B", 500)])
    assert sources(first, "Leg") == (("Alder", 2, 10), [Offer("Birch", 1, 10)])
    second = read(saved(first.family), text_file("Part,Supplier,Grade,Price\nSeat,CEDAR,B,6\nSeat,Birch,A,10"))
    assert sources(second, "Seat") == (("Birch", 10, 20), [Offer("Cedar", 6, 20, "B", 500)])
    assert "Seat from Cedar (B): cost 7 → 6" in second.notes


def test_a_database_gives_suppliers_by_their_numbers(text_file, read):
    tables = [
        "ProductAssemblyID,ComponentID,PerAssemblyQty\n90,11,3\n90,12,1",
        "ProductID,Name,StandardCost\n11,Leg,0\n12,Seat,8\n90,Stool,14\n95,Helmet,9",
        "ProductID,BusinessEntityID,AverageLeadTime,StandardPrice,LastReceiptCost\n11,11,16,2,2.1\n11,12,15,1.5,1.6\n95,12,9,7,7",
        "BusinessEntityID,AccountNumber,Name,CreditRating\n11,AL01,Alder,1\n12,BI01,Birch,2",
    ]
    found = read(*(text_file(text, f"table{index}.csv") for index, text in enumerate(tables)))
    assert (sources(found, "Leg"), list(found.components)) == (
        (("Alder", 2, 0), [Offer("Birch", 1.5)]),
        ["Leg", "Seat"],
    )


def test_rejects_over_all_deliveries_are_the_failure_rate(text_file, read, saved):
    deliveries = (
        "Part,Supplier,ReceivedQty,RejectedQty\nLeg,Alder,1500,3\nLeg,Alder,500,0\nLeg,Birch,100,0\nSeat,,400,1"
    )
    found = read(saved(), text_file(deliveries))
    assert (sources(found, "Leg"), found.components["Seat"]) == (
        (("Alder", 2, 1500), [Offer("Birch", 2, 0)]),
        (8, 2500),
    )
    with pytest.raises(FileError, match="more of “Leg” were rejected than received"):
        read(saved(), text_file("Part,Received,Rejected\nLeg,3,4"))


def test_a_list_of_suppliers_gives_their_fixed_costs(text_file, read, saved):
    found = read(saved(), text_file("Supplier,Fixed cost,Excluded\nAlder,900,no\nBirch,,yes"))
    assert found.family.suppliers == (Supplier("Alder", 900), Supplier("Birch", 0, True))


def test_a_price_for_a_module_is_a_quote_to_buy_it_whole(text_file, read, saved):
    foot = ListedModule(["Leg", "Cap"], "Foot")
    found = read(saved(replace(STOOL, modules=[foot])), text_file("Part,Supplier,Price\nFoot,Birch,2.5"))
    assert found.family.modules == (foot, replace(foot, name="Foot from Birch", cost=2.5, supplier="Birch"))


def test_a_line_for_each_approved_supplier_is_one_line(text_file, read):
    found = read(
        text_file("Product,Part,Qty,Supplier,Cost\nStool,Leg,3,Alder,2\nStool,Leg,3,Birch,1.5\nStool,Seat,1,,8")
    )
    assert (found.contents, sources(found, "Leg")[1]) == ({"Stool": {"Leg": 3, "Seat": 1}}, [Offer("Birch", 1.5)])


@pytest.mark.parametrize(
    "prices",
    [
        'Part,Price\nLeg,"$1,234.50"',
        "Part,Price (USD)\nLeg,3",
        "Part,Price,Currency\nLeg,3,USD",
        "Setting,Value\nManagement cost,$3",
    ],
)
def test_dollars_do_not_go_into_a_family_priced_in_euros(prices, text_file, read, saved):
    with pytest.raises(FileError, match=r"cell [BC]2.*in \$, but the family is priced in €"):
        read(saved(), text_file(prices))
    assert read(saved(), text_file(prices.replace("$", "€").replace("USD", "EUR"))).family != STOOL


JOINS = {
    "a grid": ",Leg,Seat,Cap\nLeg,-,x,x\nSeat,x,-,\nCap,x,,-",
    "half a grid, with strengths": "Component,Leg,Seat,Cap\nLeg,1,,\nSeat,2,1,\nCap,M,0,1",
    "pairs": "Component A,Component B\nLeg,Seat\nCap,Leg\nSeat,Leg",
    "pairs from and to": "From,To,Type\nLeg,Seat,screw\nLeg,Cap,press",
    "a list for each": 'Part,Joins to\nLeg,"Seat, Cap"\nSeat,Leg',
    "stations": 'Part,Station\nLeg,"10, 20"\nSeat,10\nCap,20',
}


@pytest.mark.parametrize("case", JOINS)
def test_joins_come_with_a_bill_or_as_an_update(case, text_file, read, saved):
    path = text_file(JOINS[case], "data.csv")
    for first in (text_file(BILL), saved()):
        found = read(first, path)
        assert [(rule.kind, set(rule.components)) for rule in found.family.rules] == [
            ("joinable", {"Leg", "Seat"}),
            ("joinable", {"Leg", "Cap"}),
        ]
        assert (found.contents, check_family(found.family)) == ({"Stool": {"Leg": 3, "Seat": 1, "Cap": 3}}, [])
    assert read(saved(found.family), path).family == found.family


def test_pairs_that_may_be_substitutes_are_a_question(text_file, convert, saved):
    assert "--layout join-pairs" in convert(saved(), "--with", text_file("Part,Other thing\nLeg,Cap\nSeat,Cap"))


@pytest.mark.parametrize(
    "text",
    [
        "Product,Part,Effort,Zone\nStool,Leg,3,Low\nStool,Cap,0,low\nStool,Seat,,Top",
        "Part,Effort,Zone,Stool,Bench\nLeg,3,Low,x,x\nCap,0,low,x,\nSeat,,Top,x,x",
    ],
)
def test_effort_and_zone_in_a_bill_or_a_matrix(text, text_file, read):
    family = read(text_file(text)).family
    assert ([part.effort for part in family.components], [rule.components for rule in family.rules]) == (
        [3, 0, 1],
        [("Leg", "Cap")],
    )
