"""How the best design changes as one setting varies."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from modulardesigner.analysis.design.summary import quality
from modulardesigner.analysis.table import Chart, Column, Section, Table
from modulardesigner.analysis.what_if.search_series import SearchSeries, unproven_sentence
from modulardesigner.analysis.what_if.sweep_curve import Curve
from modulardesigner.analysis.what_if.sweep_settings import SETTING_KINDS, setting_text, with_setting
from modulardesigner.model.checks import require_solvable
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError, ignore_step, never_stop
from modulardesigner.model.family import Family
from modulardesigner.model.problem import InvalidFamilyError
from modulardesigner.model.result import Result, Scenario
from modulardesigner.model.wording import FIELD_LABELS, counted, money, number
from modulardesigner.search.options import SearchError, SearchOptions

_SAME = "The same"


class SweepPoint(NamedTuple):
    value: float
    result: Result


@dataclass(frozen=True)
class Sweep:
    """`points` are in rising order of value. They are fewer than `planned` if the sweep was stopped."""

    setting: str
    points: tuple[SweepPoint, ...]
    planned: int

    @property
    def label(self) -> str:
        return FIELD_LABELS[self.setting]

    def describes(self, family: Family) -> bool:
        """Whether the family is the one swept, whatever its own value of the setting."""
        value, result = self.points[0]
        return with_setting(family, self.setting, value) == result.family

    def scenario(self, point: SweepPoint) -> Scenario:
        return Scenario(f"{self.label} {self._text(point)}", point.result)

    def section(self) -> Section:
        columns = (
            Column(self.label, SETTING_KINDS[self.setting]),
            Column("Total cost", "money"),
            Column("Modules", "count"),
            Column("Products missing a limit", "count"),
            Column("Modules against the value before"),
            Column("How sure"),
        )
        rows = [
            (value, result.total_cost, len(result.modules), len(result.missed), change, quality(result))
            for (value, result), change in zip(self.points, [None, *self._module_changes()], strict=True)
        ]
        table = Table("The best design at each value", columns, rows, self.currency)
        charts = tuple(Chart(columns[index].heading, 0, (index,)) for index in (1, 2, 3))
        return Section(f"Sweep of {self.label.lower()}", self.conclusion(), (table,), charts)

    def conclusion(self) -> tuple[str, ...]:
        sentences = [self._trend(), self._limits()]
        if len(self.points) < self.planned:
            sentences.append(f"The sweep was stopped after {len(self.points)} of {self.planned} values.")
        unproven = sum(result.status != "optimal" for _, result in self.points)
        return (*sentences, unproven_sentence(unproven, len(self.points), "value"))

    @property
    def currency(self) -> str:
        return self.points[0].result.family.settings.currency

    def _text(self, point: SweepPoint) -> str:
        return setting_text(self.setting, point.value, self.currency)

    def _module_changes(self) -> list[str]:
        designs = [{module.components for module in result.modules} for _, result in self.points]
        return [
            _SAME if old == new else f"{len(new - old):,} added, {len(old - new):,} dropped"
            for old, new in pairwise(designs)
        ]

    def _trend(self) -> str:
        first, last = self.points[0], self.points[-1]
        costs = [point.result.total_cost for point in self.points]
        counts = [len(point.result.modules) for point in self.points]
        if first is last:
            cost = money(costs[0], self.currency)
            return f"At {self._text(first)}, the total cost is {cost} with {counted(counts[0], 'module')}."
        cost, modules = _course(costs, partial(money, currency=self.currency)), _course(counts, number)
        if set(self._module_changes()) == {_SAME}:
            modules += ": the modules are the same throughout"
        return (
            f"As the {self.label.lower()} goes from {self._text(first)} to {self._text(last)}, "
            f"the total cost {cost}, and the number of modules {modules}."
        )

    def _limits(self) -> str:
        missing = [self._text(point) for point in self.points if point.result.missed]
        if not missing:
            return "Every product meets its limits at every value."
        if len(missing) == len(self.points):
            return "At every value, some product misses a limit."
        return f"Some product misses a limit at {'; '.join(missing)}. Meeting more limits can cost more."


def sweep_setting(
    family: Family,
    setting: str,
    values: Iterable[float],
    options: SearchOptions | None = None,
    *,
    start: Result | None = None,
    should_stop: ShouldStop = never_stop,
    on_step: OnStep = ignore_step,
) -> Sweep:
    """Search once for each value with these options, and try each value's design at all the others.

    `start` is a design already known for the family. When stopped, it returns the values that were finished.
    """
    families = _families(family, setting, values)
    options, curve = options or SearchOptions(), Curve(family, start, should_stop)
    series = SearchSeries(len(families), options, should_stop, on_step)
    repairs = SearchSeries(
        1, _shortened(options), should_stop, lambda *_: on_step(1.0, "Adapting designs to other values")
    )
    try:
        for value, varied in families.items():
            known = curve.best_known(varied)
            step = f"{FIELD_LABELS[setting]} {setting_text(setting, value, family.settings.currency)}"
            curve.add(value, series.search(varied, known or start, step), known)
        for value, varied in reversed(families.items()):
            if (neighbour := curve.neighbour_to_repair(value)) is not None:
                curve.improve(value, repairs.search(varied, neighbour, ""))
    except StoppedError:
        if not curve.results:
            raise
    return Sweep(setting, tuple(SweepPoint(*point) for point in curve.results.items()), len(families))


def _course(figures: Sequence[float], shown: Callable[[float], str]) -> str:
    first, last, low, high = map(shown, (figures[0], figures[-1], min(figures), max(figures)))
    if first != last:
        return f"goes from {first} to {last}"
    return f"stays at {first}" if low == high else f"varies between {low} and {high}"


def _shortened(options: SearchOptions) -> SearchOptions:
    """A repair takes a quarter of a search, and seeks no proof."""
    return replace(
        options,
        method="anneal" if options.method == "auto" else options.method,
        iterations=options.iterations and math.ceil(options.iterations / 4),
        time_limit=options.seconds / 4 if options.seconds < math.inf else None,
    )


def _families(family: Family, setting: str, values: Iterable[float]) -> dict[float, Family]:
    """All are checked before the first search, so that a bad last value wastes no time."""
    if setting not in SETTING_KINDS:
        raise SearchError(f"The setting to vary must be one of {', '.join(SETTING_KINDS)}, not “{setting}”.")
    families = {value: with_setting(family, setting, value) for value in sorted(values)}
    if not families:
        raise SearchError("A sweep needs at least one value.")
    for value, varied in families.items():
        try:
            require_solvable(varied)
        except InvalidFamilyError as error:
            # Errors that the family has anyway are not the value's fault.
            require_solvable(family)
            cause = f"{FIELD_LABELS[setting]} cannot be {setting_text(setting, value, family.settings.currency)}."
            first, *rest = error.problems
            raise InvalidFamilyError([replace(first, message=f"{cause} {first.message}"), *rest]) from None
    return families
