"""Looks up what a family lists: its modules, today's design, and where each component can come from."""

from functools import cached_property

from modulardesigner.model.family import Family, Offer, Source
from modulardesigner.model.module import Module, module_of


class Catalogue:
    def __init__(self, family: Family) -> None:
        self.family = family
        self.components = {component.name: component for component in family.components}
        self.listed = {module_of(listed): listed for listed in family.modules}
        self.named = {listed.name: module_of(listed) for listed in family.modules if listed.name.strip()}
        self.required = [module for module, listed in self.listed.items() if listed.status == "required"]
        self.excluded = {supplier.name for supplier in family.suppliers if supplier.excluded}

    @cached_property
    def existing(self) -> frozenset[Module]:
        """The listed modules that some product is built from today."""
        names = set().union(*(product.today for product in self.family.products))
        return frozenset(self.named[name] for name in names & self.named.keys())

    def offer(self, component: str, source: Source | None) -> Offer:
        """The figures of one source, the usual one included. Raises KeyError for an offer that does not exist."""
        usual = self.components[component]
        if source is None:
            return Offer(usual.supplier, usual.cost, usual.failure_rate)
        return {offer.source: offer for offer in usual.offers}[source]

    def open_sources(self, component: str) -> list[Source | None]:
        """Those whose supplier is not excluded, the usual one first."""
        usual = self.components[component]
        offers = [offer.source for offer in usual.offers if offer.supplier not in self.excluded]
        return [*offers] if usual.supplier in self.excluded else [None, *offers]

    def suppliers_of(self, module: Module) -> set[str]:
        if module.supplier:
            return {module.supplier}
        sources = dict(module.sources)
        names = {(sources.get(name) or self.components[name]).supplier for name in module.components}
        return names - {""}
