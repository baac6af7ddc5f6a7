"""Updates an open family from the findings, by name. Nothing is deleted, and what is not given stays as it is."""

from collections.abc import Sequence
from dataclasses import fields, replace
from typing import Any, TypeVar

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.building.changes import changes_between
from modulardesigner.files.importing.building.multiples import (
    multiple_name,
    multiple_of,
    note_multiples,
    split_multiple,
    times,
)
from modulardesigner.files.importing.building.new_family import note_defaults
from modulardesigner.files.importing.notes import Notes, some
from modulardesigner.files.importing.outcome import Outcome
from modulardesigner.files.importing.sheet import name_key
from modulardesigner.files.importing.tables.findings import Entry, Findings
from modulardesigner.files.limits import check_counts
from modulardesigner.files.numbers import quoted
from modulardesigner.model.family import Component, Family, Product
from modulardesigner.model.settings import Settings
from modulardesigner.model.wording import counted

_Row = TypeVar("_Row", Component, Product)


def updated_family(family: Family, findings: Findings, source: str) -> Outcome:
    """A new product is added if it has components, and a new component if a product or an exported list has it."""
    notes = findings.notes
    bases = [split_multiple(component.name)[0] for component in family.components]
    names = _match(findings.components.entries, [*(component.name for component in family.components), *bases], notes)
    product_names = _match(findings.products.entries, [product.name for product in family.products], notes)
    new_products = [entry for entry in findings.products.entries if entry not in product_names and entry.parts]
    if not names and not product_names and not new_products and not findings.settings:
        raise FileError(f"{source}: none of its names is in the open family, so there is nothing to update.")
    used = {part for entry in findings.products.entries for part in entry.parts or ()}
    unknown = [entry for entry in findings.components.entries if entry not in names]
    new_components = [entry for entry in unknown if entry in used or entry.origin.sheet.exported]
    _note_unmatched(findings, {*names, *product_names, *new_components, *new_products})
    _note_untouched(notes, "component", bases, set(names.values()))
    _note_untouched(notes, "product", [product.name for product in family.products], set(product_names.values()))
    names |= {entry: entry.name for entry in new_components}

    components = _components(family, findings, names, new_components)
    products = [_updated_product(product, entry, names) for product, entry in _paired(family.products, product_names)]
    products += [_updated_product(Product(entry.name), entry, names) for entry in new_products]
    check_counts(source, products=len(products), components=len(components))
    updated = replace(_with_settings(family, findings, names), components=tuple(components), products=tuple(products))
    to_fill_in = note_defaults(notes, new_components, new_products)
    return Outcome(
        updated, tuple(notes.sentences()), tuple(to_fill_in), changes=tuple(changes_between(family, updated))
    )


def _match(entries: Sequence[Entry], names: Sequence[str], notes: Notes) -> dict[Entry, str]:
    """The family's own spelling of each entry that it has: exactly, or but for letter case or leading zeros."""
    exact = set(names)
    matched = {entry: entry.name for entry in entries if entry.name in exact}
    free: dict[str, set[str]] = {}
    for name in exact - set(matched.values()):
        free.setdefault(_loose_key(name), set()).add(name)
    for entry in entries:
        if entry not in matched and len(free.get(_loose_key(entry.name), ())) == 1:
            matched[entry] = free[_loose_key(entry.name)].pop()
            notes.add(f"{entry.origin.sheet.title}: {quoted(entry.name)} was taken for {quoted(matched[entry])}.")
    return matched


def _loose_key(name: str) -> str:
    return name.lstrip("0") if name.isdecimal() else name_key(name)


def _paired(rows: Sequence[_Row], names: dict[Entry, str]) -> list[tuple[_Row, Entry | None]]:
    entries = {name: entry for entry, name in names.items()}
    return [(row, entries.get(row.name)) for row in rows]


def _components(family: Family, findings: Findings, names: dict[Entry, str], new: list[Entry]) -> list[Component]:
    figures = {name: entry.figures for entry, name in names.items()}
    components = []
    for component in family.components:
        base, count = split_multiple(component.name)
        scaled = {
            field: times(value, count) for field, value in figures.get(base, {}).items() if field != "description"
        }
        components.append(replace(component, **figures.get(component.name, scaled)))
    singles = {component.name: component for component in components}
    for component in components:
        base, count = split_multiple(component.name)
        one = Component(
            base, component.cost / (count or 1), component.failure_rate / (count or 1), component.description
        )
        singles.setdefault(base, replace(one, **figures.get(base, {})))
    singles |= {entry.name: Component(entry.name, **entry.figures) for entry in new}
    needed = [(entry, 1.0) for entry in new if entry.origin.sheet.exported]
    needed += dict.fromkeys(pair for product in findings.products.entries for pair in (product.parts or {}).items())
    present = {component.name for component in components}
    added = {multiple_name(names[entry], count): (entry, count) for entry, count in needed}
    added = {name: pair for name, pair in added.items() if name not in present}
    note_multiples((name for name, (_, count) in added.items() if count != 1), findings.notes)
    return components + [multiple_of(singles[names[entry]], count) for entry, count in added.values()]


def _updated_product(product: Product, entry: Entry | None, names: dict[Entry, str]) -> Product:
    if entry is None:
        return product
    parts = tuple(dict.fromkeys(multiple_name(names[part], count) for part, count in (entry.parts or {}).items()))
    # A matrix without a single tick for a product more likely says nothing about it than that it is empty.
    keeps_parts = not parts or set(parts) == set(product.components)
    return replace(product, components=product.components if keeps_parts else parts, **entry.figures)


def _with_settings(family: Family, findings: Findings, names: dict[Entry, str]) -> Family:
    given = findings.settings
    own, found = family.settings.currency, findings.currency
    if own and found and found != own and "currency" not in given:
        findings.notes.add(
            f"The costs read are in {found}, and the family's currency is {own}. They were not converted."
        )
    settings = {field.name: given[field.name] for field in fields(Settings) if field.name in given}
    changes: dict[str, Any] = {field: given[field] for field in ("name", "notes") if given.get(field)}
    spelling = {entry.name: name for entry, name in names.items()}
    for field in ("rules", "modules"):
        if (holders := getattr(findings, field)) is not None:
            changes[field] = [
                replace(holder, components=[spelling.get(name, name) for name in holder.components])
                for holder in holders
            ]
    return replace(family, settings=replace(family.settings, **settings), **changes)


def _note_unmatched(findings: Findings, taken: set[Entry]) -> None:
    for entry in findings.components.entries + findings.products.entries:
        if entry in taken:
            continue
        if entry.parts is None:
            findings.notes.leave_out(entry.origin.sheet, entry.origin.row, "as not in the open family")
        else:
            findings.notes.add(f"{entry.origin}: {quoted(entry.name)} has no components, and was left out.")


def _note_untouched(notes: Notes, noun: str, names: list[str], matched: set[str]) -> None:
    found = matched | {split_multiple(name)[0] for name in matched}
    if matched and (missing := [name for name in dict.fromkeys(names) if name not in found]):
        notes.add(f"Not in what was read, and kept unchanged: {counted(len(missing), noun)} ({some(missing)}).")
