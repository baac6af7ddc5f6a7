"""The first design: every product meets its limits if it can.

Products do not compete for modules, so whether one can meet its limits has nothing to do with the others. Once that is
settled, the search treats limits as hard, lifts them from the products that miss, and minimises cost alone.
"""

from collections.abc import Sequence

import numpy as np

from modulardesigner.model.control import ShouldStop
from modulardesigner.model.evaluation import baseline_design
from modulardesigner.model.family import Product
from modulardesigner.model.module import Design
from modulardesigner.model.result import Result
from modulardesigner.search import tuning
from modulardesigner.search.anneal.repair import Repair
from modulardesigner.search.bounds.exhaustion import UndecidedError, is_ruled_out, partition_within_limits
from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.problem.arrays import Integers, Solution, copy_products, new_solution, without_limits
from modulardesigner.search.problem.instance import Instance


class FirstDesign:
    """`missing` maps each product that misses a limit to whether it is proven unable to meet it.

    `data` is the instance's, without the limits of those products.
    """

    def __init__(
        self, instance: Instance, floors: Floors, start: Result | None, seconds: float, should_stop: ShouldStop
    ) -> None:
        self._instance, self._floors, self._should_stop = instance, floors, should_stop
        self._repair = repair = Repair(instance.data, should_stop)
        family = instance.family
        # The designs that the search must not end worse than, the one to go on from first.
        self._given = [self._like(start.family.products, start.uses)] if start else []
        self._given += [self._like(family.products, baseline_design(instance.pricing))] if family.has_today else []
        self.is_given = bool(self._given)
        self._solution = self._given[0].copy() if self._given else repair.pairs()
        self.missing: dict[int, bool] = {}
        self._meet_limits(
            repair.run(self._solution, repair.everything, 0), min(seconds, tuning.MOST_SECONDS_FOR_LIMITS)
        )
        self.data = without_limits(instance.data, list(self.missing))

    def candidates(self) -> list[Solution]:
        """Valid designs that no search should end worse than. Of equal ones, the earlier is to be preferred."""
        others = [self._where_it_meets_limits(each) for each in [*self._given[1:], self._repair.loose()]]
        return [self._solution, *others] if self.is_given else [*others, self._solution]

    def whole_products(self) -> Solution:
        """Each product as one module."""
        return self._where_it_meets_limits(new_solution(self.data))

    def _where_it_meets_limits(self, solution: Solution) -> Solution:
        repair = Repair(self.data, self._should_stop)
        copy_products(self.data, self._solution, solution, repair.run(solution, repair.everything, 0))
        return solution

    def _like(self, products: Sequence[Product], design: Design) -> Solution:
        """Products match by name. Components that are new to a product start loose."""
        instance, solution = self._instance, self._repair.pairs()
        earlier = dict(zip((product.name for product in products), design, strict=True))
        for number, product in enumerate(instance.products):
            if product.name in earlier:
                instance.place(solution, number, instance.groups_like(number, earlier[product.name]))
        return solution

    def _meet_limits(self, failing: Integers, seconds: float) -> None:
        instance, repair = self._instance, self._repair
        for trial in self._given[1:] if self._given else [repair.loose()]:
            failing = self._keep_successes(trial.copy(), failing, 0)
        self.missing = {product: is_ruled_out(instance, self._floors, product) for product in failing.tolist()}
        failing = np.array([product for product, proven in self.missing.items() if not proven], np.int64)
        failing = self._keep_successes(self._solution.copy(), failing, tuning.QUICK_REPAIR_EFFORT)
        for trial in (repair.pairs(), repair.loose()):
            failing = self._keep_successes(trial, failing, repair.effort_for(failing, seconds / 2))
        if self._floors.invents:
            failing = failing[repair.sizes[failing] <= tuning.LARGEST_EXHAUSTED]
        for product in failing.tolist():
            self._exhaust(product, int(tuning.EXHAUSTIVE_STEPS_PER_SECOND * max(seconds, 2) / len(failing)))

    def _keep_successes(self, trial: Solution, products: Integers, effort: int) -> Integers:
        failing = self._repair.run(trial, products, effort)
        mended = np.setdiff1d(products, failing)
        copy_products(self._instance.data, trial, self._solution, mended)
        for product in mended.tolist():
            self.missing.pop(product, None)
        return failing

    def _exhaust(self, product: int, steps: int) -> None:
        try:
            groups = partition_within_limits(self._instance, self._floors, product, steps, self._should_stop)
        except UndecidedError:
            return
        if groups is None:
            self.missing[product] = True
        else:
            self._instance.place(self._solution, product, groups)
            del self.missing[product]
