"""The answer in a few figures and sentences, and how far it can be trusted."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from modulardesigner.analysis.design.module_changes import module_changes
from modulardesigner.analysis.table import MET, MISSED
from modulardesigner.analysis.why.phrases import modules_and_parts
from modulardesigner.model import evaluation
from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.family import Family
from modulardesigner.model.module import module_of
from modulardesigner.model.restrictions import Restrictions
from modulardesigner.model.result import Result
from modulardesigner.model.wording import counted, number, percent, total

Tone = Literal["neutral", "good", "warning", "bad"]


class Figure(NamedTuple):
    label: str
    value: str
    detail: str
    tone: Tone = "neutral"


@dataclass(frozen=True)
class Summary:
    """A result beside its baseline: today's design where the family has one, else `raw`, its raw assembly."""

    result: Result
    raw: Result

    @cached_property
    def baseline(self) -> Result:
        return evaluation.baseline(self.result.family) if self.result.family.has_today else self.raw

    @property
    def baseline_name(self) -> str:
        return baseline_name(self.result.family)

    @property
    def saving(self) -> float:
        """Negative when the design costs more than the baseline."""
        return cost_difference(self.baseline.total_cost, self.result.total_cost)

    @property
    def headline(self) -> str:
        result, products = self.result, len(self.result.products)
        built = {1: "the product", 2: "both products"}.get(products, f"all {products:,} products")
        return (
            f"{modules_and_parts(result.modules)} build{'s' * (len(result.modules) == 1)} {built} "
            f"for {self._total(result.total_cost)}. {self._comparison()}"
        )

    @property
    def limits_sentence(self) -> str:
        missed, before = len(self.result.missed), len(self.baseline.missed)
        if not self.result.family.has_limits:
            return "No product has a limit."
        here = f"{_products_miss(missed)} a limit" if missed else "Every product meets its limits"
        if not before:
            return f"{here}; with {self.baseline_name}, none misses one."
        miss = f"miss{'es' * (before == 1)}" if self.result.family.has_today else "would miss"
        return f"{here}; with {self.baseline_name}, {before:,} of {len(self.baseline.products):,} {miss} one."

    @property
    def figures(self) -> tuple[Figure, Figure, Figure, Figure]:
        """Total cost, saving, modules and limits."""
        result = self.result
        management = f"with {self._total(result.management_cost)} of management"
        cost = Figure("Total cost", self._total(result.total_cost), management)
        return cost, self._saving_figure(), self._modules_figure(), self._limits_figure()

    @property
    def saving_label(self) -> str:
        if self.saving >= 0:
            return f"Saving against {self.baseline_name}"
        return "Extra cost of meeting the limits" if self._pays_for_limits else f"Extra cost over {self.baseline_name}"

    @cached_property
    def _baseline_is_ruled_out(self) -> bool:
        restrictions = Restrictions(Catalogue(self.result.family))
        return any(restrictions.reason(module_of(module)) for module in self.baseline.modules)

    @property
    def _pays_for_limits(self) -> bool:
        return len(self.result.missed) < len(self.baseline.missed) and not self._baseline_is_ruled_out

    def _saving_figure(self) -> Figure:
        before = self.baseline.total_cost
        if not self.saving:
            return Figure(self.saving_label, self._total(0), "the same total cost")
        share = f"{percent(abs(self.saving) / before)} " if before else ""
        detail = f"{share}{'less' if self.saving > 0 else 'more'} than {self._total(before)}"
        return Figure(
            self.saving_label, self._total(abs(self.saving)), detail, "good" if self.saving > 0 else "warning"
        )

    def _modules_figure(self) -> Figure:
        kept, new, dropped, loose = map(len, module_changes(self.result))
        detail = f"and {counted(loose, 'loose part')}" if loose else "and no loose parts"
        if self.result.family.has_today:
            detail = f"{kept:,} kept, {new:,} new, {dropped:,} dropped" + f"; {counted(loose, 'loose part')}" * bool(
                loose
            )
        return Figure("Modules", f"{kept + new:,}", detail)

    def _limits_figure(self) -> Figure:
        label, count, missed = "Products within their limits", len(self.result.products), len(self.result.missed)
        value = f"{MISSED if missed else MET} {count - missed:,} of {count:,}"
        if not self.result.family.has_limits:
            return Figure(label, value, "no product has a limit")
        detail = f"{self.baseline_name}: {count - len(self.baseline.missed):,} of {count:,}"
        return Figure(label, value, detail, "bad" if missed else "good")

    def _comparison(self) -> str:
        name, before = self.baseline_name, self.baseline.total_cost
        if not self.saving:
            return f"That is the same as {name}."
        amount = self._total(abs(self.saving)) + (f" ({percent(abs(self.saving) / before)})" if before else "")
        if self.saving > 0:
            return f"That saves {amount} against {name}."
        if self._baseline_is_ruled_out:
            return f"That is {amount} more than {name}, which uses a module or a supplier that is ruled out."
        required = not set(Catalogue(self.result.family).required) <= set(map(module_of, self.baseline.modules))
        if self._pays_for_limits:
            also = ", with the required modules," if required else ""
            subject = "Meeting" if self.result.status == "optimal" else "In this design, meeting"
            return f"{subject} the limits{also} costs {amount} more than {name}."
        return f"That is {amount} more than {name}{', which lacks the required modules' if required else ''}."

    def _total(self, amount: float) -> str:
        return total(amount, self.result.family.settings)


def summarize(result: Result) -> Summary:
    return Summary(result, evaluation.raw_assembly(result.family))


def baseline_name(family: Family) -> str:
    return "today's design" if family.has_today else "raw assembly"


def quality(result: Result) -> str:
    """“Proven optimal”, or “No design can be more than $X cheaper”, with no full stop."""
    if result.status == "optimal":
        return "Proven optimal"
    if result.lower_bound is None:
        return "Best design found, not proven optimal"
    if not (gap := room_for_improvement(result.total_cost, result.lower_bound)):
        return "No design can be cheaper without missing more limits"
    return f"No design can be more than {total(gap, result.family.settings)} cheaper"


def room_for_improvement(cost: float, lower_bound: float) -> float:
    """Rounded up to a cent, since a gap rounded down would promise more than was proven."""
    gap = cost_difference(cost, lower_bound)
    return max(math.ceil(round(gap * 100, 6)), 1) / 100 if gap > 0 else 0.0


def quality_detail(result: Result) -> str:
    """The sentences that follow `quality` and say exactly what was proven."""
    sentences = [_proof(result)]
    avoidable = (each.missed_limits and not (each.reach and each.reach.proven) for each in result.products)
    if result.status != "optimal" and result.lower_bound is not None and any(avoidable):
        sentences.append("A longer search may meet more limits.")
    if result.method == "paper" and any(component.offers for component in result.family.components):
        sentences.append("The paper's method keeps to the usual sources where they are not excluded.")
    return " ".join(sentences)


def provenance(result: Result) -> str:
    """Method auto, random start 0, 1.2 s."""
    parts = [f"Method {result.method}"]
    if result.seed is not None:
        parts.append(f"random start {result.seed}")
    if result.seconds is not None:
        parts.append(f"{number(result.seconds, 1)} s")
    return ", ".join(parts)


def _proof(result: Result) -> str:
    rivals = "that meets every limit " if result.family.has_limits else ""
    if result.status == "optimal":
        return (
            "Any cheaper design has more products that miss a limit."
            if result.missed
            else f"No design {rivals}costs less."
        )
    if result.lower_bound is None:
        return "This search cannot tell how much cheaper a design could be."
    bound = total(math.floor(round(result.lower_bound * 100, 6)) / 100, result.family.settings)
    if result.missed:
        return f"This is the best design found. Any design under {bound} has more products that miss a limit."
    return f"This is the best design found. None {rivals}costs less than {bound}."


def cost_difference(one: float, other: float) -> float:
    """`one - other`, and 0 where only rounding parts them."""
    return 0.0 if math.isclose(one, other, rel_tol=1e-12) else one - other


def _products_miss(count: int) -> str:
    return f"{counted(count, 'product')} miss{'es' if count == 1 else ''}"
