"""What the best design costs if it may not use one of the current modules."""

from dataclasses import dataclass, replace
from functools import partial

from modulardesigner.analysis.design.summary import cost_difference, quality
from modulardesigner.analysis.table import Cell, Column, Section, Table
from modulardesigner.analysis.why.explain import module_named
from modulardesigner.analysis.why.phrases import contents_text, modules_and_parts, some_of
from modulardesigner.analysis.why.sources import sourced_text
from modulardesigner.model.control import OnStep, ShouldStop, ignore_step, never_stop
from modulardesigner.model.decision_edits import alike_with_status, share_a_ban, with_status, without_requirement
from modulardesigner.model.evaluation import evaluate
from modulardesigner.model.module import module_of
from modulardesigner.model.result import ModuleResult, Progress, Result
from modulardesigner.model.wording import counted, total, with_unit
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

    @property
    def better(self) -> Result | None:
        """A design to take in place of `result`. If the module was required, its family no longer requires it."""
        if self.improved or not _is_required(self.module, self.result) or not _beats(self.alternative, self.result):
            return self.improved
        family = without_requirement(self.result.family, module_of(self.module))
        other = self.alternative
        return replace(evaluate(family, other.uses), method=other.method, seed=other.seed, seconds=other.seconds)

    def sentences(self) -> tuple[str, ...]:
        name, module, settings = self.module.name, module_of(self.module), self.result.family.settings
        sentences = []
        if _is_required(self.module, self.result):
            sentences.append(f"{name} is required in this family. This search set that aside.")
        if self.improved:
            sentences.append(f"This search found a better design than yours: {self._gain(self.improved)}.")
            if module not in map(module_of, self.improved.modules):
                return (*sentences, f"It does not use {name}.")
            sentences.append(f"It still uses {name}.")
        twins = [m.name for m in self.result.modules if m.name != name and share_a_ban(module, module_of(m))]
        subject = f"{name} (or {some_of(twins)}, with the same contents)" if twins else name
        other, rival = self.alternative, "that better design" if self.improved else "yours"
        change = f"the same as {rival}"
        if self.extra_cost:
            change = f"{total(abs(self.extra_cost), settings)} {'more' if self.extra_cost > 0 else 'less'} than {rival}"
        sentences.append(
            f"The best design{' found' * (other.status != 'optimal')} without {subject} has "
            f"{modules_and_parts(other.modules)}. It costs {total(other.total_cost, settings)}, which is {change}."
        )
        missed = set(self.baseline.missed)
        if newly_missed := [product for product in other.missed if product not in missed]:
            sentences.append(f"{some_of(newly_missed)} would then miss a limit.")
        estimate = "A longer search may find cheaper designs, so the difference is an estimate."
        return (*sentences, "Both designs are proven optimal." if self.proven else estimate)

    def _gain(self, better: Result) -> str:
        saving = cost_difference(self.result.total_cost, better.total_cost)
        cost = f"it costs {total(abs(saving), self.result.family.settings)} {'less' if saving >= 0 else 'more'}"
        mended = len(self.result.missed) - len(better.missed)
        return f"it meets the limits of {counted(mended, 'more product')}, and {cost}" if mended else cost

    def section(self) -> Section:
        settings = self.result.family.settings
        currency = settings.currency
        designs = {"Current": self.result, "Improved": self.improved, f"Without {self.module.name}": self.alternative}
        totals = Table(
            f"With and without {self.module.name} ({contents_text(self.module)})",
            (
                Column("Design"),
                Column(with_unit("Total cost", settings), "money"),
                Column("Modules and loose parts", "count"),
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
        to_make = Column(with_unit("To make", settings), "quantity")
        columns = (Column("Change"), Column("Cost", "money"), to_make, Column("Components"))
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
        raise ValueError(f"{name} is a loose part, which is always allowed.")
    family = with_status(result.family, module_of(module), "forbidden")
    report = partial(_report, on_step, f"Searching without {name}", options.seconds)
    alternative = solve(family, options, start=result, should_stop=should_stop, on_progress=report)
    if _is_required(module, result) or not _beats(alternative, result):
        return WithoutModule(result, module, alternative)
    report = partial(_report, on_step, f"Searching with {name}", options.seconds)
    improved = solve(result.family, options, start=alternative, should_stop=should_stop, on_progress=report)
    return WithoutModule(result, module, alternative, improved if _beats(improved, result) else None)


def _beats(one: Result, other: Result) -> bool:
    return (len(one.missed), cost_difference(one.total_cost, other.total_cost)) < (len(other.missed), 0)


def _is_required(module: ModuleResult, result: Result) -> bool:
    return bool(alike_with_status(result.family, module_of(module), "required"))


def _report(on_step: OnStep, step: str, seconds: float, progress: Progress) -> None:
    on_step(min(progress.seconds / seconds, 1), step)


def _only_in(one: Result, other: Result, change: str) -> list[tuple[Cell, ...]]:
    others = set(map(module_of, other.modules))
    return [(change, m.cost, m.quantity, sourced_text(m)) for m in one.modules if module_of(m) not in others]
