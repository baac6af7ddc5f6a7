"""Reads a list of components, of products or of suppliers."""

import re

from modulardesigner.files.importing.marks import gives_no_count, is_missing, yes_or_no
from modulardesigner.files.importing.recognition.name_lists import listed_names
from modulardesigner.files.importing.sheet import CellError, Pace, text_of
from modulardesigner.files.importing.tables.figures import Figures
from modulardesigner.files.importing.tables.findings import Count, Entry, Part, Recipe
from modulardesigner.files.importing.tables.line_marks import LineMarks
from modulardesigner.files.importing.tables.table_rows import entry_rows
from modulardesigner.files.importing.tables.values import Values
from modulardesigner.files.numbers import quoted

_TIMES = re.compile(r"([1-9]\d{0,3}) ?[x×] ([^\W\d].*)")


def read_components(values: Values, pace: Pace) -> None:
    plan, sheet, findings = values.plan, values.sheet, values.findings
    marks, figures, column = LineMarks(values), Figures(values), plan.roles.index("component")
    has_deliveries = "received" in plan.roles and "rejected" in plan.roles
    findings.price_lists.add(sheet)
    if "key" in plan.roles:
        findings.catalogues.add(sheet)
    for row in entry_rows(values, pace):
        with findings.noting_errors():
            if not (name := values.part_name(row, column)):
                marks.leave_out_nameless(row)
            elif marks.is_total(row, name, "", is_part=True):
                findings.notes.leave_out(sheet, row, "as a total")
            elif cause := marks.why_left_out(row, row):
                findings.notes.leave_out(sheet, row, cause, name)
            else:
                entry = findings.components.entry(name, values.place(row, column), distinct=sheet.exported)
                figures.read(entry, figures.of_components, row)
                entry.is_phantom |= marks.is_phantom(row)
                if has_deliveries:
                    figures.add_delivery(entry, row)
                for volume in figures.of_products:
                    values.fill(entry, plan.roles[volume], row, volume, values.headings[volume])
    figures.finish_deliveries()


def read_products(values: Values, pace: Pace) -> None:
    plan, sheet, findings = values.plan, values.sheet, values.findings
    marks, figures, column = LineMarks(values), Figures(values), plan.roles.index("product")
    recipes: dict[Entry, Recipe] = {}
    for row in entry_rows(values, pace):
        with findings.noting_errors():
            name, place = values.name(row, column), values.place(row, column)
            if marks.is_total(row, name, "", is_part=False):
                findings.notes.leave_out(sheet, row, "as a total")
            elif name:
                product = findings.products.entry(name, place)
                figures.read(product, figures.of_products, row)
                if plan.links:
                    _read_listed(values, row, recipes.setdefault(product, Recipe(place, may_name_itself=True)))
            else:
                marks.leave_out_nameless(row)
    for product, recipe in recipes.items():
        with findings.noting_errors():
            product.give_recipe(recipe, findings.notes)


def _read_listed(values: Values, row: int, recipe: Recipe) -> None:
    """The components in one cell, or one to a column. The first count is that of the first column, and so on."""
    sheet, components = values.sheet, values.findings.components
    columns, counts = values.plan.columns("component_list"), values.plan.columns("count")
    for index, column in enumerate(columns):
        whole, cell, place = values.name(row, column), sheet.cell(row, column), values.place(row, column)
        has_count = index < len(counts) and not gives_no_count(sheet.cell(row, counts[index]))
        count: Count = values.count(row, counts[index]) if has_count else 1
        if is_missing(whole):
            if has_count and count:
                values.findings.notes.about_row(sheet, row, "a count with no component was left out")
            continue
        if counts and not has_count:
            values.findings.notes.about_row(sheet, row, "no count is given, so 1 was taken")
        names = listed_names(cell, components.find) if len(columns) == 1 else [whole]
        for name in ([whole] if names in ([cell], [text_of(cell)]) else names) if count else ():
            times = None if counts or components.find(name) else _TIMES.fullmatch(name)
            part = Part(components.entry(times[2] if times else name, place))
            recipe.lines[part] = recipe.lines.get(part, 0) + (int(times[1]) if times else count)


def read_suppliers(values: Values, pace: Pace) -> None:
    plan, sheet, findings = values.plan, values.sheet, values.findings
    column = plan.roles.index("supplier")
    for row in entry_rows(values, pace):
        with findings.noting_errors():
            if not (name := values.name(row, column)):
                findings.notes.leave_out(sheet, row, "for want of a name")
                continue
            supplier = findings.suppliers.entry(name, values.place(row, column), distinct=sheet.exported)
            for at in plan.columns("fixed_cost"):
                values.fill(supplier, "fixed_cost", row, at, values.headings[at])
            for at in plan.columns("excluded"):
                if (text := sheet.text(row, at)) and yes_or_no(text) is None:
                    raise CellError(values.place(row, at), f"{quoted(text)} is neither Yes nor No")
                supplier.figures["excluded"] = bool(yes_or_no(text))
