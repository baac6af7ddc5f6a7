"""The price of resilience: the cheapest further sources that leave no part of a design with one supplier."""

from dataclasses import dataclass
from typing import NamedTuple

from modulardesigner.analysis.what_if.risk.cheapest_cover import cheapest_cover
from modulardesigner.model.control import ShouldStop, never_stop
from modulardesigner.model.edits import in_family_order
from modulardesigner.model.exact import ZERO, unrounded
from modulardesigner.model.module import Module, module_of
from modulardesigner.model.pricing import Pricing
from modulardesigner.model.restrictions import Restrictions
from modulardesigner.model.result import Result


class SecondSource(NamedTuple):
    """`supplier` is empty for a usual source that names none."""

    component: str
    supplier: str
    grade: str


@dataclass(frozen=True)
class SecondSources:
    """`chosen` has each source to qualify as a loose part, and each quote as a bought module.

    `cost` is their fixed costs and their suppliers', but for those that the design pays already. `proven` says
    that no other choice costs less.
    """

    cost: float
    chosen: tuple[Module, ...]
    sources: tuple[SecondSource, ...]
    sole_sourced: tuple[str, ...]
    proven: bool

    @property
    def quotes(self) -> tuple[Module, ...]:
        return tuple(module for module in self.chosen if module.supplier)


def find_second_sources(result: Result, should_stop: ShouldStop = never_stop) -> SecondSources:
    pricing = Pricing(result.family)
    stock = [module_of(module) for module in result.modules]
    qualified = {supply for module in stock for supply in supplies(module).values()}
    paid = {charge for module in stock for charge in pricing.charges(module)}
    fallbacks = _fallbacks(pricing, result)
    needs = [options for options in fallbacks.values() if options and qualified.isdisjoint(options)]
    charges = {option: pricing.charges(option) for options in needs for option in options}
    unpaid = {option: own.keys() - paid for option, own in charges.items()}
    costs = {charge: cost for own in charges.values() for charge, cost in own.items() if charge not in paid}
    bought, proven = cheapest_cover(
        [[unpaid[option] for option in options] for options in needs],
        {charge: float(cost) for charge, cost in costs.items()},
        should_stop,
    )
    chosen: set[Module] = set()
    for options in sorted(([each for each in options if unpaid[each] <= bought] for options in needs), key=len):
        if chosen.isdisjoint(options):
            # At the same fixed cost, a quote spares making the module, and a low price is better than a high one.
            chosen.add(min(options, key=lambda option: (option.is_loose, pricing.terms(option).cost)))
    position = {name: place for place, name in enumerate(pricing.catalogue.components)}
    ordered = sorted(chosen, key=lambda option: (not option.is_loose, position[option.components[0]], option))
    offers = (
        (name, pricing.catalogue.offer(name, dict(option.sources).get(name)))
        for option in ordered
        for name in option.components
        if option.is_loose
    )
    with unrounded():
        cost = sum((costs[charge] for charge in set().union(*(unpaid[option] for option in chosen))), ZERO)
    return SecondSources(
        float(cost),
        tuple(ordered),
        tuple(SecondSource(name, offer.supplier, offer.grade) for name, offer in offers),
        in_family_order(result.family, (name for (name, _), options in fallbacks.items() if not options)),
        proven,
    )


def supplies(module: Module) -> dict[str, Module]:
    """What is ordered to get each of its components: the module itself if it is bought, else that part."""
    sources = dict(module.sources)
    return {name: module if module.supplier else Module.loose(name, sources.get(name)) for name in module.components}


def _fallbacks(pricing: Pricing, result: Result) -> dict[tuple[str, Module], list[Module]]:
    """For each component and each supply of it in the products, the other suppliers' that could take its place."""
    catalogue, used = pricing.catalogue, {use.module for uses in result.uses for use in uses}
    allows = Restrictions(catalogue).allows
    quotes = [module for module in catalogue.listed if module.supplier and allows(module)]
    fallbacks = {}
    for name, supply in sorted({pair for module in used for pair in supplies(module).items()}):
        options = [Module.loose(name, source) for source in catalogue.open_sources(name)]
        options += [quote for quote in quotes if quote.contents == supply.contents]
        supplier = catalogue.suppliers_of(supply)
        fallbacks[name, supply] = [option for option in options if catalogue.suppliers_of(option) != supplier]
    return fallbacks
