"""Judges each line of a list or a bill: a total, a remark, not valid on the day, not fitted, or a phantom."""

from datetime import date
from operator import itemgetter

from modulardesigner.files.importing.headings import is_subtotal, is_total, line_field, may_be_total, mentions_total
from modulardesigner.files.importing.marks import (
    dates_in,
    is_open_date,
    says_not_fitted,
    says_phantom,
    says_retired,
    yes_or_no,
)
from modulardesigner.files.importing.plan import COMPONENT_FIELDS, COUNT_ROLES
from modulardesigner.files.importing.sheet import Cell, CellError, filled_down, name_key, text_of
from modulardesigner.files.importing.tables.values import Values
from modulardesigner.files.numbers import quoted

_NOT_FITTED = "as not fitted"


class LineMarks:
    def __init__(self, values: Values) -> None:
        self._values, self._plan, self._sheet = values, values.plan, values.sheet
        self._day = self._plan.correction.date or date.today()
        self._judged = self._plan.columns(
            "valid_from", "valid_to", "fitted", "not_fitted", "value", "count", "total_count"
        )
        self._judged += self._plan.columns("component") if self._plan.links and not self._sheet.exported else []
        self._causes: dict[int, dict[Cell, str]] = {column: {} for column in self._judged}
        self.phantom = self._plan.column("phantom")
        # Where the fields of the lines are headed as such, the other columns are about the whole bill.
        has_fields = any(line_field(values.headings[column]) for column in self._plan.columns("component"))
        self.of_parents = {at for at, heading in enumerate(values.headings) if has_fields and not line_field(heading)}
        self.replaced = self._replaced_rows()

    def why_left_out(self, row: int, parents_row: int) -> str:
        """Empty for a line that holds."""
        for column in self._judged:
            at = parents_row if column in self.of_parents else row
            cell, causes = self._sheet.cell(at, column), self._causes[column]
            if cell not in causes:
                causes[cell] = self._cause(cell, at, column)
            if causes[cell]:
                return causes[cell]
        return "as replaced by a line with a later date" if row in self.replaced else ""

    def is_phantom(self, row: int) -> bool:
        if self.phantom is None:
            return False
        cell = self._sheet.cell(row, self.phantom)
        # Odoo calls a phantom a kit, and SAP gives it the special procurement type 50.
        return says_phantom(cell) or bool(yes_or_no(cell)) or text_of(cell).casefold() in ("kit", "p", "50")

    def is_total(self, row: int, label: str, owner: str, is_part: bool) -> bool:
        """An exported table has its totals marked in the plan, since "Total" may be a name there."""
        if self._sheet.exported or not mentions_total(label):
            return False
        if is_total(label) or is_subtotal(label):
            return True
        findings, owner = self._values.findings, name_key(owner)
        if not may_be_total(label) or findings.components.find(label) or findings.products.find(label):
            return False
        if not is_part:
            return bool(owner) and owner in name_key(label)
        if owner and is_total(name_key(label).replace(owner, "", 1)):
            return True
        # "Total electrical" is a sum if it lacks something that the line above has, and a part if not.
        columns = self._plan.columns(*COMPONENT_FIELDS, *COUNT_ROLES)
        return row > 0 and any(self._sheet.text(row - 1, at) and not self._sheet.text(row, at) for at in columns)

    def is_alone(self, row: int) -> bool:
        return sum(bool(text_of(cell)) for cell in self._sheet.rows[row]) == 1

    def leave_out_nameless(self, row: int) -> None:
        cause = "as a total" if self.has_total(row) else "for want of a name"
        self._values.findings.notes.leave_out(self._sheet, row, cause)

    def has_total(self, row: int) -> bool:
        return any(mentions_total(text_of(cell)) for cell in self._sheet.rows[row])

    def _replaced_rows(self) -> set[int]:
        """Where lines have a start and no end, each holds until the next for the same parent, part and supplier."""
        plan, column = self._plan, self._plan.column("valid_from")
        if column is None or column in self.of_parents or plan.columns("valid_to", "level"):
            return set()
        names = [
            plan.cells(at) for at in plan.columns("component", "assembly", "version", "supplier", "grade", "value")
        ]
        names += [filled_down(plan.cells(at)) for at in plan.columns("product")]
        days = {cell: dates_in(cell) for cell in set(plan.cells(column))}
        order = self._order_of_dates() or 0
        starts = [days[cell][-order] if days[cell] else date.min for cell in plan.cells(column)]
        lines = list(zip(plan.entries, zip(*names, strict=True), starts, strict=False))
        latest = {key: start for _, key, start in sorted(lines, key=itemgetter(2)) if start <= self._day}
        return {row for row, key, start in lines if start < latest.get(key, start)}

    def _cause(self, cell: Cell, row: int, column: int) -> str:
        role = self._plan.roles[column]
        if role in ("valid_from", "valid_to"):
            return self._cause_of_date(cell, row, column)
        if says_not_fitted(cell, in_own_column=role not in ("value", "component")):
            return _NOT_FITTED
        if role == "not_fitted":
            return _NOT_FITTED if yes_or_no(cell) or says_retired(cell) or self._repeats_heading(cell, column) else ""
        return _NOT_FITTED if role == "fitted" and yes_or_no(cell) is False else ""

    def _repeats_heading(self, cell: Cell, column: int) -> bool:
        return text_of(cell).casefold() == self._values.headings[column].casefold() != ""

    def _cause_of_date(self, cell: Cell, row: int, column: int) -> str:
        if is_open_date(cell):
            return ""
        place, is_end = self._values.place(row, column), self._plan.roles[column] == "valid_to"
        if not (days := dates_in(cell)):
            raise CellError(place, f"{quoted(text_of(cell))} is not a date. Write it as 2025-12-31")
        verdicts = [day < self._day if is_end else day > self._day for day in days]
        if len(set(verdicts)) > 1:
            if (order := self._order_of_dates()) is None:
                raise CellError(
                    place, f"{quoted(text_of(cell))} could mean {days[0]} or {days[1]}. Write it in that way"
                )
            verdicts = [verdicts[order]]
        return (f"as ended before {self._day}" if is_end else f"as not yet valid on {self._day}") if verdicts[0] else ""

    def _order_of_dates(self) -> int | None:
        """0 if other dates, such as 31/12/2025, show that the day comes first, and 1 if the month does."""
        cells = {cell for column in self._plan.columns("valid_from", "valid_to") for cell in self._plan.cells(column)}
        sure = [(text_of(cell), days[0]) for cell in cells if len(days := dates_in(cell)) == 1]
        orders = {
            int(not text.startswith(str(day.day))) for text, day in sure if not text[:4].isdecimal() and day.day > 12
        }
        return orders.pop() if len(orders) == 1 else None
