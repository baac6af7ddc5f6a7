"""The grid of components by components, with a tick where two can be joined: a design structure matrix."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from modulardesigner.files.numbers import DecimalMark
from modulardesigner.gui.editors.component_picker import component_label
from modulardesigner.gui.editors.headings import name_heading
from modulardesigner.gui.tables.cells import Heading, Look
from modulardesigner.gui.tables.entry_model import EntryModel
from modulardesigner.gui.tables.fields import CalculatedField, Field, KeyField, TickField
from modulardesigner.gui.tables.reading import Reading, Texts
from modulardesigner.model.family import Family
from modulardesigner.model.join_edits import Pair, apart_row, with_joins, without_joins
from modulardesigner.model.joins import Joins


class JoinRow(NamedTuple):
    name: str
    neighbours: set[str]


class JoinsModel(EntryModel):
    """The component of row n has column n + 1."""

    section = "rules"
    noun = "component"
    grows = False

    def entries_of(self, family: Family) -> Sequence[JoinRow]:
        joins = Joins(family)
        rows = [JoinRow(component.name, joins.neighbours(component.name)) for component in family.components]
        return self.entries if rows == self.entries else rows

    def make_fields(self, family: Family) -> Sequence[Field]:
        self._restricts = family.has_joins
        headings = [
            Heading(each.name, narrow=True, most_lines=2, tip=component_label(each)) for each in family.components
        ]
        return [
            KeyField("name", name_heading([each.name for each in family.components], 12)),
            *(TickField(f"tick {each.text}", each, each.text, _is_joined) for each in headings),
            CalculatedField("joins", Heading("Can be joined to", 24, stretches=True), self._joined, self._joined_look),
        ]

    def write(self, step: str, texts: Texts, mark: DecimalMark | None = None, **messages: Any) -> bool:
        """A pasted matrix may hold anything on its diagonal."""
        off_diagonal = {row: {c: text for c, text in cells.items() if c != row + 1} for row, cells in texts.items()}
        return super().write(step, off_diagonal, mark, **messages)

    def family_with(self, reading: Reading) -> Family:
        """A join has two cells. If both are written, a tick in either is enough, so half a matrix can be pasted."""
        ticked: set[Pair] = set()
        cleared: set[Pair] = set()
        for row, values in reading.values.items():
            name, neighbours = self.entries[row]
            for field, value in values.items():
                if isinstance(field, TickField) and (value or field.item in neighbours):
                    (ticked if value else cleared).add((min(name, field.item), max(name, field.item)))
        return with_joins(without_joins(self.document.family, cleared - ticked), ticked)

    def has_box(self, row: int, column: int) -> bool:
        return column != row + 1 and super().has_box(row, column)

    def look(self, row: int, column: int) -> Look:
        return Look(tone="blocked") if column == row + 1 else super().look(row, column)

    def tip(self, row: int, column: int) -> str:
        if (unread := super().tip(row, column)) or column > self.size() or column == row + 1:
            return unread
        one, family = self.headings[row + 1], self.document.family
        if column == 0:
            return one.tip if one.tip != one.text else ""
        other = self.headings[column]
        rule = apart_row(family, one.text, other.text)
        apart = "" if rule is None else f"\nRule {rule + 1} keeps them out of the same module."
        return f"{one.tip}  ↔  {other.tip}{apart}"

    def columns_with(self, row: int, wanted: str) -> list[int]:
        return [0] if wanted in self.entries[row].name.casefold() else []

    def _joined(self, entry: JoinRow) -> str:
        names = ", ".join(each.name for each in self.entries if each.name in entry.neighbours)
        return names or ("nothing" if self._restricts else "anything")

    def _joined_look(self, entry: JoinRow) -> Look:
        return Look(self._joined(entry), "warning" if self._restricts and not entry.neighbours else "calculated")


def _is_joined(entry: JoinRow, other: str) -> bool:
    return other in entry.neighbours
