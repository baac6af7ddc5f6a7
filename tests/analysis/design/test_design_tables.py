from dataclasses import replace

from modulardesigner.analysis.design import design_tables
from modulardesigner.model.edits import with_listed_module
from modulardesigner.model.evaluation import baseline, evaluate, raw_assembly
from modulardesigner.model.family import Component, Family, ListedModule, Product, Source
from modulardesigner.model.module import Module, Use
from modulardesigner.model.result import ModuleResult
from tests.kits import cart_family, kit_family, redesigned_carts, resourced_carts, with_kit


def record(table, key):
    row = next(row for row in table.rows if row[0] == key)
    return {column.heading: cell for column, cell in zip(table.columns, row, strict=True)}


def test_table_4_gives_the_papers_module_5(published):
    assert record(design_tables.modules_table(published), "M5") == {
        "Module": "M5",
        "Components": "F2, F7",
        "Cost": 61.75,
        "Failure rate": 1,
        "To make (thousand)": 200,
        "Products": 2,
        "Description": "F2 (LED, white) + F7 (Battery case, helmet-mounted)",
        "Kind": "Module",
    }


def test_management_costs_get_a_column_when_one_is_quoted():
    table = design_tables.modules_table(with_kit(with_listed_module(kit_family(1), Module.of("ab"), management_cost=7)))
    assert [record(table, name)["Management cost"] for name in ("M1", "M2", "M3")] == [200, 200, 7]


def test_table_5_weighted_by_quantity_gives_how_many_to_make(published):
    table, quantities = design_tables.assembly_table(published), [p.quantity for p in published.family.products]
    for module in published.modules:
        column = [each.heading for each in table.columns].index(module.name)
        assert sum(q * (row[column] or 0) for q, row in zip(quantities, table.rows, strict=True)) == module.quantity


def test_table_6_gives_the_papers_p1(published):
    assert record(design_tables.products_table(published, raw_assembly(published.family)), "P1") == {
        "Product": "P1",
        "Limits": "✓ Met",
        "Quantity (thousand)": 50,
        "Raw cost": 131.5,
        "Cost": 126.425,
        "Cost limit": None,
        "Raw failure rate": 17,
        "Failure rate": 16,
        "Failure limit": 16,
        "Modules": 1,
        "Loose parts": 1,
    }


def test_a_miss_is_told_in_words(headlamp):
    raw = raw_assembly(headlamp)
    verdicts = [row[1] for row in design_tables.products_table(raw, raw).rows]
    assert verdicts[:3] == ["✗ Missed: failures", "✗ Missed: cost", "✓ Met"]


def test_a_module_with_no_described_component_has_no_description():
    family = kit_family(1)
    family = replace(family, components=(replace(family.components[0], description="Lamp"), family.components[1]))
    assert [row[-1] for row in design_tables.modules_table(with_kit(family)).rows] == ["a (Lamp) + b", "a (Lamp)", None]


def test_modules_show_their_counts_their_sources_and_whether_they_are_new():
    table = design_tables.modules_table(redesigned_carts(cart_family()))
    shown = [tuple(record(table, row[0])[key] for key in ("Components", "Kind", "Sources")) for row in table.rows]
    assert shown == [
        ("Tray, 3 × Pin", "New module", "Birch (zinc): Pin"),
        ("Roller, 2 × Pin", "Kept module", "Alder"),
        ("Roller, 2 × Pin", "New module", "Bought whole from Cedar"),
        ("Tray", "Loose part", None),
        ("Handle", "Loose part", "Alder"),
    ]


def test_table_5_times_table_4_gives_each_products_counts():
    result = redesigned_carts(cart_family())
    assembly, contents = design_tables.assembly_table(result), design_tables.contents_table(result)
    for product, row in zip(result.family.products, assembly.rows, strict=True):
        for place, column in enumerate(contents.columns[1:], 1):
            held = sum((times or 0) * (each[place] or 0) for times, each in zip(row[1:], contents.rows, strict=True))
            assert held == product.contents.get(column.heading, 0)


def test_products_and_dropped_modules_are_held_against_today():
    result = redesigned_carts(cart_family())
    today = baseline(result.family)
    cart = record(design_tables.products_table(result, today), "Cart")
    # Three pins cost 0.25 less each, and joining four pieces for 1 saves three fittings of 1.
    assert [cart[key] for key in ("Cost change", "Failure change", "Build")] == [-2.75, 15, "Changed"]
    assert record(design_tables.products_table(today, today), "Cart")["Build"] == "As today"
    assert design_tables.dropped_table(result, today).rows == [("Top", "loose parts", "Tray, Handle", 25.5, 110, 10, 1)]


def test_of_many_sources_only_the_unusual_ones_are_named():
    components = {name: Component(name, supplier=name.upper()) for name in "abcde"}
    module = ModuleResult("M1", tuple(components), 0, 0, 0, 0)
    assert design_tables.sources_text(module, components) == "The usual suppliers"
    other = replace(module, sources={"b": Source("Birch")})
    assert design_tables.sources_text(other, components) == "Birch: b; the rest from the usual suppliers"


def test_a_dropped_module_names_the_one_that_differs_only_in_its_source():
    result = resourced_carts(cart_family())
    dropped = design_tables.dropped_table(result, baseline(result.family))
    assert [row[:2] for row in dropped.rows] == [("Castor", "Cedar castor (another source)")]


def test_a_part_that_other_modules_have_too_does_not_make_them_heirs():
    today = [ListedModule(("a", "s"), "Left"), ListedModule(("b", "s"), "Right")]
    product = Product("P", "abcds", counts={"s": 2}, today={"Left": 1, "Right": 1})
    family = Family(components=map(Component, "abcds"), products=[product], modules=today)
    result = evaluate(family, [[Use(Module.of("acs")), Use(Module.of("bds"))]])
    dropped = design_tables.dropped_table(result, baseline(family))
    assert [tuple(row[:2]) for row in dropped.rows] == [("Left", "M1"), ("Right", "M2")]


def test_a_family_without_failure_rates_or_limits_has_no_columns_for_them():
    family = replace(kit_family(1), components=[Component("a", 10), Component("b", 10)])
    table = design_tables.products_table(with_kit(family), raw_assembly(family))
    assert [column.heading for column in table.columns][:5] == ["Product", "Quantity", "Raw cost", "Cost", "Modules"]
    assert table.title == "Products against raw assembly"
