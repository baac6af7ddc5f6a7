"""The paper's loop: add or remove one module, and accept a worse state with the chance of the current level.

It makes every module from the usual sources or, where one is excluded, from the first offer that is not.
"""

from collections.abc import Iterable
from functools import cache
from itertools import islice
from random import Random
from types import SimpleNamespace
from typing import cast

import numpy as np

from modulardesigner.model.module import Design, Module
from modulardesigner.model.result import Progress
from modulardesigner.search import tuning
from modulardesigner.search.options import PAPER_ITERATIONS, SearchOptions
from modulardesigner.search.paper.assembly import Assembly, Fitting, cheapest_assembly
from modulardesigner.search.paper.candidates import Candidates
from modulardesigner.search.problem.arrays import ProductData, unpacked
from modulardesigner.search.problem.instance import Group, Instance
from modulardesigner.search.problem.numbering import members
from modulardesigner.search.run.monitor import Monitor

# For each module, the products that contain it, each with the ways to fit it.
Modules = dict[Module, dict[int, list[Fitting]]]


class _State:
    """A set of modules, and how each product is built from it."""

    def __init__(self, instance: Instance, modules: Modules, assemblies: list[Assembly]) -> None:
        self.modules, self.assemblies = modules, assemblies
        groups = set().union(*(assembly.groups for assembly in assemblies))
        used = {instance.use(group).module for group in groups}
        production = instance.base_cost + sum(assembly.cost for assembly in assemblies)
        self.missed = sum(assembly.misses for assembly in assemblies)
        self.cost = production + self._fixed_costs(instance, modules)
        self.trimmed_cost = production + self._fixed_costs(instance, filter(used.__contains__, modules))
        self.used_count = len(used)

    def _fixed_costs(self, instance: Instance, modules: Iterable[Module]) -> float:
        fees = {module: next(iter(self.modules[module].values()))[0][1].fee for module in modules}
        charges = set().union(*map(instance.charges, fees))
        return sum(fees.values()) + float(instance.data.charges[sorted(charges)].sum())


class PaperAnnealer:
    def __init__(self, instance: Instance, options: SearchOptions, monitor: Monitor) -> None:
        self._instance, self._monitor = instance, monitor
        self._parameters, self._iterations = options.paper, options.iterations or PAPER_ITERATIONS
        self._random = Random(options.seed)
        self._candidates = Candidates(instance, self._random)
        self._products_with = cache(self._find_products_with)
        # Python reads these many times faster than numpy's records.
        fields = list(ProductData.__annotations__)
        rows = zip(*(instance.data.products[field].tolist() for field in fields), strict=True)
        self._products = [cast(ProductData, SimpleNamespace(**dict(zip(fields, row, strict=True)))) for row in rows]

    def run(self) -> Design:
        levels, penalty = self._parameters.levels, self._parameters.penalty
        state = best = self._first_state()
        self._report(0, state, best)
        for iteration in range(self._iterations):
            if self._monitor.is_over():
                break
            if neighbour := self._neighbour(state):
                level = levels[min(iteration // self._parameters.level_length, len(levels) - 1)]
                worse = neighbour.cost + penalty * neighbour.missed > state.cost + penalty * state.missed
                if not worse or self._random.random() < level:
                    state = neighbour
                if state.trimmed_cost + penalty * state.missed < best.trimmed_cost + penalty * best.missed:
                    best = state
            self._report(iteration + 1, state, best)
        return self._instance.design([assembly.groups for assembly in best.assemblies])

    def _first_state(self) -> _State:
        instance, numbering = self._instance, self._instance.numbering
        holders = unpacked(instance.data.line_products, len(instance.masks))
        loose: Modules = {}
        for name, lines in numbering.siblings.items():
            module, own = instance.use(Group(1 << lines.start)).module, numbering.mask([name])
            patterns = {
                each: instance.masks[each] & own for each in np.flatnonzero(holders[lines].any(axis=0)).tolist()
            }
            # Each line alone, or all together, which then count as one module.
            ways = {
                each: self._fittings({each, *(1 << line for line in members(each))}, module)
                for each in {*patterns.values()}
            }
            loose[module] = {product: ways[each] for product, each in patterns.items()}
        state = _State(
            instance, loose, list(filter(None, (self._assembly(each, loose) for each in range(len(instance.masks)))))
        )
        for module in instance.listed:
            if module in instance.pricing.catalogue.required:
                state = self._toggled(state, module) or state
        return state

    def _neighbour(self, state: _State) -> _State | None:
        if state.missed or self._random.random() < 0.5:
            added = self._candidates.draw(state.modules)
            return None if added is None else self._toggled(state, added)
        (removed,) = self._random.choices(list(state.modules), [1 / len(each) for each in state.modules.values()])
        return self._toggled(state, removed)

    def _toggled(self, state: _State, module: Module) -> _State | None:
        """The state with the module added or removed; None if some product can then not be built."""
        modules, assemblies = dict(state.modules), list(state.assemblies)
        products = modules.pop(module, None) or modules.setdefault(module, self._products_with(module))
        for product, fittings in products.items():
            if module in modules or any(group in assemblies[product].groups for group, _ in fittings):
                assembly = self._assembly(product, modules)
                if assembly is None or self._monitor.is_over():
                    return None
                assemblies[product] = assembly
        return _State(self._instance, modules, assemblies) if products else None

    def _assembly(self, product: int, modules: Modules) -> Assembly | None:
        fittings = (fitting for products in modules.values() if product in products for fitting in products[product])
        return cheapest_assembly(self._products[product], self._instance.masks[product], fittings)

    def _find_products_with(self, module: Module) -> dict[int, list[Fitting]]:
        numbering = self._instance.numbering
        own = numbering.mask(module.components)
        patterns = [lines & own for lines in self._instance.masks]
        fittings = {
            each: self._fittings(islice(numbering.groups_making(module, each), tuning.GROUPS_PER_LISTED_MODULE), module)
            for each in set(patterns)
            if each.bit_count() >= len(module.contents)
        }
        return {product: fittings[each] for product, each in enumerate(patterns) if fittings.get(each)}

    def _fittings(self, masks: Iterable[int], module: Module) -> list[Fitting]:
        instance = self._instance
        groups = (instance.group_like(mask, module) for mask in masks)
        own = (group for group in groups if instance.use(group).module == module)
        return [(group, figures) for group in own if (figures := instance.figures(group))]

    def _report(self, iteration: int, state: _State, best: _State) -> None:
        now = (state.cost, len(state.modules), state.missed)
        so_far = (best.trimmed_cost, best.used_count, best.missed)
        self._monitor.report(Progress(self._monitor.seconds, iteration, *now, *so_far, None))
