"""Reads a matrix of products and components, either way round."""

from modulardesigner.files.importing.recognition.extra_rows import row_label
from modulardesigner.files.importing.recognition.profile import Profile
from modulardesigner.files.importing.sheet import CellError, Pace, Place
from modulardesigner.files.importing.tables.figures import Figures
from modulardesigner.files.importing.tables.findings import Count, Entry, Part, Recipe
from modulardesigner.files.importing.tables.option_table import read_options
from modulardesigner.files.importing.tables.table_rows import entry_rows
from modulardesigner.files.importing.tables.values import Values
from modulardesigner.files.numbers import quoted

_NO_TICKS = {"", "0", 0.0}


def read_matrix(values: Values, pace: Pace) -> None:
    plan, findings = values.plan, values.findings
    if "option" in plan.roles:
        read_options(values, pace)
        return
    products_across = plan.layout == "products-across"
    name_column = plan.roles.index("component" if products_across else "product")
    down = findings.components if products_across else findings.products
    across = _entries_across(values, name_column)
    figures = Figures(values)
    lines: dict[Entry, tuple[Place, dict[Entry, Count]]] = {}
    for row in entry_rows(values, pace):
        with findings.noting_errors():
            place, cells = values.place(row, name_column), plan.sheet.rows[row]
            if not (name := values.name(row, name_column)):
                if Profile.of(plan.sheet.cell(row, column) for column in across).ticks:
                    raise CellError(place, "this row has ticks, but no name")
                findings.notes.leave_out(plan.sheet, row, "for want of a name")
                continue
            entry = down.entry(name, place, distinct=plan.sheet.exported)
            figures.read(entry, figures.of_components if products_across else figures.of_products, row)
            filled = [column for column, cell in enumerate(cells) if cell not in _NO_TICKS and column in across]
            counts = {across[column]: count for column in filled if (count := values.count(row, column))}
            for column in (column for column in plan.columns("count") if plan.sheet.text(row, column)):
                times = values.count(row, column)
                counts = {product: count * times for product, count in counts.items() if times}
            if entry not in lines or not lines[entry][1]:
                lines[entry] = (place, counts)
            elif counts in (lines[entry][1], {}):
                findings.notes.leave_out(plan.sheet, row, "as a repeat of an earlier row")
            else:
                raise CellError(place, f"{quoted(name)} is also in cell {lines[entry][0].address}, with other ticks")
    if products_across and lines:
        by_component = lines
        lines = {product: (values.place(plan.header_row, column), {}) for column, product in across.items()}
        for component, (_, counts) in by_component.items():
            for product, count in counts.items():
                lines[product][1][component] = count
    parts = {entry: Part(entry) for entry in findings.components.entries}
    for product, (place, counts) in lines.items():
        with findings.noting_errors():
            recipe = Recipe(place, {parts[entry]: count for entry, count in counts.items()}, is_flat=True)
            product.give_recipe(recipe, findings.notes)


def _entries_across(values: Values, name_column: int) -> dict[int, Entry]:
    """By column, with the figures that the extra rows give them."""
    plan, sheet, findings = values.plan, values.sheet, values.findings
    registry = findings.products if plan.layout == "products-across" else findings.components
    ticks = plan.columns("tick")
    labels = {
        row: row_label(sheet, row, name_column, min(ticks, default=0))
        for row, role in plan.row_roles.items()
        if role != "ignore"
    }
    columns: dict[Entry, int] = {}
    for column in ticks:
        with findings.noting_errors():
            place = values.place(max(plan.header_row, 0), column)
            name = values.name(plan.header_row, column) if plan.header_row >= 0 else ""
            # Under a merged heading, the name has both rows.
            if not (
                name := name
                if name and values.headings[column] == sheet.text(plan.header_row, column)
                else values.headings[column]
            ):
                raise CellError(place, "this column has ticks, but no name above them")
            entry = registry.entry(name, place)
            if columns.setdefault(entry, column) != column:
                raise CellError(place, f"{quoted(name)} also heads column {sheet.letter(columns[entry])}")
            for row, label in labels.items():
                with findings.noting_errors():
                    values.fill(entry, plan.row_roles[row], row, column, label)
    return {column: entry for entry, column in columns.items()}
