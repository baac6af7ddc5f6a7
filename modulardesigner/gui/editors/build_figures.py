"""The cost and failure rate of products in a family that is being edited, and so may have errors."""

from collections.abc import Callable, Collection
from functools import partial

from modulardesigner.gui.tables.cells import Heading, Look, Value
from modulardesigner.gui.tables.fields import CalculatedField
from modulardesigner.model import wording
from modulardesigner.model.exact import exact
from modulardesigner.model.family import Family, Product
from modulardesigner.model.module import Use
from modulardesigner.model.pricing import Build, Limit, Pricing


class BuildFigures:
    """A product is priced when it is first asked about, since only a screenful of thousands is ever seen.

    `uses_of` gives a product's modules, and `way` says in words how it is then built.
    """

    def __init__(self, family: Family, uses_of: Callable[[Pricing, Product], Collection[Use]], way: str) -> None:
        self.pricing = Pricing(family)
        self._currency, self._uses_of, self._way = family.settings.currency, uses_of, way
        self._builds: dict[int, Build | None] = {}
        self._limits: dict[str, Limit] = {}

    def field(self, key: str, heading: Heading, limit: Limit) -> CalculatedField:
        """The column of the figure that this limit is on."""
        self._limits[key] = limit
        return CalculatedField(key, heading, partial(self._value, limit), partial(self._look, limit))

    def miss(self, key: str, product: Product) -> str:
        """A sentence on how the product misses the limit on this column, or nothing."""
        limit = self._limits.get(key)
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
                uses = self._uses_of(self.pricing, product)
                build = self.pricing.build(product, uses)
                known = uses and build.cost.is_finite() and build.failure_rate.is_finite()
                self._builds[id(product)] = build if known else None
            except (KeyError, ArithmeticError):
                # It has an unknown name, or a figure that is not a number.
                self._builds[id(product)] = None
        return self._builds[id(product)]

    def _value(self, limit: Limit, product: Product) -> Value:
        build = self._build(product)
        return None if build is None else float(build.cost if limit == "max_cost" else build.failure_rate)

    def _look(self, limit: Limit, product: Product) -> Look:
        build, value = self._build(product), self._value(limit, product)
        if build is None or not isinstance(value, float):
            return Look("–", "calculated")
        text = wording.money(value, "") if limit == "max_cost" else wording.number(value)
        return Look(f"✗ {text}", "bad") if limit in build.missed_limits else Look(text, "calculated")
