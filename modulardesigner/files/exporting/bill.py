"""Writes a design as an ERP imports it: rows of parent, component and count. They import again as today's design."""

import csv
from collections.abc import Iterator
from pathlib import Path

from modulardesigner.analysis.table import Cell, Column, Table
from modulardesigner.files.atomic import replacing
from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.family_csv import formula_guarded
from modulardesigner.files.numbers import exact_text
from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError, ignore_step, never_stop
from modulardesigner.model.edits import claim_name
from modulardesigner.model.result import ModuleResult, Result

BILL_SUFFIXES = (".csv", ".xlsx")
BILL_TITLE = "Bill of materials"
# By the role that each has on import. The headings are a file's keys, so they never change.
BILL_COLUMNS = {
    "product": Column("Parent"),
    "component": Column("Component"),
    "count": Column("Count", "quantity"),
    "supplier": Column("Supplier"),
    "grade": Column("Grade"),
    "cost": Column("Unit cost", "money"),
    "level": Column("Level", "count"),
}
_MOST_SHEET_ROWS = 1_048_575


def write_bill(
    result: Result, path: Path, *, should_stop: ShouldStop = never_stop, on_step: OnStep = ignore_step
) -> None:
    """The suffix chooses the format. Raises FileError."""
    if path.suffix.lower() not in BILL_SUFFIXES:
        raise FileError(f"{path.name}: a bill of materials can be exported as .csv or .xlsx.")
    table = _bill_table(result)
    if path.suffix.lower() == ".xlsx":
        from modulardesigner.files.exporting.workbook_file import writing_workbook
        from modulardesigner.files.exporting.workbook_style import write_sheet

        if len(table.rows) > _MOST_SHEET_ROWS:
            raise FileError(f"{path.name} was not written: a sheet cannot hold {len(table.rows):,} rows. Use .csv.")
        with writing_workbook(path) as workbook:
            write_sheet(workbook, table.title, [table], should_stop=should_stop, on_step=on_step)
        return
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(column.heading for column in table.columns)
        for row in table.rows:
            if should_stop():
                raise StoppedError
            writer.writerow(map(_text, row))


def _bill_table(result: Result) -> Table:
    family = result.family
    roles = ["product", "component", "count", *(["supplier", "grade", "cost"] if family.has_suppliers else [])]
    # Only its level tells a product from a component of the same name.
    if {product.name for product in family.products} & {component.name for component in family.components}:
        roles.append("level")
    rows = [[line.get(role) for role in roles] for line in _lines(result)]
    return Table(BILL_TITLE, tuple(BILL_COLUMNS[role] for role in roles), rows, family.settings.currency)


def _lines(result: Result) -> Iterator[dict[str, Cell]]:
    """The products, then each module that they use. A loose part stands under its own name."""
    family, catalogue = result.family, Catalogue(result.family)
    used = {name for product in result.products for name in product.modules}
    assembled = [module for module in result.modules if module.name in used and len(module.components) > 1]
    taken = {product.name for product in family.products} | catalogue.components.keys()
    names = {module.name: claim_name(module.name, taken) for module in assembled}

    def part(module: ModuleResult, name: str) -> dict[str, Cell]:
        if module.supplier:
            return {"component": name}
        offer = catalogue.offer(name, module.sources.get(name))
        return {"component": name, "supplier": offer.supplier, "grade": offer.grade, "cost": offer.cost}

    def item(module: ModuleResult) -> dict[str, Cell]:
        if len(module.components) == 1:
            return part(module, module.components[0])
        quote: dict[str, Cell] = {"supplier": module.supplier, "cost": module.cost} if module.supplier else {}
        return {"component": names[module.name], **quote}

    items = {module.name: item(module) for module in result.modules if module.name in used}
    for product in result.products:
        for name in product.modules:
            yield {"level": 1, "product": product.name, "count": product.counts.get(name, 1), **items[name]}
    for module in assembled:
        for name, count in module.contents.items():
            yield {"level": 2, "product": names[module.name], "count": count, **part(module, name)}


def _text(cell: Cell) -> str:
    """A part number keeps its digits as they are, since the reader is an ERP and not Excel."""
    return "" if cell is None else formula_guarded(cell) if isinstance(cell, str) else exact_text(cell)
