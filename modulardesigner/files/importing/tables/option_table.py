"""Reads a row of option codes for each product. Each option and code is a component."""

from modulardesigner.files.importing.marks import is_missing
from modulardesigner.files.importing.notes import some
from modulardesigner.files.importing.recognition.known_names import option_name
from modulardesigner.files.importing.sheet import Cell, CellError, Pace, name_key
from modulardesigner.files.importing.tables.figures import Figures
from modulardesigner.files.importing.tables.findings import Count, Entry, Part, Recipe
from modulardesigner.files.importing.tables.line_marks import LineMarks
from modulardesigner.files.importing.tables.table_rows import entry_rows
from modulardesigner.files.importing.tables.values import Values
from modulardesigner.files.limits import check_counts
from modulardesigner.model.exact import exact
from modulardesigner.model.wording import counted

MERGE_CURE = " To merge them and add their volumes, give --merge-equal."


def read_options(values: Values, pace: Pace) -> None:
    plan, findings = values.plan, values.findings
    options, marks, figures = _Options(values), LineMarks(values), Figures(values)
    column, merges = plan.column("product"), plan.correction.merge_equal
    # Products with other limits stay apart, however equal their options.
    firsts: dict[object, Entry] = {}
    uses_of_name: dict[str, int] = {}
    equal = 0
    for number, row in enumerate(entry_rows(values, pace), 1):
        with findings.noting_errors():
            name, place = "" if column is None else values.name(row, column), values.place(row, column or 0)
            if marks.is_total(row, name, "", is_part=False) or (not name and marks.has_total(row)):
                findings.notes.leave_out(plan.sheet, row, "as a total")
                continue
            product = Entry(name or str(number), place, recipe=Recipe(place, options.lines(row), is_flat=True))
            figures.read(product, figures.of_products, row)
            findings.require_sound([product])
            assert product.recipe is not None
            key = (
                tuple(product.recipe.lines.items()),
                product.figures.get("max_cost"),
                product.figures.get("max_failure_rate"),
            )
            equal += key in firsts
            if merges and key in firsts:
                first = firsts[key].figures
                first["quantity"] = float(exact(first.get("quantity", 1)) + exact(product.figures.get("quantity", 1)))
                continue
            firsts.setdefault(key, _register(product, values, uses_of_name))
    findings.equal_products += equal
    for product in firsts.values() if merges and equal else ():
        product.figures.setdefault("quantity", 1.0)
    if equal:
        rows = f"{plan.sheet.title}: {counted(equal, 'row')} with the same options as an earlier one"
        findings.notes.add(f"{rows}: merged with it, and the volumes added." if merges else f"{rows}.{MERGE_CURE}")
    if repeated := [name for name, uses in uses_of_name.items() if uses > 1]:
        findings.notes.add(f"{plan.sheet.title}: rows with the same name were numbered ({some(repeated, 4)}).")
    check_counts(plan.sheet.file, components=len(options.parts))


def _register(product: Entry, values: Values, uses_of_name: dict[str, int]) -> Entry:
    key = name_key(product.name)
    uses = uses_of_name[key] = uses_of_name.get(key, 0) + 1
    entry = values.findings.products.entry(product.name if uses == 1 else f"{product.name} ({uses})", product.origin)
    for figure, value in product.figures.items():
        if figure in product.places:
            entry.give(figure, value, product.places[figure])
        entry.figures.setdefault(figure, value)
    assert product.recipe is not None
    entry.give_recipe(product.recipe, values.findings.notes)
    return entry


class _Options:
    def __init__(self, values: Values) -> None:
        self._values, self._columns = values, values.plan.columns("option", "tick")
        self._none = set(map(name_key, values.plan.correction.none_codes or ()))
        self._read: dict[tuple[int, Cell], tuple[Part, Count] | None] = {}
        self.parts: set[Part] = set()
        # Option by option, so that the codes of one stand together among the components.
        for column in self._columns:
            first_rows = dict(zip(values.plan.cells(column)[::-1], values.plan.entries[::-1], strict=True))
            for cell, row in sorted(first_rows.items(), key=lambda pair: (len(str(pair[0])), str(pair[0]))):
                try:
                    self._read[column, cell] = self._line(row, column)
                except CellError:
                    continue  # It is reported with its row, unless that is a total.

    def lines(self, row: int) -> dict[Part, Count]:
        keys = [(column, self._values.sheet.cell(row, column)) for column in self._columns]
        return dict(filter(None, (self._read[key] if key in self._read else self._line(row, key[0]) for key in keys)))

    def _line(self, row: int, column: int) -> tuple[Part, Count] | None:
        values = self._values
        name = values.headings[column] or values.sheet.letter(column)
        count: Count = 1
        code = values.name(row, column)
        if name_key(code) in self._none or is_missing(code):
            return None
        if values.plan.roles[column] == "option":
            name = option_name(name, code)
        elif not (count := values.count(row, column)):
            return None
        self.parts.add(part := Part(values.findings.components.entry(name, values.place(row, column))))
        return part, count
