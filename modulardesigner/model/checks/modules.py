"""Problems of the listed modules, and of today's design, which is made of them."""

import math
from collections.abc import Iterator, Mapping

from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.checks.entries import (
    LARGEST_NUMBER,
    content_problems,
    count_problems,
    name_problems,
    number_problems,
    place_of,
)
from modulardesigner.model.family import (
    MODULE_STATUSES,
    ListedModule,
    Product,
)
from modulardesigner.model.lines import left_over
from modulardesigner.model.module import Module, module_of
from modulardesigner.model.problem import Problem
from modulardesigner.model.restrictions import Restrictions
from modulardesigner.model.wording import number, source_text


def module_problems(catalogue: Catalogue) -> Iterator[Problem]:
    family, restrictions = catalogue.family, Restrictions(catalogue)
    yield from name_problems("modules", "Listed module", [listed.name for listed in family.modules], may_be_empty=True)
    first_rows: dict[Module, int] = {}
    sound: dict[str, Module] = {}
    known = set(catalogue.components)
    for row, listed in enumerate(family.modules):
        place, module = place_of("Listed module", listed.name, row), module_of(listed)
        yield from number_problems("modules", row, place, listed, ("cost", "failure_rate", "management_cost"))
        faults = [
            *content_problems("modules", row, place, listed.components, known),
            *count_problems("modules", row, place, listed),
            *_source_problems(catalogue, row, place, listed),
        ]
        yield from faults
        if faults:
            continue
        sound[listed.name] = module
        if first_rows.setdefault(module, row) != row:
            same = "components and supplier" if listed.supplier else "components"
            message = f"{place} has the same {same} as the one in row {first_rows[module] + 1}."
            yield Problem("modules", row, "components", message)
        elif module.is_loose and listed.counts:
            message = f"{place} has one kind of part, so it is that loose part and its count must be 1."
            yield Problem("modules", row, "counts", message)
        else:
            yield from _status_problems(catalogue, restrictions, row, place)
    if family.settings.only_listed_modules and not family.modules:
        message = "Settings: only listed modules may be used and none is listed, so every component stays loose."
        yield Problem("settings", None, "only_listed_modules", message, "warning")
    for row, product in enumerate(family.products):
        for cause in _today_faults(product, catalogue, sound) if product.today else ():
            yield Problem("products", row, "today", f"{place_of('Product', product.name, row)}: {cause}.")


def _status_problems(catalogue: Catalogue, restrictions: Restrictions, row: int, place: str) -> Iterator[Problem]:
    listed = catalogue.family.modules[row]
    module = module_of(listed)
    if listed.status not in (None, *MODULE_STATUSES):
        yield Problem("modules", row, "status", f"{place}: “{listed.status}” is neither required nor forbidden.")
    elif listed.status == "required" and (reason := restrictions.reason(module)):
        yield Problem("modules", row, "status", f"{place} is required, but {reason}.")
    elif listed.status == "forbidden" and module.is_loose:
        message = f"{place} is a loose component, which is always allowed: forbidding it has no effect."
        yield Problem("modules", row, "status", message, "warning")
    elif module in catalogue.existing and (reason := restrictions.reason(module)):
        message = f"{place} is in today's design, but a new design cannot keep it: {reason}."
        yield Problem("modules", row, "status", message, "warning")


def _source_problems(catalogue: Catalogue, row: int, place: str, listed: ListedModule) -> Iterator[Problem]:
    if listed.supplier:
        bought = f"{place} is bought from {listed.supplier}"
        if listed.cost is None:
            yield Problem("modules", row, "cost", f"{bought}, so it needs a quoted cost.")
        if len(listed.components) == 1:
            yield Problem("modules", row, "supplier", f"{bought}, but is a single part: enter that as an offer.")
        if listed.sources:
            yield Problem("modules", row, "sources", f"{bought}, so its parts cannot have sources of their own.")
    for name, source in listed.sources.items():
        if name not in listed.components:
            yield Problem("modules", row, "sources", f"{place} has a source for “{name}”, which it does not hold.")
        elif name in catalogue.components and all(source != each.source for each in catalogue.components[name].offers):
            message = f"{place} takes {name} from {source_text(source)}, which has no such offer."
            yield Problem("modules", row, "sources", message)


def _today_faults(product: Product, catalogue: Catalogue, sound: Mapping[str, Module]) -> Iterator[str]:
    """A module that is not `sound` has a problem of its own."""
    faults = []
    for name, times in product.today.items():
        if name not in catalogue.named:
            faults.append(f"today's design names “{name}”, which is not a listed module")
        elif not 0 < times <= LARGEST_NUMBER or not (times % 1 == 0 or catalogue.named[name].is_loose):
            faults.append(f"today's design must fit {name} a whole number of times, from 1")
    yield from faults
    if faults or not product.today.keys() <= sound.keys() or not all(map(math.isfinite, product.counts.values())):
        return
    for name, left in left_over(product, sound).items():
        if left < 0:
            held = product.contents.get(name, 0)
            has = f"only {number(held, 6)}" if held else "none"
            yield f"its modules today hold {number(held - float(left), 6)} of {name}, but the product has {has}"
