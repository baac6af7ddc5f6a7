"""Restates the model's exact figures as the search's extra and risk: see `arrays.py`."""

import math
from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from modulardesigner.model.exact import ZERO, exact, unrounded
from modulardesigner.model.family import Product
from modulardesigner.model.module import Module, Use
from modulardesigner.model.pricing import PPM, Pricing
from modulardesigner.search.problem.numbering import Numbering

# Floats hold whole numbers of 15 digits exactly; one digit is left for sums.
_DIGITS = 14


class Figures(NamedTuple):
    extra: float
    risk: float
    fee: float


class Units:
    def __init__(self, pricing: Pricing, numbering: Numbering) -> None:
        self._pricing, self._settings = pricing, pricing.catalogue.family.settings
        self._required = set(pricing.catalogue.required)
        catalogue = pricing.catalogue
        offers = {name: [catalogue.offer(name, s) for s in catalogue.open_sources(name)] for name in numbering.siblings}
        with unrounded():
            kept = 1 - max(exact(self._settings.discount), ZERO)
            # Of one piece.
            self.least_cost = {name: kept * exact(min(each.cost for each in own)) for name, own in offers.items()}
            self.least_rate = {name: exact(min(each.failure_rate for each in own)) for name, own in offers.items()}
        self._choose_shifts(numbering)

    def extra(self, cost: Decimal) -> float:
        with unrounded():
            return float(round(cost.scaleb(self._extra_shift)))

    def risk(self, rate: Decimal) -> float:
        with unrounded():
            return float(round(rate.scaleb(self._risk_shift)))

    def figures(self, use: Use) -> Figures:
        cost, rate = self._above_least(use)
        fee = 0 if use.module in self._required else self._pricing.terms(use.module).management_cost
        return Figures(self.extra(cost), self.risk(rate), float(fee))

    def product_row(self, product: Product, scale: int) -> tuple[dict[str, float], float]:
        """Its ProductData but for the span, and what it costs with no extra and no risk."""
        settings, max_extra, max_risk = self._settings, math.inf, math.inf
        with unrounded():
            cost, rate = self._least_of(product)
            if product.max_cost:
                max_extra = math.floor((exact(product.max_cost) - cost).scaleb(self._extra_shift)) // scale
            if product.max_failure_rate:
                max_risk = math.floor((exact(product.max_failure_rate) - rate).scaleb(self._risk_shift)) // scale
            failure_cost = exact(settings.failure_cost) * PPM
            base_cost = float(exact(product.quantity) * (cost + failure_cost * rate))
        return {
            "extra_weight": product.quantity * scale * 10.0**-self._extra_shift,
            "risk_weight": product.quantity * scale * float(failure_cost) * 10.0**-self._risk_shift,
            "least_risk": -float(rate.scaleb(self._risk_shift)) / scale,
            "max_extra": max_extra,
            "max_risk": max_risk,
            "max_count": settings.max_modules_per_product or math.inf,
        }, base_cost

    def cost_and_rate(self, product: Product, scale: int, extra: float, risk: float) -> tuple[float, float]:
        """The product's own figures, back from the search's."""
        with unrounded():
            cost, rate = self._least_of(product)
            cost += scale * Decimal(extra).scaleb(-self._extra_shift)
            return float(cost), float(max(rate + scale * Decimal(risk).scaleb(-self._risk_shift), ZERO))

    def _least_of(self, product: Product) -> tuple[Decimal, Decimal]:
        if product.counts:
            cost, rate = self._least(product.contents.items())
        else:
            cost, rate = (
                sum(map(each.__getitem__, product.components), ZERO) for each in (self.least_cost, self.least_rate)
            )
        return cost, rate - exact(self._settings.final_failure_reduction)

    def _least(self, contents: Iterable[tuple[str, float]]) -> tuple[Decimal, Decimal]:
        cost = rate = ZERO
        for name, count in contents:
            cost, rate = cost + exact(count) * self.least_cost[name], rate + exact(count) * self.least_rate[name]
        return cost, rate

    def _above_least(self, use: Use) -> tuple[Decimal, Decimal]:
        terms, times = self._pricing.terms(use.module), exact(use.times)
        with unrounded():
            cost, rate = self._least(use.module.contents)
            return times * (terms.cost + terms.fitting_cost - cost), times * (terms.failure_rate - rate)

    def _choose_shifts(self, numbering: Numbering) -> None:
        """The smallest powers of ten in which the figures of a product that held every line would still fit a float."""
        settings, catalogue = self._settings, self._pricing.catalogue
        most_cost = most_rate = 0.0
        pieces = numbering.counts((1 << len(numbering.lines)) - 1)
        for name, count in pieces.items():
            component, fittings = catalogue.components[name], count + len(numbering.siblings[name])
            for source in catalogue.open_sources(name):
                offer = catalogue.offer(name, source)
                cost, rate = self._above_least(Use(Module.loose(name, source), count))
                spread = offer.cost * abs(settings.discount) + settings.joining_cost * component.effort
                most_cost += abs(float(cost)) + count * spread + fittings * settings.fitting_cost
                most_cost += count * abs(offer.cost - component.cost)
                most_rate += abs(float(rate)) + count * abs(offer.failure_rate - component.failure_rate)
                most_rate += fittings * abs(settings.failure_reduction)
        for module in catalogue.listed:
            if all(name in pieces for name in module.components):
                cost, rate = self._above_least(Use(module, min(pieces[name] / n for name, n in module.contents)))
                most_cost, most_rate = most_cost + abs(float(cost)), most_rate + abs(float(rate))
        self._extra_shift, self._risk_shift = (
            _DIGITS - math.ceil(math.log10(max(most, 1e-100))) if most else 0 for most in (most_cost, most_rate)
        )
