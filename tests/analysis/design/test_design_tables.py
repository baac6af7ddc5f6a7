from dataclasses import replace

from modulardesigner.analysis.design import design_tables
from modulardesigner.model.edits import with_listed_module
from modulardesigner.model.evaluation import raw_assembly
from modulardesigner.model.module import Module
from tests.kits import kit_family, with_kit


def record(table, key):
    row = next(row for row in table.rows if row[0] == key)
    return {column.heading: cell for column, cell in zip(table.columns, row, strict=True)}


def test_table_4_gives_the_papers_module_5(published):
    assert record(design_tables.modules_table(published), "M5") == {
        "Module": "M5",
        "Components": "F2, F7",
        "Cost": 61.75,
        "Failure rate": 1,
        "To make": 200,
        "Products": 2,
        "Description": "LED, white + Battery case, helmet-mounted",
    }


def test_management_costs_get_a_column_when_one_is_quoted():
    table = design_tables.modules_table(with_kit(with_listed_module(kit_family(1), Module.of("ab"), management_cost=7)))
    assert [record(table, name)["Management cost"] for name in ("M1", "M2", "M3")] == [200, 200, 7]


def test_table_5_weighted_by_quantity_gives_how_many_to_make(published):
    table, quantities = design_tables.assembly_table(published), [p.quantity for p in published.family.products]
    for column, module in enumerate(published.modules, 1):
        assert table.columns[column].heading == module.name
        assert sum(q * (row[column] or 0) for q, row in zip(quantities, table.rows, strict=True)) == module.quantity


def test_table_6_gives_the_papers_p1(published):
    assert record(design_tables.products_table(published, raw_assembly(published.family)), "P1") == {
        "Product": "P1",
        "Limits": "✓ Met",
        "Quantity": 50,
        "Raw cost": 131.5,
        "Cost": 126.425,
        "Cost limit": None,
        "Raw failure rate": 17,
        "Failure rate": 16,
        "Failure limit": 16,
        "Modules": 2,
    }


def test_a_miss_is_told_in_words(headlamp):
    raw = raw_assembly(headlamp)
    verdicts = [row[1] for row in design_tables.products_table(raw, raw).rows]
    assert verdicts[:3] == ["✗ Missed: failures", "✗ Missed: cost", "✓ Met"]


def test_a_module_with_no_described_component_has_no_description():
    family = kit_family(1)
    family = replace(family, components=(replace(family.components[0], description="Lamp"), family.components[1]))
    assert [row[-1] for row in design_tables.modules_table(with_kit(family)).rows] == ["Lamp", None, "Lamp + b"]
