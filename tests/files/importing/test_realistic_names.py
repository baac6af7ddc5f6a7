"""Real products and parts are named "Max", "Active", "Stock" and "Volume knob", which are also words of headings."""

import random

import pytest

PARTS = (
    "Frame,Label,Screw M4,Weight,Level sensor,Top,Line filter,Unit A,Total meter,Option pack,Colour,Price tag,Part 7,"
    "Stock,Cap,Header,Type plate,00123,4711,A-1,Mass,Volume knob,Limit switch,Count wheel,End cap,Text,Status LED,Piece"
)
PRODUCTS = (
    "Basic,Pro,Max,Standard,Model A,Model 3,Family,Retail,Top,Total Care,Budget,100,200,X1,X,S,L,Target,New,Active,"
    "Value,Line,Maxi,2024,Variant 2,Cost Saver,Grand"
)
FIGURES = ["Volume", "Max cost", "Max failure rate"]


def products_down(parts, products, tick):
    yield ["Model", *FIGURES, *parts]
    yield from ([name, *entry[:3], *(tick[part in entry[3]] for part in parts)] for name, entry in products.items())
    for index, label in enumerate(("Cost", "Failure rate")):
        yield [label, None, None, None, *(figures[index] for figures in parts.values())]


def products_across(parts, products, tick):
    yield ["Component", "Cost", "Failure rate", *products]
    yield from ([part, *parts[part], *(tick[part in entry[3]] for entry in products.values())] for part in parts)
    for index, label in enumerate(FIGURES):
        yield [label, None, None, *(entry[index] for entry in products.values())]


def bill(parts, products, tick):
    yield ["Product", *FIGURES, "Component", "Qty per", "Cost", "PPM"]
    yield from (
        [name, *entry[:3], part, 1, *parts[part]] for name, entry in products.items() for part in sorted(entry[3])
    )


@pytest.mark.parametrize("layout", [products_down, products_across, bill])
def test_every_layout_gives_the_family_that_was_written(layout, text_file, read):
    for seed in range(60):
        chance = random.Random(seed)
        names = chance.sample(PARTS.split(","), chance.randint(3, 8))
        parts = {name: (chance.choice([1, 2, 2.5, 30]), chance.choice([0, 1, 5, 30])) for name in names}
        products = {
            name: (
                chance.choice([1, 5, 500]),
                chance.choice([None, 90.5]),
                chance.choice([None, 40]),
                set(chance.sample(names, chance.randint(2, len(names)))),
            )
            for name in chance.sample(PRODUCTS.split(","), chance.randint(2, 6))
        }
        rows = layout(parts, products, chance.choice([(0, 1), (None, "x"), (None, 1), ("no", "yes")]))
        found = read(text_file("\n".join(",".join("" if cell is None else str(cell) for cell in row) for row in rows)))
        assert found.products == products, seed
        assert all(found.components[name] == parts[name] for entry in products.values() for name in entry[3]), seed
