"""A family restated in numbers for the search, and the way back from the search's designs."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

import numpy as np

from modulardesigner.model.exact import ZERO, exact, unrounded
from modulardesigner.model.family import Family, Product
from modulardesigner.model.module import Design, Module, Use
from modulardesigner.model.pricing import Pricing, cost_floor
from modulardesigner.model.restrictions import Restrictions
from modulardesigner.search.problem.arrays import COMPONENT, OFFER, PRODUCT, SETTINGS, Array, Tables, packed

# Floats hold whole numbers of 15 digits exactly; one digit is left for sums.
_DIGITS = 14


class Offer(NamedTuple):
    """A module's figures, in the units of `tables.py`."""

    extra: float
    risk: float
    fee: float


def members(mask: int) -> Iterator[int]:
    while mask:
        lowest = mask & -mask
        yield lowest.bit_length() - 1
        mask ^= lowest


class Instance:
    """Components are numbered rarest first, and products tightest first, so that a doomed move fails early.

    In Python a module is an integer mask of component numbers.
    """

    def __init__(self, family: Family) -> None:
        self.family = family
        self.pricing = Pricing(family)
        self.allows = Restrictions(self.pricing.catalogue).allows
        uses = Counter(name for product in family.products for name in product.components)
        components = sorted((each for each in family.components if each.name in uses), key=lambda c: uses[c.name])
        self.names = [component.name for component in components]
        self._numbers = {name: number for number, name in enumerate(self.names)}
        with unrounded():
            kept = 1 - max(exact(family.settings.discount), ZERO)
            self._floors = {component.name: kept * exact(component.cost) for component in components}
        self._rates = {component.name: exact(component.failure_rate) for component in components}
        self._listed = [
            module
            for module in self.pricing.catalogue.listed
            if not module.is_loose and set(module.components) <= uses.keys()
        ]
        self._listed.sort(key=lambda module: min(members(self.mask(module.components))))
        self.listed_masks = [self.mask(module.components) for module in self._listed if self.allows(module)]
        self._choose_units()
        self._offers: dict[int, Offer | None] = {}

        limits = [self._limits(product) for product in family.products]
        # `rows[i]` is the place in the family of the search's product i.
        self.rows = sorted(range(len(limits)), key=lambda row: limits[row][1] / len(family.products[row].components))
        self.products = [family.products[row] for row in self.rows]
        self.tables = self._tables([limits[row] for row in self.rows])
        self.masks = [int.from_bytes(row.tobytes(), "little") for row in self.tables.product_masks]
        required_fees = sum(
            float(self.pricing.terms(module).management_cost) for module in self.pricing.catalogue.required
        )
        # The search counts only the cost above this.
        self.base_cost = cost_floor(family) + required_fees

    def mask(self, names: Iterable[str]) -> int:
        return sum(1 << self._numbers[name] for name in names)

    def module(self, mask: int) -> Module:
        return Module.of(self.names[number] for number in members(mask))

    def offer(self, mask: int) -> Offer | None:
        """None for a module that is not allowed."""
        if mask not in self._offers:
            module = self.module(mask)
            self._offers[mask] = self._offer(module) if self.allows(module) else None
        return self._offers[mask]

    def partitions(self, labels: Array) -> list[list[int]]:
        products, entries = self.tables.products, self.tables.entries.astype(np.int64)
        blocks = np.repeat(products["start"], products["end"] - products["start"]) + labels
        masks = [0] * len(labels)
        for block, component in zip(blocks.tolist(), entries.tolist(), strict=True):
            masks[block] |= 1 << component
        return [list(filter(None, masks[start:end])) for start, end in products[["start", "end"]].tolist()]

    def figures(self, product: int, extra: float, risk: float) -> tuple[float, float]:
        """The product's cost and failure rate."""
        with unrounded():
            floor, rate = self._sums(self.products[product].components)
            rate += Decimal(risk).scaleb(-self._risk_shift) - exact(self.family.settings.final_failure_reduction)
            return float(floor + Decimal(extra).scaleb(-self._extra_shift)), float(max(rate, ZERO))

    def write_partition(self, labels: Array, product: int, masks: Iterable[int]) -> None:
        label_of = {component: label for label, mask in enumerate(masks) for component in members(mask)}
        start = self.tables.products["start"][product]
        labels[start : start + len(label_of)] = [label_of[component] for component in sorted(label_of)]

    def design(self, partitions: Sequence[Sequence[int]]) -> Design:
        modules = {mask: self.module(mask) for mask in {mask for masks in partitions for mask in masks}}
        by_row = dict(zip(self.rows, partitions, strict=True))
        return tuple(tuple(Use(modules[mask]) for mask in by_row[row]) for row in range(len(self.rows)))

    def _changes(self, module: Module) -> tuple[Decimal, Decimal]:
        terms = self.pricing.terms(module)
        with unrounded():
            floor, rate = self._sums(module.components)
            return terms.cost - floor, terms.failure_rate - rate

    def _sums(self, names: Iterable[str]) -> tuple[Decimal, Decimal]:
        return sum(map(self._floors.__getitem__, names), ZERO), sum(map(self._rates.__getitem__, names), ZERO)

    def _choose_units(self) -> None:
        """The smallest powers of ten in which a whole product's figures still fit a float."""
        settings = self.family.settings
        changes = [self._changes(module) for module in [*self._listed, *(Module.loose(name) for name in self.names)]]
        costs = sum(component.cost for component in self.family.components if component.name in self._numbers)
        most_extra = costs * abs(settings.discount) + sum(abs(float(extra)) for extra, _ in changes)
        most_risk = len(self.names) * abs(settings.failure_reduction) + sum(abs(float(risk)) for _, risk in changes)
        self._extra_shift, self._risk_shift = (
            _DIGITS - math.ceil(math.log10(max(most, 1e-100))) if most else 0 for most in (most_extra, most_risk)
        )

    def _offer(self, module: Module) -> Offer:
        extra, risk = self._changes(module)
        listed = self.pricing.catalogue.listed.get(module)
        fee = 0 if listed and listed.status == "required" else self.pricing.terms(module).management_cost
        return Offer(_whole(extra, self._extra_shift), _whole(risk, self._risk_shift), float(fee))

    def _limits(self, product: Product) -> tuple[float, float, float]:
        settings = self.family.settings
        max_extra = max_risk = math.inf
        with unrounded():
            floor, rate = self._sums(product.components)
            if product.max_cost:
                max_extra = math.floor((exact(product.max_cost) - floor).scaleb(self._extra_shift))
            if product.max_failure_rate:
                room = exact(product.max_failure_rate) + exact(settings.final_failure_reduction) - rate
                max_risk = math.floor(room.scaleb(self._risk_shift))
        return float(max_extra), float(max_risk), settings.max_modules_per_product or math.inf

    def _tables(self, limits: list[tuple[float, float, float]]) -> Tables:
        has = self._incidence([product.components for product in self.products])
        products = np.zeros(len(has), PRODUCT)
        products["weight"] = [product.quantity * 10.0**-self._extra_shift for product in self.products]
        products["max_extra"], products["max_risk"], products["max_count"] = np.array(limits).T
        products["end"] = has.sum(axis=1).cumsum()
        products["start"][1:] = products["end"][:-1]

        apart = np.zeros((len(self.names),) * 2, dtype=bool)
        for rule in self.family.rules:
            if rule.kind == "keep_apart":
                group = [self._numbers[name] for name in rule.components if name in self._numbers]
                apart[np.ix_(group, group)] = True
        np.fill_diagonal(apart, False)

        offered = [*(Module.loose(name) for name in self.names), *self._listed]
        catalogue = np.array([(*self._offer(module), self.allows(module)) for module in offered], OFFER)
        components = self._components()
        return Tables(
            components=components,
            products=products,
            entries=np.nonzero(has)[1].astype(np.int32),
            product_masks=packed(has),
            columns=packed(has.T),
            apart=packed(apart),
            catalogue=catalogue,
            catalogue_masks=packed(self._incidence([each.components for each in offered])),
            settings=self._settings(catalogue, components),
        )

    def _incidence(self, sets: Sequence[Iterable[str]]) -> Array:
        has = np.zeros((len(sets), len(self.names)), dtype=bool)
        for row, names in zip(has, sets, strict=True):
            row[[self._numbers[name] for name in names]] = True
        return has

    def _components(self) -> Array:
        components = np.zeros(len(self.names), COMPONENT)
        with unrounded():
            surcharge = max(-exact(self.family.settings.discount), ZERO)
            components["joined_extra"] = [_whole(surcharge * self._floors[n], self._extra_shift) for n in self.names]
        components["rate"] = [_whole(self._rates[name], self._risk_shift) for name in self.names]
        firsts = [min(members(self.mask(module.components))) for module in self._listed]
        bounds = len(self.names) + np.searchsorted(firsts, np.arange(len(self.names) + 1))
        components["listed_from"], components["listed_to"] = bounds[:-1], bounds[1:]
        return components

    def _settings(self, catalogue: Array, components: Array) -> Array:
        settings = self.family.settings
        reduction = _whole(exact(settings.failure_reduction), self._risk_shift)
        extra_step = np.abs(catalogue["extra"]).mean() + components["joined_extra"].mean()
        risk_step = min(abs(reduction), 2 * components["rate"].mean()) or np.abs(catalogue["risk"]).max()
        row = (
            *(reduction, settings.management_cost, extra_step or 1, risk_step or 1),
            settings.max_module_size or len(self.names),
            settings.only_listed_modules,
            settings.max_modules_per_product is not None,
        )
        return np.array([row], SETTINGS)


def _whole(value: Decimal, shift: int) -> float:
    return float(round(value.scaleb(shift)))
