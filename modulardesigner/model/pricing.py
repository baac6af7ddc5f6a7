"""What a module and a product cost, and which modules are allowed: the one definition of both.

Figures are exact decimals, because limits are often met exactly and binary floats would get the verdict wrong.
"""

import decimal
from collections.abc import Iterable
from contextlib import AbstractContextManager
from decimal import Decimal
from typing import Literal, NamedTuple

from modulardesigner.model.family import Family, Product

Module = frozenset[str]
Limit = Literal["max_cost", "max_failure_rate", "max_modules_per_product"]

ZERO = Decimal(0)
_UNROUNDED = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)


def exact(number: float) -> Decimal:
    """The decimal that the user typed."""
    return Decimal(repr(float(number)))


def unrounded() -> AbstractContextManager[decimal.Context]:
    """Sums and products inside this context are exact. Never divide in it."""
    return decimal.localcontext(_UNROUNDED)


class Terms(NamedTuple):
    cost: Decimal
    failure_rate: Decimal
    management_cost: Decimal


class Build(NamedTuple):
    """One product's figures, built from given modules."""

    cost: Decimal
    failure_rate: Decimal
    missed_limits: tuple[Limit, ...]


class Pricing:
    """Prices modules and products for one family. Every number that it is asked about must be finite."""

    def __init__(self, family: Family) -> None:
        self._settings = family.settings
        self._components = {component.name: component for component in family.components}
        self._apart = [frozenset(rule.components) for rule in family.rules if rule.kind == "keep_apart"]
        self._terms: dict[Module, Terms] = {}
        self.listed = {frozenset(listed.components): listed for listed in family.modules}
        self.required = [module for module, listed in self.listed.items() if listed.status == "required"]

    def terms(self, module: Module) -> Terms:
        if module not in self._terms:
            self._terms[module] = self._quoted(module, self._computed(module))
        return self._terms[module]

    def build(self, product: Product, modules: Iterable[Module]) -> Build:
        terms = [self.terms(module) for module in modules]
        with unrounded():
            cost = sum((term.cost for term in terms), ZERO)
            rate = sum((term.failure_rate for term in terms), ZERO)
            rate = max(rate - exact(self._settings.final_failure_reduction), ZERO)
        missed: list[Limit] = []
        if product.max_cost and cost > exact(product.max_cost):
            missed.append("max_cost")
        if product.max_failure_rate and rate > exact(product.max_failure_rate):
            missed.append("max_failure_rate")
        most = self._settings.max_modules_per_product
        if most is not None and len(terms) > most:
            missed.append("max_modules_per_product")
        return Build(cost, rate, tuple(missed))

    def raw_build(self, product: Product) -> Build:
        return self.build(product, (frozenset([name]) for name in product.components))

    def restriction(self, module: Module) -> str | None:
        """Why the module may not be used, as the end of a sentence; None if it may."""
        if len(module) < 2:
            return None
        largest = self._settings.max_module_size
        if largest is not None and len(module) > largest:
            return f"it has {len(module)} components and the largest module allowed has {largest}"
        for group in self._apart:
            if len(module & group) > 1:
                return "a rule keeps {} and {} apart".format(*sorted(module & group))
        listed = self.listed.get(module)
        if listed is None:
            return "only listed modules may be used" if self._settings.only_listed_modules else None
        return "it is forbidden" if listed.status == "forbidden" else None

    def allows(self, module: Module) -> bool:
        return self.restriction(module) is None

    def _computed(self, module: Module) -> Terms:
        components = [self._components[name] for name in module]
        with unrounded():
            cost = sum((exact(component.cost) for component in components), ZERO)
            rate = sum((exact(component.failure_rate) for component in components), ZERO)
            if len(module) > 1:
                cost *= 1 - exact(self._settings.discount)
                rate = max(rate - exact(self._settings.failure_reduction), ZERO)
        return Terms(cost, rate, exact(self._settings.management_cost))

    def _quoted(self, module: Module, computed: Terms) -> Terms:
        listed = self.listed.get(module)
        if listed is None:
            return computed
        quotes = (listed.cost, listed.failure_rate, listed.management_cost)
        return Terms(*(own if quote is None else exact(quote) for quote, own in zip(quotes, computed, strict=True)))


def cost_floor(family: Family) -> float:
    """The part of the total that no design influences. The total less this is the excess."""
    costs = {component.name: component.cost for component in family.components}
    raw = sum(product.quantity * sum(costs[name] for name in product.components) for product in family.products)
    return raw * (1 - max(family.settings.discount, 0))
