"""What a module, a product and a design cost: the one definition, in exact decimals."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from typing import Literal, NamedTuple

from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.exact import ZERO, exact, unrounded
from modulardesigner.model.family import Component, Family, Offer, Product, Source
from modulardesigner.model.module import Design, Module, Use

Limit = Literal["max_cost", "max_failure_rate", "max_modules_per_product"]
# A fixed sourcing cost belongs to a supplier, or to a component's offer.
Charge = str | tuple[str, Source]

PPM = Decimal("1e-6")


class Terms(NamedTuple):
    """One module's figures. `joining_cost` is part of `cost`; `fitting_cost` comes on top, at each fitting."""

    cost: Decimal
    failure_rate: Decimal
    management_cost: Decimal
    joining_cost: Decimal
    fitting_cost: Decimal


class Build(NamedTuple):
    """One product's figures, built from given modules."""

    cost: Decimal
    failure_rate: Decimal
    missed_limits: tuple[Limit, ...]


class Costs(NamedTuple):
    """The parts of a design's total. Production is parts and assembly."""

    parts: Decimal
    assembly: Decimal
    management: Decimal
    sourcing: Decimal
    failures: Decimal

    @property
    def total(self) -> Decimal:
        with unrounded():
            return sum(self, ZERO)


class Pricing:
    """Prices for one family, whatever it rules out. Every number that it is asked about must be finite."""

    def __init__(self, family: Family) -> None:
        self.catalogue = Catalogue(family)
        self._products, self._settings = family.products, family.settings
        self._supplier_costs = {supplier.name: supplier.fixed_cost for supplier in family.suppliers}
        self._terms: dict[Module, Terms] = {}
        self._loose = {component.name: Use(Module.loose(component.name)) for component in family.components}

    def terms(self, module: Module) -> Terms:
        if module not in self._terms:
            with unrounded():
                terms = self._quoted(module, self._computed(module))
                if self._settings.new_module_cost and not module.is_loose and module not in self.catalogue.existing:
                    management = terms.management_cost + exact(self._settings.new_module_cost)
                    terms = terms._replace(management_cost=management)
            self._terms[module] = terms
        return self._terms[module]

    def charges(self, module: Module) -> dict[Charge, Decimal]:
        """The fixed sourcing costs that this module brings in. A design pays each once."""
        costs: dict[Charge, float] = {
            name: self._supplier_costs.get(name, 0) for name in sorted(self.catalogue.suppliers_of(module))
        }
        for name, source in module.sources:
            costs[name, source] = self.catalogue.offer(name, source).fixed_cost
        return {charge: exact(cost) for charge, cost in costs.items() if cost}

    def build(self, product: Product, uses: Collection[Use]) -> Build:
        """No module may stand twice in `uses`."""
        cost = rate = ZERO
        with unrounded():
            for module, times in uses:
                terms, fitted = self._terms.get(module) or self.terms(module), exact(times)
                cost += fitted * (terms.cost + terms.fitting_cost)
                rate += fitted * terms.failure_rate
            rate = max(rate - exact(self._settings.final_failure_reduction), ZERO)
        missed: list[Limit] = []
        if product.max_cost and cost > exact(product.max_cost):
            missed.append("max_cost")
        if product.max_failure_rate and rate > exact(product.max_failure_rate):
            missed.append("max_failure_rate")
        most = self._settings.max_modules_per_product
        if most is not None and len(uses) > most:
            missed.append("max_modules_per_product")
        return Build(cost, rate, tuple(missed))

    def unit_cost(self, build: Build) -> Decimal:
        """What one more of a product adds to the total: its cost, and that of its failures."""
        with unrounded():
            return build.cost + self._failure_cost(build)

    def raw_uses(self, product: Product) -> tuple[Use, ...]:
        """Loose components from their usual sources."""
        if not product.counts:
            return tuple(map(self._loose.__getitem__, product.components))
        return tuple(Use(self._loose[name].module, count) for name, count in product.contents.items())

    def raw_build(self, product: Product) -> Build:
        return self.build(product, self.raw_uses(product))

    def quantities(self, design: Design, stocked: Iterable[Module] = ()) -> dict[Module, Decimal]:
        """How many of each module to make. The `stocked` ones are in the design even if no product uses them."""
        made: dict[Module, Decimal] = defaultdict(Decimal, dict.fromkeys(stocked, ZERO))
        with unrounded():
            for product, uses in zip(self._products, design, strict=True):
                quantity = exact(product.quantity)
                for module, times in uses:
                    made[module] += quantity if times == 1 else quantity * exact(times)
        return dict(made)

    def costs(self, design: Design, quantities: Mapping[Module, Decimal]) -> Costs:
        """The objective. `quantities` are the design's, from `quantities`."""
        parts = assembly = management = failures = ZERO
        charges: dict[Charge, Decimal] = {}
        with unrounded():
            for module, quantity in quantities.items():
                terms = self.terms(module)
                parts += quantity * (terms.cost - terms.joining_cost)
                assembly += quantity * (terms.joining_cost + terms.fitting_cost)
                management += terms.management_cost
                charges |= self.charges(module)
            for product, uses in zip(self._products, design, strict=True) if self._settings.failure_cost else ():
                failures += exact(product.quantity) * self._failure_cost(self.build(product, uses))
            sourcing = sum(charges.values(), ZERO)
            return Costs(parts, assembly, management, sourcing, failures)

    def _failure_cost(self, build: Build) -> Decimal:
        return build.failure_rate * PPM * exact(self._settings.failure_cost)

    def _computed(self, module: Module) -> Terms:
        settings, sources = self._settings, dict(module.sources)
        cost = rate = effort = ZERO
        for name, count in module.contents:
            component = self.catalogue.components[name]
            offer = self.catalogue.offer(name, sources[name]) if name in sources else component
            cost += exact(count) * exact(offer.cost)
            rate += exact(count) * exact(offer.failure_rate)
            effort += exact(count) * exact(component.effort)
        management, fitting = exact(settings.management_cost), exact(settings.fitting_cost)
        if module.is_loose:
            return Terms(cost, rate, management, ZERO, fitting * effort)
        joining = exact(settings.joining_cost) * effort
        cost = cost * (1 - exact(settings.discount)) + joining
        return Terms(cost, max(rate - exact(settings.failure_reduction), ZERO), management, joining, fitting)

    def _quoted(self, module: Module, computed: Terms) -> Terms:
        listed = self.catalogue.listed.get(module)
        if listed is None:
            return computed
        quotes = {"cost": listed.cost, "failure_rate": listed.failure_rate, "management_cost": listed.management_cost}
        terms = computed._replace(**{figure: exact(quote) for figure, quote in quotes.items() if quote is not None})
        # A quote does not say what share of it is assembly.
        return terms if listed.cost is None else terms._replace(joining_cost=ZERO)


def cost_floor(family: Family) -> float:
    """About the part of the total that no design influences. The total less this is the excess."""
    kept, failure = 1 - max(family.settings.discount, 0), family.settings.failure_cost * float(PPM)
    least = {
        each.name: min(kept * offer.cost + failure * offer.failure_rate for offer in _all_sources(each))
        for each in family.components
    }
    return sum(
        product.quantity * sum(count * least[name] for name, count in product.contents.items())
        for product in family.products
    )


def _all_sources(component: Component) -> tuple[Component | Offer, ...]:
    return component, *component.offers
