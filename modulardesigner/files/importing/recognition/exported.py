"""Recognises the tables that this application exported, in which names are taken letter for letter."""

import re
from dataclasses import replace

from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.family_csv import unguarded
from modulardesigner.files.exporting.family_tables import (
    COMPONENT_COLUMNS,
    COMPONENTS,
    FORMAT_LABEL,
    FORMAT_NAME,
    FORMAT_VERSION,
    MODULES,
    PRODUCT_COLUMNS,
    PRODUCTS,
    RULES,
    SETTINGS,
)
from modulardesigner.files.importing.headings import is_total, sure_kind
from modulardesigner.files.importing.plan import KnownNames, Layout, Plan, Role
from modulardesigner.files.importing.recognition.profile import Profile, sample_rows, width_of
from modulardesigner.files.importing.sheet import Sheet, name_key, text_of
from modulardesigner.files.numbers import NumberError, parse_number

_LAYOUTS: dict[str, Layout] = {
    SETTINGS: "settings",
    COMPONENTS: "components",
    PRODUCTS: "products-down",
    RULES: "rules",
    MODULES: "modules",
}
_FIRST_HEADINGS = {SETTINGS: "setting", COMPONENTS: "component", PRODUCTS: "product", RULES: "rule", MODULES: "module"}


def exported_title(name: str) -> str:
    return next((title for title in _LAYOUTS if name_key(name) == title.casefold()), "")


def has_export_mark(sheet: Sheet) -> bool:
    for row in sheet.rows[:200]:
        texts = list(map(text_of, row[:10]))
        for text in texts if FORMAT_LABEL.casefold() in map(str.casefold, texts) else ():
            if mark := re.fullmatch(rf"{FORMAT_NAME} (\d{{1,6}})", text, re.IGNORECASE):
                if int(mark[1]) > FORMAT_VERSION:
                    raise FileError(f"{sheet.file} comes from a newer version of Modular Designer. Please update.")
                return True
    return False


def exported_sections(sheet: Sheet) -> list[Sheet]:
    """The tables of an exported CSV file, each of which follows a line such as `[Products]`; none for other files."""
    if not has_export_mark(sheet):
        return []
    titles = {}
    for index, row in enumerate(sheet.rows):
        first = text_of(next((cell for cell in row[:10] if cell != ""), ""))
        if first.startswith("[") and first.endswith("]") and (title := exported_title(first[1:-1])):
            titles[index] = title
    sections = []
    for (start, title), end in zip(titles.items(), [*list(titles)[1:], len(sheet.rows)], strict=False):
        rows = [[cell and unguarded(str(cell)) for cell in row] for row in sheet.rows[start + 1 : end]]
        sections.append(replace(sheet, name=title, rows=rows, top=start + 1, exported=True))
    return sections


def plan_exported(sheet: Sheet, known: KnownNames, header_row: int | None) -> Plan | None:
    """None if the table has lost its first heading, and must be recognised like any other."""
    title = exported_title(sheet.name)
    if header_row is None:
        rows = range(min(len(sheet.rows), 50))
        first_heading = _FIRST_HEADINGS[title]
        header_row = next((row for row in rows if first_heading in _keys(sheet, row)), None)
    if header_row is None:
        return (
            Plan(sheet, _LAYOUTS[title], 0 if title != SETTINGS and any(map(any, sheet.rows)) else -1)
            if title in (SETTINGS, RULES, MODULES)
            else None
        )
    plan = Plan(sheet, _LAYOUTS[title], header_row)
    if title not in (COMPONENTS, PRODUCTS):
        return plan
    plan = replace(plan, roles=_roles(plan, known))
    return replace(plan, row_roles=_added_totals(plan, known))


def _keys(sheet: Sheet, row: int) -> list[str]:
    return [name_key(text_of(cell)) for cell in sheet.rows[row]] if row >= 0 else []


def _roles(plan: Plan, known: KnownNames) -> tuple[Role, ...]:
    """Each fixed heading counts once, so a component may be named "Quantity". A reworded one is still understood."""
    sheet, is_matrix = plan.sheet, plan.layout == "products-down"
    fixed = PRODUCT_COLUMNS if is_matrix else COMPONENT_COLUMNS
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
            is_sum = not ticks.words and (bool(ticks.counts) or _adds_up(plan, row))
        if is_sum:
            totals[row] = "ignore"
    return totals


def _adds_up(plan: Plan, total_row: int) -> bool:
    if (column := plan.column("quantity")) is None:
        return False
    texts = [plan.sheet.text(row, column) for row in range(plan.header_row + 1, total_row + 1)]
    try:
        *quantities, total = [0.0, *(parse_number(text, ".") for text in texts if text)]
    except NumberError:
        return True
    return len(quantities) > 2 and total > 0 and abs(sum(quantities) - total) <= 1e-9 * total
