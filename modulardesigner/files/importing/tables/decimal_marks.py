"""Settles whether `1,234` and `1.234` have decimals or thousands, from the other numbers of the file."""

from collections.abc import Iterator, Sequence

from modulardesigner.files.importing.headings import is_continental
from modulardesigner.files.importing.notes import Notes
from modulardesigner.files.importing.plan import COLUMN_ROLES, NUMBER_ROLES, Plan
from modulardesigner.files.importing.sheet import Cell, CellError, Place, Sheet, text_of
from modulardesigner.files.numbers import DecimalMark, ambiguity, decimal_marks_in, exact_text, quoted, read_number

COMMAND_LINE_CURE = " with --decimal-mark point or --decimal-mark comma"
_NAMES = {".": "point", ",": "comma"}


class DecimalMarks:
    def __init__(self, plans: Sequence[Plan], notes: Notes) -> None:
        self._plans, self._notes = plans, notes
        self._settled: dict[tuple[Sheet, int | None, int | None, bool], DecimalMark] = {}

    def for_cell(self, plan: Plan, place: Place, text: str) -> DecimalMark:
        """For a cell that reads either way."""
        if plan.correction.decimal_mark:
            return plan.correction.decimal_mark
        row = place.row if place.row in plan.row_roles else None
        key = (plan.sheet, row, place.column if row is None else None, "," in text)
        if key not in self._settled:
            line = plan.sheet.rows[row] if row is not None else [plan.sheet.cell(at, place.column) for at in plan.body]
            mark, clue = self._settle(plan, line, text)
            if not mark:
                cure = f"Choose the number format{COMMAND_LINE_CURE}"
                raise CellError(place, f"{ambiguity(text)}, and no other number settles it. {cure}")
            if clue and (mark == "," or "," in text or not clue.startswith("other")):
                value = exact_text(float(read_number(text, mark).amount))
                self._notes.add(f"{place}: {quoted(text)} and its like were read as {value}, because {clue}.")
            self._settled[key] = mark
        return self._settled[key]

    def _settle(self, plan: Plan, line: Sequence[Cell], text: str) -> tuple[DecimalMark | None, str]:
        sheet = plan.sheet
        if sheet.exported and (sheet.delimiter, "," in text) in ((",", False), ("\t", False), (";", True)):
            return "," if "," in text else ".", ""
        marks = decimal_marks_in(cell for cell in line if isinstance(cell, str))
        if not marks:
            same_file = [other for other in self._plans if other.sheet.file == sheet.file]
            marks = decimal_marks_in(cell for other in same_file for cell in _figures(other) if isinstance(cell, str))
        if marks:
            mark = marks.pop()
            return (None, "") if marks else (mark, f"other numbers have a decimal {_NAMES[mark]}")
        continental = plan.header_row >= 0 and is_continental([text_of(cell) for cell in sheet.rows[plan.header_row]])
        if sheet.delimiter == ";":
            return ("," if continental else None), "the file has semicolons, and French or German headings"
        if "," in text:
            return None, ""
        if sheet.delimiter == ",":
            return ".", ""
        return (None if continental else "."), "the headings are in English"


def _figures(plan: Plan) -> Iterator[Cell]:
    """Names and descriptions are no clue: `1.2` may be a position, and `2,5` a size."""
    sheet = plan.sheet
    if plan.layout in ("settings", "modules", "today"):
        yield from (cell for row in sheet.rows for cell in row[1:5])
    elif plan.layout in COLUMN_ROLES:
        for column in plan.columns(*NUMBER_ROLES):
            yield from {sheet.cell(row, column) for row in plan.body}
        yield from (cell for row, role in plan.row_roles.items() if role in NUMBER_ROLES for cell in sheet.rows[row])
