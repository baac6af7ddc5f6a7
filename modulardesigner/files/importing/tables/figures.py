"""Reads the figures on a line into its entry, or into one supplier's quote for it."""

import re
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction

from modulardesigner.files.exporting.family_tables import COMPONENTS
from modulardesigner.files.importing.formats.xlsx_formats import as_shown
from modulardesigner.files.importing.marks import is_missing
from modulardesigner.files.importing.plan import COMPONENT_FIELDS, PRODUCT_FIELDS, Role
from modulardesigner.files.importing.sheet import CellError, Place, name_key
from modulardesigner.files.importing.tables.findings import Count, Entry
from modulardesigner.files.importing.tables.values import Values
from modulardesigner.files.numbers import quoted
from modulardesigner.model.exact import exact
from modulardesigner.model.family import Source

_OF_QUOTES: tuple[Role, ...] = ("cost", "failure_rate", "fixed_cost")
_NO_SUPPLIER = re.compile(r"in.?house|internal|intern|make|made|own|self|eigenfertigung|interne")
_PIECE = re.compile(r"ea|each|pcs?|pce|pieces?|pièces?|units?|unités?|unit\(s\)|nos?|st|stk|stück|u|1|item|c62")


class Figures:
    def __init__(self, values: Values) -> None:
        self._values, self._findings, plan = values, values.findings, values.plan
        self.of_products = plan.columns(*PRODUCT_FIELDS)
        self.of_components = plan.columns(*COMPONENT_FIELDS, "fixed_cost")
        self._supplier, self._grade, self._unit = plan.column("supplier"), plan.column("grade"), plan.column("unit")
        self._read_with = plan.columns("price_unit", "currency", "supplier", "grade", "unit")
        self._last_read: dict[Entry, tuple[object, Source | None]] = {}
        self._deliveries: dict[Entry, list[Decimal]] = defaultdict(lambda: [Decimal(0), Decimal(0)])
        self._last_delivery: dict[Entry, Place] = {}

    def read(self, entry: Entry, columns: list[int], row: int) -> Source | None:
        """Returns the line's source. A bill repeats the same figures on thousands of lines, and they are read once."""
        line = self._values.sheet.rows[row]
        cells = [line[column] if column < len(line) else "" for column in columns + self._read_with]
        written = (cells, list(map(type, cells)))
        if (last := self._last_read.get(entry)) and last[0] == written:
            return last[1]
        source = self._source(entry, row) if columns is self.of_components else None
        for column in columns:
            role = self._values.plan.roles[column]
            try:
                holder = entry.quotes[source] if source and role in _OF_QUOTES else entry
                if role != "fixed_cost" or source:
                    self._values.fill(holder, role, row, column, self._values.headings[column])
            except CellError as error:
                entry.faults.append(error)
        if self._unit is not None and columns is self.of_components:
            self.check_unit(entry, self._values.sheet.text(row, self._unit), self._values.place(row, self._unit))
        self._last_read[entry] = written, source
        return source

    def read_line_cost(self, holder: Entry, count: Count, row: int, column: int) -> None:
        if not is_missing(self._values.sheet.cell(row, column)):
            place = self._values.place(row, column)
            total = self._values.figure("cost", place, self._values.headings[column])
            holder.give("cost", as_shown(float(Fraction(exact(total)) / count)), place)

    def add_delivery(self, entry: Entry, row: int) -> None:
        """After `read`. A part may be delivered many times."""
        source = self._last_read[entry][1]
        holder = entry.quotes[source] if source else entry
        for index, role in enumerate(("received", "rejected")):
            column = self._values.plan.roles.index(role)
            if not is_missing(self._values.sheet.cell(row, column)):
                amount, unit = self._values.number(row, column)
                self._last_delivery[holder] = self._values.place(row, column)
                if amount < 0 or unit:
                    raise CellError(self._last_delivery[holder], f"the quantity {role} must be a plain number from 0")
                self._deliveries[holder][index] += amount

    def finish_deliveries(self) -> None:
        for holder, (received, rejected) in self._deliveries.items():
            with self._findings.noting_errors():
                place = self._last_delivery[holder]
                if rejected > received:
                    raise CellError(place, f"more of {quoted(holder.name)} were rejected than received")
                if received and "failure_rate" not in holder.figures:
                    holder.give("failure_rate", float(rejected * 1_000_000 / received), place)
        if self._deliveries:
            self._findings.notes.add(
                f"{self._values.sheet.title}: failure rates are the rejected share of all that was received."
            )

    def _source(self, entry: Entry, row: int) -> Source | None:
        values, sheet = self._values, self._values.sheet
        if self._supplier is None:
            return None
        name, place = values.name(row, self._supplier), values.place(row, self._supplier)
        if not name or (not sheet.exported and (is_missing(name) or _NO_SUPPLIER.fullmatch(name.casefold()))):
            return None
        name = self._findings.suppliers.entry(name, place, distinct=sheet.exported).name
        if sheet.exported and name_key(sheet.name) == name_key(COMPONENTS):
            entry.figures["supplier"] = name
            return None
        source = Source(name, "" if self._grade is None else values.text(row, self._grade))
        if source not in entry.quotes:
            entry.quotes[source] = Entry(entry.name, place)
        return source

    def check_unit(self, entry: Entry, text: str, place: Place) -> None:
        """Metres and millimetres must not be added up. A supplier's carton is only pointed out."""
        if is_missing(text):
            return
        unit = "pieces" if _PIECE.fullmatch(text.casefold().rstrip(".")) else text.casefold()
        if not self._values.plan.links:
            if unit != "pieces" and "cost" in self._values.plan.roles:
                remark = "the price is for another unit than a piece, and was taken as the cost of a count of 1"
                self._findings.notes.about_row(place.sheet, place.row, remark, text)
            return
        first, where = self._findings.units.setdefault(entry, (unit, place))
        if first != unit:
            cause = f"{quoted(entry.name)} is counted in {unit} here, and in {first} in {where}"
            entry.faults.append(CellError(place, f"{cause}. Give it one unit"))
