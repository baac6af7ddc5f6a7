"""What a test against demand found, in figures and in words."""

from collections import Counter
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count
from statistics import fmean

from modulardesigner.analysis.table import Cell, Column, Section, Table
from modulardesigner.analysis.what_if.phrases import module_text, proof_sentence, proof_text
from modulardesigner.analysis.why.phrases import modules_and_parts
from modulardesigner.model.module import Module, module_of
from modulardesigner.model.module_names import own_names
from modulardesigner.model.result import Result
from modulardesigner.model.wording import counted, percent, total, with_unit

# A design that never loses more than this share of the total is not worth changing.
_NEGLIGIBLE = 0.001


@dataclass(frozen=True)
class DemandSample:
    """The total cost, at these quantities, of the current design, of the baseline and of the re-optimised design."""

    quantities: tuple[float, ...]
    current_cost: float
    baseline_cost: float
    best_cost: float
    stock: frozenset[Module]
    proven: bool

    @property
    def modules(self) -> frozenset[frozenset[str]]:
        """The re-optimised design's `stock`, as sets of component names."""
        return frozenset(frozenset(module.components) for module in self.stock)

    @property
    def extra_cost(self) -> float:
        """Of not re-optimising, as far as demand is the cause."""
        return self.baseline_cost - self.best_cost


@dataclass(frozen=True)
class DemandStability:
    """`baseline` is `current`, unless the searches found a design that is better at the forecast quantities too.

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
    def shares(self) -> dict[Module, float]:
        """For each of the baseline's modules, the share of samples that keep it."""
        modules = map(module_of, self.baseline.modules)
        return {module: fmean(module in sample.stock for sample in self.samples) for module in modules}

    @cached_property
    def stays(self) -> dict[frozenset[str], float]:
        """`shares` by component names. Of modules that differ only in counts or sources, it has the lowest."""
        stays: dict[frozenset[str], float] = {}
        for module, share in self.shares.items():
            names = frozenset(module.components)
            stays[names] = min(share, stays.get(names, share))
        return stays

    @property
    def steady_count(self) -> int:
        return sum(share == 1 for share in self.shares.values())

    def with_baseline_adopted(self) -> "DemandStability":
        samples = tuple(replace(sample, current_cost=sample.baseline_cost) for sample in self.samples)
        return replace(self, current=self.baseline, samples=samples)

    def conclusion(self) -> tuple[str, ...]:
        """The first sentence stands beside the current design in the report, so it describes no other."""
        sentences = [self._verdict()]
        if self.found_better:
            sentences.append(self._better_design())
        if self.worst_extra_cost and not self._is_too_early:
            steady, owner = self.steady_count, "the improved design's" if self.found_better else "its"
            stock = modules_and_parts(self.baseline.modules)
            sentences.append(f"Of {owner} {stock}, {steady:,} stay{'s' * (steady == 1)} in every sample.")
        if len(self.samples) < self.planned:
            sentences.append(f"The test was stopped after {len(self.samples)} of {self.planned} samples.")
        return (*sentences, proof_sentence((sample.proven for sample in self.samples), "sample", "samples"))

    def section(self) -> Section:
        return Section("Demand stability", self.conclusion(), (self._module_table(), self._sample_table()))

    def _total(self, amount: float) -> str:
        return total(amount, self.current.family.settings)

    @property
    def _is_too_early(self) -> bool:
        return self.late_gain > _NEGLIGIBLE * self.baseline.total_cost

    def _verdict(self) -> str:
        if self._is_too_early:
            return (
                "It is too early to tell: the search was still finding much better designs, which hides the effect of "
                "demand. Keep searching until the result stops improving, then test again."
            )
        subject = "The choice of modules" if self.found_better else "The design"
        within = f"with each quantity within ±{percent(self.spread)}"
        if not self.worst_extra_cost:
            samples = "the one sample" if len(self.samples) == 1 else f"any of the {len(self.samples):,} samples"
            return f"{subject} is stable: {within}, adapting it to the demand saved nothing in {samples}."
        share = max(sample.extra_cost / sample.baseline_cost for sample in self.samples if sample.extra_cost)
        return (
            f"{subject} is {'hardly ' * (share < _NEGLIGIBLE)}sensitive to demand: {within}, adapting it to the demand "
            f"would save {self._total(self.average_extra_cost)} on average, and {self._total(self.worst_extra_cost)} "
            f"at most ({percent(share, 2)} of the total)."
        )

    def _better_design(self) -> str:
        lead = "The extra searching also improved on your design at the forecast quantities"
        if fewer := len(self.current.missed) - len(self.baseline.missed):
            return f"{lead}: it met the limits of {counted(fewer, 'more product')}. That is no effect of demand."
        extra = [sample.current_cost - sample.best_cost for sample in self.samples]
        return (
            f"{lead}, by {self._total(self.current.total_cost - self.baseline.total_cost)}, which is no effect of "
            f"demand. Keeping your design instead costs {self._total(fmean(extra))} more than re-optimising "
            f"on average, and {self._total(max(extra))} at worst."
        )

    def _module_table(self) -> Table:
        """The baseline's modules, least steady first, then those that some samples add, then any that it replaces."""
        family = self.current.family
        names = {module_of(module): module.name for module in self.current.modules}
        names |= own_names(family, {module for sample in self.samples for module in sample.stock} - names.keys())
        new_names = (f"New {number}" for number in count(1))
        order = {component.name: index for index, component in enumerate(family.components)}
        stays = self.shares
        added = Counter(module for sample in self.samples for module in sample.stock if module not in stays)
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
            rows.append((name, share, verdict, module_text(module, order)))
        listed = {*stays, *added}
        replaced = (module for module in map(module_of, self.current.modules) if module not in listed)
        rows += [(names[module], None, "Not in the improved design", module_text(module, order)) for module in replaced]
        columns = (Column("Name"), Column("In samples", "percent"), Column("Verdict"), Column("Components"))
        return Table("How often each module and loose part stays", columns, rows)

    def _sample_table(self) -> Table:
        settings = self.current.family.settings
        totals = ["Your design", *["Improved design"] * self.found_better, "Re-optimised", "Extra cost of keeping"]
        columns = (
            Column("Sample", "count"),
            Column(with_unit("Total quantity", settings), "quantity"),
            *(Column(with_unit(heading, settings), "money") for heading in totals),
            Column("Modules or parts dropped", "count"),
            Column("Modules or parts added", "count"),
            Column("How sure"),
        )
        kept = self.shares.keys()
        rows = [
            (
                number,
                sum(sample.quantities),
                sample.current_cost,
                *([sample.baseline_cost] if self.found_better else []),
                sample.best_cost,
                sample.extra_cost,
                len(kept - sample.stock),
                len(sample.stock - kept),
                proof_text(sample.proven),
            )
            for number, sample in enumerate(self.samples, 1)
        ]
        note = f"Each quantity varies on its own, evenly within ±{percent(self.spread)} (random draw no. {self.seed})."
        return Table("Each sample", columns, rows, settings.currency, note)


def _stay_text(share: float) -> str:
    if share == 1:
        return "Always stays"
    return "Usually stays" if share > 0.5 else "Often dropped"
