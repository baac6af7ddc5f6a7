"""Recognises the tables that this application exported, in which names are taken letter for letter."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from modulardesigner.analysis.table import Column
from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.bill import BILL_COLUMNS, BILL_TITLE
from modulardesigner.files.exporting.family_csv import unguarded
from modulardesigner.files.exporting.family_tables import (
    COMPONENT_COLUMNS,
    COMPONENTS,
    FORMAT_LABEL,
    FORMAT_NAME,
    MODULES,
    NEWEST_VERSION,
    OFFER_COLUMNS,
    OFFERS,
    PRODUCT_COLUMNS,
    PRODUCTS,
    RULES,
    SETTINGS,
    SUPPLIER_COLUMNS,
    SUPPLIERS,
    TODAY,
)
from modulardesigner.files.importing.headings import is_total, sure_kind
from modulardesigner.files.importing.line_headings import line_kind
from modulardesigner.files.importing.plan import KnownNames, Layout, Plan, Role
from modulardesigner.files.importing.recognition.profile import Profile, sample_rows, width_of
from modulardesigner.files.importing.sheet import Cell, Sheet, name_key, text_of
from modulardesigner.files.numbers import NumberError, parse_number


class _Table(NamedTuple):
    layout: Layout
    first_heading: str
    first_version: int = 1
    columns: Mapping[Any, Column] | None = None


_TABLES = {
    SETTINGS: _Table("settings", "setting"),
    COMPONENTS: _Table("components", "component", 1, COMPONENT_COLUMNS),
    PRODUCTS: _Table("products-down", "product", 1, PRODUCT_COLUMNS),
    RULES: _Table("rules", "rule"),
    MODULES: _Table("modules", "module"),
    OFFERS: _Table("components", "component", 2, OFFER_COLUMNS),
    SUPPLIERS: _Table("suppliers", "supplier", 2, SUPPLIER_COLUMNS),
    TODAY: _Table("today", "product", 2),
}


def exported_title(name: str, version: int = NEWEST_VERSION) -> str:
    """Beside an export of version 1, a sheet named Suppliers is the user's own."""
    titles = (title for title, table in _TABLES.items() if table.first_version <= version)
    return next((title for title in titles if name_key(name) == title.casefold()), "")


def export_version(sheet: Sheet) -> int:
    """0 for a sheet without our mark."""
    for row in sheet.rows[:200]:
        texts = list(map(text_of, row[:10]))
        for text in texts if FORMAT_LABEL.casefold() in map(str.casefold, texts) else ():
            if mark := re.fullmatch(rf"{FORMAT_NAME} (\d{{1,6}})", text, re.IGNORECASE):
                if int(mark[1]) > NEWEST_VERSION:
                    raise FileError(f"{sheet.file} comes from a newer version of Modular Designer. Please update.")
                return int(mark[1])
    return 0


def exported_sections(sheet: Sheet) -> list[Sheet]:
    """The tables of an exported CSV file, each of which follows a line such as `[Products]`; none for other files."""
    if not export_version(sheet):
        return []
    titles = {}
    for index, row in enumerate(sheet.rows):
        first = text_of(next((cell for cell in row[:10] if cell != ""), ""))
        if first.startswith("[") and first.endswith("]") and (title := exported_title(first[1:-1])):
            titles[index] = title
    ends = [*list(titles)[1:], len(sheet.rows)]
    return [
        replace(sheet, name=title, rows=_unguarded(sheet.rows[start + 1 : end]), top=start + 1, exported=True)
        for (start, title), end in zip(titles.items(), ends, strict=False)
    ]


def exported_bill(sheet: Sheet) -> Sheet | None:
    """The sheet as one of ours, if it has exactly our headings, and a parent, component and count on every line."""
    headings = [column.heading for column in BILL_COLUMNS.values()]
    if not sheet.rows or list(sheet.rows[0]) not in (headings[:3], headings[:6], headings[:3] + headings[6:], headings):
        return None
    is_whole = all(len(row) > 2 and "" not in row[:3] for row in sheet.rows if row)
    if not is_whole or not (sheet.delimiter == "," or sheet.name == BILL_TITLE):
        return None
    return replace(sheet, rows=_unguarded(sheet.rows) if sheet.delimiter else sheet.rows, exported=True)


def _unguarded(rows: Sequence[Sequence[Cell]]) -> list[list[Cell]]:
    return [[cell and unguarded(str(cell)) for cell in row] for row in rows]


def plan_exported(sheet: Sheet, known: KnownNames, header_row: int | None) -> Plan | None:
    """None if the table has lost its first heading, and must be recognised like any other."""
    if not (title := exported_title(sheet.name)):
        plan = Plan(sheet, "bom", 0)
        return replace(plan, roles=_roles(plan, BILL_COLUMNS, known))
    table = _TABLES[title]
    if header_row is None:
        rows = range(min(len(sheet.rows), 50))
        header_row = next((row for row in rows if table.first_heading in _keys(sheet, row)), None)
    if header_row is None:
        first_row = 0 if title != SETTINGS and any(map(any, sheet.rows)) else -1
        return None if table.columns else Plan(sheet, table.layout, first_row)
    plan = Plan(sheet, table.layout, header_row)
    if not table.columns:
        return plan
    plan = replace(plan, roles=_roles(plan, table.columns, known))
    return replace(plan, row_roles=_added_totals(plan, known)) if title in (COMPONENTS, PRODUCTS) else plan


def _keys(sheet: Sheet, row: int) -> list[str]:
    return [name_key(text_of(cell)) for cell in sheet.rows[row]] if row >= 0 else []


def _roles(plan: Plan, fixed: Mapping[Any, Column], known: KnownNames) -> tuple[Role, ...]:
    """Each fixed heading counts once, so a component may be named "Quantity". A reworded one is still understood."""
    sheet, is_matrix = plan.sheet, plan.layout == "products-down"
    keys = _keys(sheet, plan.header_row)
    keys += [""] * (width_of(sheet) - len(keys))
    roles: list[Role | None] = [None] * len(keys)
    for role, column in fixed.items():
        if (key := column.heading.casefold()) in keys:
            roles[keys.index(key)] = role
    sample = sample_rows(sheet, plan.header_row)
    for index, key in enumerate(keys):
        if roles[index]:
            continue
        reworded = [
            role for role in fixed if role == sure_kind(key).replace("amount", "quantity") and role not in roles
        ]
        if is_matrix and key in known.components:
            roles[index] = "tick"
        elif reworded:
            roles[index] = reworded[0]
        elif plan.layout == "components" and line_kind(key) == "station":
            roles[index] = "station"
        elif is_matrix and sure_kind(key) not in ("total", "flag"):
            roles[index] = "tick" if Profile.of(sheet.cell(row, index) for row in sample).is_ticks else None
    return tuple(role or "ignore" for role in roles)


def _added_totals(plan: Plan, known: KnownNames) -> dict[int, Role]:
    """A row named "Total" may be an entry. It is a sum if the user added it: no other table has it, or it adds up."""
    sheet, name_column = plan.sheet, next(iter(plan.columns("component", "product")), 0)
    totals: dict[int, Role] = {}
    for row in plan.body:
        if not is_total(label := sheet.text(row, name_column)):
            continue
        if plan.layout == "components":
            is_sum = bool(known.components) and name_key(label) not in known.components
        else:
            ticks = Profile.of(sheet.cell(row, column) for column in plan.columns("tick"))
            is_sum = not ticks.words and (_adds_up(plan, row) or (ticks.counts > 0 and _counts_ticks(plan, row)))
        if is_sum:
            totals[row] = "ignore"
    return totals


def _counts_ticks(plan: Plan, total_row: int) -> bool:
    above = range(plan.header_row + 1, total_row)
    tallies = {column: Profile.of(plan.sheet.cells(above, column)).filled for column in plan.columns("tick")}
    return all((plan.sheet.text(total_row, column) or "0") == str(tally) for column, tally in tallies.items())


def _adds_up(plan: Plan, total_row: int) -> bool:
    if (column := plan.column("quantity")) is None:
        return False
    texts = [plan.sheet.text(row, column) for row in range(plan.header_row + 1, total_row + 1)]
    try:
        *quantities, total = [0.0, *(parse_number(text, ".") for text in texts if text)]
    except NumberError:
        return True
    return len(quantities) > 2 and total > 0 and abs(sum(quantities) - total) <= 1e-9 * total
