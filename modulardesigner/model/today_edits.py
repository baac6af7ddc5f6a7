"""Edits of today's design: the listed modules that each product is built from now."""

from dataclasses import replace

from modulardesigner.model.edits import as_listed, claim_name
from modulardesigner.model.family import Family
from modulardesigner.model.module import module_of
from modulardesigner.model.result import Result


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
