from dataclasses import replace

import pytest

from modulardesigner.model.edits import NameClashError
from modulardesigner.model.module_edits import with_modules, without_modules
from tests.carts import BOUGHT_CASTOR, CARTS, CASTOR, TOP


def test_today_follows_a_new_name():
    family = with_modules(CARTS, [replace(CASTOR, name="Wheel"), TOP, BOUGHT_CASTOR])
    assert family.products == (replace(CARTS.products[0], today={"Wheel": 4}), CARTS.products[1])


@pytest.mark.parametrize("name", ["", " ", "Top"])
def test_a_module_of_today_keeps_a_name_of_its_own(name):
    with pytest.raises(NameClashError):
        with_modules(CARTS, [replace(CASTOR, name=name), TOP, BOUGHT_CASTOR])


def test_a_deleted_module_leaves_its_parts_loose_today():
    family, consequences = without_modules(CARTS, [1])
    assert [product.today for product in family.products] == [{"Castor": 4}, {"Bought castor": 2}]
    assert consequences == ("Today's design now has those parts loose in 1 product.",)
