"""Each product's cost and failure rate in the baseline of a family that is being edited, and so may have errors."""

from collections.abc import Iterable
from functools import partial

from modulardesigner.gui.editors.headings import figure_heading
from modulardesigner.gui.tables.cells import Look, Value
from modulardesigner.gui.tables.fields import CalculatedField
from modulardesigner.model import wording
from modulardesigner.model.exact import exact
from modulardesigner.model.family import Family, Product
from modulardesigner.model.lines import merged, today_uses
from modulardesigner.model.module import Use
from modulardesigner.model.pricing import Build, Limit, Pricing
from modulardesigner.model.today_edits import today_that_fits

_LIMITS: dict[str, Limit] = {"baseline_cost": "max_cost", "baseline_failure_rate": "max_failure_rate"}


class BuildFigures:
    """A product is priced when it is first asked about, since only a screenful of thousands is ever seen."""

    def __init__(self, family: Family) -> None:
        self.pricing, self._currency, self._has_today = Pricing(family), family.settings.currency, family.has_today
        self._way = "As it is built today" if self._has_today else "Built from loose components"
        self._builds: dict[int, Build | None] = {}

    def fields(self, costs: Iterable[float] = ()) -> list[CalculatedField]:
        """The columns of the cost, which has room for `costs`, and of the failure rate."""
        cost, rate = ("Cost today", "Failures today") if self._has_today else ("Raw cost", "Raw failure rate")
        tip = f"{self._way}, with any fitting cost. ✗ marks a limit that this misses."
        headings = figure_heading(cost, self._currency, tip, 11, costs), figure_heading(rate, "ppm", tip)
        return [
            CalculatedField(key, heading, partial(self._value, limit), partial(self._look, limit))
            for (key, limit), heading in zip(_LIMITS.items(), headings, strict=True)
        ]

    def miss(self, key: str, product: Product) -> str:
        """A sentence on how the product misses the limit on this column, or nothing."""
        limit = _LIMITS.get(key)
        build = self._build(product) if limit else None
        if build is None or limit not in build.missed_limits:
            return ""
        if limit == "max_cost":
            by = f"cost limit by {wording.money(float(build.cost - exact(product.max_cost or 0)), self._currency)}"
        else:
            by = f"failure limit by {wording.ppm(float(build.failure_rate - exact(product.max_failure_rate or 0)))}"
        return f"{self._way}, {product.name} misses its {by}. Run looks for modules that meet it."

    def _build(self, product: Product) -> Build | None:
        """None if an error in the family leaves the figures unknown."""
        if id(product) not in self._builds:
            try:
                uses = self._uses(product)
                build = self.pricing.build(product, uses)
                known = uses and build.cost.is_finite() and build.failure_rate.is_finite()
                self._builds[id(product)] = build if known else None
            except (KeyError, ArithmeticError):
                # It has an unknown name, or a figure that is not a number.
                self._builds[id(product)] = None
        return self._builds[id(product)]

    def _uses(self, product: Product) -> tuple[Use, ...]:
        """Nothing while its modules of today do not fit it."""
        named = self.pricing.catalogue.named
        if not product.today:
            return self.pricing.raw_uses(product)
        return merged(today_uses(product, named)) if today_that_fits(product, named) == product.today else ()

    def _value(self, limit: Limit, product: Product) -> Value:
        build = self._build(product)
        return None if build is None else float(build.cost if limit == "max_cost" else build.failure_rate)

    def _look(self, limit: Limit, product: Product) -> Look:
        build, value = self._build(product), self._value(limit, product)
        if build is None or not isinstance(value, float):
            return Look("–", "calculated")
        text = wording.money(value, "") if limit == "max_cost" else wording.number(value)
        return Look(f"✗ {text}", "bad") if limit in build.missed_limits else Look(text, "calculated")
