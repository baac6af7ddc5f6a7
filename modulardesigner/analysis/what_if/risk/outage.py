"""A family that has lost one supplier: which products stop, and the search for a design for the others."""

import itertools
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import replace

from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.control import ShouldStop
from modulardesigner.model.edits import claim_name
from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.exact import exact
from modulardesigner.model.family import Family, Offer, Product, Supplier
from modulardesigner.model.lines import Line, lines_of, merged
from modulardesigner.model.module import Module, Use, module_of
from modulardesigner.model.restrictions import Restrictions
from modulardesigner.model.result import Result
from modulardesigner.model.stopping import until_stopped

Search = Callable[[Family, Result], Result]
# How many times the dearest product a stand-in part costs.
_PROHIBITIVE = 100


class Outage:
    """`family` has the supplier excluded, and only the products that can still be built.

    `orphans` are the components with no source left. A product that holds one stops, unless another supplier's
    module brings that part with it. `waived` are the required modules that need the supplier.
    """

    def __init__(self, current: Result, supplier: str, should_stop: ShouldStop) -> None:
        self._current, self.supplier = current, supplier
        family = _with_excluded(current.family, supplier)
        self._catalogue = catalogue = Catalogue(family)
        allows = Restrictions(catalogue).allows
        self.orphans = {name for name in catalogue.components if not catalogue.open_sources(name)}
        self._quotes = [module for module in catalogue.listed if module.supplier and allows(module)]
        self.waived = tuple(catalogue.listed[module] for module in catalogue.required if not allows(module))
        self._rescues: dict[str, tuple[Use, ...]] = {}
        self.stopped: list[Product] = []
        self._rows: list[int] = []
        for row, product in until_stopped(enumerate(family.products), should_stop):
            if self.orphans.isdisjoint(product.components):
                self._rows.append(row)
            elif uses := self._rescue(Counter(lines_of(product, catalogue.named))):
                self._rows.append(row)
                self._rescues[product.name] = merged(uses)
            else:
                self.stopped.append(product)
        self.stopped_volume = sum(product.quantity for product in self.stopped)
        self.family = replace(
            family,
            products=tuple(family.products[row] for row in self._rows),
            modules=tuple(replace(each, status=None) if each in self.waived else each for each in family.modules),
        )

    def before(self) -> Result:
        """The products that go on, as the current design builds them with the supplier."""
        design = self._current.uses
        return evaluate(
            replace(self._current.family, products=self.family.products), [design[row] for row in self._rows]
        )

    def best_design(self, search: Search, before: Result) -> Result:
        if not self._rescues:
            return search(self.family, before)
        # The search needs a source for every part, so each orphan gets one that no sound design would take.
        stand_in = self._stand_in(before)
        components = (
            replace(each, offers=(*each.offers, stand_in)) if each.name in self.orphans else each
            for each in self.family.components
        )
        found = search(replace(self.family, components=tuple(components)), before)
        unsound = {each.name for each in found.modules if stand_in.source in each.sources.values()}
        if not unsound:
            # With fewer sources no design is cheaper, so the bound and the proof hold here too.
            return replace(found, family=self.family)
        design = (
            uses if unsound.isdisjoint(product.modules) else self._rescues[product.name]
            for product, uses in zip(found.products, found.uses, strict=True)
        )
        return replace(evaluate(self.family, design), method=found.method, seed=found.seed, seconds=found.seconds)

    def _stand_in(self, before: Result) -> Offer:
        taken = {offer.supplier for component in self.family.components for offer in component.offers}
        taken |= self._catalogue.excluded
        limits = self.family.products
        cost = max(*(each.cost for each in before.products), *(each.max_cost or 1 for each in limits))
        rate = max(each.max_failure_rate or 0 for each in limits)
        return Offer(claim_name("No supplier", taken), _PROHIBITIVE * cost, _PROHIBITIVE * rate, "", before.total_cost)

    def _rescue(self, lines: Counter[Line]) -> list[Use] | None:
        """A build that has every orphan in a bought module and the rest loose; None if there is none."""
        orphan = next((line for line in lines if line.component in self.orphans), None)
        if orphan is None:
            sources = self._catalogue.open_sources
            return [Use(Module.loose(name, sources(name)[0]), pieces) for name, pieces in lines.elements()]
        for quote in self._quotes:
            for times, taken in _fittings(quote, lines) if orphan.component in quote.components else ():
                if orphan in taken and (rest := self._rescue(lines - taken)) is not None:
                    return [Use(quote, times), *rest]
        return None


def suppliers_used(result: Result) -> list[str]:
    catalogue = Catalogue(result.family)
    return sorted(set().union(*(catalogue.suppliers_of(module_of(module)) for module in result.modules)))


def _with_excluded(family: Family, name: str) -> Family:
    suppliers = {supplier.name: supplier for supplier in family.suppliers}
    suppliers[name] = replace(suppliers.get(name, Supplier(name)), excluded=True)
    return replace(family, suppliers=tuple(suppliers.values()))


def _fittings(module: Module, lines: Counter[Line]) -> Iterator[tuple[int, Counter[Line]]]:
    """Each way to fit the module a whole number of times, with the lines that this takes up."""
    choices = [_choices(name, count, lines) for name, count in module.contents]
    for times in sorted(set(choices[0]).intersection(*choices)):
        for taken in itertools.product(*(each[times] for each in choices)):
            yield times, sum(taken, Counter())


def _choices(component: str, count: float, lines: Counter[Line]) -> dict[int, list[Counter[Line]]]:
    """The sets of this component's lines that hold a whole multiple of `count`, by that multiple."""
    own = [line for line in lines if line.component == component]
    choices: dict[int, list[Counter[Line]]] = {}
    for amounts in itertools.product(*(range(lines[line] + 1) for line in own)):
        taken = +Counter(dict(zip(own, amounts, strict=True)))
        times = sum(exact(line.pieces) for line in taken.elements()) / exact(count)
        if times and times == int(times):
            choices.setdefault(int(times), []).append(taken)
    return choices
