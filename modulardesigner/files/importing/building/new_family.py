"""Makes a new family of the findings, with stated defaults for what they lack."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import fields
from typing import Any

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.building.multiples import multiple_name, multiple_of, note_multiples
from modulardesigner.files.importing.notes import Notes, some
from modulardesigner.files.importing.outcome import Outcome
from modulardesigner.files.importing.sheet import CellError
from modulardesigner.files.importing.tables.findings import Entry, Findings
from modulardesigner.files.limits import check_counts
from modulardesigner.files.numbers import quoted
from modulardesigner.model.family import Component, Family, Product
from modulardesigner.model.problem import Section
from modulardesigner.model.settings import Settings
from modulardesigner.model.wording import FIELD_LABELS, counted

_NEEDED_SETTINGS = ("discount", "failure_reduction", "management_cost")
_DEFAULTS = {"cost": "0", "failure_rate": "0 ppm", "quantity": "1"}


def new_family(findings: Findings, source: str, default_name: str) -> Outcome:
    """`source` names the files in messages."""
    notes = findings.notes
    products = real_products(findings)
    counts: dict[Entry, set[float]] = defaultdict(set)
    for product in products:
        for entry, count in (product.parts or {}).items():
            counts[entry].add(count)
    entries = real_components(findings, set(counts))
    if not entries and not products and "discount" not in findings.settings:
        raise FileError(f"{source}: no components or products were found.")
    check_counts(source, products=len(products), components=len(entries))
    components = _components(findings, entries, counts)
    check_counts(source, components=len(components))

    order = {name: index for index, name in enumerate(components)}
    given: dict[str, Any] = {"currency": findings.currency} | findings.settings
    family = Family(
        given.get("name", default_name),
        given.get("notes", ""),
        Settings(**{field.name: given[field.name] for field in fields(Settings) if field.name in given}),
        tuple(components.values()),
        tuple(
            Product(entry.name, tuple(sorted(part_names(entry), key=order.__getitem__)), **entry.figures)
            for entry in products
        ),
        tuple(findings.rules or ()),
        tuple(findings.modules or ()),
    )
    if both := [entry.name for entry in products if entry.name in components and not entry.origin.sheet.exported]:
        notes.add(f"These are both products and components, and were not broken down into their parts: {some(both)}.")
    unset = tuple(field for field in _NEEDED_SETTINGS if field not in given)
    to_fill_in = note_defaults(notes, entries, products)
    if unset:
        to_fill_in.append("settings")
    return Outcome(family, tuple(notes.sentences()), tuple(to_fill_in), unset)


def part_names(product: Entry) -> list[str]:
    return list(dict.fromkeys(multiple_name(entry.name, count) for entry, count in (product.parts or {}).items()))


def real_products(findings: Findings) -> list[Entry]:
    """Beside products with components, one without is a footnote or an empty column."""
    entries = findings.products.entries
    if not any(entry.parts for entry in entries):
        return entries
    for entry in entries:
        if not entry.parts and not entry.origin.sheet.exported:
            findings.notes.add(f"{entry.origin}: {quoted(entry.name)} has no components, and was left out.")
    return [entry for entry in entries if entry.parts or entry.origin.sheet.exported]


def real_components(findings: Findings, used: set[Entry]) -> list[Entry]:
    """Beside components with figures, one with neither figures nor a product is a heading or a footnote."""
    entries = findings.components.entries
    if not any(entry.places for entry in entries):
        return entries
    kept = []
    for entry in entries:
        if entry.figures or entry in used or entry.origin.sheet.exported:
            kept.append(entry)
        else:
            findings.notes.add(f"{entry.origin}: {quoted(entry.name)} has no figures and no product, and was left out.")
    return kept


def note_defaults(notes: Notes, components: Sequence[Entry], products: Sequence[Entry]) -> list[Section]:
    """Says which figures were not given, and returns the parts of the family that have them."""
    sections: list[Section] = []
    for field, default in _DEFAULTS.items():
        noun, entries = ("product", products) if field == "quantity" else ("component", components)
        if names := [entry.name for entry in entries if field not in entry.figures]:
            whom = (
                f"any {noun}" if len(names) == len(entries) > 1 else f"{counted(len(names), noun)} ({some(names, 50)})"
            )
            notes.add(
                f"No {FIELD_LABELS[field].lower()} was found for {whom}, so it is {default} until you fill it in."
            )
            sections.append("products" if field == "quantity" else "components")
    return list(dict.fromkeys(sections))


def _components(findings: Findings, entries: list[Entry], counts: dict[Entry, set[float]]) -> dict[str, Component]:
    """A component that products have only in multiples gives way to them."""
    named = {name for holder in [*(findings.rules or ()), *(findings.modules or ())] for name in holder.components}
    singles = {entry.name: Component(entry.name, **entry.figures) for entry in entries}
    components: dict[str, Component] = {}
    multiples = []
    for entry in entries:
        if entry not in counts or 1 in counts[entry] or entry.name in named or entry.origin.sheet.exported:
            components[entry.name] = singles[entry.name]
        for count in sorted(counts.get(entry, set()) - {1}):
            multiple = multiple_of(singles[entry.name], count)
            listed = singles.get(multiple.name, multiple)
            if (listed.cost, listed.failure_rate) != (multiple.cost, multiple.failure_rate):
                cause = f"a count makes this {quoted(multiple.name)}, which is also listed, with other figures"
                raise CellError(entry.origin, cause)
            components[multiple.name] = listed
            multiples.append(multiple.name)
    note_multiples(multiples, findings.notes)
    return components
