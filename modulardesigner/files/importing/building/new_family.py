"""Makes a new family of the findings, with stated defaults for what they lack."""

from collections import defaultdict

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.building.filling import filled, note_defaults
from modulardesigner.files.importing.building.structure import Structure
from modulardesigner.files.importing.notes import some
from modulardesigner.files.importing.outcome import Outcome
from modulardesigner.files.importing.sheet import Sheet
from modulardesigner.files.importing.tables.findings import Entry, Findings
from modulardesigner.files.limits import check_counts
from modulardesigner.model.family import Family
from modulardesigner.model.settings import Settings
from modulardesigner.model.wording import counted

_NEEDED_SETTINGS = ("discount", "failure_reduction", "management_cost")
# A list of components may have spare ones. With more than this, and more than it has in use, it is a catalogue.
_MOST_SPARE = 50


def new_family(findings: Findings, structure: Structure, source: str, default_name: str) -> Outcome:
    """`source` names the files in messages."""
    notes = findings.notes
    products, components = _real_products(findings, structure), _real_components(findings, structure)
    if not components and not products and "discount" not in findings.settings:
        raise FileError(f"{source}: no components or products were found. {' '.join(notes.sentences()[:3])}".strip())
    check_counts(source, products=len(products), components=len(components))
    empty = Family(findings.settings.get("name", default_name), settings=Settings(currency=findings.currency))
    family = filled(
        empty, findings, structure, *({entry: entry.name for entry in each} for each in (components, products))
    )
    names = {entry.name for entry in structure.used}
    if both := [entry.name for entry in products if entry.name in names and not entry.origin.sheet.exported]:
        notes.add(f"These are both products and components, and were not broken down into their parts: {some(both)}.")
    unset = tuple(field for field in _NEEDED_SETTINGS if field not in findings.settings)
    if components and all(entry.name.isdecimal() and not entry.figures for entry in components):
        notes.add("The parts have only numbers. Add the item master to this import, for their names and costs.")
    defaulted = note_defaults(notes, components, products)
    return Outcome(family, tuple(notes.sentences()), defaulted, unset)


def _real_products(findings: Findings, structure: Structure) -> list[Entry]:
    """Beside products with components, one without is a footnote or an empty column."""
    if not structure.builds and not any(entry.recipe for entry in structure.products):
        return structure.products
    products = [entry for entry in structure.products if entry in structure.builds or entry.origin.sheet.exported]
    note_empty(
        findings,
        [entry for entry in structure.products if entry not in structure.builds and not entry.origin.sheet.exported],
    )
    for entry in products:
        # An item master has the products among its parts.
        if (
            (item := findings.components.twin_of(entry))
            and item not in structure.used
            and not item.origin.sheet.exported
        ):
            findings.catalogues.add(item.origin.sheet)
            entry.figures = {
                key: item.figures[key] for key in ("description", "quantity") if key in item.figures
            } | entry.figures
    return products


def note_empty(findings: Findings, products: list[Entry]) -> None:
    if products:
        which = f"{some([entry.name for entry in products])} {'has' if len(products) == 1 else 'have'} no components"
        were = "was" if len(products) == 1 else f"all {len(products):,} were"
        findings.notes.add(f"{products[0].origin}: {which}, and {were} left out.")


def _real_components(findings: Findings, structure: Structure) -> list[Entry]:
    """Those in use, and the spare ones of a plain list. A name with neither figures nor a product is a footnote."""
    entries = [
        entry for entry in findings.components.entries if entry in structure.used or entry not in structure.assemblies
    ]
    if not structure.builds and not any(entry.places or entry.quotes for entry in entries):
        return entries
    spare: dict[Sheet, list[Entry]] = defaultdict(list)
    for entry in entries:
        if entry not in structure.used and not entry.origin.sheet.exported:
            spare[entry.origin.sheet].append(entry)
    catalogues = findings.catalogues | {entry.origin.sheet for entry in structure.assemblies}
    has_figures = any(entry.places or entry.quotes for entry in entries)
    dropped: set[Entry] = set()
    for sheet, unused in spare.items():
        if structure.builds and (sheet in catalogues or len(unused) > max(_MOST_SPARE, len(structure.used))):
            others = [entry.name for entry in unused if not findings.products.twin_of(entry)]
            cause = f"{counted(len(others), 'item')} that no product uses"
        else:
            is_kept = not has_figures and not any(entry in pair for pair in findings.joins for entry in unused[:1])
            unused = [entry for entry in unused if not (entry.figures or entry.quotes or entry.faults or is_kept)]
            others, cause = [entry.name for entry in unused], "names with no figures and no product"
        dropped.update(unused)
        if others:
            findings.notes.add(f"{sheet.title}: left out {cause} ({some(others, 6)}).")
    return [entry for entry in entries if entry not in dropped]
