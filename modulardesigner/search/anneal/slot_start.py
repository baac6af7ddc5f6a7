"""A start for the annealer, from an assignment of lines to slots."""

from collections.abc import Iterator

import numpy as np

from modulardesigner.search import tuning
from modulardesigner.search.anneal.budget import between
from modulardesigner.search.anneal.repair import Repair
from modulardesigner.search.kernels import rng, slots
from modulardesigner.search.problem.arrays import (
    Floats,
    Integers,
    ProblemData,
    Solution,
    copy_products,
    new_solution,
    new_sources,
    packed,
    unpacked,
)


class SlotStart:
    def __init__(self, data: ProblemData, state: rng.State, options: Integers) -> None:
        self._data, self._rng, self._options = data, state, options
        self._slot_of, self._sources = options, new_sources(data)

    def anneal(
        self, batches: Iterator[tuple[int, float]], fee: float, products: int
    ) -> Iterator[tuple[float, int, int]]:
        """Anneal for a sample of so many products. Yields cost, module count and missed limits after each batch."""
        sample = _sample(self._data, products)
        state = slots.new_slots(sample, self._rng)
        state.slot_of[:] = state.option_of[:] = self._options
        self._slot_of, self._sources, status = state.slot_of, state.sources, state.status[0]
        slots.anneal_slots(sample, state, 0, 1.0, 1.0)
        for moves, progress in batches:
            heat, penalty = between(tuning.SLOT_HEATS, progress), between(tuning.SLOT_PENALTIES, progress)
            slots.anneal_slots(sample, state, moves, fee * heat, fee * penalty)
            yield float(status.cost), int(status.variants), int(status.missed)

    def solution(self, repair: Repair, valid: Solution) -> Solution:
        """Products that miss a limit are repaired, or else built as in `valid`."""
        solution = new_solution(self._data, self._slot_of[self._data.entries])
        solution["source"] = self._sources[self._data.entries] if len(self._sources) else 0
        copy_products(self._data, valid, solution, repair.run(solution, repair.everything, tuning.QUICK_REPAIR_EFFORT))
        return solution


def _sample(data: ProblemData, size: int) -> ProblemData:
    """The tightest products, and an even spread of the rest. Only what the slots read is sampled."""
    count = len(data.products)
    if count <= size:
        return data
    chosen = np.concatenate([np.arange(size // 4), np.linspace(size // 4, count - 1, size - size // 4).astype(int)])
    products = data.products[chosen]
    scale = data.products["extra_weight"].sum() / (products["extra_weight"].sum() or 1)
    products["extra_weight"] *= scale
    products["risk_weight"] *= scale
    holders = packed(unpacked(data.line_products, count)[:, chosen])
    return data._replace(products=products, product_lines=data.product_lines[chosen], line_products=holders)


def find_options(overlap: Floats) -> Integers:
    """Groups lines that never occur together, the commonest first."""
    exclusive = overlap == 0
    slot_of = np.full(len(overlap), -1)
    for leader in reversed(range(len(overlap))):
        free = slot_of < 0
        for _ in range(slots.MOST_VARIANTS // 2 if free[leader] else 0):
            joining = np.flatnonzero(free)[-1]
            slot_of[joining] = leader
            free &= exclusive[joining]
            free[joining] = False
            if not free.any():
                break
    return slot_of
