"""How the best design changes as one setting varies."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from statistics import fmean
from typing import NamedTuple, cast

from modulardesigner.analysis.design.summary import room_for_improvement
from modulardesigner.analysis.table import Chart, Column, ColumnKind, Section, Table
from modulardesigner.analysis.what_if.phrases import STOCK_HEADING, proof_sentence, proof_text
from modulardesigner.analysis.what_if.search_series import SearchSeries
from modulardesigner.analysis.what_if.sweep_curve import Curve
from modulardesigner.analysis.what_if.sweep_settings import SWEEPABLE, is_total, setting_text, with_setting
from modulardesigner.analysis.why.phrases import modules_and_parts
from modulardesigner.model.checks import require_solvable
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError, ignore_step, never_stop
from modulardesigner.model.exact import exact
from modulardesigner.model.family import Family
from modulardesigner.model.module import module_of
from modulardesigner.model.problem import InvalidFamilyError
from modulardesigner.model.result import Result, Scenario
from modulardesigner.model.settings import Settings
from modulardesigner.model.wording import money, number, ppm, total, with_unit
from modulardesigner.search.options import SearchError, SearchOptions

_SAME = "The same"
_WHOLE_PPM_FROM = 1000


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
        return SWEEPABLE[self.setting].label

    def describes(self, family: Family) -> bool:
        """Whether the family is the one swept, whatever its own value of the setting."""
        value, result = self.points[0]
        return with_setting(family, self.setting, value) == result.family

    def scenario(self, point: SweepPoint) -> Scenario:
        return Scenario(f"{self.label} {self._text(point)}", point.result)

    def section(self) -> Section:
        setting, settings = SWEEPABLE[self.setting], self.settings
        columns = [
            Column(
                with_unit(self.label, settings) if is_total(setting) else self.label, cast(ColumnKind, setting.kind)
            ),
            Column(with_unit("Total cost", settings), "money"),
            Column(STOCK_HEADING, "count"),
            Column("Products missing a limit", "count"),
            Column("Against the value before"),
            Column("How sure"),
        ]
        rows = [
            [value, result.total_cost, len(result.modules), len(result.missed), change, _sureness(result)]
            for (value, result), change in zip(self.points, [None, *self._module_changes()], strict=True)
        ]
        charts = [Chart(columns[index].heading, 0, (index,)) for index in (1, 2, 3)]
        if self._prices_failures:
            columns[4:4] = Column(with_unit("Cost without failures", settings), "money"), Column("Failure rate", "rate")
            for row, (_, result) in zip(rows, self.points, strict=True):
                row[4:4] = _cost_without_failures(result), _average_failure_rate(result)
            charts.insert(0, Chart("Cost against failures", 5, (4,)))
        note = "The failure rate is the average of the products, by quantity." * self._prices_failures
        table = Table("The best design at each value", tuple(columns), list(map(tuple, rows)), self.currency, note)
        return Section(f"Sweep of {self.label.lower()}", self.conclusion(), (table,), tuple(charts))

    def conclusion(self) -> tuple[str, ...]:
        sentences = [self._trend(), self._limits()]
        if self._prices_failures and len(self.points) > 1:
            sentences.insert(0, self._trade_off())
        if len(self.points) < self.planned:
            sentences.append(f"The sweep was stopped after {len(self.points)} of {self.planned} values.")
        return (
            *sentences,
            proof_sentence((result.status == "optimal" for _, result in self.points), "value", "values"),
        )

    @property
    def settings(self) -> Settings:
        """For the currency and the unit, which all the points share."""
        return self.points[0].result.family.settings

    @property
    def currency(self) -> str:
        return self.settings.currency

    @property
    def _prices_failures(self) -> bool:
        return self.setting == "failure_cost"

    def _text(self, point: SweepPoint) -> str:
        return setting_text(self.setting, point.value, self.settings)

    def _module_changes(self) -> list[str]:
        designs = [set(map(module_of, result.modules)) for _, result in self.points]
        return [
            _SAME if old == new else f"{len(new - old):,} added, {len(old - new):,} dropped"
            for old, new in pairwise(designs)
        ]

    def _trend(self) -> str:
        first, last = self.points[0], self.points[-1]
        costs = [point.result.total_cost for point in self.points]
        if first is last:
            stock = modules_and_parts(first.result.modules)
            return f"At {self._text(first)}, the total cost is {total(costs[0], self.settings)} with {stock}."
        cost = _course(costs, partial(total, settings=self.settings))
        modules = _course([len(point.result.modules) for point in self.points], number)
        if set(self._module_changes()) == {_SAME}:
            modules += ": they are the same throughout"
        return (
            f"As the {self.label.lower()} goes from {self._text(first)} to {self._text(last)}, "
            f"the total cost {cost}, and the number of modules and loose parts {modules}."
        )

    def _trade_off(self) -> str:
        first, last = self.points[0], self.points[-1]
        rates = (_average_failure_rate(point.result) for point in (first, last))
        before, after = (ppm(rate if rate < _WHOLE_PPM_FROM else round(rate)) for rate in rates)
        lead = f"Raising the cost of a failure from {self._text(first)} to {self._text(last)}"
        if before == after:
            return f"{lead} buys no quality: the average failure rate stays at {before}."
        extra = _cost_without_failures(last.result) - _cost_without_failures(first.result)
        return (
            f"{lead} takes the average failure rate from {before} to {after}, "
            f"with a design that costs {total(abs(extra), self.settings)} {'less' if extra < 0 else 'more'}."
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
            step = f"{SWEEPABLE[setting].label} {setting_text(setting, value, family.settings)}"
            curve.add(value, series.search(varied, known or start, step), known)
        for value, varied in reversed(families.items()):
            if (neighbour := curve.neighbour_to_repair(value)) is not None:
                curve.improve(value, repairs.search(varied, neighbour, ""))
    except StoppedError:
        if not curve.results:
            raise
    return Sweep(setting, tuple(SweepPoint(*point) for point in curve.results.items()), len(families))


def _cost_without_failures(result: Result) -> float:
    return float(exact(result.total_cost) - exact(result.failure_cost))


def _average_failure_rate(result: Result) -> float:
    quantities = [product.quantity for product in result.family.products]
    return fmean([product.failure_rate for product in result.products], quantities if any(quantities) else None)


def _sureness(result: Result) -> str:
    """Short enough for a last column."""
    if result.status == "optimal" or result.lower_bound is None:
        return proof_text(result.status == "optimal")
    gap = room_for_improvement(result.total_cost, result.lower_bound)
    return f"Within {money(gap, result.family.settings.currency)}"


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
    if setting not in SWEEPABLE:
        raise SearchError(f"The setting to vary must be one of {', '.join(SWEEPABLE)}, not “{setting}”.")
    families = {value: with_setting(family, setting, value) for value in sorted(values)}
    if not families:
        raise SearchError("A sweep needs at least one value.")
    for value, varied in families.items():
        try:
            require_solvable(varied)
        except InvalidFamilyError as error:
            # Errors that the family has anyway are not the value's fault.
            require_solvable(family)
            cause = f"{SWEEPABLE[setting].label} cannot be {setting_text(setting, value, family.settings)}."
            first, *rest = error.problems
            raise InvalidFamilyError([replace(first, message=f"{cause} {first.message}"), *rest]) from None
    return families
