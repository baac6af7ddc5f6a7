"""A family whose best design can be worked out by hand."""

from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.family import Component, Family, Product
from modulardesigner.model.settings import Settings
from modulardesigner.search.options import SearchOptions

QUICK = SearchOptions(method="anneal", iterations=300)
KIT = frozenset("ab")


def kit_family(volume, management_cost=200):
    """a and b are sold loose too, so the kit a + b is one more module. It saves 2 a unit: it pays above G / 2 units."""
    return Family(
        settings=Settings(discount=0.1, management_cost=management_cost, currency="$"),
        components=(Component("a", 10, 3), Component("b", 10, 4)),
        products=(Product("A", ("a",), 5), Product("B", ("b",), 5), Product("Both", ("a", "b"), volume)),
    )


def with_kit(family):
    return evaluate(family, [["a"], ["b"], ["ab"]])


def without_kit(family):
    return evaluate(family, [["a"], ["b"], ["a", "b"]])
