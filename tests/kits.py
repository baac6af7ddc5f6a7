"""Families whose figures can be worked out by hand."""

from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.family import Component, Family, ListedModule, Offer, Product, Source, Supplier
from modulardesigner.model.module import Module, Use
from modulardesigner.model.settings import Settings
from modulardesigner.search.options import SearchOptions

QUICK = SearchOptions(method="anneal", iterations=300)
KIT = frozenset("ab")
_TROLLEY = {"Castor": 2, "Top": 1}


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


def cart_family():
    """Today, 4 castors of a roller and 2 pins. Birch's pins are cheaper than Alder's, and Cedar sells castors whole."""
    return Family(
        name="Carts",
        settings=Settings(
            management_cost=100, fitting_cost=1, joining_cost=0.25, failure_cost=1000, new_module_cost=50, currency="€"
        ),
        components=(
            Component("Tray", 20, 100),
            Component("Handle", 5, 10, supplier="Alder"),
            Component("Roller", 3, 50, "Nylon", supplier="Alder"),
            Component("Pin", 0.5, 5, supplier="Alder", offers=[Offer("Birch", 0.25, 10, "zinc", fixed_cost=30)]),
        ),
        products=(
            Product("Cart", ["Tray", "Roller", "Pin"], 100, counts={"Roller": 4, "Pin": 11}, today={"Castor": 4}),
            Product("Trolley", ["Tray", "Handle", "Roller", "Pin"], 10, counts={"Roller": 2, "Pin": 4}, today=_TROLLEY),
        ),
        modules=(
            ListedModule(["Roller", "Pin"], "Castor", counts={"Pin": 2}),
            ListedModule(["Tray", "Handle"], "Top"),
            ListedModule(["Roller", "Pin"], "Cedar castor", cost=4, counts={"Pin": 2}, supplier="Cedar"),
        ),
        suppliers=(Supplier("Alder", 200), Supplier("Birch", 70)),
    )


def redesigned_carts(family):
    """The cart keeps its castors, and its tray takes 3 of Birch's pins. The trolley buys castors, and has no top."""
    castor = {"Roller": 1, "Pin": 2}
    pinned_tray = Module.of({"Tray": 1, "Pin": 3}, {"Pin": Source("Birch", "zinc")})
    cart = [Use(Module.of(castor), 4), Use(pinned_tray)]
    return evaluate(family, [cart, [Use(Module.of(castor, supplier="Cedar"), 2), ["Tray"], ["Handle"]]])


def resourced_carts(family):
    """Today's design, but with the castors bought from Cedar."""
    castor = Module.of({"Roller": 1, "Pin": 2}, supplier="Cedar")
    cart = [Use(castor, 4), ["Tray"], Use(Module.loose("Pin"), 3)]
    return evaluate(family, [cart, [Use(castor, 2), ["Tray", "Handle"]]])
