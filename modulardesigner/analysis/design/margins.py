"""How each product stands against its limits, in figures and in words."""

from decimal import Decimal
from typing import NamedTuple

from modulardesigner.model.exact import exact, unrounded
from modulardesigner.model.pricing import Limit, Pricing
from modulardesigner.model.result import ProductResult, Reach, Result
from modulardesigner.model.wording import counted, money, number, ppm

LIMIT_NAMES: dict[Limit, str] = {
    "max_cost": "cost limit",
    "max_failure_rate": "failure limit",
    "max_modules_per_product": "limit on modules and loose parts",
}


class Margin(NamedTuple):
    """`spare` is the limit less the achieved value: negative exactly when the limit is missed."""

    kind: Limit
    limit: float
    achieved: float
    spare: float


class Margins:
    """Answers for one result, by the product's row."""

    def __init__(self, result: Result) -> None:
        self._result = result
        self._pricing = Pricing(result.family)
        self._uses = result.uses
        self._currency = result.family.settings.currency

    def of(self, row: int) -> tuple[Margin, ...]:
        family = self._result.family
        modules = self._uses[row]
        product = family.products[row]
        build = self._pricing.build(product, modules)
        figures: list[tuple[Limit, float | None, Decimal]] = [
            ("max_cost", product.max_cost, build.cost),
            ("max_failure_rate", product.max_failure_rate, build.failure_rate),
            ("max_modules_per_product", family.settings.max_modules_per_product, Decimal(len(modules))),
        ]
        with unrounded():
            return tuple(
                Margin(kind, limit, float(achieved), float(exact(limit) - achieved))
                for kind, limit, achieved in figures
                if limit is not None
            )

    def missed_sentence(self, row: int) -> str:
        """P7 misses its cost limit of $70.00 by $8.85. It cannot meet …"""
        product = self._result.products[row]
        missed = [margin for margin in self.of(row) if margin.spare < 0]
        misses = ", and ".join(
            f"its {self._limit(margin)} by {limit_figure(margin.kind, -margin.spare, self._currency)}"
            for margin in missed
        )
        return f"{product.name} misses {misses}. {self._prospect(product, missed)}".rstrip()

    def missed_sentences(self, most: int) -> list[str]:
        """For the first products that miss a limit, then the count of the rest."""
        rows = [row for row, product in enumerate(self._result.products) if product.missed_limits]
        sentences = [self.missed_sentence(row) for row in rows[:most]]
        return [*sentences, f"… and {counted(len(rows) - most, 'more product')}."] if rows[most:] else sentences

    def _limit(self, margin: Margin) -> str:
        if margin.kind == "max_modules_per_product":
            return f"{LIMIT_NAMES[margin.kind]} ({number(margin.limit)})"
        return f"{LIMIT_NAMES[margin.kind]} of {limit_figure(margin.kind, margin.limit, self._currency)}"

    def _prospect(self, product: ProductResult, missed: list[Margin]) -> str:
        reach = product.reach
        if reach is None:
            return ""
        lowest = [(margin, value) for margin in missed if (value := reached(reach, margin.kind)) is not None]
        if not reach.proven and all(value <= margin.limit for margin, value in lowest):
            return "A longer search may mend this."
        verdict = "It cannot meet its limits" if reach.proven else "The search found no way to meet its limits"
        best = " or ".join(
            limit_figure(margin.kind, value, self._currency) + " within its other limits" * (value > margin.achieved)
            for margin, value in lowest
            if value > margin.limit
        )
        return f"{verdict}: the best build found for it reaches {best}." if best else f"{verdict} all at once."


def reached(reach: Reach, kind: Limit) -> float | None:
    if kind == "max_cost":
        return reach.cost
    return reach.failure_rate if kind == "max_failure_rate" else reach.module_count


def limit_figure(kind: Limit, value: float, currency: str) -> str:
    """A limit, or a figure that is held against it, with its unit."""
    if kind == "max_cost":
        return money(value, currency)
    return ppm(value) if kind == "max_failure_rate" else number(value)
