"""Renaming and deleting suppliers and offers, carried through the components and listed modules that name them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from modulardesigner.model.edits import ExplainedEdit, renames_in
from modulardesigner.model.family import Family, ListedModule, Offer, Source, Supplier
from modulardesigner.model.module_edits import with_altered_modules
from modulardesigner.model.wording import counted

# An offer, with the name of its component.
Offered = tuple[str, Offer]


def all_suppliers(family: Family) -> tuple[Supplier, ...]:
    """Those with an entry, and then those that a component, an offer or a quote only names."""
    names = [component.supplier for component in family.components]
    names += [offer.supplier for _, offer in all_offers(family)] + [listed.supplier for listed in family.modules]
    entered = {supplier.name for supplier in family.suppliers}
    return *family.suppliers, *(Supplier(name) for name in dict.fromkeys(names) if name and name not in entered)


def with_suppliers(family: Family, suppliers: Sequence[Supplier]) -> Family:
    """Replace `all_suppliers` row by row, and add any further ones. A name that is replaced is a renaming."""
    before = all_suppliers(family)
    if tuple(suppliers) == before:
        return family
    renames = renames_in("supplier", [each.name for each in before], [each.name for each in suppliers])
    if not renames:
        return replace(family, suppliers=tuple(suppliers))

    def new(name: str) -> str:
        return renames.get(name, name) if name else name

    components = [
        replace(
            each, supplier=new(each.supplier), offers=tuple(replace(o, supplier=new(o.supplier)) for o in each.offers)
        )
        for each in family.components
    ]
    modules = [
        replace(
            listed,
            supplier=new(listed.supplier),
            sources={name: Source(new(source.supplier), source.grade) for name, source in listed.sources.items()},
        )
        for listed in family.modules
    ]
    return replace(family, suppliers=tuple(suppliers), components=tuple(components), modules=tuple(modules))


def without_suppliers(family: Family, rows: Iterable[int]) -> ExplainedEdit:
    """`rows` are of `all_suppliers`. Their offers and quotes go with them."""
    suppliers, deleted = all_suppliers(family), set(rows)
    kept = tuple(supplier for row, supplier in enumerate(suppliers) if row not in deleted)
    gone = {suppliers[row].name for row in deleted} - {supplier.name for supplier in kept} - {""}
    consequences = []
    if offers := sum(offer.supplier in gone for _, offer in all_offers(family)):
        consequences.append(f"{counted(offers, 'offer')} went too.")
    if usual := sum(component.supplier in gone for component in family.components):
        consequences.append(f"The supplier of {counted(usual, 'component')} is now empty; the figures stay.")
    components = tuple(replace(each, supplier="") if each.supplier in gone else each for each in family.components)
    edited = replace(family, suppliers=kept, components=components)
    edited = holding_offers(edited, [(name, offer) for name, offer in all_offers(family) if offer.supplier not in gone])
    modules = [replace(each, supplier="") if each.supplier in gone else each for each in family.modules]
    listed = with_altered_modules(edited, _without_lost_sources(modules, family, edited))
    return ExplainedEdit(listed.family, (*consequences, *listed.consequences))


def all_offers(family: Family) -> list[Offered]:
    return [(component.name, offer) for component in family.components for offer in component.offers]


def holding_offers(family: Family, offers: Iterable[Offered]) -> Family:
    """With exactly these offers. The listed modules are left as they are."""
    grouped: dict[str, list[Offer]] = {}
    for name, offer in offers:
        grouped.setdefault(name, []).append(offer)
    # Of two components with one name, the first takes them.
    owned = [(component, tuple(grouped.pop(component.name, ()))) for component in family.components]
    return replace(
        family, components=tuple(each if each.offers == own else replace(each, offers=own) for each, own in owned)
    )


def with_offers(
    family: Family, offers: Iterable[Offered], renames: Mapping[tuple[str, Source], Source] | None = None
) -> ExplainedEdit:
    """A listed module follows its offer through `renames`, and takes the usual source if the offer is gone."""
    edited = holding_offers(family, offers)
    if renames:
        modules = (
            replace(listed, sources={name: renames.get((name, each), each) for name, each in listed.sources.items()})
            for listed in family.modules
        )
        edited = replace(edited, modules=tuple(modules))
    return with_altered_modules(edited, _without_lost_sources(edited.modules, family, edited))


def _without_lost_sources(modules: Sequence[ListedModule], before: Family, after: Family) -> list[ListedModule]:
    had, has = ({(name, offer.source) for name, offer in all_offers(family)} for family in (before, after))
    lost = had - has
    return [
        listed
        if lost.isdisjoint(listed.sources.items())
        else replace(listed, sources=dict(listed.sources.items() - lost))
        for listed in modules
    ]
