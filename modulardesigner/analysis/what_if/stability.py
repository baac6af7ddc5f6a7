"""What a test against demand found, in figures and in words."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from statistics import fmean

from modulardesigner.analysis.table import Cell, Column, Section, Table
from modulardesigner.analysis.what_if.search_series import proof_text, unproven_sentence
from modulardesigner.model.module import Module, module_of
from modulardesigner.model.result import Result
from modulardesigner.model.wording import counted, money, percent

# A design that never loses more than this share of the total is not worth changing.
_NEGLIGIBLE = 0.001


@dataclass(frozen=True)
class DemandSample:
    """The total cost, at these quantities, of the current design, of the baseline and of the re-optimised design."""

    quantities: tuple[float, ...]
    current_cost: float
    baseline_cost: float
    best_cost: float
    modules: frozenset[Module]
    proven: bool

    @property
    def extra_cost(self) -> float:
        """Of not re-optimising, as far as demand is the cause."""
        return self.baseline_cost - self.best_cost


@dataclass(frozen=True)
class DemandStability:
    """`baseline` is `current`, unless the searches found a design that is better at today's quantities too.

    Stability is measured from the baseline, so that the fruit of a longer search never counts against it.
    `late_gain` is how much the baseline still improved in the second half of the samples.
    """

    current: Result
    baseline: Result
    spread: float
    seed: int
    samples: tuple[DemandSample, ...]
    planned: int
    late_gain: float

    @property
    def found_better(self) -> bool:
        return self.baseline.ranking < self.current.ranking

    @property
    def average_extra_cost(self) -> float:
        return fmean(sample.extra_cost for sample in self.samples)

    @property
    def worst_extra_cost(self) -> float:
        return max(sample.extra_cost for sample in self.samples)

    @cached_property
    def stays(self) -> dict[Module, float]:
        """For each of the baseline's modules, the share of samples that keep it."""
        modules = (module_of(module) for module in self.baseline.modules)
        return {module: fmean(module in sample.modules for sample in self.samples) for module in modules}

    @property
    def steady_count(self) -> int:
        return sum(share == 1 for share in self.stays.values())

    def with_baseline_adopted(self) -> "DemandStability":
        samples = tuple(replace(sample, current_cost=sample.baseline_cost) for sample in self.samples)
        return replace(self, current=self.baseline, samples=samples)

    def conclusion(self) -> tuple[str, ...]:
        sentences = [self._verdict()]
        if self.found_better:
            sentences.append(self._better_design())
        if len(self.samples) < self.planned:
            sentences.append(f"The test was stopped after {len(self.samples)} of {self.planned} samples.")
        unproven = sum(not sample.proven for sample in self.samples)
        return (*sentences, unproven_sentence(unproven, len(self.samples), "sample"))

    def section(self) -> Section:
        return Section("Demand stability", self.conclusion(), (self._module_table(), self._sample_table()))

    def _money(self, amount: float) -> str:
        return money(amount, self.current.family.settings.currency)

    def _verdict(self) -> str:
        if self.late_gain > _NEGLIGIBLE * self.baseline.total_cost:
            return (
                "It is too early to tell: the search was still finding much better designs, which hides the effect of "
                "demand. Keep searching until the result stops improving, then test again."
            )
        subject = "The improved design" if self.found_better else "The design"
        within = f"with each quantity within ±{percent(self.spread)}"
        if not self.worst_extra_cost:
            samples = "the one sample" if len(self.samples) == 1 else f"any of the {len(self.samples):,} samples"
            return f"{subject} is stable: {within}, re-optimising saved nothing in {samples}."
        share = max(sample.extra_cost / sample.baseline_cost for sample in self.samples if sample.extra_cost)
        steady = self.steady_count
        return (
            f"{subject} is {'safe to keep' if share < _NEGLIGIBLE else 'sensitive to demand'}: {within}, keeping it "
            f"costs {self._money(self.average_extra_cost)} more than re-optimising on average, and "
            f"{self._money(self.worst_extra_cost)} at worst (at most {percent(share, 2)} of the total). "
            f"Of its {counted(len(self.stays), 'module')}, {steady:,} stay{'s' * (steady == 1)} in every sample."
        )

    def _better_design(self) -> str:
        lead = "The extra searching also improved on the current design at today's quantities"
        if fewer := len(self.current.missed) - len(self.baseline.missed):
            return f"{lead}: it met the limits of {counted(fewer, 'more product')}. That is no effect of demand."
        extra = [sample.current_cost - sample.best_cost for sample in self.samples]
        return (
            f"{lead}, by {self._money(self.current.total_cost - self.baseline.total_cost)}, which is no effect of "
            f"demand. Keeping the current design instead costs {self._money(fmean(extra))} more than re-optimising "
            f"on average, and {self._money(max(extra))} at worst."
        )

    def _module_table(self) -> Table:
        """The baseline's modules, least steady first, then those that some samples add, then any that it replaces."""
        family = self.current.family
        names = {module_of(module): module.name for module in self.current.modules}
        names |= {module_of(listed): listed.name for listed in family.modules if listed.name.strip()}
        new_names = (f"New {number}" for number in count(1))
        order = {component.name: index for index, component in enumerate(family.components)}
        stays = self.stays
        added = Counter(module for sample in self.samples for module in sample.modules if module not in stays)
        shares = [
            *sorted(stays.items(), key=lambda entry: entry[1]),
            *(
                (module, added[module] / len(self.samples))
                for module in sorted(added, key=lambda module: (-added[module], module))
            ),
        ]
        rows: list[tuple[Cell, ...]] = []
        for module, share in shares:
            name = names.get(module) or next(new_names)
            verdict = _stay_text(share) if module in stays else "Comes in for some demands"
            rows.append((name, share, verdict, " + ".join(sorted(module.components, key=order.__getitem__))))
        listed = {*stays, *added}
        replaced = (module for module in self.current.modules if module_of(module) not in listed)
        rows += [
            (module.name, None, "Not in the improved design", " + ".join(module.components)) for module in replaced
        ]
        columns = (Column("Module"), Column("In samples", "percent"), Column("Verdict"), Column("Components"))
        return Table("How often each module stays", columns, rows)

    def _sample_table(self) -> Table:
        columns = (
            Column("Sample", "count"),
            Column("Total quantity", "quantity"),
            Column("Current design", "money"),
            *([Column("Improved design", "money")] if self.found_better else []),
            Column("Re-optimised", "money"),
            Column("Extra cost of keeping", "money"),
            Column("Modules dropped", "count"),
            Column("Modules added", "count"),
            Column("How sure"),
        )
        kept = self.stays.keys()
        rows = [
            (
                number,
                sum(sample.quantities),
                sample.current_cost,
                *([sample.baseline_cost] if self.found_better else []),
                sample.best_cost,
                sample.extra_cost,
                len(kept - sample.modules),
                len(sample.modules - kept),
                proof_text(sample.proven),
            )
            for number, sample in enumerate(self.samples, 1)
        ]
        note = f"Each quantity is drawn on its own, evenly within ±{percent(self.spread)}, with seed {self.seed}."
        return Table("Each sample", columns, rows, self.current.family.settings.currency, note)


def _stay_text(share: float) -> str:
    if share == 1:
        return "Always stays"
    return "Usually stays" if share > 0.5 else "Often dropped"
