"""The table of offers: the further sources of all components."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from modulardesigner.files.numbers import parse_rate
from modulardesigner.gui.editors.headings import figure_heading, money_field, name_heading, supplier_field
from modulardesigner.gui.tables.cells import Heading, Look
from modulardesigner.gui.tables.entry_model import EntryModel, RefusedEditError
from modulardesigner.gui.tables.fields import CalculatedField, Field, NameField, NumberField
from modulardesigner.gui.tables.reading import Reading, Values
from modulardesigner.model.edits import ExplainedEdit
from modulardesigner.model.family import Component, Family, Offer
from modulardesigner.model.problem import Problem
from modulardesigner.model.supplier_edits import Offered, all_offers, holding_offers, with_offers
from modulardesigner.model.wording import money, ppm

_GRADE = "Optional. It tells two offers from one supplier apart."
_FIXED_COST = "Paid once if the design uses this offer: tooling, or qualifying the part."
# A component's name, and an offer's place among those of that component.
Place = tuple[str, int]


@dataclass(frozen=True)
class OfferRow:
    component: str = ""
    supplier: str = ""
    cost: float = 0.0
    failure_rate: float = 0.0
    grade: str = ""
    fixed_cost: float = 0.0

    @staticmethod
    def like_usual(component: Component, supplier: str = "") -> "OfferRow":
        """A new offer starts from the usual figures: at 0, the search would take it for a gift."""
        return OfferRow(component.name, supplier, component.cost, component.failure_rate)

    @property
    def offer(self) -> Offer:
        return Offer(self.supplier, self.cost, self.failure_rate, self.grade, self.fixed_cost)


class OffersModel(EntryModel):
    """The family keeps each offer with its component. The rows keep the order in which they were typed."""

    section = "components"
    noun = "offer"
    edit_command = ""
    _order: Sequence[Place] = ()
    # The family that the last edit would give, with the order of its rows and its consequences.
    _proposed: tuple[ExplainedEdit, Sequence[Place]] | None = None

    def entries_of(self, family: Family) -> Sequence[OfferRow]:
        if self._proposed and self._proposed[0].family is family:
            self._order = self._proposed[1]
        present, offers = {row: row for row in self.entries}, all_offers(family)
        unsorted = [OfferRow(name, **vars(offer)) for name, offer in offers]
        position = {place: row for row, place in enumerate(self._order)}
        placed = sorted(zip(_places(unsorted), unsorted, strict=True), key=lambda p: position.get(p[0], len(position)))
        rows = tuple(present.pop(row, row) for _, row in placed)
        return self.entries if rows == self.entries else rows

    def make_fields(self, family: Family) -> Sequence[Field]:
        self._components = {component.name: component for component in family.components}
        self._rows = {place: row for row, place in enumerate(_places(self.entries))}
        settings, rows = family.settings, self.entries
        component = replace(name_heading([row.component for row in rows], 14, 18), text="Component")
        return [
            NameField("component", component, "component", suggestions=list(self._components)),
            supplier_field(family, "Supplier", "Who makes this offer."),
            Field("grade", Heading("Grade", 6, tip=_GRADE)),
            money_field("cost", "Cost", settings, "What one piece costs.", [row.cost for row in rows]),
            NumberField("failure_rate", figure_heading("Failure rate", "ppm", "Failures in a million."), parse_rate),
            money_field("fixed_cost", "Fixed cost", settings, _FIXED_COST, [r.fixed_cost for r in rows], is_total=True),
            CalculatedField("usual", Heading("Usual source", 12, stretches=True), self._usual, self._usual_look),
        ]

    def blank_entry(self) -> OfferRow:
        return OfferRow()

    def edited(self, entry: Any, values: Values) -> Any:
        if not entry.component and (component := self._components.get(str(values.get(self.fields[0])))):
            entry = OfferRow.like_usual(component)
        return super().edited(entry, values)

    def family_with(self, reading: Reading) -> Family:
        for (row, column), cause in reading.unread.items():
            if column == 0 and row >= self.size():
                raise RefusedEditError(f"Row {row + 1}: {cause}.")
        return super().family_with(reading)

    def holding(self, entries: Sequence[Any]) -> Family:
        return self._propose(ExplainedEdit(holding_offers(self.document.family, _offered(entries)), ()), entries).family

    def with_entries(self, entries: Sequence[Any]) -> Family:
        if not all(row.component for row in entries):
            raise RefusedEditError("An offer starts with its component, in the first column.")
        remaining = {(row.component, row.offer.source) for row in entries}
        renames = {
            (old.component, old.offer.source): new.offer.source
            for old, new in zip(self.entries, entries, strict=False)
            if old.component == new.component and (old.component, old.offer.source) not in remaining
        }
        return self._propose(with_offers(self.document.family, _offered(entries), renames), entries).family

    def without_rows(self, rows: set[int]) -> ExplainedEdit:
        kept = [entry for row, entry in enumerate(self.entries) if row not in rows]
        return self._propose(with_offers(self.document.family, _offered(kept)), kept)

    def cautions(self, family: Family) -> Sequence[str]:
        return self._proposed[0].consequences if self._proposed else ()

    def row_of(self, problem: Problem) -> int | None:
        components = self.document.family.components
        if problem.item is None or problem.row is None or problem.row >= len(components):
            return problem.row
        return self._rows.get((components[problem.row].name, problem.item))

    def columns_of(self, problem: Problem) -> Sequence[int]:
        """A problem of an offer is with a figure below 0, or else with its supplier."""
        row = self.row_of(problem)
        if problem.field != "offers" or row is None or row >= self.size():
            return super().columns_of(problem)
        figures = ((column, field) for column, field in enumerate(self.fields) if isinstance(field, NumberField))
        return [column for column, field in figures if not getattr(self.entries[row], field.key) >= 0] or [1]

    def _propose(self, edit: ExplainedEdit, entries: Sequence[OfferRow]) -> ExplainedEdit:
        self._proposed = edit, _places(entries)
        return edit

    def _usual(self, row: OfferRow) -> str:
        usual = self._components[row.component]
        figures = f"{money(usual.cost, self.document.family.settings.currency)}, {ppm(usual.failure_rate)}"
        return f"{figures}, {usual.supplier}" if usual.supplier else figures

    def _usual_look(self, row: OfferRow) -> Look:
        return Look(self._usual(row), "calculated")


def _offered(rows: Sequence[OfferRow]) -> list[Offered]:
    return [(row.component, row.offer) for row in rows]


def _places(rows: Sequence[OfferRow]) -> list[Place]:
    seen: Counter[str] = Counter()
    places = []
    for row in rows:
        places.append((row.component, seen[row.component]))
        seen[row.component] += 1
    return places
