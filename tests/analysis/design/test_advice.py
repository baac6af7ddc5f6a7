from dataclasses import replace

from modulardesigner.analysis.design.advice import advice
from modulardesigner.model.edits import with_listed_module, with_settings
from modulardesigner.model.family import Rule
from modulardesigner.model.module import Module
from tests.kits import cart_family, kit_family, redesigned_carts, with_kit, without_kit


def test_a_whole_product_as_a_module_leads_to_joins_and_to_the_setting_that_is_missing():
    assert advice(with_kit(kit_family(1))) == (
        "1 module is a whole product. For modules that can be built and shared, "
        "say which components can be joined, or set the largest module."
    )
    assert advice(with_kit(with_settings(kit_family(1), management_cost=0))).endswith("set a management cost.")
    assert advice(with_kit(with_settings(kit_family(1), max_module_size=2))).endswith("can be joined.")


def test_a_module_that_nothing_shares_is_counted():
    assert advice(redesigned_carts(cart_family())).startswith("1 module serves only one product.")


def test_there_is_no_advice_on_loose_parts_on_listed_modules_or_where_joins_are_given():
    family = kit_family(1)
    assert not advice(without_kit(family))
    assert not advice(with_kit(with_listed_module(family, Module.of("ab"), name="Kit")))
    assert not advice(with_kit(replace(family, rules=[Rule("joinable", "ab")])))
