"""Reads one table's cells as names, figures and counts. What it cannot read for certain raises CellError."""

import re
from decimal import Context, Decimal
from fractions import Fraction

from modulardesigner.files.importing.formats.xlsx_formats import SHOWN_DIGITS
from modulardesigner.files.importing.headings import (
    currency_in,
    in_cents,
    in_thousands,
    pieces_per_figure,
    rate_unit_in,
)
from modulardesigner.files.importing.levels import INDENTS
from modulardesigner.files.importing.marks import is_missing, says_not_fitted
from modulardesigner.files.importing.plan import BILLS, ROLE_LABELS, Plan, Question, Role
from modulardesigner.files.importing.questions import QuestionError
from modulardesigner.files.importing.recognition.profile import CROSSES
from modulardesigner.files.importing.sheet import Cell, CellError, Formatted, Place, Unreadable, name_key, text_of
from modulardesigner.files.importing.tables.decimal_marks import DecimalMarks
from modulardesigner.files.importing.tables.findings import Count, Entry, Findings
from modulardesigner.files.importing.tables.naming import Naming, id_key
from modulardesigner.files.numbers import (
    PPM_PER_UNIT,
    NumberError,
    TypedNumber,
    means_no_limit,
    quoted,
    read_number,
    reads_either_way,
    tick_word,
    without_at_most,
)

_AS_SHOWN = Context(prec=SHOWN_DIGITS)
_MEASURED = re.compile(r"([\d.,' ]*\d) ?(mm|cm|m|in|ft|kg|g|mg|lb|oz|ml|cl|l|m2|m²|m3|m³)\.?", re.IGNORECASE)
# How a CSV file keeps Excel from changing a text: ="007" or '007.
_PROTECTED = re.compile(r"""="([^"]*)"|'([-+=@\d].*)""")
_SHORTENED = re.compile(r"\d[.,]\d{1,5}E\+\d\d")


class Values:
    def __init__(
        self, plan: Plan, findings: Findings, marks: DecimalMarks, naming: Naming, among_several: bool
    ) -> None:
        self.plan, self.sheet, self.headings, self.findings = plan, plan.sheet, plan.headings, findings
        self._marks, self._naming, self._among_several = marks, naming, among_several
        self._counts: dict[Cell, Count] = {"": 0}
        self._names: dict[tuple[int, Cell], str] = {}
        self._names_by_id: dict[int, dict[str, str]] = {}
        self._numbers: dict[str, TypedNumber] = {}
        self._units: dict[tuple[str, str, str], tuple[Decimal, bool]] = {}

    def place(self, row: int, column: int) -> Place:
        return Place(self.sheet, row, column)

    def asked(self, question: Question) -> QuestionError:
        return QuestionError(self.plan, question, self._among_several)

    def name(self, row: int, column: int) -> str:
        """An ID gives way to the name that another table has for it."""
        cell = self.sheet.cell(row, column)
        key = (column, cell.text if isinstance(cell, Formatted) else cell)
        if key not in self._names:
            if column not in self._names_by_id:
                self._names_by_id[column] = self._naming.names_by_id(self.plan, column)
            name = self._naming.listed_name(self._name(row, column))
            self._names[key] = self._names_by_id[column].get(id_key(name), name)
        return self._names[key]

    def part_name(self, row: int, column: int) -> str:
        """Empty for "N/A" and its like, which would make one part of all that have no number."""
        name = self.name(row, column)
        return name if self.sheet.exported else "" if is_missing(name) else self._naming.full_name(name, self.plan, row)

    def _name(self, row: int, column: int) -> str:
        cell = self.sheet.cell(row, column)
        if isinstance(cell, Unreadable):
            raise CellError(self.place(row, column), f"a name is needed, but {cell.cause}")
        text = text_of(cell)
        if self.sheet.exported:
            return cell if isinstance(cell, str) and cell.strip() else text
        if column == self.plan.indented:
            text = text.lstrip(INDENTS)
        if _SHORTENED.fullmatch(text) and self.sheet.delimiter:
            cause = f"{quoted(text)} is a long number that Excel has shortened, so the name is lost"
            raise CellError(self.place(row, column), f"{cause}. Format the column as text, and export it again")
        protected = _PROTECTED.fullmatch(text)
        return protected[1] or protected[2] or "" if protected else text

    def text(self, row: int, column: int) -> str:
        cell = self.sheet.cell(row, column)
        if isinstance(cell, Unreadable):
            self.findings.notes.add(f"{self.place(row, column)} was left out: {cell.cause}.")
            return ""
        return cell if self.sheet.exported and isinstance(cell, str) else text_of(cell)

    def number(self, row: int, column: int, text: str | None = None) -> TypedNumber:
        """`text` stands in for the cell, where that has a label before its number."""
        cell = self.sheet.cell(row, column) if text is None else text
        if isinstance(cell, Unreadable):
            raise CellError(self.place(row, column), f"a number is needed, but {cell.cause}")
        if isinstance(cell, float):
            amount, unit = Decimal(repr(float(cell))), cell.unit if isinstance(cell, Formatted) else ""
            # Our own formats show the currency of the time of export, which the user may have changed since.
            unit = "" if self.sheet.exported and unit.removeprefix("=") not in PPM_PER_UNIT else unit
            return TypedNumber(amount * 100 if unit == "%" else amount, unit.removeprefix("="))
        if cell in self._numbers:
            return self._numbers[cell]
        protected = _PROTECTED.fullmatch(cell.strip())
        typed = protected[1] or protected[2] or "" if protected else cell
        try:
            if reads_either_way(typed):
                return read_number(typed, self._marks.for_cell(self.plan, self.place(row, column), typed))
            amount, unit = read_number(typed)
            return self._numbers.setdefault(
                cell, TypedNumber(amount if self.sheet.exported else _AS_SHOWN.plus(amount), unit)
            )
        except NumberError as error:
            is_formula = cell.startswith("=")
            cause = f"{quoted(cell)} is a formula with no saved value" if is_formula else str(error)
            raise CellError(self.place(row, column), cause) from None

    def count(self, row: int, column: int) -> Count:
        """How many of a component there are: 1 for a tick."""
        cell = self.sheet.cell(row, column)
        if cell in self._counts and not isinstance(cell, Formatted):
            return self._counts[cell]
        if isinstance(cell, str):
            if (ticked := self._cross(cell) if cell.strip() in CROSSES else tick_word(cell)) is not None:
                return self._counts.setdefault(cell, int(ticked))
            if says_not_fitted(cell):
                return self._counts.setdefault(cell, 0)
        measured = _MEASURED.fullmatch(cell.strip()) if isinstance(cell, str) and self.plan.layout in BILLS else None
        try:
            amount, unit = self.number(row, column, measured[1] if measured else None)
        except CellError as error:
            if isinstance(cell, str) and str(error).endswith("is not a number."):
                cause = f"{quoted(cell)} is neither a tick nor a count. Use x or a number, or leave the cell empty"
                raise CellError(error.place, cause) from None
            raise
        if amount < 0 or unit:
            raise CellError(self.place(row, column), f"{quoted(text_of(cell))} cannot be a count of parts")
        count = int(amount) if amount == int(amount) else Fraction(amount)
        if type(cell) is float or cell in self._numbers:
            self._counts[cell] = count
        return count

    def unit_of_count(self, row: int, column: int) -> str:
        """The m of "0.5 m"."""
        cell = self.sheet.cell(row, column)
        return measured[2] if isinstance(cell, str) and (measured := _MEASURED.fullmatch(cell.strip())) else ""

    def _cross(self, cross: str) -> bool:
        """Beside check marks a cross says no. On its own it is a tick, like x."""
        is_tick = not any(
            isinstance(cell, str) and cell.strip()[:1] in {*"✓✔✅☑"} for row in self.sheet.rows for cell in row
        )
        self.findings.notes.add(f"{self.sheet.title}: {quoted(cross)} was read as {'yes' if is_tick else 'no'}.")
        return is_tick

    def fill(self, entry: Entry, role: Role, row: int, column: int, heading: str, text: str | None = None) -> None:
        """Gives the entry the description or the figure in this cell, if there is one."""
        place = self.place(row, column)
        cell = self.sheet.cell(row, column) if text is None else text
        if role.endswith("description"):
            description = self.text(row, column) if text is None else text
            if description or self.sheet.exported:
                entry.figures.setdefault("description", description)
        elif role == "station":
            stations = map(name_key, re.split("[,;|]", self.text(row, column)))
            entry.stations += [each for each in stations if not is_missing(each) and each not in entry.stations]
        elif role.startswith("max_") and isinstance(cell, str) and means_no_limit(cell):
            entry.figures.setdefault(role, None)
        elif not is_missing(cell) and cell not in ("nc", "NC"):
            if role.startswith("max_") and isinstance(cell, str):
                text = without_at_most(cell)
            value = self.figure(role, place, heading, text)
            if role.startswith("max_") and not value:
                entry.figures.setdefault(role, None)
            else:
                entry.give(role, value, place)

    def figure(self, role: Role, place: Place, heading: str, text: str | None = None) -> float:
        """Failure figures come in ppm, and costs for one piece."""
        amount, unit = self.number(place.row, place.column, text)
        if amount < 0 and not self.sheet.exported:
            raise CellError(place, f"the {ROLE_LABELS[role].lower()} cannot be negative")
        if (role, heading, unit) not in self._units:
            self._units[role, heading, unit] = self._scale(role, place, heading, unit)
        scale, is_unitless_rate = self._units[role, heading, unit]
        if is_unitless_rate and role == "max_failure_rate":
            self.findings.unitless_limits.add(place)
        if role == "cost":
            amount /= self._pieces_per_price(place.row)
        return float(amount * scale) + 0.0

    def _pieces_per_price(self, row: int) -> Decimal:
        if (column := self.plan.column("currency")) is not None and (currency := self.sheet.text(row, column)):
            self.findings.use_currency(currency, self.place(row, column))
        if (column := self.plan.column("price_unit")) is None or not self.sheet.text(row, column):
            return Decimal(1)
        pieces = self.number(row, column).amount
        if pieces <= 0:
            raise CellError(self.place(row, column), "the number of pieces that the price is for must be above 0")
        if pieces != 1:
            self.findings.notes.add(f"{self.sheet.title}: costs were divided by {quoted(self.headings[column])}.")
        return pieces

    def _scale(self, role: Role, place: Place, heading: str, unit: str) -> tuple[Decimal, bool]:
        """What to multiply by, and whether this is a failure figure that states no unit."""
        note, label = self.findings.notes.add, ROLE_LABELS[role].lower()
        subject = f"{self.sheet.title}: {quoted(heading or ROLE_LABELS[role])}"
        is_rate, is_money = role.endswith("failure_rate"), role.endswith("cost")
        if unit and not (is_rate if unit in PPM_PER_UNIT else is_money):
            raise CellError(place, f"a {label} cannot be in {unit}")
        if is_rate:
            if (unit := unit or rate_unit_in(heading)) in ("%", "‰"):
                note(f"{subject} is in {unit}, and was converted to ppm (1{unit} is {PPM_PER_UNIT[unit]:,} ppm).")
                if not self.sheet.shows_formats and isinstance(self.sheet.cell(place.row, place.column), float):
                    cause = "this kind of file does not tell 5 from 5%, which is stored as 0.05"
                    raise CellError(place, f"{cause}. Save it as .xlsx, or give the failure rates in ppm")
            if role == "failure_rate":
                self.findings.rate_units.add(unit)
                if not unit:
                    note(f"{subject} was read as ppm, since it is not marked %.")
            return Decimal(PPM_PER_UNIT.get(unit, 1)), not unit
        if in_thousands(heading) and not self.sheet.exported:
            note(f"{subject} was taken as it is written, not multiplied out. Give the management cost to match.")
        if not is_money:
            return Decimal(1), False
        if currency := unit or currency_in(heading):
            self.findings.use_currency(currency, place)
        if (divisor := pieces_per_figure(heading) * (100 if in_cents(heading) else 1)) != 1:
            note(f"{subject} was divided by {divisor:,}, to give the {label} of one piece.")
        return Decimal(1) / divisor, False
