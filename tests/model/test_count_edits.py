from dataclasses import replace

import pytest

from modulardesigner.model.checks import check_family
from modulardesigner.model.count_edits import multiples_in, with_multiples_as_counts
from modulardesigner.model.evaluation import raw_assembly
from modulardesigner.model.family import Component, Family, ListedModule, Product, Rule

OLD = Family(
    components=[
        Component("Plate", 5, 1),
        Component("Screw ×3", 0.3, 6, "M4"),
        Component("Screw ×4", 0.4, 8, "M4"),
        Component("Cable", 2, 4),
        Component("Cable ×0.5", 1, 2),
    ],
    products=[Product("P", ("Plate", "Screw ×3", "Cable")), Product("Q", ("Screw ×3", "Screw ×4", "Cable ×0.5"), 7)],
    rules=[Rule("keep_apart", ("Screw ×3", "Screw ×4", "Cable")), Rule("keep_apart", ("Screw ×3", "Screw ×4"))],
    modules=[ListedModule(("Plate", "Screw ×3"), "Base", cost=5.0)],
)


def test_multiples_become_counts_and_every_product_costs_the_same():
    family, consequences = with_multiples_as_counts(OLD)
    assert family.components == (Component("Plate", 5, 1), Component("Screw", 0.1, 2, "M4"), Component("Cable", 2, 4))
    assert family.products[1].contents == {"Screw": 7, "Cable": 0.5}
    assert family.rules == (Rule("keep_apart", ("Screw", "Cable")),)
    assert family.modules == (ListedModule(("Plate", "Screw"), "Base", cost=5.0, counts={"Screw": 3}),)
    assert consequences == ("The rule “No module holds two of Screw ×3, Screw ×4” was removed.",)
    assert check_family(family) == []
    figures = [[(each.cost, each.failure_rate) for each in raw_assembly(f).products] for f in (OLD, family)]
    assert figures[0] == figures[1]


def test_a_multiple_that_was_given_its_own_price_is_pointed_out():
    edited = replace(OLD, components=[*OLD.components[:4], Component("Cable ×0.5", 1.25, 2)])
    said = "“Cable ×0.5” was 1.25 and 2 ppm, but 0.5 × Cable is 1.00 and 2 ppm."
    assert said in with_multiples_as_counts(edited).consequences


@pytest.mark.parametrize("name", ["Bolt M6×20", "Bolt x4", "Board 2 × 4", " ×4", "Shim ×0", "Lens ×4 wide"])
def test_other_names_with_a_times_sign_are_no_multiples(name):
    assert multiples_in(Family(components=[Component(name)])) == {}
