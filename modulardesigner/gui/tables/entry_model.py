"""Edits one section of the open family. Whatever the user does in one go is one named undo step."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, ClassVar

from PySide6.QtCore import Qt, Signal

from modulardesigner.files.numbers import DecimalMark
from modulardesigner.gui.tables.entry_grid import EntryGrid
from modulardesigner.gui.tables.fields import CalculatedField, KeyField, TickField
from modulardesigner.gui.tables.grid_model import Index
from modulardesigner.gui.tables.listing import first_sentences
from modulardesigner.gui.tables.reading import Reading, Texts, Values, read_cells
from modulardesigner.model.edits import ExplainedEdit, NameClashError, claim_name, with_copies
from modulardesigner.model.family import Family
from modulardesigner.model.problem import Problem
from modulardesigner.model.wording import counted

_SELECTABLE = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _SELECTABLE | Qt.ItemFlag.ItemIsEditable


class RefusedEditError(ValueError):
    """None of the edit can be made. The message says why."""


class EntryModel(EntryGrid):
    # A message for the user, and its tone.
    noticed = Signal(str, str)
    unread_changed = Signal()

    most_entries: ClassVar[int | None] = None
    needs_names: ClassVar[bool] = False
    # The rest of the family refers to these entries by name, so a renaming reaches far and no two can share one.
    is_referred_to: ClassVar[bool] = False
    # The button that edits the first cell of a row, if there is to be one.
    edit_command: ClassVar[str] = "Rename"
    # True while the document is taking an edit of this model's, as opposed to an undo or an import.
    editing = False

    def blank_entry(self) -> Any:
        raise NotImplementedError

    def edited(self, entry: Any, values: Values) -> Any:
        return replace(entry, **{field.key: value for field, value in values.items()})

    def holding(self, entries: Sequence[Any]) -> Family:
        """The family with exactly these entries, and nothing else changed."""
        changes: dict[str, Any] = {self.section: tuple(entries)}
        return replace(self.document.family, **changes)

    def with_entries(self, entries: Sequence[Any]) -> Family:
        """The family with the present entries, changed or not, and then any new ones. A renaming carries through."""
        return self.holding(entries)

    def without_rows(self, rows: set[int]) -> ExplainedEdit:
        return ExplainedEdit(self.holding([entry for row, entry in enumerate(self.entries) if row not in rows]), ())

    def cautions(self, family: Family) -> Sequence[str]:
        """What the user should know about an edit of cells that leads to `family`."""
        return ()

    def has_box(self, row: int, column: int) -> bool:
        """Whether Space ticks this cell."""
        return isinstance(self.fields[column], TickField)

    def flags(self, index: Index) -> Qt.ItemFlag:
        column = index.column()
        editable = 0 <= column < len(self.fields) and not isinstance(self.fields[column], CalculatedField | KeyField)
        return _EDITABLE if editable else _SELECTABLE

    def write(
        self,
        step: str,
        texts: Texts,
        mark: DecimalMark | None = None,
        *,
        remarks: Sequence[str] = (),
        left_out: Sequence[str] = (),
    ) -> bool:
        """Read the cells into the family. False if the whole edit was refused."""
        reading = read_cells(texts, self.fields, mark)
        written = {(row, self.fields[column].key) for row in texts for column in texts[row]} if self.unread else ()
        unread = self._unread_problems(reading)
        try:
            family = self.family_with(reading)
        except (RefusedEditError, NameClashError) as refusal:
            self._refuse(refusal)
            return False
        warnings = [*_summary(list(unread.values())), *left_out, *self.cautions(family)]
        self.apply(step, family)
        self.unread = {cell: problem for cell, problem in self.unread.items() if cell not in written} | unread
        self.unread_changed.emit()
        self.noticed.emit(" ".join([*warnings, *remarks, *reading.remarks]), "warning" if warnings else "accent")
        return True

    def draft(self, row: int, column: int, text: str) -> Family:
        """The family as it would be with this text in the cell."""
        try:
            return self.family_with(read_cells({row: {column: text}}, self.fields))
        except (RefusedEditError, NameClashError):
            return self.document.family

    def put(self, row: int, *given: Any) -> None:
        """Replace an entry, or add some in the empty last row."""
        entries = [*self.entries[:row], *given, *self.entries[row + 1 :]]
        if not self._has_room(len(entries)):
            return
        try:
            family = self.with_entries(self._named(entries))
        except NameClashError as refusal:
            self._refuse(refusal)
            return
        cautions = self.cautions(family)
        self.apply(f"{'Edit' if row < self.size() else 'Add'} {self.named_rows(len(given))}", family)
        self.noticed.emit(" ".join(cautions), "warning")

    def duplicate(self, rows: Sequence[int]) -> None:
        if self._has_room(self.size() + len(rows)):
            self.forget_unread()
            self.apply(f"Duplicate {self.named_rows(len(rows))}", self.holding(with_copies(self.entries, rows)))

    def delete(self, rows: Sequence[int]) -> None:
        family, consequences = self.without_rows(set(rows))
        self.forget_unread()
        self.apply(f"Delete {self.named_rows(len(rows))}", family)
        if consequences:
            self.noticed.emit(f"Deleted {counted(len(rows), self.noun)}. {first_sentences(consequences)}", "accent")

    def apply(self, step: str, family: Family) -> None:
        self.editing = True
        try:
            self.document.edit(step, family=family)
        finally:
            self.editing = False

    def forget_unread(self) -> None:
        if self.unread:
            self.unread = {}
            self.unread_changed.emit()

    def named_rows(self, count: int) -> str:
        return self.noun if count == 1 else counted(count, self.noun)

    def family_with(self, reading: Reading) -> Family:
        entries, moved = list(self.entries), self._moved_entries(reading)
        # A row whose only cells could not be read is still added, so that there is a cell to point at.
        with_unread = {row for row, _ in reading.unread}
        for row, values in sorted(reading.values.items()):
            if row < self.size():
                entry = self.edited(moved.get(row, entries[row]), values)
                entries[row] = entries[row] if entry == entries[row] else entry
            elif row in with_unread or any(value not in ("", None, False, ()) for value in values.values()):
                entries.append(self.edited(moved.get(row) or self.blank_entry(), values))
        if reason := self._too_many(len(entries)):
            raise RefusedEditError(reason)
        return self.with_entries(self._named(entries))

    def _refuse(self, refusal: ValueError) -> None:
        place = f"Row {refusal.row + 1}: " if isinstance(refusal, NameClashError) else ""
        self.noticed.emit(f"Nothing was changed. {place}{refusal}", "bad")

    def _has_room(self, count: int) -> bool:
        if reason := self._too_many(count):
            self.noticed.emit(reason, "bad")
        return not reason

    def _too_many(self, count: int) -> str:
        if self.most_entries is None or count <= max(self.most_entries, self.size()):
            return ""
        return f"That would make {counted(count, self.noun)}, and the limit is {self.most_entries:,}."

    def _moved_entries(self, reading: Reading) -> dict[int, Any]:
        """When pasted names are the same names in another order, each takes the rest of its row along."""
        if not self.needs_names:
            return {}
        names = {row: values[self.fields[0]] for row, values in reading.values.items() if self.fields[0] in values}
        overwritten = {self.entries[row].name: row for row in names if row < self.size()}
        sources = {row: overwritten[name] for row, name in names.items() if overwritten.get(name, row) != row}
        left = set(sources.values())
        unique = len(set(names.values())) == len(names) and len(overwritten) == sum(row < self.size() for row in names)
        if not unique or any(row < self.size() and row not in left for row in sources):
            return {}
        return dict.fromkeys(left, self.blank_entry()) | {row: self.entries[source] for row, source in sources.items()}

    def _named(self, entries: list[Any]) -> list[Any]:
        """New entries get a name if they need one."""
        if self.needs_names and len(entries) > self.size():
            taken = {entry.name for entry in entries}
            for row in range(self.size(), len(entries)):
                if not entries[row].name:
                    entries[row] = replace(entries[row], name=claim_name(f"{self.noun.title()} {row + 1}", taken))
        return entries

    def _unread_problems(self, reading: Reading) -> dict[tuple[int, str], Problem]:
        problems = {}
        for (row, column), cause in reading.unread.items():
            field = self.fields[column]
            message = f"{self.noun.capitalize()} in row {row + 1}, {field.title}: {cause}. The cell was left as it was."
            problems[row, field.key] = Problem(self.section, row, field.key, message, "warning")
        return problems


def _summary(unread: Sequence[Problem]) -> list[str]:
    if len(unread) > 1:
        return [f"{len(unread):,} cells could not be read. They are marked, and listed below."]
    return [problem.message for problem in unread]
