"""An exported bill reads in again as the same products, with that design as today's."""

import csv
from dataclasses import replace

import pytest

from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.bill import write_bill
from modulardesigner.files.opening import open_any
from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import write_project
from modulardesigner.model.checks import check_family
from modulardesigner.model.evaluation import baseline, evaluate
from modulardesigner.model.family import Component, Family, ListedModule, Offer, Product, Source
from modulardesigner.model.module import Module, Use
from modulardesigner.model.settings import Settings

BIRCH = Source("Birch", "fine")


def carts():
    """With fractions, two sources of one part, a bought module, and a product named like a part."""
    pin = Component("Pin", 1, supplier="Alder", offers=[Offer("Birch", 1.5, grade="fine")])
    products = [
        Product(name, counts, counts=counts)
        for name, counts in {
            "Cart": {"Roller": 4, "Pin": 8, "Cord": 0.3},
            "Dolly": {"Roller": 3, "Pin": 6},
            "Reel": {"Pin": 1, "Cord": 0.1},
            "Pin": {"Pin": 10},
        }.items()
    ]
    bought = ListedModule(["Roller", "Pin"], "Castor", cost=6.5, counts={"Pin": 2}, supplier="Cedar")
    family = Family(
        "",
        "",
        Settings(0.05, management_cost=9),
        [Component("Roller", 5), pin, Component("Cord", 2)],
        products,
        [],
        [bought],
    )
    castor = {"Roller": 1, "Pin": 2}
    design = [
        [Use(Module.of(castor, {"Pin": BIRCH}), 4), Use(Module.loose("Cord"), 0.3)],
        [Use(Module.of(castor, supplier="Cedar"), 3)],
        [Use(Module.of({"Pin": 1, "Cord": 0.1}))],
        [Use(Module.loose("Pin", BIRCH), 10)],
    ]
    return evaluate(family, design)


def awkward():
    names = ["=1+1", "Total", "x", "X", " pad ", "N/A", "007", "7", "a,b", "'q", "M9", "1.23457E+11"]
    family = Family(
        components=list(map(Component, names)), products=[Product(name, names) for name in ("M1", "Sum", "-")]
    )
    return evaluate(family, [[names[:2], names[2:6], *([name] for name in names[6:])]] * 3)


def design_of(result):
    return {product.name: set(uses) for product, uses in zip(result.family.products, result.uses, strict=True)}


@pytest.fixture(params=["published", "carts", "awkward"])
def result(request, published):
    return {"published": lambda: published, "carts": carts, "awkward": awkward}[request.param]()


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_it_updates_its_family_to_have_that_design_today(result, suffix, tmp_path):
    write_bill(result, bill := tmp_path / f"bill{suffix}")
    write_project(Project(result.family), saved := tmp_path / "open.family")
    family = open_any(saved, more_paths=[bill])[0].family
    assert (design_of(baseline(family)), baseline(family).total_cost) == (design_of(result), result.total_cost)
    assert [replace(product, today={}) for product in family.products] == list(result.family.products)
    assert family.components == result.family.components


@pytest.mark.parametrize("suffix", [".csv", ".xlsx"])
def test_on_its_own_it_gives_the_same_products_and_modules(result, suffix, tmp_path):
    write_bill(result, bill := tmp_path / f"bill{suffix}")
    family = open_any(bill)[0].family
    assert design_of(baseline(family)) == design_of(result)
    assert [product.contents for product in family.products] == [each.contents for each in result.family.products]
    assert check_family(family) == []


def test_a_plain_family_has_three_columns_and_no_formula(published, tmp_path):
    write_bill(published, path := tmp_path / "bill.csv")
    rows = list(csv.reader(path.read_text(encoding="utf-8-sig").splitlines()))
    assert rows[0] == ["Parent", "Component", "Count"] and {len(row) for row in rows} == {3}
    write_bill(awkward(), path)
    cells = {cell for row in csv.reader(path.read_text(encoding="utf-8-sig").splitlines()) for cell in row}
    assert {"'=1+1", "007"} <= cells
    with pytest.raises(FileError, match=r"\.csv or \.xlsx"):
        write_bill(published, tmp_path / "bill.pdf")
