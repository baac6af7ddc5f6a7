"""What the best design costs if it may not use one of the current modules."""

from dataclasses import dataclass
from functools import partial

from modulardesigner.analysis.explain import module_named, some_of
from modulardesigner.analysis.summary import cost_difference, quality
from modulardesigner.analysis.table import Cell, Column, Section, Table
from modulardesigner.model.control import OnStep, ShouldStop, ignore_step, never_stop
from modulardesigner.model.edits import with_listed_module
from modulardesigner.model.result import ModuleResult, Progress, Result
from modulardesigner.model.wording import counted, money
from modulardesigner.search.options import SearchOptions
from modulardesigner.search.solve import solve


@dataclass(frozen=True)
class WithoutModule:
    """`alternative` is the best design found with `module` forbidden, and `result` the one that has it."""

    result: Result
    module: ModuleResult
    alternative: Result

    @property
    def extra_cost(self) -> float:
        return cost_difference(self.alternative.total_cost, self.result.total_cost)

    @property
    def proven(self) -> bool:
        return self.result.status == self.alternative.status == "optimal"

    def sentences(self) -> tuple[str, ...]:
        currency, other = self.result.family.settings.currency, self.alternative
        change = "the same as now"
        if self.extra_cost:
            change = f"{money(abs(self.extra_cost), currency)} {'more' if self.extra_cost > 0 else 'less'} than now"
        best = "best design" if other.status == "optimal" else "best design found"
        sentences = [
            f"The {best} without {self.module.name} costs {money(other.total_cost, currency)}, "
            f"{change}, with {counted(len(other.modules), 'module')}."
        ]
        missed_now = set(self.result.missed)
        if newly_missed := [name for name in other.missed if name not in missed_now]:
            sentences.append(f"{some_of(newly_missed)} would then miss a limit.")
        elif len(other.missed) < len(missed_now):
            sentences.append(f"It leaves {counted(len(missed_now) - len(other.missed), 'product')} fewer over a limit.")
        return (*sentences, self._certainty())

    def section(self) -> Section:
        currency, designs = self.result.family.settings.currency, {"With": self.result, "Without": self.alternative}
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
                (f"{word} {self.module.name}", each.total_cost, len(each.modules), len(each.missed), quality(each))
                for word, each in designs.items()
            ],
            currency,
        )
        columns = (Column("Change"), Column("Cost", "money"), Column("To make", "quantity"), Column("Components"))
        rows = _only_in(self.result, self.alternative, "Dropped") + _only_in(self.alternative, self.result, "Added")
        changes = Table("Modules that change", columns, rows, currency)
        return Section(f"Without {self.module.name}", self.sentences(), (totals, changes))

    def _certainty(self) -> str:
        if self.proven:
            return "Both designs are proven optimal."
        if self.alternative.status == "optimal":
            return "The current design comes from an unproven search, so the difference is an estimate."
        return "This comes from an unproven search, so the difference is an estimate."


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
    family = with_listed_module(result.family, module.components, status="forbidden")
    report = partial(_report, on_step, f"Searching without {name}", options.seconds)
    alternative = solve(family, options, start=result, should_stop=should_stop, on_progress=report)
    return WithoutModule(result, module, alternative)


def _report(on_step: OnStep, step: str, seconds: float, progress: Progress) -> None:
    on_step(min(progress.seconds / seconds, 1), step)


def _only_in(one: Result, other: Result, change: str) -> list[tuple[Cell, ...]]:
    others = {module.components for module in other.modules}
    return [(change, m.cost, m.quantity, ", ".join(m.components)) for m in one.modules if m.components not in others]
