"""A family as five plain tables: the layout of an exported workbook or CSV file, and of a report's last sheets."""

from collections.abc import Sequence
from typing import Any

from modulardesigner.analysis.table import Cell, Column, Table
from modulardesigner.model.family import Family, RuleKind
from modulardesigner.model.wording import FIELD_LABELS

SETTINGS, COMPONENTS, PRODUCTS, RULES, MODULES = "Settings", "Components", "Products", "Rules", "Listed modules"
# The last row of the settings, by which the importer knows that names are to be taken letter for letter.
FORMAT_LABEL, FORMAT_NAME, FORMAT_VERSION = "File layout", "Modular Designer family", 1
TICK = "x"
RULE_LABELS: dict[RuleKind, str] = {
    "exactly_one": "Exactly one of",
    "at_most_one": "At most one of",
    "excludes": "The first excludes the rest",
    "requires": "The first requires the rest",
    "keep_apart": "Never in the same module",
}
COMPONENT_COLUMNS: dict[Any, Column] = {
    "component": Column("Component"),
    "description": Column("Description"),
    "cost": Column("Cost", "money"),
    "failure_rate": Column("Failure rate (ppm)", "rate"),
}
PRODUCT_COLUMNS: dict[Any, Column] = {
    "product": Column("Product"),
    "product_description": Column("Description"),
    "quantity": Column("Quantity", "quantity"),
    "max_cost": Column("Cost limit", "money"),
    "max_failure_rate": Column("Failure limit (ppm)", "rate"),
}
MODULE_COLUMNS = {
    "name": Column("Module"),
    "status": Column("Status"),
    "cost": Column("Quoted cost", "money"),
    "failure_rate": Column("Quoted failure rate (ppm)", "rate"),
    "management_cost": Column("Management cost", "money"),
}
SETTING_HELP = {
    "discount": "Saved on the cost of components that are bought as one module",
    "failure_reduction": "In ppm, taken off each module of two or more components",
    "final_failure_reduction": "In ppm, taken off each finished product",
    "management_cost": "For each distinct module, loose components included",
    "max_module_size": "In components; empty for no limit",
    "max_modules_per_product": "Final-assembly steps; empty for no limit",
    "only_listed_modules": "Yes or No",
    "currency": "A sign or a code, such as $ or EUR",
}
# Longer notes go on in further rows, since a cell holds 32,767 characters and an escaped one takes seven.
_NOTES_PER_CELL = 4_000


def family_tables(family: Family) -> list[Table]:
    currency = family.settings.currency
    components = [(part.name, part.description, part.cost, part.failure_rate) for part in family.components]
    rules = [([RULE_LABELS.get(rule.kind, rule.kind)], rule.components) for rule in family.rules]
    modules = [([getattr(module, field) for field in MODULE_COLUMNS], module.components) for module in family.modules]
    return [
        _settings_table(family),
        Table(COMPONENTS, tuple(COMPONENT_COLUMNS.values()), components, currency),
        _products_table(family),
        _listing(RULES, [Column("Rule")], rules, currency),
        _listing(MODULES, list(MODULE_COLUMNS.values()), modules, currency),
    ]


def _settings_table(family: Family) -> Table:
    rows: list[Sequence[Cell]] = [(FIELD_LABELS["name"], family.name, None)]
    for start in range(0, max(len(family.notes), 1), _NOTES_PER_CELL):
        rows.append((FIELD_LABELS["notes"], family.notes[start : start + _NOTES_PER_CELL], None))
    for field, meaning in SETTING_HELP.items():
        value = getattr(family.settings, field)
        rows.append((FIELD_LABELS[field], ("Yes" if value else "No") if isinstance(value, bool) else value, meaning))
    rows.append((FORMAT_LABEL, f"{FORMAT_NAME} {FORMAT_VERSION}", "Keep this row, so that the file comes back whole"))
    return Table(SETTINGS, (Column("Setting"), Column("Value"), Column("Meaning")), rows, family.settings.currency)


def _products_table(family: Family) -> Table:
    names = [component.name for component in family.components]
    positions = {name: index for index, name in enumerate(names, len(PRODUCT_COLUMNS))}
    rows = []
    for product in family.products:
        row: list[Cell] = [product.name, product.description, product.quantity, product.max_cost]
        row += [product.max_failure_rate, *[None] * len(names)]
        for name in product.components:
            row[positions[name]] = TICK
        rows.append(row)
    return Table(PRODUCTS, (*PRODUCT_COLUMNS.values(), *map(Column, names)), rows, family.settings.currency)


def _listing(
    title: str, columns: list[Column], entries: Sequence[tuple[list[Any], tuple[str, ...]]], currency: str
) -> Table:
    """Each entry's components follow it, one to a cell, so that a name may hold any character."""
    width = max([2, *(len(components) for _, components in entries)])
    rows = [[*fields, *components, *[None] * (width - len(components))] for fields, components in entries]
    return Table(title, (*columns, *(Column(f"Component {index + 1}") for index in range(width))), rows, currency)
