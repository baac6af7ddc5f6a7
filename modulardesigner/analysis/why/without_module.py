"""What the best design costs if it may not use one of the current modules."""

from dataclasses import dataclass
from functools import partial

from modulardesigner.analysis.design.summary import cost_difference, quality
from modulardesigner.analysis.table import Cell, Column, Section, Table
from modulardesigner.analysis.why.explain import module_named
from modulardesigner.analysis.why.phrases import some_of
from modulardesigner.model.control import OnStep, ShouldStop, ignore_step, never_stop
from modulardesigner.model.edits import with_listed_module
from modulardesigner.model.module import module_of
from modulardesigner.model.pricing import Pricing
from modulardesigner.model.result import ModuleResult, Progress, Result
from modulardesigner.model.wording import counted, money
from modulardesigner.search.options import SearchOptions
from modulardesigner.search.solve import solve


@dataclass(frozen=True)
class WithoutModule:
    """`alternative` is the best design found with `module` forbidden.

    `improved` is a design better than `result`, with the module allowed, if the search came across one. The
    alternative is then held against that, or more searching would pass for a merit of dropping the module.
    """

    result: Result
    module: ModuleResult
    alternative: Result
    improved: Result | None = None

    @property
    def baseline(self) -> Result:
        return self.improved or self.result

    @property
    def extra_cost(self) -> float:
        return cost_difference(self.alternative.total_cost, self.baseline.total_cost)

    @property
    def proven(self) -> bool:
        return self.baseline.status == self.alternative.status == "optimal"

    def sentences(self) -> tuple[str, ...]:
        currency, other, name = self.result.family.settings.currency, self.alternative, self.module.name
        sentences, rival = [], "now"
        if self.improved:
            total, rival = money(self.improved.total_cost, currency), "that design"
            sentences.append(f"The current design is not the best: searching on gave a better one, at {total}.")
        if _is_required(self.module, self.result):
            sentences.append(f"{name} is required in this family. This search set that aside.")
        change = f"the same as {rival}"
        if self.extra_cost:
            change = f"{money(abs(self.extra_cost), currency)} {'more' if self.extra_cost > 0 else 'less'} than {rival}"
        sentences.append(
            f"The best design{' found' * (other.status != 'optimal')} without {name} has "
            f"{counted(len(other.modules), 'module')} and costs {money(other.total_cost, currency)}, which is {change}."
        )
        missed = set(self.baseline.missed)
        if newly_missed := [product for product in other.missed if product not in missed]:
            sentences.append(f"{some_of(newly_missed)} would then miss a limit.")
        unproven = "This rests on an unproven search, so the difference is an estimate."
        return (*sentences, "Both designs are proven optimal." if self.proven else unproven)

    def section(self) -> Section:
        currency = self.result.family.settings.currency
        designs = {"Current": self.result, "Improved": self.improved, f"Without {self.module.name}": self.alternative}
        totals = Table(
            f"With and without {self.module.name} ({', '.join(self.module.components)})",
            (
                Column("Design"),
                Column("Total cost", "money"),
                Column("Modules", "count"),
                Column("Products missing a limit", "count"),
                Column("How good"),
            ),
            [
                (label, each.total_cost, len(each.modules), len(each.missed), quality(each))
                for label, each in designs.items()
                if each
            ],
            currency,
        )
        columns = (Column("Change"), Column("Cost", "money"), Column("To make", "quantity"), Column("Components"))
        rows = _only_in(self.result, self.alternative, "Dropped") + _only_in(self.alternative, self.result, "Added")
        changes = Table("Modules that change", columns, rows, currency)
        return Section(f"Without {self.module.name}", self.sentences(), (totals, changes))


def solve_without_module(
    result: Result,
    name: str,
    options: SearchOptions | None = None,
    *,
    should_stop: ShouldStop = never_stop,
    on_step: OnStep = ignore_step,
) -> WithoutModule:
    """Search again from the current design, with the module of this name forbidden. Stopping keeps the best so far."""
    module, options = module_named(result, name), options or SearchOptions()
    if len(module.components) == 1:
        raise ValueError(f"{name} is a loose component, which is always allowed.")
    family = with_listed_module(result.family, module_of(module), status="forbidden")
    report = partial(_report, on_step, f"Searching without {name}", options.seconds)
    alternative = solve(family, options, start=result, should_stop=should_stop, on_progress=report)
    is_tie = alternative.missed == result.missed and not cost_difference(alternative.total_cost, result.total_cost)
    if _is_required(module, result) or is_tie or alternative.ranking >= result.ranking:
        return WithoutModule(result, module, alternative)
    report = partial(_report, on_step, f"Searching with {name}", options.seconds)
    improved = solve(result.family, options, start=alternative, should_stop=should_stop, on_progress=report)
    return WithoutModule(result, module, alternative, improved)


def _is_required(module: ModuleResult, result: Result) -> bool:
    return module_of(module) in Pricing(result.family).catalogue.required


def _report(on_step: OnStep, step: str, seconds: float, progress: Progress) -> None:
    on_step(min(progress.seconds / seconds, 1), step)


def _only_in(one: Result, other: Result, change: str) -> list[tuple[Cell, ...]]:
    others = {module.components for module in other.modules}
    return [(change, m.cost, m.quantity, ", ".join(m.components)) for m in one.modules if m.components not in others]
