"""Reads tables with one entry a line: a bill of materials, a parts list, a price list or a volume list."""

from modulardesigner.files.importing.headings import is_subtotal, is_total, may_be_total, mentions_total
from modulardesigner.files.importing.plan import COMPONENT_FIELDS, PRODUCT_FIELDS
from modulardesigner.files.importing.recognition.name_lists import listed_names
from modulardesigner.files.importing.recognition.parts_list import labelled_value
from modulardesigner.files.importing.sheet import CellError, Pace, Place, name_key, text_of
from modulardesigner.files.importing.tables.findings import Entry
from modulardesigner.files.importing.tables.levels import Levels
from modulardesigner.files.importing.tables.table_rows import entry_rows
from modulardesigner.files.importing.tables.values import Values


def read_lines(values: Values, pace: Pace) -> None:
    lines = _Lines(values)
    for row in entry_rows(values, pace):
        try:
            lines.read(row)
        except CellError as error:
            values.findings.note_error(error)
    lines.finish()


class _Lines:
    def __init__(self, values: Values) -> None:
        self._values, self._plan, self._findings = values, values.plan, values.findings
        self._sheet, self._notes = values.sheet, values.findings.notes
        self._product_column, self._component_column = self._plan.column("product"), self._plan.column("component")
        self._product_figures = self._plan.columns(*PRODUCT_FIELDS)
        self._component_figures = self._plan.columns(*COMPONENT_FIELDS)
        self._counts, self._lists = self._plan.columns("count"), self._plan.columns("component_list")
        self._levels = Levels(values) if "level" in self._plan.roles else None
        self._parts: dict[Entry, tuple[Place, dict[Entry, float]]] = {}
        self._cost_units = self._plan.columns("price_unit", "currency")
        self._last_filled: dict[Entry, object] = {}
        self._products_share_lines: bool | None = None
        self._product = self._only_product() if self._plan.layout == "parts-list" else None

    def read(self, row: int) -> None:
        product, component = self._name(row, self._product_column), self._name(row, self._component_column)
        if self._is_total(row, product, component):
            self._notes.leave_out(self._sheet, row, "as a total")
        elif self._is_remark(row, product, component):
            self._notes.leave_out(self._sheet, row, "as a remark")
        elif self._levels and self._product_column is None and self._levels.is_product(row):
            self._start_product(component, row, self._component_column)
        elif not product and not component:
            self._read_nameless(row)
        else:
            if product:
                self._start_product(product, row, self._product_column)
            elif self._product and self._product_figures:
                self._fill(self._product, self._product_figures, row)
            if component:
                self._read_component(component, row)
            elif self._lists:
                self._read_listed(row)
            elif self._plan.layout == "bom" and self._product in self._parts and self._has_values(row, self._counts):
                raise CellError(self._values.place(row, self._component_column or 0), "this line names no component")

    def finish(self) -> None:
        for product, (place, parts) in self._parts.items():
            with self._findings.noting_errors():
                product.give_parts(parts, place, self._notes)

    def _name(self, row: int, column: int | None) -> str:
        return "" if column is None else self._values.name(row, column)

    def _has_values(self, row: int, columns: list[int]) -> bool:
        return any(self._sheet.text(row, column) for column in columns)

    def _is_total(self, row: int, product: str, component: str) -> bool:
        """An exported table has its totals marked in the plan, since "Total" may be a name there."""
        label = component or product
        if self._sheet.exported or not mentions_total(label):
            return False
        if is_total(label) or is_subtotal(label):
            return True
        if not may_be_total(label) or self._findings.components.find(label) or self._findings.products.find(label):
            return False
        owner = name_key(self._product.name) if self._product and self._plan.links else None
        if not component:
            return self._plan.layout == "bom" and owner is not None and owner in name_key(label)
        if owner and is_total(name_key(label).replace(owner, "", 1)):
            return True
        # "Total electrical" is a sum if it lacks something that the line above has, and a part if not.
        columns = self._component_figures + self._counts
        return row > 0 and any(self._sheet.text(row - 1, at) and not self._sheet.text(row, at) for at in columns)

    def _is_remark(self, row: int, product: str, component: str) -> bool:
        """Where products share their line with a component, a lone text such as "Page 2" starts no product."""
        if product and self._products_share_lines is None:
            self._products_share_lines = bool(component)
        is_alone = not component and sum(bool(text_of(cell)) for cell in self._sheet.rows[row]) == 1
        return bool(product and self._products_share_lines) and is_alone

    def _only_product(self) -> Entry:
        product = self._findings.products.entry(
            self._plan.product, self._values.place(max(self._plan.header_row, 0), 0)
        )
        for row, role in self._plan.row_roles.items():
            if role in PRODUCT_FIELDS:
                label, column, text = labelled_value(self._sheet, row)
                shares_cell = self._sheet.text(row, column) != text
                with self._findings.noting_errors():
                    self._values.fill(product, role, row, column, label, text if shares_cell else None)
        return product

    def _start_product(self, name: str, row: int, column: int | None) -> None:
        place = self._values.place(row, column or 0)
        self._product = self._findings.products.entry(name, place, distinct=self._sheet.exported)
        self._fill(self._product, self._product_figures, row)
        if (
            self._levels
            and self._product_column is None
            and (described := self._plan.column("description")) is not None
        ):
            self._values.fill(self._product, "product_description", row, described, "")

    def _read_nameless(self, row: int) -> None:
        is_sum = any(mentions_total(text_of(cell)) for cell in self._sheet.rows[row])
        if (
            not is_sum
            and self._has_values(row, self._plan.columns("description"))
            and self._has_values(row, self._counts)
        ):
            raise CellError(self._values.place(row, self._component_column or 0), "this line names no component")
        self._notes.leave_out(self._sheet, row, "as a total" if is_sum else "for want of a name")

    def _fill(self, entry: Entry, columns: list[int], row: int) -> None:
        """A bill repeats the same figures on thousands of lines, and they are read once."""
        line = self._sheet.rows[row]
        cells = [line[column] if column < len(line) else "" for column in columns + self._cost_units]
        written = (cells, list(map(type, cells)))
        if self._last_filled.get(entry) == written:
            return
        self._last_filled[entry] = written
        for column in columns:
            try:
                self._values.fill(entry, self._plan.roles[column], row, column, self._values.headings[column])
            except CellError as error:
                self._findings.note_error(error)

    def _read_component(self, name: str, row: int) -> None:
        place = self._values.place(row, self._component_column or 0)
        if self._plan.layout == "components":
            entry = self._findings.components.entry(name, place, distinct=self._sheet.exported)
            self._fill(entry, self._component_figures, row)
            return
        if self._product is None:
            raise CellError(self._values.place(row, self._product_column or 0), "this line names no product")
        given = [column for column in self._counts if self._sheet.text(row, column)]
        if self._counts and not given:
            if sum(bool(text_of(cell)) for cell in self._sheet.rows[row]) == 1 and not self._findings.components.find(
                name
            ):
                self._notes.leave_out(self._sheet, row, "as a remark, with neither a count nor a cost")
                return
            self._notes.about_row(self._sheet, row, "no count is given, so 1 was taken")
        counts = {self._values.count(row, column) for column in given} or {1.0}
        if len(counts) > 1:
            raise CellError(self._values.place(row, given[-1]), "two columns give different counts for this line")
        count = self._levels.count(row, *counts) if self._levels else counts.pop()
        if count is None:
            self._notes.leave_out(self._sheet, row, "as a sub-assembly, whose own parts were taken")
            return
        component = self._findings.components.entry(name, place)
        self._fill(component, self._component_figures, row)
        if count:
            self._link(self._product, component, count, place)
        else:
            self._notes.leave_out(self._sheet, row, "because the count is 0")

    def _read_listed(self, row: int) -> None:
        assert self._product is not None
        for column in self._lists:
            whole, place = self._values.name(row, column), self._values.place(row, column)
            cell = self._sheet.cell(row, column)
            names = listed_names(cell, self._findings.components.find) if len(self._lists) == 1 else [whole]
            for name in filter(None, [whole] if names in ([cell], [text_of(cell)]) else names):
                self._link(self._product, self._findings.components.entry(name, place), 1, place)

    def _link(self, product: Entry, component: Entry, count: float, place: Place) -> None:
        _, parts = self._parts.setdefault(product, (place, {}))
        if component in parts:
            self._notes.about_row(
                self._sheet, place.row, "the product has this component already, so the counts were added"
            )
        parts[component] = round(parts.get(component, 0) + count, 12)
