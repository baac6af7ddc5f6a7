from modulardesigner.model.edits import with_copies, with_listed_module, with_product
from modulardesigner.model.family import Component, ListedModule
from modulardesigner.model.module import Module


def test_a_module_is_listed_once_whatever_the_order_of_its_components(headlamp):
    named = with_listed_module(headlamp, Module.of(["F10", "F2"]), name="Head")
    quoted = with_listed_module(named, Module.of({"F2", "F10"}), cost=0.0)
    assert quoted.modules == (ListedModule(("F2", "F10"), "Head", cost=0.0),)


def test_editing_a_product_shares_the_others(headlamp):
    edited = with_product(headlamp, 1, max_cost=0)
    assert edited.products[1].max_cost is None
    assert edited.products[0] is headlamp.products[0]


def test_copies_follow_their_originals_under_free_names():
    copies = with_copies([Component("A", 2), Component("A copy")], [0, 1])
    assert [(each.name, each.cost) for each in copies] == [("A", 2), ("A copy 2", 2), ("A copy", 0), ("A copy copy", 0)]
