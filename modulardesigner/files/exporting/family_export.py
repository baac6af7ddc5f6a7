"""Exports a family as a workbook or a CSV file that can be edited in Excel and imported again."""

from collections import Counter
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from modulardesigner.analysis.table import Column, ColumnKind, Table
from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.family_csv import write_family_csv
from modulardesigner.files.exporting.family_tables import PRODUCTS, RULE_LABELS, RULES, SETTINGS, family_tables
from modulardesigner.files.numbers import DecimalMark, quoted
from modulardesigner.model import settings
from modulardesigner.model.control import OnStep, ShouldStop, ignore_step, never_stop
from modulardesigner.model.family import Family

if TYPE_CHECKING:
    from modulardesigner.files.exporting.workbook_file import Workbook

EXPORT_SUFFIXES = (".xlsx", ".csv", ".tsv")
_TEMPLATE_ROWS = 200
_SETTING_KINDS: dict[str, ColumnKind] = {
    setting.sheet_key: setting.kind for setting in settings.SETTINGS.values() if setting.kind in ("percent", "money")
}
_INSTRUCTIONS = (
    "1. On Components, list every part or function, with its cost and its failure rate in ppm.",
    "2. On Products, list the products with their quantities. Leave a limit empty where there is none.",
    "3. To the right of the limits, head one column with the name of each component, and put an x where a product has "
    "it. A number above 1 is a count, such as 4 screws.",
    "4. On Settings, give at least the discount and the management cost.",
    "5. Rules and Listed modules are optional. Put one component in each cell.",
    "6. Save this workbook, and open it in Modular Designer.",
)


def export_family(
    family: Family,
    path: Path,
    *,
    decimal_mark: DecimalMark = ".",
    should_stop: ShouldStop = never_stop,
    on_step: OnStep = ignore_step,
) -> None:
    """The suffix chooses the format. With a decimal comma, a CSV file has semicolons, as Excel then expects."""
    if path.suffix.lower() not in EXPORT_SUFFIXES:
        raise FileError(f"{path.name}: a family can be exported as .xlsx, .csv or .tsv.")
    if obstacle := _obstacle(family):
        raise FileError(f"{path.name} was not written: {obstacle}. Mend that first, or save as a .family file.")
    if path.suffix.lower() != ".xlsx":
        write_family_csv(family, path, decimal_mark, should_stop, on_step)
        return
    from modulardesigner.files.exporting.workbook_file import writing_workbook

    with writing_workbook(path) as workbook:
        add_family_sheets(workbook, family, should_stop=should_stop, on_step=on_step)


def add_family_sheets(
    workbook: "Workbook", family: Family, *, should_stop: ShouldStop = never_stop, on_step: OnStep = ignore_step
) -> None:
    """Adds a sheet for each of `family_tables`. An import then reads those and no other sheet."""
    for table in family_tables(family):
        _add_sheet(workbook, table, should_stop, on_step if table.title == PRODUCTS else ignore_step)


def write_template(path: Path) -> None:
    from modulardesigner.files.exporting.workbook_file import writing_workbook
    from modulardesigner.files.exporting.workbook_style import write_sheet

    with writing_workbook(path) as workbook:
        write_sheet(workbook, "Read me", [], title="A product family for Modular Designer", lines=_INSTRUCTIONS)
        for table in family_tables(Family()):
            if table.title == SETTINGS:
                unset = [(label, None if value == 0 else value, meaning) for label, value, meaning in table.rows]
                table = replace(table, rows=unset)
            else:
                # Empty cells carry the formats, so that a part number typed there keeps its leading zeros.
                columns = table.columns + ((Column(""),) * 20 if table.title == PRODUCTS else ())
                table = replace(table, columns=columns, rows=[[None] * len(columns)] * _TEMPLATE_ROWS)
            _add_sheet(workbook, table, never_stop, ignore_step)


def _add_sheet(workbook: "Workbook", table: Table, should_stop: ShouldStop, on_step: OnStep) -> None:
    from openpyxl.worksheet.datavalidation import DataValidation

    from modulardesigner.files.exporting.workbook_cells import Figure
    from modulardesigner.files.exporting.workbook_style import write_sheet

    if table.title == SETTINGS:
        rows: list[list[Any]] = [list(row) for row in table.rows]
        for row in rows:
            if row[0] in _SETTING_KINDS and isinstance(row[1], int | float):
                row[1] = Figure(row[1], _SETTING_KINDS[row[0]])
        table = replace(table, rows=rows)
    sheet = write_sheet(workbook, table.title, [table], should_stop=should_stop, on_step=on_step).sheet
    if table.title == RULES:
        kinds = DataValidation(type="list", formula1=f'"{",".join(RULE_LABELS.values())}"', allow_blank=True)
        kinds.add(f"A2:A{len(table.rows) + _TEMPLATE_ROWS}")
        sheet.data_validations.append(kinds)


def _obstacle(family: Family) -> str | None:
    """A spreadsheet ties its tables together by name, so it cannot hold every unfinished family."""
    for noun, entries in (
        ("component", family.components),
        ("product", family.products),
        ("supplier", family.suppliers),
    ):
        for name, times in Counter(entry.name for entry in entries).items():
            if not name.strip():
                return f"a {noun} has no name"
            if times > 1:
                return f"two {noun}s are named {quoted(name)}"
    known = {component.name for component in family.components}
    for holders in (family.products, family.rules, family.modules):
        for holder in holders:
            if unknown := set(holder.components) - known:
                return f"{quoted(min(unknown))} is used, but is not a component"
    for component in family.components:
        sources = [offer.source for offer in component.offers]
        if len(set(sources)) < len(sources) or not all(source.supplier.strip() for source in sources):
            return f"{quoted(component.name)} has two offers from one source, or one with no supplier"
    for product in family.products:
        if not all(count > 0 for count in product.counts.values()):
            return f"{quoted(product.name)} has a count that is not above 0"
    return None
