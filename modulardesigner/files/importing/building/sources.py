"""Turns the suppliers' quotes for a component into its usual source and its offers."""

from collections import defaultdict
from dataclasses import replace
from typing import Any

from modulardesigner.files.exporting.family_tables import OFFERS
from modulardesigner.files.importing.notes import Notes, some
from modulardesigner.files.importing.sheet import name_key
from modulardesigner.files.importing.tables.findings import Entry, Findings
from modulardesigner.model.family import Component, Family, Offer, Source, Supplier

_COMPONENT_FIGURES = ("description", "cost", "failure_rate", "effort", "supplier")


class Sourcing:
    def __init__(self, family: Family, findings: Findings) -> None:
        self._family, self._findings = family, findings
        known = {supplier.name for supplier in family.suppliers} | {listed.supplier for listed in family.modules}
        for component in family.components:
            known |= {component.supplier, *(offer.supplier for offer in component.offers)}
        self._spelling = {name_key(name): name for name in known} | {name: name for name in known}
        # What each quote became: an offer, or None for the usual source.
        self.sources: dict[tuple[Entry, Source], Source | None] = {}
        self._remarks: dict[str, list[str]] = defaultdict(list)

    def supplier(self, name: str) -> str:
        """As the family spells it."""
        return self._spelling.get(name) or self._spelling.get(name_key(name), name)

    def updated(self, component: Component, entry: Entry) -> Component:
        figures = {key: value for key, value in entry.figures.items() if key in _COMPONENT_FIGURES}
        component = replace(component, **figures) if figures else component
        if not entry.quotes:
            return component
        offers = {offer.source: offer for offer in component.offers}
        own = {source: Source(self.supplier(source.supplier), source.grade) for source in entry.quotes}
        if usual := self._usual(component, entry, own):
            given = {key: value for key, value in entry.quotes[usual].figures.items() if key != "fixed_cost"}
            if not component.supplier and len(own) > 1:
                self._remarks[
                    "The first supplier listed is the usual source of these, and the others are offers"
                ].append(component.name)
            if entry.figures.get("cost") and given.get("cost", component.cost) != component.cost:
                self._remarks["The usual supplier's price replaces the cost that another table gives"].append(
                    component.name
                )
            if entry.quotes[usual].figures.get("fixed_cost"):
                self._remarks["A usual source has no fixed cost, so that was left out for"].append(component.name)
            component = replace(component, supplier=own[usual].supplier, **given)
        for source, quote in entry.quotes.items():
            self.sources[entry, source] = None if source == usual else own[source]
            if source != usual:
                offers[own[source]] = replace(
                    offers.get(own[source]) or self._new_offer(component, own[source], quote), **quote.figures
                )
        return replace(component, offers=tuple(offers.values()))

    def suppliers(self) -> tuple[Supplier, ...]:
        """A supplier needs an entry only for a figure of its own."""
        entries = {self.supplier(entry.name): entry for entry in self._findings.suppliers.entries if entry.figures}
        listed = [
            replace(each, **entries.pop(each.name).figures) if each.name in entries else each
            for each in self._family.suppliers
        ]
        new = [
            (name, entry)
            for name, entry in entries.items()
            if any(entry.figures.values()) or entry.origin.sheet.exported
        ]
        return (*listed, *(Supplier(name, **entry.figures) for name, entry in new))

    def add_notes(self, notes: Notes) -> None:
        for remark, names in self._remarks.items():
            notes.add(f"{remark}: {some(dict.fromkeys(names), 6)}.")

    def _usual(self, component: Component, entry: Entry, own: dict[Source, Source]) -> Source | None:
        """The quote that describes the usual source, if one does."""
        offers = {offer.source: offer for offer in component.offers}
        quotes = {source: quote.figures for source, quote in entry.quotes.items() if not _is_exported_offer(quote)}
        if component.supplier:
            its = [source for source in quotes if own[source].supplier == component.supplier]
            new = [source for source in its if own[source] not in offers]
            # The usual source has no grade, but may have had one in the list that it came from.
            is_relisted = len(new) == 1 and any(source in offers for source in own.values())
            same = [source for source in its if quotes[source].get("cost") == component.cost]
            fitting = [source for source in new if not source.grade or is_relisted or source in same]
            return next(
                iter(
                    fitting
                    or [source for source in same if not source.grade and offers[own[source]].cost != component.cost]
                ),
                None,
            )
        sheets = {quote.origin.sheet for quote in entry.quotes.values()}
        if offers or ("cost" in entry.places and entry.places["cost"].sheet in sheets):
            return None

        def flaws(source: Source) -> tuple[bool, ...]:
            figures = quotes[source]
            return bool(figures.get("fixed_cost")), figures.get("cost") != component.cost != 0, bool(source.grade)

        return min(quotes, key=flaws, default=None)

    def _new_offer(self, component: Component, source: Source, quote: Entry) -> Offer:
        """A figure that is missing must not make it look better than the usual source."""
        figures: dict[str, Any] = {"cost": component.cost, "failure_rate": component.failure_rate}
        for key, value in figures.items():
            if value and key not in quote.figures:
                self._remarks[f"An offer with no {key.replace('_', ' ')} has that of the usual source"].append(
                    component.name
                )
        return Offer(source.supplier, grade=source.grade, **figures)


def _is_exported_offer(quote: Entry) -> bool:
    return quote.origin.sheet.exported and name_key(quote.origin.sheet.name) == name_key(OFFERS)
