"""A small family that uses counts, today's design, joins and suppliers, and can be priced by hand."""

from modulardesigner.model.family import Component, Family, ListedModule, Offer, Product, Rule, Source, Supplier
from modulardesigner.model.settings import Settings

STEEL = Source("Birch", "steel")
CASTOR = ListedModule(("Roller", "Pin"), "Castor", counts={"Pin": 2})
TOP = ListedModule(("Tray", "Handle", "Pin"), "Top", cost=15.0, counts={"Pin": 3}, sources={"Tray": STEEL})
BOUGHT_CASTOR = ListedModule(("Roller", "Pin"), "Bought castor", cost=3.5, counts={"Pin": 2}, supplier="Cedar")
CARTS = Family(
    settings=Settings(currency="€", management_cost=100, fitting_cost=0.5),
    components=[
        Component("Tray", 9, 10, supplier="Alder", offers=[Offer("Birch", 12, 2, "steel"), Offer("Cedar", 8, 30)]),
        Component("Handle", 3, 1),
        Component("Roller", 2, 5, supplier="Alder"),
        Component("Pin", 1, 1, offers=[Offer("Birch", 0.8, 2)]),
    ],
    products=[
        Product("Cart", ("Tray", "Roller", "Pin"), 100, counts={"Roller": 4, "Pin": 11}, today={"Castor": 4}),
        Product(
            "Trolley",
            ("Tray", "Handle", "Roller", "Pin"),
            10,
            counts={"Roller": 2, "Pin": 7},
            today={"Top": 1, "Bought castor": 2},
        ),
    ],
    rules=[Rule("joinable", ("Roller", "Pin")), Rule("joinable", ("Tray", "Handle", "Pin"))],
    modules=[CASTOR, TOP, BOUGHT_CASTOR],
    suppliers=[Supplier("Birch", 50)],
)
