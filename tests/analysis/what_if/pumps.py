"""A family with suppliers whose every loss can be worked out by hand."""

from modulardesigner.model.family import Component, Family, Offer, Product, Supplier
from modulardesigner.model.settings import Settings


def pump_family(**settings):
    """Modules save nothing, and the usual sources are the best. Only Birch's seal keeps Deep within its limit."""
    return Family(
        settings=Settings(currency="$", quantity_unit="a year", **settings),
        components=(
            Component("Motor", 50, supplier="Alder", offers=[Offer("Elm", 52, fixed_cost=40)]),
            Component("Seal", 2, 10, supplier="Birch", offers=[Offer("Elm", 3, 14, fixed_cost=5), Offer("Fir", 4, 15)]),
            Component("Cable", 8, supplier="Cedar"),
        ),
        products=(
            Product("Garden", ("Motor", "Seal"), 100),
            Product("Deep", ("Motor", "Seal", "Cable"), 10, max_failure_rate=10),
        ),
        suppliers=(Supplier("Alder", 100), Supplier("Birch", 20), Supplier("Fir", 25), Supplier("Elm", 30)),
    )
