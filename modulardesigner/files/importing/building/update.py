"""Updates an open family from the findings, by name. Nothing is deleted, and what is not given stays as it is."""

from collections.abc import Sequence
from dataclasses import replace

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.building.changes import changes_between
from modulardesigner.files.importing.building.filling import filled, note_defaults
from modulardesigner.files.importing.building.new_family import note_empty
from modulardesigner.files.importing.building.structure import Structure
from modulardesigner.files.importing.notes import Notes, some
from modulardesigner.files.importing.outcome import Outcome
from modulardesigner.files.importing.sheet import name_key
from modulardesigner.files.importing.tables.findings import Entry, Findings
from modulardesigner.files.limits import check_counts
from modulardesigner.files.numbers import quoted
from modulardesigner.model.checks import check_family
from modulardesigner.model.count_edits import multiples_in
from modulardesigner.model.exact import exact
from modulardesigner.model.family import Family
from modulardesigner.model.wording import counted


def updated_family(family: Family, findings: Findings, structure: Structure, source: str) -> Outcome:
    """A new product is added if it has components, and a new component if a product or an exported list has it."""
    notes = findings.notes
    entries = [
        entry for entry in findings.components.entries if entry in structure.used or entry not in structure.assemblies
    ]
    parts = _match(entries, [component.name for component in family.components], notes)
    products = _match(structure.products, [product.name for product in family.products], notes)
    _note_untouched(notes, "component", [component.name for component in family.components], set(parts.values()))
    _note_untouched(notes, "product", [product.name for product in family.products], set(products.values()))
    new_parts = [
        entry for entry in entries if entry not in parts and (entry in structure.used or entry.origin.sheet.exported)
    ]
    new_products = [entry for entry in structure.builds if entry not in products]
    parts |= {entry: entry.name for entry in new_parts}
    products |= {entry: entry.name for entry in new_products}
    modules = {listed.name for listed in family.modules}
    repriced, singles = _with_multiples_repriced(family, findings)
    unknown = [
        entry
        for entry in entries
        if entry not in parts and entry not in singles and not (entry.quotes and entry.name in modules)
    ]
    suppliers = [entry for entry in findings.suppliers.entries if entry.figures]
    if len(unknown) == len(entries) and not (products or findings.settings or suppliers):
        has_ids = entries and all(entry.name.isdecimal() for entry in entries)
        cure = " If they are a database's IDs, import the table that names them together with it." if has_ids else ""
        raise FileError(f"{source}: none of its names is in the open family, so there is nothing to update.{cure}")
    unknown += [entry for entry in structure.products if entry not in products and entry.recipe is None]
    for entry in unknown:
        if entry.origin.sheet in findings.price_lists or entry.figures:
            notes.leave_out(entry.origin.sheet, entry.origin.row, "as not in the open family", entry.name)
    note_empty(findings, [entry for entry in structure.products if entry not in products and entry.recipe])
    check_counts(
        source, products=len(family.products) + len(new_products), components=len(family.components) + len(new_parts)
    )

    updated = filled(repriced, findings, structure, parts, products)
    if updated.has_today and structure.builds:
        rows = {
            problem.row for problem in check_family(updated) if problem.field == "today" and problem.row is not None
        }
        if unfit := [updated.products[row].name for row in sorted(rows)]:
            notes.add(f"Today's design no longer fits these, and is listed as a problem to repair: {some(unfit)}.")
    defaulted = note_defaults(notes, new_parts, new_products)
    return Outcome(updated, tuple(notes.sentences()), defaulted, changes=tuple(changes_between(family, updated)))


def _match(entries: Sequence[Entry], names: Sequence[str], notes: Notes) -> dict[Entry, str]:
    """The family's own spelling of each entry that it has: exactly, or but for letter case or leading zeros."""
    own = set(names)
    matched = {entry: entry.name for entry in entries if entry.name in own}
    free: dict[str, set[str]] = {}
    for name in own - set(matched.values()):
        free.setdefault(_loose_key(name), set()).add(name)
    for entry in entries:
        if entry not in matched and len(free.get(_loose_key(entry.name), ())) == 1:
            matched[entry] = free[_loose_key(entry.name)].pop()
            notes.add(f"{entry.origin.sheet.title}: {quoted(entry.name)} was taken for {quoted(matched[entry])}.")
    return matched


def _loose_key(name: str) -> str:
    return name.lstrip("0") if name.isdecimal() else name_key(name)


def _with_multiples_repriced(family: Family, findings: Findings) -> tuple[Family, set[Entry]]:
    """The price of a screw reaches the “Screw ×4” of an older import. Also returns the entries that this used."""
    multiples, components, singles = multiples_in(family), [], set()
    for component in family.components:
        if component.name in multiples and (entry := findings.components.find(multiples[component.name].component)):
            count = exact(multiples[component.name].pieces)
            figures = {
                key: float(exact(entry.figures[key]) * count)
                for key in ("cost", "failure_rate")
                if key in entry.figures
            }
            component = replace(component, **figures)  # type: ignore[arg-type]
            singles.add(entry)
        components.append(component)
    findings.require_sound(singles)
    return replace(family, components=tuple(components)), singles


def _note_untouched(notes: Notes, noun: str, names: list[str], matched: set[str]) -> None:
    if matched and (missing := [name for name in names if name not in matched]):
        notes.add(f"Not in what was read, and kept unchanged: {counted(len(missing), noun)} ({some(missing)}).")
