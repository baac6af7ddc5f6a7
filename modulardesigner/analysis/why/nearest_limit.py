"""For a product that misses a limit: the nearest limits that it can meet. Each is backed by a build that meets it."""

from dataclasses import dataclass, replace
from decimal import ROUND_CEILING, Decimal
from typing import NamedTuple

from modulardesigner.analysis.design.margins import LIMIT_NAMES, Margins, limit_figure, reached
from modulardesigner.analysis.table import Column, Section, Table
from modulardesigner.analysis.why.explain import product_row
from modulardesigner.model.control import ShouldStop, StoppedError, never_stop
from modulardesigner.model.edits import with_product, with_settings
from modulardesigner.model.exact import exact
from modulardesigner.model.family import MODULE_RULE_KINDS, Family, Product
from modulardesigner.model.pricing import Limit, Pricing
from modulardesigner.model.result import Result
from modulardesigner.search.options import SearchOptions
from modulardesigner.search.solve import solve

_SEARCH = SearchOptions("anneal", iterations=2_000)


class LimitChange(NamedTuple):
    kind: Limit
    old: float
    new: float


@dataclass(frozen=True)
class Relaxation:
    """Changes that together let the product meet all its limits. The limit on modules is the whole family's."""

    product: str
    changes: tuple[LimitChange, ...]

    def apply(self, family: Family) -> Family:
        row = [product.name for product in family.products].index(self.product)
        for kind, _, new in self.changes:
            family = _with_limit(family, row, kind, new)
        return family

    def is_applied_to(self, family: Family) -> bool:
        return any(product.name == self.product for product in family.products) and self.apply(family) == family

    def phrase(self, currency: str) -> str:
        """Raise the cost limit to $78.85"""
        return "Raise " + " and ".join(
            f"the {LIMIT_NAMES[kind]}{' of every product' * (kind == 'max_modules_per_product')} "
            f"to {limit_figure(kind, new, currency)}"
            for kind, _, new in self.changes
        )


@dataclass(frozen=True)
class NearestLimits:
    """Any one of the relaxations in `offers` is enough. There is none if the limits can be met as they are.

    `proven` says that they cannot be. `alone` is all of the family that bears on the product's limits.
    """

    alone: Family
    offers: tuple[Relaxation, ...]
    proven: bool

    def holds_for(self, family: Family) -> bool:
        """False once an edit has changed what the relaxations rest on."""
        name = self.alone.products[0].name
        return any(_alone(family, product) == self.alone for product in family.products if product.name == name)

    def sentences(self) -> tuple[str, ...]:
        name = self.alone.products[0].name
        if not self.offers:
            cure = "If a design misses them, run again with the automatic method, or for longer"
            return (f"{name} can meet its limits as they are. {cure}.",)
        is_one = sum(len(relaxation.changes) for relaxation in self.offers) == 1
        found = f"{'This is the nearest limit' if is_one else 'These are the nearest limits'} that a search could meet"
        return (f"{found}." if self.proven else f"{found}; it is not proven that the present limits cannot be met.",)

    def section(self) -> Section:
        name, currency = self.alone.products[0].name, self.alone.settings.currency
        columns = (
            Column("Option", "count"),
            Column("Now", "quantity"),
            Column("Nearest", "quantity"),
            Column("Change"),
        )
        rows = [
            (number, change.old, change.new, replace(relaxation, changes=(change,)).phrase(currency))
            for number, relaxation in enumerate(self.offers, 1)
            for change in relaxation.changes
        ]
        return Section(f"Limits of {name}", self.sentences(), (Table(f"Nearest limits for {name}", columns, rows),))


def find_nearest_limits(result: Result, name: str, *, should_stop: ShouldStop = never_stop) -> NearestLimits:
    """Finds each limit that is enough to raise on its own. If none is, it raises one after another."""
    alone = _alone(result.family, result.family.products[product_row(result, name)])
    first = _solved(alone, result, should_stop)
    tries = [_solved(_with_limit(alone, 0, *step), first, should_stop) for step in _steps(first)]
    met = [each for each in tries if not each.missed]
    if first.missed and not met:
        last = tries[0] if tries else first
        for _ in LIMIT_NAMES:
            if steps := _steps(last):
                last = _solved(_with_limit(last.family, 0, *steps[0]), last, should_stop)
        met = [last]
    reach = first.products[0].reach
    return NearestLimits(alone, tuple(_enough_for(each, alone) for each in met), bool(reach and reach.proven))


def _alone(family: Family, product: Product) -> Family:
    """One unit of the product, with no fixed costs: its best design is then its cheapest within the limits.

    Its modules of today keep their names, since they give it its lines.
    """
    held = set(product.components)
    listed = (
        replace(
            module,
            name=module.name if module.name in product.today else "",
            management_cost=None,
            status=None if module.status == "required" else module.status,
        )
        for module in family.modules
        if held.issuperset(module.components)
    )
    components = (
        replace(each, offers=tuple(replace(offer, fixed_cost=0) for offer in each.offers)) if each.offers else each
        for each in family.components
    )
    return Family(
        settings=replace(family.settings, management_cost=0, new_module_cost=0, failure_cost=0),
        components=tuple(components),
        products=(replace(product, quantity=1),),
        rules=tuple(rule for rule in family.rules if rule.kind in MODULE_RULE_KINDS),
        modules=tuple(listed),
        suppliers=tuple(replace(supplier, fixed_cost=0) for supplier in family.suppliers if supplier.excluded),
    )


def _solved(alone: Family, start: Result, should_stop: ShouldStop) -> Result:
    result = solve(alone, _SEARCH, start=start, should_stop=should_stop)
    if should_stop():
        raise StoppedError
    return result


def _steps(lone: Result) -> list[tuple[Limit, float]]:
    """Each limit that is below the best that the product reached, with that best."""
    reach = lone.products[0].reach
    if reach is None or not lone.missed:
        return []
    best = ((margin, reached(reach, margin.kind)) for margin in Margins(lone).of(0))
    return [(margin.kind, _rounded_up(exact(value))) for margin, value in best if value and value > margin.limit]


def _enough_for(lone: Result, alone: Family) -> Relaxation:
    """The limits of `alone` that this build misses, each raised just enough, in exact arithmetic."""
    product, modules = alone.products[0], lone.uses[0]
    build = Pricing(alone).build(product, modules)
    figures = {
        "max_cost": (product.max_cost, build.cost),
        "max_failure_rate": (product.max_failure_rate, build.failure_rate),
        "max_modules_per_product": (alone.settings.max_modules_per_product, Decimal(len(modules))),
    }
    changes = (LimitChange(k, figures[k][0] or 0, _rounded_up(figures[k][1])) for k in build.missed_limits)
    return Relaxation(product.name, tuple(changes))


def _with_limit(family: Family, row: int, kind: Limit, value: float) -> Family:
    if kind == "max_modules_per_product":
        return with_settings(family, max_modules_per_product=round(value))
    return with_product(family, row, **{kind: value})


def _rounded_up(value: Decimal) -> float:
    """To the digits that the window shows, and to no more than a float can hold."""
    exponent = value.adjusted() - 1 if value < Decimal("0.01") else max(-2, value.adjusted() - 14)
    return float(value.quantize(Decimal(1).scaleb(exponent), ROUND_CEILING))
