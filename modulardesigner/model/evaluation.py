"""Turns a design into a result."""

from collections import defaultdict
from collections.abc import Iterable
from decimal import Decimal
from itertools import count

from modulardesigner.model.family import Family
from modulardesigner.model.pricing import ZERO, Module, Pricing, exact, unrounded
from modulardesigner.model.result import Design, ModuleResult, ProductResult, Result


class InvalidDesignError(ValueError):
    """The design does not build the family's products from allowed modules."""


def evaluate(family: Family, design: Iterable[Iterable[Iterable[str]]]) -> Result:
    """Price a design: for each product in order, its modules, each as its components' names."""
    pricing = Pricing(family)
    partitions = tuple(tuple(frozenset(module) for module in modules) for modules in design)
    _require_valid(family, pricing, partitions)
    return _priced(family, pricing, partitions, pricing.required)


def raw_assembly(family: Family) -> Result:
    """The baseline: loose components only, so without the required modules."""
    loose = {component.name: frozenset([component.name]) for component in family.components}
    design = tuple(tuple(loose[name] for name in product.components) for product in family.products)
    return _priced(family, Pricing(family), design, [])


def _require_valid(family: Family, pricing: Pricing, design: Design) -> None:
    if len(design) != len(family.products):
        raise InvalidDesignError(f"The design has {len(design)} products and the family {len(family.products)}.")
    for product, modules in zip(family.products, design, strict=True):
        held = [name for module in modules for name in module]
        if not all(modules) or len(held) != len(product.components) or set(held) != set(product.components):
            raise InvalidDesignError(f"The modules of {product.name} do not hold each of its components once.")
    for module in {module for modules in design for module in modules}:
        if reason := pricing.restriction(module):
            raise InvalidDesignError(f"The module {' + '.join(sorted(module))} is not allowed: {reason}.")


def _priced(family: Family, pricing: Pricing, design: Design, required: list[Module]) -> Result:
    builds = [pricing.build(product, modules) for product, modules in zip(family.products, design, strict=True)]
    made: dict[Module, Decimal] = defaultdict(Decimal, dict.fromkeys(required, ZERO))
    with unrounded():
        production = ZERO
        for product, modules, build in zip(family.products, design, builds, strict=True):
            quantity = exact(product.quantity)
            production += quantity * build.cost
            for module in modules:
                made[module] += quantity
        management = sum((pricing.terms(module).management_cost for module in made), ZERO)
        total = production + management

    position = {component.name: index for index, component in enumerate(family.components)}
    ordered = sorted(made, key=lambda module: (len(module), sorted(position[name] for name in module)))
    names = _module_names(ordered, pricing)
    place = {module: index for index, module in enumerate(ordered)}
    return Result(
        family=family,
        modules=tuple(
            ModuleResult(
                name=names[module],
                components=tuple(sorted(module, key=position.__getitem__)),
                cost=float(pricing.terms(module).cost),
                failure_rate=float(pricing.terms(module).failure_rate),
                management_cost=float(pricing.terms(module).management_cost),
                quantity=float(made[module]),
            )
            for module in ordered
        ),
        products=tuple(
            ProductResult(
                name=product.name,
                modules=tuple(names[module] for module in sorted(modules, key=place.__getitem__)),
                cost=float(build.cost),
                failure_rate=float(build.failure_rate),
                missed_limits=build.missed_limits,
            )
            for product, modules, build in zip(family.products, design, builds, strict=True)
        ),
        total_cost=float(total),
        production_cost=float(production),
        management_cost=float(management),
    )


def _module_names(modules: list[Module], pricing: Pricing) -> dict[Module, str]:
    """A listed module keeps its name. The others are numbered by place, so naming one renumbers no other."""
    given = {module: listed.name for module, listed in pricing.listed.items() if listed.name.strip()}
    taken = set(given.values())
    spare = (name for name in (f"M{number}" for number in count(len(modules) + 1)) if name not in taken)
    return {
        module: given.get(module) or (next(spare) if f"M{place}" in taken else f"M{place}")
        for place, module in enumerate(modules, 1)
    }
