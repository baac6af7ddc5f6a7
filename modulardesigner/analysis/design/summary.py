"""The answer in a few figures and sentences, and how far it can be trusted."""

import math
from dataclasses import dataclass
from typing import Literal, NamedTuple

from modulardesigner.analysis.table import MET, MISSED
from modulardesigner.model.evaluation import raw_assembly
from modulardesigner.model.result import Result
from modulardesigner.model.wording import counted, money, number, percent

Tone = Literal["neutral", "good", "warning", "bad"]


class Figure(NamedTuple):
    label: str
    value: str
    detail: str
    tone: Tone = "neutral"


@dataclass(frozen=True)
class Summary:
    """A result beside the raw assembly of the same family."""

    result: Result
    raw: Result

    @property
    def saving(self) -> float:
        """Negative when the design costs more than raw assembly."""
        return cost_difference(self.raw.total_cost, self.result.total_cost)

    @property
    def headline(self) -> str:
        result, products = self.result, len(self.result.products)
        built = {1: "the product", 2: "both products"}.get(products, f"all {products:,} products")
        return (
            f"{counted(len(result.modules), 'module')} build{'s' * (len(result.modules) == 1)} {built} "
            f"for {self._money(result.total_cost)}. {self._comparison()}"
        )

    @property
    def limits_sentence(self) -> str:
        missed, raw_missed = len(self.result.missed), len(self.raw.missed)
        if not has_limits(self.result):
            return "No product has a limit."
        here = f"{_products_miss(missed)} a limit" if missed else "Every product meets its limits"
        if not raw_missed:
            return f"{here}; with raw assembly, none misses one."
        return f"{here}; with raw assembly, {raw_missed:,} of {len(self.raw.products):,} would miss one."

    @property
    def figures(self) -> tuple[Figure, Figure, Figure, Figure]:
        """Total cost, saving, modules and limits."""
        result = self.result
        loose = sum(len(module.components) == 1 for module in result.modules)
        return (
            Figure(
                "Total cost",
                self._money(result.total_cost),
                f"with {self._money(result.management_cost)} of management",
            ),
            self._saving_figure(),
            Figure(
                "Modules", f"{len(result.modules):,}", f"{len(result.modules) - loose:,} pre-assembled, {loose:,} loose"
            ),
            self._limits_figure(),
        )

    @property
    def saving_label(self) -> str:
        if self.saving >= 0:
            return "Saving against raw assembly"
        return "Extra cost of meeting the limits" if self._pays_for_limits else "Extra cost over raw assembly"

    @property
    def _pays_for_limits(self) -> bool:
        return len(self.result.missed) < len(self.raw.missed)

    def _saving_figure(self) -> Figure:
        raw = self._money(self.raw.total_cost)
        if not self.saving:
            return Figure(self.saving_label, self._money(0), "the same total cost")
        share = f"{percent(abs(self.saving) / self.raw.total_cost)} " if self.raw.total_cost else ""
        if self.saving > 0:
            return Figure(self.saving_label, self._money(self.saving), f"{share}less than {raw}", "good")
        return Figure(self.saving_label, self._money(-self.saving), f"{share}more than {raw}", "warning")

    def _limits_figure(self) -> Figure:
        label, count, missed = "Products within their limits", len(self.result.products), len(self.result.missed)
        value = f"{MISSED if missed else MET} {count - missed:,} of {count:,}"
        if not has_limits(self.result):
            return Figure(label, value, "no product has a limit")
        detail = f"raw assembly: {count - len(self.raw.missed):,} of {count:,}"
        return Figure(label, value, detail, "bad" if missed else "good")

    def _comparison(self) -> str:
        if not self.saving:
            return "That is the same as raw assembly."
        share = f" ({percent(abs(self.saving) / self.raw.total_cost)})" if self.raw.total_cost else ""
        amount = self._money(abs(self.saving)) + share
        if self.saving > 0:
            return f"That saves {amount} against raw assembly."
        required = any(listed.status == "required" for listed in self.result.family.modules)
        if self._pays_for_limits:
            also = ", with the required modules," if required else ""
            subject = "Meeting" if self.result.status == "optimal" else "In this design, meeting"
            return f"{subject} the limits{also} costs {amount} more than raw assembly."
        return f"That is {amount} more than raw assembly{', which has no required modules' if required else ''}."

    def _money(self, amount: float) -> str:
        return money(amount, self.result.family.settings.currency)


def summarize(result: Result) -> Summary:
    return Summary(result, raw_assembly(result.family))


def quality(result: Result) -> str:
    """“Proven optimal”, or “No design can be more than $X cheaper”, with no full stop."""
    if result.status == "optimal":
        return "Proven optimal"
    if result.lower_bound is None:
        return "Best design found, not proven optimal"
    gap = cost_difference(result.total_cost, result.lower_bound)
    if gap <= 0:
        return "No design can be cheaper without missing more limits"
    # Rounded up, since a gap rounded down would promise more than was proven.
    promised = math.ceil(round(gap * 100, 6)) / 100 or 0.01
    return f"No design can be more than {money(promised, result.family.settings.currency)} cheaper"


def quality_detail(result: Result) -> str:
    """The sentences that follow `quality` and say exactly what was proven."""
    rivals = "that meets every limit " if has_limits(result) else ""
    if result.missed:
        rivals = "with as few missed limits "
    if result.status == "optimal":
        return f"No design {rivals}costs less."
    if result.lower_bound is None:
        return "This search gives no bound on how much cheaper a design could be."
    bound = money(math.floor(round(result.lower_bound * 100, 6)) / 100, result.family.settings.currency)
    detail = f"The search is unproven, but no design {rivals}costs less than {bound}."
    if any(product.missed_limits and not (product.reach and product.reach.proven) for product in result.products):
        return f"{detail} One that misses fewer may exist."
    return detail


def provenance(result: Result) -> str:
    """Method auto, seed 0, 1.2 s."""
    parts = [f"Method {result.method}"]
    if result.seed is not None:
        parts.append(f"seed {result.seed}")
    if result.seconds is not None:
        parts.append(f"{number(result.seconds, 1)} s")
    return ", ".join(parts)


def cost_difference(one: float, other: float) -> float:
    """`one - other`, and 0 where only rounding parts them."""
    return 0.0 if math.isclose(one, other, rel_tol=1e-12) else one - other


def has_limits(result: Result) -> bool:
    family = result.family
    limited = (product.max_cost or product.max_failure_rate for product in family.products)
    return family.settings.max_modules_per_product is not None or any(limited)


def _products_miss(count: int) -> str:
    return f"{counted(count, 'product')} miss{'es' if count == 1 else ''}"
