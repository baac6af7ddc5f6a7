"""What one line of a bill says of its part, wherever the line belongs."""

from fractions import Fraction
from typing import NamedTuple

from modulardesigner.files.importing.headings import meaning_of, mentions_total, pieces_per_figure
from modulardesigner.files.importing.marks import count_of_designators, gives_no_count, is_missing
from modulardesigner.files.importing.sheet import CellError
from modulardesigner.files.importing.tables.figures import Figures
from modulardesigner.files.importing.tables.findings import Count, Part
from modulardesigner.files.importing.tables.line_marks import LineMarks
from modulardesigner.files.importing.tables.values import Values
from modulardesigner.files.numbers import quoted


class Line(NamedTuple):
    name: str
    part: Part
    pieces: Count
    is_priced: bool


class BillLines:
    def __init__(self, values: Values, marks: LineMarks, figures: Figures) -> None:
        plan = self._plan = values.plan
        self._values, self._marks, self._figures = values, marks, figures
        self._sheet, self._notes = values.sheet, values.findings.notes
        self._parts, self._batches = plan.column("component"), plan.column("batch")
        self._counts = plan.columns("count") or plan.columns("total_count") or plan.columns("designators")
        self._count_is_for = pieces_per_figure(values.headings[self._counts[0]]) if self._counts else 1
        self._other_numbers = [at for at in plan.columns("key") if meaning_of(plan.headings[at]).kind == "component"]
        self._prices, self._line_costs = plan.columns("cost", "line_cost", "supplier"), plan.columns("line_cost")

    def name(self, row: int, may_be_described: bool) -> str:
        """A part with no number is known by its description, unless that may be a product's."""
        if self._parts is None:
            return next(filter(None, (self._values.name(row, at) for at in self._plan.columns("level"))), "")
        for column in (self._parts, *self._other_numbers):
            if name := self._values.part_name(row, column):
                return name
        texts = [self._sheet.text(row, column) for column in self._plan.columns("description", "value")]
        name = ", ".join(text for text in texts if not is_missing(text))
        if not (name and may_be_described and self.has_count(row)) or self._marks.has_total(row):
            return ""
        self._notes.about_row(self._sheet, row, "it has no part number, so its description is its name", name)
        return name

    def has_count(self, row: int) -> bool:
        return bool(self._counts) and not gives_no_count(self._sheet.cell(row, self._counts[0]))

    def count(self, row: int) -> Count:
        if self._plan.roles[self._counts[0]] == "designators":
            return count_of_designators(self._sheet.text(row, self._counts[0]))
        count = self._values.count(row, self._counts[0])
        return count if self._count_is_for == 1 else Fraction(count) / self._count_is_for

    def batch(self, row: int) -> Count | None:
        if self._batches is None or is_missing(self._sheet.cell(row, self._batches)):
            return None
        if not (batch := self._values.count(row, self._batches)):
            raise CellError(self._values.place(row, self._batches), "the batch size must be above 0")
        if batch != 1:
            heading = self._values.headings[self._batches]
            self._notes.add(f"{self._sheet.title}: counts were divided by {quoted(heading)}.")
        return batch

    def read(self, name: str, row: int, parents_row: int) -> Line | None:
        """None for a line that is left out."""
        values, marks, figures, components = self._values, self._marks, self._figures, self._values.findings.components
        cause = marks.why_left_out(row, parents_row)
        count: Count = 1
        if not cause and self._counts:
            if self.has_count(row):
                count = self.count(row)
                cause = "" if count else "because the count is 0"
            elif marks.is_alone(row) and not components.find(name):
                cause = "as a remark, with neither a count nor a cost"
            else:
                self._notes.about_row(self._sheet, row, "no count is given, so 1 was taken", name)
        if cause:
            self._notes.leave_out(self._sheet, row, cause, name)
            return None
        entry = components.entry(name, values.place(row, self._parts or 0), distinct=self._sheet.exported)
        source = figures.read(entry, figures.of_components, row)
        for column in self._line_costs:
            figures.read_line_cost(entry.quotes[source] if source else entry, count, row, column)
        if self._counts and (unit := values.unit_of_count(row, self._counts[0])):
            figures.check_unit(entry, unit, values.place(row, self._counts[0]))
        part = Part(entry, source, None, marks.phantom not in marks.of_parents and marks.is_phantom(row))
        return Line(name, part, count, any(self._sheet.text(row, column) for column in self._prices))

    def is_plain(self, name: str, row: int) -> bool:
        """Whether it needs no note, and cannot be a total elsewhere, so that its like need not be read again."""
        is_named = self._parts is not None and self._values.part_name(row, self._parts) and not mentions_total(name)
        return bool(is_named) and (self.has_count(row) or not self._counts)
