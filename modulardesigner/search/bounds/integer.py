"""The integer programme: a column for each use of a module by a product."""

from collections.abc import Iterable, Iterator
from itertools import chain, compress
from typing import Any

import numpy as np

from modulardesigner.model.control import ShouldStop
from modulardesigner.search import tuning
from modulardesigner.search.bounds.first_order import FirstOrder, lagrangian_bound
from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.bounds.formulation import Formulation
from modulardesigner.search.bounds.highs import Bound, solve_in_parts
from modulardesigner.search.bounds.merging import Merged
from modulardesigner.search.bounds.uses import Uses, priced_uses
from modulardesigner.search.problem.arrays import NONE, Flags, Solution
from modulardesigner.search.problem.instance import Group, Instance
from modulardesigner.search.run.child import Child
from modulardesigner.search.run.incumbent import Incumbent

# In fees: far above the rounding in a bound.
_MARGIN = 1e-4


class IntegerProgramme:
    """Call `narrow`, and then `solve`. `groups` has the candidates of each product of `merged`."""

    def __init__(
        self, instance: Instance, floors: Floors, merged: Merged, groups: list[list[Group]], fewest_modules: int
    ) -> None:
        self._instance, self._floors = instance, floors
        self._data, self._products, self._leaders = merged
        uses = priced_uses(self._data, floors, self._products, groups)
        allowed = uses.rows["most"] > 0
        self._groups, self._uses = list(compress(chain.from_iterable(groups), allowed)), uses.where(allowed)
        formulation = Formulation(self._data, floors, self._uses)
        builder = formulation.builder
        # This row would tie independent parts together.
        if fewest_modules and not builder.build().independent_parts().any():
            builder.terms(builder.rows(fewest_modules, np.inf), formulation.modules)
        self._programme, self._is_start_far = builder.build(), False

    @property
    def size(self) -> int:
        return len(self._groups)

    def narrow(self, incumbent: Incumbent, should_stop: ShouldStop) -> Iterator[float]:
        """Yields bounds from the linear relaxation, and drops the uses that no design as cheap as the best can have."""
        columns, unit = self._programme.columns, float(self._data.settings[0].fee) or self._programme.typical_cost()
        in_units = self._programme.in_units_of(unit)
        solver, levels = FirstOrder(len(in_units.rows)), np.zeros(len(columns))
        least_with, kept = np.full(len(columns), -np.inf), np.ones(len(columns), bool)
        for _ in range(tuning.NARROWING_ROUNDS):
            if kept.sum() <= tuning.NARROW_ENOUGH or should_stop():
                break
            levels = solver.improve(in_units, levels, should_stop)
            bound, surcharges = lagrangian_bound(in_units, solver.prices)
            yield bound * unit
            least_with = np.maximum(least_with, bound + surcharges)
            best = incumbent.best.cost / unit
            kept = (least_with <= best + _MARGIN) | (columns["is_integer"] == 0)
            self._is_start_far = best - bound > tuning.TOO_FAR_TO_NARROW
            if self._is_start_far and self.size <= tuning.COLUMNS_ALWAYS_AFFORDABLE:
                break
        start = self._choice(incumbent.best.solution)
        kept[: len(start)] |= start
        kept[columns["cap"][kept & (columns["cap"] != NONE)]] = True
        self._programme, self._start = self._programme.part(kept), start[kept[: len(start)]]
        self._groups, self._uses = list(compress(self._groups, kept)), self._uses.where(kept[: len(start)])

    def solve(self, options: dict[str, Any], should_stop: ShouldStop) -> Iterator[Bound | Solution]:
        """Each better bound and design."""
        # From a poor design, HiGHS would begin anew after each of many small gains.
        options = options | {"mip_allow_restart": not self._is_start_far}
        with Child(solve_in_parts, self._programme, self._start, options) as child:
            for message in child.messages(should_stop):
                yield message if isinstance(message, Bound) else self._solution(message)

    def _choice(self, solution: Solution) -> Flags:
        """The uses that make up a design."""
        partitions = self._instance.groups(solution)
        groups = [partitions[product] for product in self._products.tolist()]
        uses = priced_uses(self._data, self._floors, self._products, groups)
        chosen = dict.fromkeys(_identities(uses, chain.from_iterable(groups)), True)
        return np.array([chosen.pop(each, False) for each in _identities(self._uses, self._groups)])

    def _solution(self, chosen: Flags) -> Solution:
        partitions: list[list[Group]] = [[] for _ in self._leaders]
        for product, group in zip(self._uses.rows["product"][chosen], compress(self._groups, chosen), strict=True):
            partitions[product].append(group)
        return self._instance.solution(partitions[leader] for leader in self._leaders)


def _identities(uses: Uses, groups: Iterable[Group]) -> Iterator[tuple[int, int, int]]:
    return zip(uses.rows["product"].tolist(), uses.rows["key"].tolist(), (group.mask for group in groups), strict=True)
