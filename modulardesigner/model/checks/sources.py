"""Problems of offers and suppliers."""

from collections.abc import Iterator
from dataclasses import replace

from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.checks.entries import name_problems, number_problems, place_of
from modulardesigner.model.family import Family, Source
from modulardesigner.model.problem import Problem
from modulardesigner.model.wording import source_text


def source_problems(catalogue: Catalogue) -> Iterator[Problem]:
    family = catalogue.family
    yield from name_problems("suppliers", "Supplier", [supplier.name for supplier in family.suppliers])
    for row, supplier in enumerate(family.suppliers):
        yield from number_problems("suppliers", row, place_of("Supplier", supplier.name, row), supplier, ["fixed_cost"])
    for row in range(len(family.components)):
        yield from _offer_problems(family, row)
    if catalogue.excluded:
        in_use = set().union(*(product.components for product in family.products))
        for row, component in enumerate(family.components):
            if component.name in in_use and not catalogue.open_sources(component.name):
                message = f"Component {component.name} has no source left: every supplier of it is excluded."
                yield Problem("components", row, "supplier", message)


def _offer_problems(family: Family, row: int) -> Iterator[Problem]:
    component = family.components[row]
    seen: set[Source] = set()
    for item, offer in enumerate(component.offers):
        place = place_of("Component", component.name, row)
        if not offer.supplier.strip():
            yield Problem("components", row, "offers", f"{place} has an offer with no supplier.", item=item)
            continue
        if offer.source in seen:
            message = f"{place} has two offers from {source_text(offer.source)}: give them different grades."
            yield Problem("components", row, "offers", message, item=item)
        seen.add(offer.source)
        place = f"{place} from {source_text(offer.source)}"
        for problem in number_problems("components", row, place, offer, ("cost", "failure_rate", "fixed_cost")):
            yield replace(problem, field="offers", item=item)
