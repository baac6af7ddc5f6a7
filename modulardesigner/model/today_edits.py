"""Edits of today's design: the listed modules that each product is built from now."""

import math
from collections.abc import Mapping
from dataclasses import replace
from fractions import Fraction

from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.edits import ExplainedEdit, as_listed, claim_name, quick_replace
from modulardesigner.model.exact import exact
from modulardesigner.model.family import Family, ListedModule, Product
from modulardesigner.model.frozen_map import frozen
from modulardesigner.model.lines import Line, left_over, totals
from modulardesigner.model.module import Module, module_of
from modulardesigner.model.result import Result
from modulardesigner.model.wording import counted, with_count


def today_names(family: Family) -> set[str]:
    """Every name that today's design uses, be it a listed module or not."""
    return set().union(*(product.today for product in family.products))


def with_today_renamed(family: Family, renames: Mapping[str, str | None]) -> Family:
    """A module whose new name is None leaves today's design, so its parts are loose."""
    if not renames:
        return family

    def renamed(product: Product) -> Product:
        lines = (Line(new, times) for name, times in product.today.items() if (new := renames.get(name, name)))
        return quick_replace(product, today=frozen(totals(lines)))

    products = (each if renames.keys().isdisjoint(each.today) else renamed(each) for each in family.products)
    return replace(family, products=tuple(products))


def with_today_module(family: Family, listed: ListedModule) -> ExplainedEdit:
    """List a module under its name, and fit it wherever today's design has its parts loose, as often as they allow."""
    module, modules = module_of(listed), list(family.modules)
    row = next((row for row, each in enumerate(modules) if module_of(each) == module), len(modules))
    if row == len(modules):
        modules.append(replace(listed, name=""))
    if not modules[row].name.strip():
        modules[row] = replace(modules[row], name=claim_name(listed.name, {each.name for each in modules}))
    edited, name = replace(family, modules=tuple(modules)), modules[row].name
    named, products = Catalogue(edited).named, list(family.products)
    for place, product in enumerate(products):
        if _can_be_counted(product, named) and (room := _room_for(module, product, named)):
            products[place] = replace(product, today={**product.today, name: product.today.get(name, 0) + room})
    fitted = sum(new is not old for new, old in zip(products, family.products, strict=True))
    outcome = f"“{name}” is ticked for the {counted(fitted, 'product')} that had its parts loose."
    sentence = outcome if fitted else f"“{name}” is listed, but no product has all its parts loose."
    return ExplainedEdit(replace(edited, products=tuple(products)), (sentence,))


def with_today_repaired(family: Family) -> ExplainedEdit:
    named, products, consequences = Catalogue(family).named, [], []
    for product in family.products:
        today = today_that_fits(product, named)
        changes = [
            f"{with_count(name, today[name])} is left" if name in today else f"{name} was taken out"
            for name, times in product.today.items()
            if today.get(name) != times
        ]
        products.append(replace(product, today=today) if changes else product)
        consequences += [f"{product.name}: {', '.join(changes)}."] * bool(changes)
    return ExplainedEdit(replace(family, products=tuple(products)), tuple(consequences))


def today_that_fits(product: Product, named: Mapping[str, Module]) -> Mapping[str, float]:
    """Its modules today, each as many times as it still fits. The other parts are then loose."""
    if _can_be_counted(product, named) and _fits(product, named):
        return product.today
    kept: dict[str, float] = {}
    for name, times in product.today.items():
        if name in named and times > 0 and (room := _room_for(named[name], replace(product, today=kept), named, times)):
            kept[name] = room
    return kept


def adopt_as_today(family: Family, result: Result) -> Family:
    """The result's design becomes today's. Its modules are listed, and keep their names where those are free.

    Products are matched by name, and one that the result lacks stays as it is.
    """
    modules = list(family.modules)
    rows = {module_of(listed): row for row, listed in enumerate(modules)}
    taken = {listed.name for listed in modules}
    wanted = {product.name for product in family.products}
    built = {product.name: product for product in result.products if product.name in wanted}
    used = set().union(*(product.modules for product in built.values()))
    names: dict[str, str] = {}
    for found in result.modules:
        module = module_of(found)
        # What today's modules leave over is loose and from its usual source, so such a part needs no entry.
        if found.name not in used or (module.is_loose and not module.sources):
            continue
        if module not in rows:
            rows[module], listed = len(modules), as_listed(family, module)
            modules.append(
                replace(listed, cost=found.cost, failure_rate=found.failure_rate) if found.supplier else listed
            )
        listed = modules[rows[module]]
        if not listed.name.strip():
            modules[rows[module]] = listed = replace(listed, name=claim_name(found.name, taken))
        names[found.name] = listed.name
    todays = {
        name: {names[each]: product.counts.get(each, 1) for each in product.modules if each in names}
        for name, product in built.items()
    }
    products = (replace(each, today=todays[each.name]) if each.name in todays else each for each in family.products)
    return replace(family, modules=tuple(modules), products=tuple(products))


def _room_for(module: Module, product: Product, named: Mapping[str, Module], most: float = math.inf) -> float:
    """How many times the product's loose parts make this module."""
    counts = [*(count for _, count in module.contents), *product.counts.values()]
    if not module.contents or not all(0 < count < math.inf for count in counts):
        return 0
    left = left_over(product, named)
    room = min(Fraction(left.get(name, 0)) / Fraction(exact(count)) for name, count in module.contents)
    times = max(min(float(room), most), 0)
    return times if module.is_loose else math.floor(times)


def _fits(product: Product, named: Mapping[str, Module]) -> bool:
    whole = all(times > 0 and times % 1 == 0 for times in product.today.values())
    return not product.today or (whole and min(left_over(product, named).values(), default=0) >= 0)


def _can_be_counted(product: Product, named: Mapping[str, Module]) -> bool:
    """False while errors in it or its modules leave the loose parts unknown."""
    return all(map(math.isfinite, product.counts.values())) and all(
        name in named and math.isfinite(times) and all(math.isfinite(count) for _, count in named[name].contents)
        for name, times in product.today.items()
    )
