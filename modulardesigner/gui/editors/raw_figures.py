"""Raw-assembly figures of a family that is being edited, and so may have errors."""

import math
from dataclasses import replace

from modulardesigner.gui.tables.cells import Look, Value
from modulardesigner.model import wording
from modulardesigner.model.exact import exact
from modulardesigner.model.family import Family, Product
from modulardesigner.model.pricing import Build, Limit, Pricing


class RawFigures:
    """A product is priced when it is first asked about, since only a screenful of thousands is ever seen."""

    def __init__(self, family: Family) -> None:
        self._currency = family.settings.currency
        loose_quotes = [listed for listed in family.modules if len(set(listed.components)) == 1]
        sound = {each.name for each in family.components if _finite(each.cost, each.failure_rate)}
        self._priced = sound - {
            each.components[0] for each in loose_quotes if not _finite(each.cost, each.failure_rate)
        }
        if not _finite(family.settings.final_failure_reduction):
            self._priced.clear()
        components = tuple(each for each in family.components if _finite(each.cost, each.failure_rate))
        self._pricing = Pricing(replace(family, components=components))
        self._builds: dict[int, Build | None] = {}

    def build(self, product: Product) -> Build | None:
        """None if an error in the family leaves the figures unknown."""
        if id(product) not in self._builds:
            known = product.components and self._priced.issuperset(product.components)
            sound = known and _finite(product.max_cost, product.max_failure_rate)
            self._builds[id(product)] = self._pricing.raw_build(product) if sound else None
        return self._builds[id(product)]

    def value(self, limit: Limit, product: Product) -> Value:
        build = self.build(product)
        return None if build is None else float(build.cost if limit == "max_cost" else build.failure_rate)

    def look(self, limit: Limit, product: Product) -> Look:
        build, value = self.build(product), self.value(limit, product)
        if build is None or not isinstance(value, float):
            return Look("–", "calculated")
        text = wording.money(value, "") if limit == "max_cost" else wording.number(value)
        return Look(f"✗ {text}", "bad") if limit in build.missed_limits else Look(text, "calculated")

    def miss(self, limit: Limit, product: Product) -> str:
        """A sentence on how the product misses this limit, or nothing."""
        build = self.build(product)
        if build is None or limit not in build.missed_limits:
            return ""
        if limit == "max_cost":
            by = f"cost limit by {wording.money(float(build.cost - exact(product.max_cost or 0)), self._currency)}"
        else:
            by = f"failure limit by {wording.ppm(float(build.failure_rate - exact(product.max_failure_rate or 0)))}"
        return f"Built from loose components, {product.name} misses its {by}. Run looks for modules that meet it."


def _finite(*numbers: float | None) -> bool:
    return all(number is None or math.isfinite(number) for number in numbers)
