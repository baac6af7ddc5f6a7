"""A strong lower bound for a family of any size: the linear relaxation, for a sample of its most demanding products.

Modules are too many to list, so those that matter are generated as their users come to overpay for them.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from modulardesigner.model.control import ShouldStop
from modulardesigner.search import tuning
from modulardesigner.search.bounds.candidates import MOST_COLUMNS, Candidates
from modulardesigner.search.bounds.counting import Counting
from modulardesigner.search.bounds.first_order import FirstOrder
from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.bounds.master import Master
from modulardesigner.search.bounds.merging import merge_equal_products
from modulardesigner.search.bounds.stems import Stems
from modulardesigner.search.bounds.uses import priced_uses
from modulardesigner.search.problem.arrays import Integers, ProblemData, product_sizes
from modulardesigner.search.problem.instance import Instance


class Relaxation:
    """A module that is not listed must have a fee."""

    def __init__(self, instance: Instance, floors: Floors, counting: Counting, data: ProblemData) -> None:
        self._instance, self._floors, self._counting = instance, floors, counting
        self._data, self._products, leaders = merge_equal_products(data, instance.masks)
        self._fee = float(data.settings[0].fee)
        self._least_costs = np.bincount(leaders, counting.least_costs) / self._fee

    def bounds(self, should_stop: ShouldStop) -> Iterator[float]:
        """From ever larger samples. Not each is higher than the last."""
        sizes, needs = product_sizes(self._data), self._floors.fittings_needed(self._data)
        ranked = self._products[np.argsort(-(needs**2 / sizes)[self._products], kind="stable")]
        ranked = ranked[: min(tuning.MOST_SAMPLED_PRODUCTS, tuning.MOST_LINE_CELLS // len(self._data.lines))]
        counts = np.searchsorted(sizes[ranked].cumsum(), tuning.SAMPLED_ENTRIES, side="right")
        for count, following in pairwise([*counts, math.inf]):
            if 0 < count < following / 2 and not should_stop():
                yield from self._bounds_of(np.sort(ranked[:count]), should_stop)

    def _bounds_of(self, products: Integers, should_stop: ShouldStop) -> Iterator[float]:
        """Stems grow longer each time that the programme is nearly solved, for as long as that pays."""
        instance, floors, data = self._instance, self._floors, self._data
        groups = Candidates(instance, floors).of_products(products.tolist(), MOST_COLUMNS, only_quoted=True)
        if groups is None:
            return
        quoted = priced_uses(data, floors, products, groups)
        master = Master(data, floors, self._counting, products, quoted.where(quoted.rows["most"] > 0))
        stems, solver = Stems(instance, floors, data, master), FirstOrder(len(master.programme.rows))
        least, least_of_sample = self._least_costs.sum(), self._least_costs[products].sum()
        levels, prices = np.zeros(len(master.programme.columns)), solver.prices
        best, best_of_shorter, idle_rounds, is_last_length = 0.0, 0.0, 0, False
        while idle_rounds < tuning.IDLE_ROUNDS and not should_stop():
            programme, stem_levels = stems.programme(prices)
            solved = solver.improve(programme, np.append(levels, stem_levels), should_stop)
            levels, stem_levels = np.split(solved, [len(levels)])
            stems.note_levels(stem_levels)
            prices = master.tidied(solver.prices)
            overpaid = stems.generate(prices, should_stop)
            # Each module of a design could be overpaid by that much, and it has no more modules than it pays fees.
            above_least = (master.value(prices) - least_of_sample) / (1 + overpaid)
            yield (least + above_least) * self._fee

            idle_rounds = 0 if above_least > best * (1 + tuning.GAIN_OF_A_ROUND) else idle_rounds + 1
            best = max(best, above_least)
            unsolved = abs(solved @ programme.columns["cost"] - least_of_sample - above_least)
            if unsolved < tuning.NEARLY_SOLVED * above_least and stems.are_open and not is_last_length:
                is_last_length = best < best_of_shorter * (1 + tuning.GAIN_OF_A_LENGTH)
                if not is_last_length:
                    stems.lengthen()
                    best_of_shorter, idle_rounds = best, 0
