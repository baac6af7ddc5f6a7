from dataclasses import replace

import pytest

from modulardesigner.model.checks import check_family
from modulardesigner.model.edits import NameClashError, with_product
from modulardesigner.model.evaluation import baseline
from modulardesigner.model.family import Supplier
from modulardesigner.model.supplier_edits import (
    all_offers,
    all_suppliers,
    with_offers,
    with_suppliers,
    without_suppliers,
)
from tests.carts import CARTS, CASTOR, TOP


def test_a_supplier_needs_only_to_be_named():
    assert all_suppliers(CARTS) == (Supplier("Birch", 50), Supplier("Alder"), Supplier("Cedar"))


def test_new_names_carry_through_offers_quotes_and_sources():
    family = with_suppliers(CARTS, [replace(each, name=each.name.upper()) for each in all_suppliers(CARTS)])
    assert [each.name for each in all_suppliers(family)] == ["BIRCH", "ALDER", "CEDAR"]
    assert check_family(family) == []
    assert baseline(family).total_cost == baseline(CARTS).total_cost


def test_two_suppliers_are_not_merged():
    with pytest.raises(NameClashError):
        with_suppliers(CARTS, [Supplier("Birch"), Supplier("Cedar"), Supplier("Cedar")])


@pytest.mark.parametrize("row", range(3))
def test_a_deleted_supplier_is_named_nowhere(row):
    family = without_suppliers(CARTS, [row]).family
    assert all_suppliers(CARTS)[row].name not in repr(family)
    assert check_family(family) == []


def test_what_was_bought_from_a_deleted_supplier_is_made_today():
    assert without_suppliers(CARTS, [2]).family.products[1].today == {"Top": 1, "Castor": 2}
    only_bought = replace(with_product(CARTS, 0, today={}), modules=CARTS.modules[1:])
    assert without_suppliers(only_bought, [2]).family.modules == (TOP, replace(CASTOR, name="Bought castor"))


def test_a_module_takes_the_usual_source_and_loses_its_quote_when_its_offer_goes():
    family, consequences = with_offers(CARTS, all_offers(CARTS)[1:])
    assert family.modules[1] == replace(TOP, sources={}, cost=None)
    assert consequences == ("The listed module “Top” is now Tray + Handle + 3 × Pin, so its quote was cleared.",)
