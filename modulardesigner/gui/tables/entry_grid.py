"""Shows entries of the open family as a table, with an empty last row and their problems marked."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any, ClassVar

from PySide6.QtCore import QObject, Signal

from modulardesigner.gui.document import Document
from modulardesigner.gui.tables.cells import Look, Value
from modulardesigner.gui.tables.fields import CalculatedField, Field
from modulardesigner.gui.tables.grid_model import GridModel
from modulardesigner.gui.tables.ordering import carried_over
from modulardesigner.model.family import Family
from modulardesigner.model.problem import Problem, Section


class EntryGrid(GridModel):
    """The empty last row is row `size()`."""

    marks_changed = Signal()

    section: ClassVar[Section]
    noun: ClassVar[str]
    # False where the rows are entered in another table, so that this one has no empty last row.
    grows: ClassVar[bool] = True

    def __init__(self, document: Document, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.document = document
        self.entries: Sequence[Any] = ()
        self.fields: Sequence[Field] = ()
        # Cells whose text could not be read, by row and field. They are no part of the family.
        self.unread: dict[tuple[int, str], Problem] = {}
        self._problems: dict[int, list[Problem]] = {}
        # The problems by row and column, worked out for the rows that are looked at.
        self._marks: dict[int, dict[int, list[Problem]]] = {}
        document.family_changed.connect(self.follow_family)
        self.follow_family()

    def entries_of(self, family: Family) -> Sequence[Any]:
        return getattr(family, self.section)

    def make_fields(self, family: Family) -> Sequence[Field]:
        """Called after every change to the family."""
        raise NotImplementedError

    def size(self) -> int:
        return len(self.entries)

    def value(self, row: int, column: int) -> Value:
        return self.fields[column].value(self.entries[row]) if row < len(self.entries) else None

    def look(self, row: int, column: int) -> Look:
        if column >= len(self.fields):
            return Look()
        if row < len(self.entries):
            look = self.fields[column].look(self.entries[row])
        else:
            look = Look(f"New {self.noun}…" if column == 0 else "", "muted")
        if (self.unread or row in self._problems) and (problems := self._problems_at(row, column)):
            return look._replace(tone=problems[0].severity)
        return look

    def tip(self, row: int, column: int) -> str:
        return "\n".join(problem.message for problem in self._problems_at(row, column))

    def row_label(self, row: int) -> str:
        return str(row + 1) if row < len(self.entries) else "+"

    def columns_with(self, row: int, wanted: str) -> list[int]:
        return super().columns_with(row, wanted) if row < len(self.entries) else []

    def shown_count(self) -> int:
        return len(self.lines) - self.grows

    def show_rows(self, rows: list[int]) -> None:
        super().show_rows([*rows, len(self.entries)] if self.grows else rows)

    def show_problems(self, problems: Iterable[Problem]) -> None:
        """They are those that belong in this table."""
        self._problems, self._marks = {}, {}
        for problem in problems:
            if (row := self.row_of(problem)) is not None:
                self._problems.setdefault(row, []).append(problem)
        self.marks_changed.emit()

    def row_of(self, problem: Problem) -> int | None:
        return problem.row

    def columns_of(self, problem: Problem) -> Sequence[int]:
        """The cells of its row that a problem is about. A click on the problem goes to the first."""
        return [column for column, field in enumerate(self.fields) if field.key == problem.field] or [0]

    def first_change(self, before: Family) -> tuple[int, int | None] | None:
        """The first row that has changed, with its column unless rows came or went. None if no cell shows a change."""
        old, new = self.entries_of(before), self.entries
        if old == new:
            return None
        row = next(row for row, pair in enumerate(zip_longest(old, new)) if pair[0] != pair[1])
        if len(old) != len(new):
            return row, None
        typed = ((column, field) for column, field in enumerate(self.fields) if not isinstance(field, CalculatedField))
        return next(((row, column) for column, field in typed if field.value(old[row]) != field.value(new[row])), None)

    def follow_family(self) -> None:
        family, old = self.document.family, self.entries
        self.entries = self.entries_of(family)
        if len(old) != len(self.entries):
            self._problems = {}
        self.fields, self._marks = self.make_fields(family), {}
        headings = [field.heading for field in self.fields]
        renumbered = len(headings) != len(self.headings)
        if renumbered:
            # They are by column number, which now means another column.
            self.sorting, self.column_filters = None, {}
        self.show_headings(headings)
        if renumbered or not (self.sorting or self.is_filtered):
            self.arrange()
        else:
            self.show_rows(carried_over(self.lines[: self.shown_count()], old, self.entries))
            self.rearranged.emit()

    def _problems_at(self, row: int, column: int) -> list[Problem]:
        if column >= len(self.fields):
            return []
        if row not in self._marks:
            self._marks[row] = {}
            for problem in self._problems.get(row, ()):
                for marked in set(self.columns_of(problem)):
                    self._marks[row].setdefault(marked, []).append(problem)
        problems = self._marks[row].get(column, [])
        unread = self.unread.get((row, self.fields[column].key))
        return [*problems, unread] if unread else problems
