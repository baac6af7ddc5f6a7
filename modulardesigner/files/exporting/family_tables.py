"""A family as plain tables: the layout of an exported workbook or CSV file, and of a report's last sheets.

Titles and headings here are the keys by which files are read back, so they never change with the words on screen.
"""

from collections.abc import Iterator, Sequence
from typing import Any

from modulardesigner.analysis.table import Cell, Column, Table
from modulardesigner.model import settings
from modulardesigner.model.family import Family, ListedModule, RuleKind

SETTINGS, COMPONENTS, PRODUCTS, RULES, MODULES = "Settings", "Components", "Products", "Rules", "Listed modules"
OFFERS, SUPPLIERS, TODAY = "Offers", "Suppliers", "Today's modules"
# The last row of the settings, by which the importer knows that names are to be taken letter for letter.
FORMAT_LABEL, FORMAT_NAME, NEWEST_VERSION = "File layout", "Modular Designer family", 2
FAMILY_KEYS = {"name": "Name", "notes": "Notes"}
TICK = "x"
RULE_LABELS: dict[RuleKind, str] = {
    "exactly_one": "Exactly one of",
    "at_most_one": "At most one of",
    "excludes": "The first excludes the rest",
    "requires": "The first requires the rest",
    "keep_apart": "Never in the same module",
    "joinable": "Can be joined",
}
COMPONENT_COLUMNS: dict[Any, Column] = {
    "component": Column("Component"),
    "description": Column("Description"),
    "cost": Column("Cost", "money"),
    "failure_rate": Column("Failure rate (ppm)", "rate"),
    "effort": Column("Effort", "quantity"),
    "supplier": Column("Supplier"),
}
OFFER_COLUMNS: dict[Any, Column] = {
    "component": Column("Component"),
    "supplier": Column("Supplier"),
    "grade": Column("Grade"),
    "cost": Column("Cost", "money"),
    "failure_rate": Column("Failure rate (ppm)", "rate"),
    "fixed_cost": Column("Fixed cost", "money"),
}
SUPPLIER_COLUMNS: dict[Any, Column] = {
    "supplier": Column("Supplier"),
    "fixed_cost": Column("Fixed cost", "money"),
    "excluded": Column("Excluded"),
}
TODAY_COLUMNS = {"product": Column("Product"), "module": Column("Module"), "times": Column("Times fitted", "quantity")}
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
    "supplier": Column("Bought from"),
}
# What follows the fields of a rule or a module, numbered for each of its components.
PART_COLUMNS = {
    "component": Column("Component"),
    "count": Column("Count", "quantity"),
    "supplier": Column("Supplier"),
    "grade": Column("Grade"),
}
# Longer notes go on in further rows, since a cell holds 32,767 characters and an escaped one takes seven.
_NOTES_PER_CELL = 4_000

_Fields = dict[str, Any]


def family_tables(family: Family) -> list[Table]:
    """A table or a column of version 2 is there only if the family uses it."""
    currency, parts = family.settings.currency, family.components
    unused = {"effort"} if all(part.effort == 1 for part in parts) else set()
    unused |= set() if any(part.supplier for part in parts) else {"supplier"}
    columns = {field: column for field, column in COMPONENT_COLUMNS.items() if field not in unused}
    rules = [
        ([RULE_LABELS.get(rule.kind, rule.kind)], [{"component": name} for name in rule.components])
        for rule in family.rules
    ]
    offers = [{"component": part.name, **vars(offer)} for part in parts for offer in part.offers]
    suppliers = [{**vars(each), "supplier": each.name} for each in family.suppliers]
    today = [
        {"product": each.name, "module": name, "times": times}
        for each in family.products
        for name, times in each.today.items()
    ]
    optional = (
        (TODAY, TODAY_COLUMNS, today),
        (OFFERS, OFFER_COLUMNS, offers),
        (SUPPLIERS, SUPPLIER_COLUMNS, suppliers),
    )
    return [
        _settings_table(family),
        _table(COMPONENTS, columns, [{"component": part.name, **vars(part)} for part in parts], currency),
        _products_table(family),
        _listing(RULES, [Column("Rule")], rules, currency),
        _modules_table(family),
        *(_table(title, headings, entries, currency) for title, headings, entries in optional if entries),
    ]


def _table(title: str, columns: dict[Any, Column], entries: list[_Fields], currency: str) -> Table:
    return Table(title, tuple(columns.values()), [[_cell(each[key]) for key in columns] for each in entries], currency)


def _cell(value: Cell) -> Cell:
    return ("Yes" if value else "No") if isinstance(value, bool) else value


def _settings_table(family: Family) -> Table:
    rows: list[Sequence[Cell]] = [(FAMILY_KEYS["name"], family.name, None)]
    for start in range(0, max(len(family.notes), 1), _NOTES_PER_CELL):
        rows.append((FAMILY_KEYS["notes"], family.notes[start : start + _NOTES_PER_CELL], None))
    for key, setting in settings.SETTINGS.items():
        if setting.format_version <= family.format_version:
            remark = {"rate": " In ppm.", "count": " Empty for no limit.", "flag": " Yes or No."}.get(setting.kind, "")
            rows.append((setting.sheet_key, _cell(getattr(family.settings, key)), setting.help + remark))
    mark = f"{FORMAT_NAME} {family.format_version}"
    rows.append((FORMAT_LABEL, mark, "Keep this row, so that the file comes back whole."))
    return Table(SETTINGS, (Column("Setting"), Column("Value"), Column("Meaning")), rows, family.settings.currency)


def _products_table(family: Family) -> Table:
    names = [component.name for component in family.components]
    positions = {name: index for index, name in enumerate(names, len(PRODUCT_COLUMNS))}
    rows = []
    for product in family.products:
        row: list[Cell] = [product.name, product.description, product.quantity, product.max_cost]
        row += [product.max_failure_rate, *[None] * len(names)]
        for name in product.components:
            row[positions[name]] = product.counts.get(name, TICK)
        rows.append(row)
    return Table(PRODUCTS, (*PRODUCT_COLUMNS.values(), *map(Column, names)), rows, family.settings.currency)


def _modules_table(family: Family) -> Table:
    is_bought = any(module.supplier for module in family.modules)
    columns = {field: column for field, column in MODULE_COLUMNS.items() if field != "supplier" or is_bought}
    modules = [([getattr(module, field) for field in columns], list(_parts_of(module))) for module in family.modules]
    return _listing(MODULES, list(columns.values()), modules, family.settings.currency)


def _parts_of(module: ListedModule) -> Iterator[_Fields]:
    for name in module.components:
        source = module.sources.get(name)
        yield {"component": name, "count": module.counts.get(name), **(source._asdict() if source else {})}


def _listing(
    title: str, columns: list[Column], entries: Sequence[tuple[list[Any], list[_Fields]]], currency: str
) -> Table:
    """Each entry's components follow it, one to a cell, so that a name may hold any character."""
    width = max([2, *(len(parts) for _, parts in entries)])
    used = {"component"} | {key for _, parts in entries for part in parts for key, value in part.items() if value}
    places = [(index, key) for index in range(width) for key in PART_COLUMNS if key in used]
    rows = [
        [*fields, *(parts[at].get(key) if at < len(parts) else None for at, key in places)] for fields, parts in entries
    ]
    numbered = (Column(f"{PART_COLUMNS[key].heading} {index + 1}", PART_COLUMNS[key].kind) for index, key in places)
    return Table(title, (*columns, *numbered), rows, currency)
