"""Recognises tables with one entry a line: a bill of materials, a parts list, a price list or a volume list."""

from itertools import groupby
from pathlib import PurePath

from modulardesigner.files.importing.headings import FIGURES, meaning_of, sure_kind
from modulardesigner.files.importing.plan import COLUMN_ROLES, Layout, Plan, Role
from modulardesigner.files.importing.recognition.name_columns import name_columns
from modulardesigner.files.importing.recognition.name_lists import holds_lists
from modulardesigner.files.importing.recognition.parts_list import product_row, with_product
from modulardesigner.files.importing.recognition.profile import cell_kind
from modulardesigner.files.importing.recognition.survey import Survey
from modulardesigner.files.importing.vocabulary import SENSES, words_of


def plan_list(survey: Survey, layout: Layout | None = None) -> Plan | None:
    """None if no such table is there, unless the user has chosen the `layout`."""
    product, component, guesses = name_columns(survey, layout)
    listed = _listing_columns(survey, product, component) if layout in (None, "products") else []
    chosen = layout is not None
    layout = layout or _layout(survey, product, None if listed else component)
    if not layout:
        return None
    roles: list[Role] = ["component_list" if column in listed else "ignore" for column in survey.columns]
    name_roles: tuple[tuple[int | None, Role], ...] = ((product, "product"), (component, "component"))
    for column, role in name_roles:
        if column is not None and role in COLUMN_ROLES[layout]:
            roles[column] = role
    wanted: dict[str, Role] = {role: role for role in COLUMN_ROLES[layout] if role not in ("product", "component")}
    if layout == "products":
        wanted |= {"amount": "quantity", "description": "product_description"}
    guesses += survey.assign_figures(roles, wanted)
    if layout in ("bom", "parts-list"):
        guesses += _assign_amounts(survey, roles, layout)
    _assign_descriptions(survey, roles, layout)
    has_figures = any(role in FIGURES for role in roles)
    if not has_figures and survey.header_row < 0:
        guesses += _assign_by_position(survey, roles, layout)
    elif not (
        chosen or has_figures or listed or layout == "bom" or survey.kinds[roles.index(_subject(layout))] == "component"
    ):
        return None
    plan = Plan(survey.sheet, layout, survey.header_row, tuple(roles), guesses=tuple(guesses))
    return with_product(plan) if layout == "parts-list" else plan


def _subject(layout: Layout) -> Role:
    return "product" if layout == "products" else "component"


def _listing_columns(survey: Survey, product: int | None, component: int | None) -> list[int]:
    """Columns that name a product's components on its own line: `F1, F4, F8` in one cell, or one to a column."""
    if product is None or survey.is_grouped(product):
        return []
    numbered = [
        column
        for column, heading in enumerate(survey.headings)
        if meaning_of(heading).kind == "component" and heading[-1].isdigit() and not survey.profiles[column].is_ticks
    ]
    if len(numbered) > 1:
        return numbered
    unheaded = [column for column in survey.columns if column != product and not survey.kinds[column]]
    return [column for column in (unheaded if component is None else [component]) if holds_lists(survey, column)][:1]


def _layout(survey: Survey, product: int | None, component: int | None) -> Layout | None:
    if component is None:
        return None if product is None else "products"
    if product is not None or "level" in survey.kinds:
        return "bom" if product is not None or _has_top_lines(survey) else "parts-list"
    # Large amounts in a list of parts are stock, or the sizes of orders.
    amounts = [survey.profiles[column] for column in survey.of_kind("amount")]
    has_counts = "count" in survey.kinds or any(amount.figures <= amount.ones + amount.counts for amount in amounts)
    is_catalogue = sure_kind(survey.sheet.name or PurePath(survey.sheet.file).stem) == "cost"
    names_product = product_row(survey.sheet, survey.header_row) is not None
    return "parts-list" if names_product or (has_counts and not is_catalogue) else "components"


def _has_top_lines(survey: Survey) -> bool:
    """Whether the products have lines of their own: at level 0, or with their volumes."""
    levels = survey.texts(survey.kinds.index("level"))
    return "0" in levels or (len(set(levels)) > 1 and "quantity" in survey.kinds)


def _assign_amounts(survey: Survey, roles: list[Role], layout: Layout) -> list[str]:
    """A column headed just "Quantity" is the count in one product, or the volume of that product."""
    guesses = []
    for column in survey.of_kind("amount"):
        could_be_volume = layout == "bom" and "quantity" not in roles
        if could_be_volume and ("count" in roles or _is_constant_by_product(survey, roles, column)):
            if "count" not in roles:
                guesses.append(
                    f"{survey.describe(column)} was taken for each product's volume, not for a count of parts"
                )
            roles[column] = "quantity"
        elif "count" not in roles:
            roles[column] = "count"
            if could_be_volume:
                guesses.append(f"{survey.describe(column)} was taken for the count of each part in one product")
    return guesses


def _is_constant_by_product(survey: Survey, roles: list[Role], column: int) -> bool:
    if "product" not in roles or "component" not in roles:
        return False
    product = ""
    lines: list[tuple[str, str]] = []
    columns = (roles.index("product"), roles.index("component"), column)
    for name, part, value in zip(*map(survey.texts, columns), strict=True):
        product = name or product
        if value and (part or not lines or lines[-1][0] != product) and sure_kind(part) != "total":
            lines.append((product, value))
    values = [{value for _, value in group} for _, group in groupby(lines, lambda line: line[0])]
    # Two of each part in one product, and one of each in another, is still a bill.
    kinds = {cell_kind(value) for _, value in lines}
    return all(len(group) == 1 for group in values) and ("figures" in kinds or "ones" not in kinds)


def _assign_descriptions(survey: Survey, roles: list[Role], layout: Layout) -> None:
    """A bare "Description", or a second name beside a number, belongs to the nearest names on its left."""
    names = [column for column, role in enumerate(roles) if role in ("product", "component")]
    for column in survey.columns:
        kind = survey.kinds[column]
        is_second_name = kind in ("product", "component", "item") and survey.profiles[column].texts
        if (
            not names
            or column in names
            or not (kind == "description" or (is_second_name and roles[column] == "ignore"))
        ):
            continue
        owner = roles[max((name for name in names if name < column), default=names[0])]
        if kind in ("product", "component") or "component" in map(SENSES.get, words_of(survey.headings[column])):
            owner = "product" if kind == "product" else "component"
        elif owner == "product" and layout == "bom" and not survey.is_grouped(column):
            owner = "component"
        role: Role = "product_description" if owner == "product" else "description"
        roles[column] = "ignore"
        if role in COLUMN_ROLES[layout] and role not in roles:
            roles[column] = role


def _assign_by_position(survey: Survey, roles: list[Role], layout: Layout) -> list[str]:
    """For lines copied without their headings: the first numbers are the obvious figure."""
    role: Role = "quantity" if layout == "products" else "cost" if layout == "components" else "count"
    for column in survey.columns:
        if roles[column] == "ignore" and survey.profiles[column].is_numbers:
            roles[column] = role
            return [f"there are no headings, so {survey.describe(column)} was taken for the {role}"]
    return []
