"""Fills a family with what the findings say. A new family is an empty one that is filled."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import Any

from modulardesigner.files.importing.building.sources import Sourcing
from modulardesigner.files.importing.building.structure import Structure
from modulardesigner.files.importing.building.today import TodaysDesign
from modulardesigner.files.importing.notes import Notes, some
from modulardesigner.files.importing.tables.findings import Entry, Findings
from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.family import Component, Family, ListedModule, Product, Rule
from modulardesigner.model.settings import SETTINGS
from modulardesigner.model.wording import FIELD_LABELS, counted

_DEFAULTS = {"cost": "0", "failure_rate": "0 ppm", "quantity": "1"}


def filled(
    family: Family, findings: Findings, structure: Structure, parts: Mapping[Entry, str], products: Mapping[Entry, str]
) -> Family:
    """`parts` and `products` are the entries to take, with their names in the family. A new name makes a new row."""
    findings.require_sound([*parts, *products])
    findings.require_currency(findings.settings.get("currency", family.settings.currency))
    sourcing = Sourcing(family, findings)
    family = _with_settings_and_listings(family, findings, parts)
    components = [
        sourcing.updated(each, entry) if entry else each for each, entry in _rows(family.components, parts, Component)
    ]
    family = replace(family, components=tuple(components), suppliers=sourcing.suppliers())

    rows = _rows(family.products, products, Product)
    # A flat table says nothing of today's design.
    sets_today = bool(structure.assemblies) or any(entry.origin.sheet.exported for entry in structure.builds)
    kept = {name for product, entry in rows if not (sets_today and entry in structure.builds) for name in product.today}
    today = TodaysDesign(family, structure, parts, sourcing, kept)

    def updated(product: Product, entry: Entry) -> Product:
        fields = dict(entry.figures)
        # A matrix without a single tick for a product more likely says nothing about it than that it is empty.
        if entry in structure.builds:
            counts, modules = today.of(structure.builds[entry])
            fields["counts"] = counts
            if counts.keys() != set(product.components):
                fields["components"] = tuple(counts)
            if sets_today or not product.today:
                fields.setdefault("today", modules)
        return replace(product, **fields)

    family = replace(family, products=tuple(updated(each, entry) if entry else each for each, entry in rows))
    named = Catalogue(family).named
    quoted = {
        entry: named[entry.name] for entry in findings.components.entries if entry.name in named and entry not in parts
    }
    for entry, module in (quoted | today.made_modules()).items():
        listed = {source: quote for source, quote in entry.quotes.items() if quote.origin.sheet in findings.price_lists}
        findings.require_sound([entry] if listed else [])
        today.add_quotes(entry, module, listed)
    sourcing.add_notes(findings.notes)
    today.add_notes(findings.notes)
    return replace(family, modules=tuple(today.listed), rules=(*family.rules, *_new_joins(family, findings, parts)))


def _rows(rows: Sequence[Any], names: Mapping[Entry, str], kind: type) -> list[tuple[Any, Entry | None]]:
    """The family's rows and then the new ones, each with its entry if it has one."""
    entries = {name: entry for entry, name in names.items()}
    present = {row.name for row in rows}
    new = [(kind(name), entry) for name, entry in entries.items() if name not in present]
    return [*((row, entries.get(row.name)) for row in rows), *new]


def _with_settings_and_listings(family: Family, findings: Findings, parts: Mapping[Entry, str]) -> Family:
    given, spelling = findings.settings, {entry.name: name for entry, name in parts.items()}

    def respelled(holder: Rule | ListedModule) -> Any:
        fields: dict[str, Any] = {"components": [spelling.get(name, name) for name in holder.components]}
        for field in ("counts", "sources") if isinstance(holder, ListedModule) else ():
            fields[field] = {spelling.get(name, name): value for name, value in getattr(holder, field).items()}
        return replace(holder, **fields)

    changes: dict[str, Any] = {field: given[field] for field in ("name", "notes") if given.get(field)}
    for field in ("rules", "modules"):
        if (holders := getattr(findings, field)) is not None:
            changes[field] = list(map(respelled, holders))
    return replace(
        family, settings=replace(family.settings, **{key: given[key] for key in SETTINGS if key in given}), **changes
    )


def _new_joins(family: Family, findings: Findings, parts: Mapping[Entry, str]) -> Iterator[Rule]:
    """A rule for each station, and for each pair that no rule joins yet."""
    stations: dict[str, list[str]] = defaultdict(list)
    for entry, name in parts.items():
        for station in entry.stations:
            stations[station].append(name)
    groups = [
        *stations.values(),
        *([parts[one], parts[other]] for one, other in findings.joins if one in parts and other in parts),
    ]
    rules_of: dict[str, set[int]] = defaultdict(set)
    old = [list(rule.components) for rule in family.rules if rule.kind == "joinable"]
    for index, names in enumerate(old + groups):
        if index >= len(old) and (len(names) < 2 or set.intersection(*(rules_of[name] for name in names))):
            continue
        for name in names:
            rules_of[name].add(index)
        if index >= len(old):
            yield Rule("joinable", tuple(names))
    if strangers := dict.fromkeys(entry.name for pair in findings.joins for entry in pair if entry not in parts):
        findings.notes.add(f"These are no components, so their joins were left out: {some(strangers)}.")
    if any(len(names) > 1 for names in stations.values()):
        findings.notes.add(f"Components of one station or zone can be joined, and no others: {some(stations, 6)}.")
    if (
        any(rules_of.values())
        and groups
        and (alone := [each.name for each in family.components if not rules_of[each.name]])
    ):
        findings.notes.add(f"These can be joined to nothing, so they stay loose: {some(alone)}.")


def note_defaults(notes: Notes, components: Sequence[Entry], products: Sequence[Entry]) -> tuple[str, ...]:
    """Says which figures were not given, and returns their fields."""
    fields = []
    for field, default in _DEFAULTS.items():
        noun, entries = ("product", products) if field == "quantity" else ("component", components)
        if names := [entry.name for entry in entries if not _given(entry, field)]:
            whom = (
                f"any {noun}" if len(names) == len(entries) > 1 else f"{counted(len(names), noun)} ({some(names, 50)})"
            )
            notes.add(
                f"No {FIELD_LABELS[field].lower()} was found for {whom}, so it is {default} until you fill it in."
            )
            fields.append(field)
    if free := [entry.name for entry in components if _given(entry, "cost") == [0] and not entry.origin.sheet.exported]:
        notes.add(f"The cost is given as 0 for {counted(len(free), 'component')} ({some(free)}).")
    return tuple(fields)


def _given(entry: Entry, field: str) -> list[float]:
    return [holder.figures[field] for holder in (entry, *entry.quotes.values()) if field in holder.figures]
