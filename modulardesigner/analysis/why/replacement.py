"""What would change if other modules took the place of one, in every product that has it, and nothing else moved."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from modulardesigner.model.exact import ZERO, exact, unrounded
from modulardesigner.model.module import Module, Use, module_of
from modulardesigner.model.pricing import PPM, Charge, Limit, Pricing
from modulardesigner.model.result import Result

_ENDLESS = Decimal("Infinity")


class Rise(NamedTuple):
    """By how much each part of the total would go up. `introduction` is the cost of being a new module."""

    parts: float = 0.0
    fitting: float = 0.0
    joining: float = 0.0
    failures: float = 0.0
    management: float = 0.0
    introduction: float = 0.0
    sourcing: float = 0.0


RISE_LABELS = (
    "Parts",
    "Fitting on the line",
    "Joining",
    "Failures",
    "Management",
    "Being new",
    "Suppliers' fixed costs",
)


class Replacement(NamedTuple):
    """`unit_cost` and `unit_rate` are what a product gains at each fitting. `total` is the exact sum of `rise`.

    `broken` has, by the product's row, the limits that are met now and would be missed.
    """

    unit_cost: Decimal
    unit_rate: Decimal
    rise: Rise
    total: float
    broken: dict[int, tuple[Limit, ...]]
    newly_stocked: tuple[Module, ...]


class _Standing(NamedTuple):
    """Of one product. `rate` is not yet held at zero. The room is endless for a limit that is absent or missed."""

    quantity: Decimal
    rate: Decimal
    cost_room: Decimal
    rate_room: Decimal


class Replacements:
    """Answers for one result. No product is priced twice, so it can be asked about every module."""

    def __init__(self, result: Result) -> None:
        self.result, self.pricing = result, Pricing(result.family)
        self._design = result.uses
        self._stocked = set(map(module_of, result.modules))
        self._charges = Counter(charge for module in self._stocked for charge in self.pricing.charges(module))
        self._standings: dict[int, _Standing] = {}
        # For each module, the rows of its products, with the times that it is fitted there.
        self.users: dict[Module, list[tuple[int, float]]] = defaultdict(list)
        for row, uses in enumerate(self._design):
            for module, times in uses:
                self.users[module].append((row, times))

    def of(self, module: Module, others: Sequence[Use]) -> Replacement:
        """`others` stand in for one of `module`."""
        settings, terms, users = self.result.family.settings, self.pricing.terms, self.users[module]
        added = [use.module for use in others if users and use.module not in self._stocked]
        signed = [(terms(module), Decimal(-1)), *((terms(each), exact(times)) for each, times in others)]
        with unrounded():
            cost, rate, joining, fitting = (
                sum((getattr(each, figure) * times for each, times in signed), ZERO)
                for figure in ("cost", "failure_rate", "joining_cost", "fitting_cost")
            )
            made = failures = ZERO
            for row, times in users:
                standing, fitted = self._standings.get(row) or self._standing(row), exact(times)
                made += standing.quantity * fitted
                if settings.failure_cost:
                    failures += standing.quantity * (
                        max(standing.rate + fitted * rate, ZERO) - max(standing.rate, ZERO)
                    )
            broken = self._broken(users, cost + fitting, rate, others)
            upkeep = sum((terms(each).management_cost for each in added), ZERO) - terms(module).management_cost
            introduction = sum(map(self._introduction, added), ZERO) - self._introduction(module)
            rise = (
                *(made * (cost - joining), made * fitting, made * joining),
                failures * PPM * exact(settings.failure_cost),
                *(upkeep - introduction, introduction, self._sourcing(module, added)),
            )
            parts = Rise._make(float(part) + 0.0 for part in rise)
            return Replacement(cost + fitting, rate, parts, float(sum(rise)), broken, tuple(added))

    def _standing(self, row: int) -> _Standing:
        product, missed = self.result.family.products[row], self.result.products[row].missed_limits
        cost, rate = ZERO, -exact(self.result.family.settings.final_failure_reduction)
        for module, times in self._design[row]:
            terms, fitted = self.pricing.terms(module), exact(times)
            cost += fitted * (terms.cost + terms.fitting_cost)
            rate += fitted * terms.failure_rate
        cost_room, rate_room = (
            exact(limit) - figure if (limit := getattr(product, kind)) and kind not in missed else _ENDLESS
            for kind, figure in (("max_cost", cost), ("max_failure_rate", rate))
        )
        self._standings[row] = _Standing(exact(product.quantity), rate, cost_room, rate_room)
        return self._standings[row]

    def _broken(
        self, users: list[tuple[int, float]], cost: Decimal, rate: Decimal, others: Sequence[Use]
    ) -> dict[int, tuple[Limit, ...]]:
        most, broken = self.result.family.settings.max_modules_per_product, {}
        for row, times in users:
            standing, fitted, uses = self._standings[row], exact(times), self._design[row]
            limits: tuple[Limit, ...] = ()
            if fitted * cost > standing.cost_room:
                limits += ("max_cost",)
            if fitted * rate > standing.rate_room:
                limits += ("max_failure_rate",)
            if most is not None and len(uses) <= most < len({use.module for use in (*uses, *others)}) - 1:
                limits += ("max_modules_per_product",)
            if limits:
                broken[row] = limits
        return broken

    def _introduction(self, module: Module) -> Decimal:
        is_new = not module.is_loose and module not in self.pricing.catalogue.existing
        return exact(self.result.family.settings.new_module_cost) if is_new else ZERO

    def _sourcing(self, module: Module, added: list[Module]) -> Decimal:
        needed: dict[Charge, Decimal] = {}
        for each in added:
            needed |= self.pricing.charges(each)
        own = self.pricing.charges(module)
        gained = (cost for charge, cost in needed.items() if charge not in self._charges)
        lost = (cost for charge, cost in own.items() if self._charges[charge] == 1 and charge not in needed)
        return sum(gained, ZERO) - sum(lost, ZERO)
