"""Turns a design into a result."""

from collections.abc import Iterable

from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.exact import unrounded
from modulardesigner.model.family import Family, Product
from modulardesigner.model.lines import grouping, lines_of, merged, today_uses
from modulardesigner.model.module import Design, Module, Use, smallest_repeating
from modulardesigner.model.module_names import module_names
from modulardesigner.model.pricing import Costs, Pricing
from modulardesigner.model.restrictions import Restrictions
from modulardesigner.model.result import ComponentNames, ModuleResult, ProductResult, Result
from modulardesigner.model.wording import parts_text


class InvalidDesignError(ValueError):
    """The design does not build the family's products from allowed modules."""


def evaluate(family: Family, design: Iterable[Iterable[Use | Iterable[str]]]) -> Result:
    """Price a design: for each product in order, its modules.

    A module is a Use, or its components' names: all that the product has of them, from their usual sources.
    """
    pricing, given = Pricing(family), list(design)
    if len(given) != len(family.products):
        raise InvalidDesignError(f"The design has {len(given)} products and the family {len(family.products)}.")
    uses = tuple(_uses(*each, pricing.catalogue) for each in zip(family.products, given, strict=True))
    _require_allowed(pricing.catalogue, uses)
    return _priced(family, pricing, uses, pricing.catalogue.required)


def raw_assembly(family: Family) -> Result:
    """Loose components from their usual sources, whatever is excluded, and without the required modules."""
    pricing = Pricing(family)
    return _priced(family, pricing, tuple(map(pricing.raw_uses, family.products)), [])


def baseline(family: Family) -> Result:
    """What savings are measured against: today's design, as it is, or else raw assembly."""
    pricing = Pricing(family)
    return _priced(family, pricing, baseline_design(pricing), [])


def baseline_costs(pricing: Pricing) -> Costs:
    """The totals of `baseline` alone, which are several times quicker to find."""
    design = baseline_design(pricing)
    return pricing.costs(design, pricing.quantities(design))


def baseline_design(pricing: Pricing) -> Design:
    family, named = pricing.catalogue.family, pricing.catalogue.named
    return tuple(merged(today_uses(each, named)) if each.today else pricing.raw_uses(each) for each in family.products)


def _uses(product: Product, modules: Iterable[Use | Iterable[str]], catalogue: Catalogue) -> tuple[Use, ...]:
    uses = [module if isinstance(module, Use) else _use(product, module) for module in modules]
    if not _builds(product, uses, catalogue):
        amount = "its counts exactly, in whole lines" if product.counts else "each of its components once"
        raise InvalidDesignError(f"The modules of {product.name} do not hold {amount}.")
    return merged(uses) if product.today else tuple(uses)


def _use(product: Product, module: Iterable[str]) -> Use:
    if isinstance(module, ComponentNames):
        return module.use
    return smallest_repeating({name: product.counts.get(name, 1) for name in module})


def _builds(product: Product, uses: list[Use], catalogue: Catalogue) -> bool:
    for module, times in uses:
        if not module.contents or (times != 1 and not (times > 0 and (times % 1 == 0 or module.is_loose))):
            return False
    held = [(name, count * times) for module, times in uses for name, count in module.contents]
    # The usual case needs no search for a grouping.
    if not product.today and len(held) == len(product.components) and dict(held) == product.contents:
        return True
    return grouping(lines_of(product, catalogue.named), uses) is not None


def _require_allowed(catalogue: Catalogue, design: Design) -> None:
    restrictions = Restrictions(catalogue)
    for module in {use.module for uses in design for use in uses}:
        reason = _unknown_source(catalogue, module) or restrictions.reason(module)
        if reason:
            raise InvalidDesignError(f"The module {parts_text(module.contents)} is not allowed: {reason}.")


def _unknown_source(catalogue: Catalogue, module: Module) -> str | None:
    for name, source in module.sources:
        if name not in module.components or all(source != each.source for each in catalogue.components[name].offers):
            return f"it holds no {name} that {source.supplier} offers"
    return None


def _priced(family: Family, pricing: Pricing, design: Design, required: list[Module]) -> Result:
    quantities = pricing.quantities(design, required)
    costs = pricing.costs(design, quantities)
    position = {component.name: index for index, component in enumerate(family.components)}
    ordered = sorted(
        quantities, key=lambda each: (len(each.contents), sorted(map(position.__getitem__, each.components)), each)
    )
    names = module_names(family, ordered)
    place = {module: index for index, module in enumerate(ordered)}

    def module_result(module: Module) -> ModuleResult:
        terms = pricing.terms(module)
        return ModuleResult(
            name=names[place[module]],
            components=tuple(sorted(module.components, key=position.__getitem__)),
            cost=float(terms.cost),
            failure_rate=float(terms.failure_rate),
            management_cost=float(terms.management_cost),
            quantity=float(quantities[module]),
            counts=dict(module.contents),
            sources=dict(module.sources),
            supplier=module.supplier,
        )

    def product_result(product: Product, uses: tuple[Use, ...]) -> ProductResult:
        build = pricing.build(product, uses)
        times = {names[number]: count for number, count in sorted([(place[each], count) for each, count in uses])}
        figures = float(build.cost), float(build.failure_rate)
        return ProductResult(product.name, tuple(times), *figures, build.missed_limits, counts=times)

    with unrounded():
        production = costs.parts + costs.assembly
    return Result(
        family=family,
        modules=tuple(map(module_result, ordered)),
        products=tuple(map(product_result, family.products, design)),
        total_cost=float(costs.total),
        production_cost=float(production),
        management_cost=float(costs.management),
        sourcing_cost=float(costs.sourcing),
        failure_cost=float(costs.failures),
        assembly_cost=float(costs.assembly),
        today_cost=float(baseline_costs(pricing).total) if family.has_today else None,
    )
