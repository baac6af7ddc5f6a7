"""A start for the annealer, from an assignment of lines to slots."""

from collections.abc import Iterator
from itertools import cycle

import numpy as np

from modulardesigner.search import tuning
from modulardesigner.search.anneal.budget import between
from modulardesigner.search.anneal.repair import Repair
from modulardesigner.search.anneal.structure import Structure
from modulardesigner.search.kernels import rng, slots
from modulardesigner.search.problem.arrays import (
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
    def __init__(self, data: ProblemData, state: rng.State, structure: Structure) -> None:
        self._data, self._rng, self._structure = data, state, structure
        self._slot_of, self._sources = structure.option_of, new_sources(data)
        self._whole_shares = cycle(tuning.WHOLE_OPTIONS_SHARES)

    def anneal(
        self, batches: Iterator[tuple[int, float]], fee: float, products: int
    ) -> Iterator[tuple[float, int, int]]:
        """Anneal on so many products a range. Yields cost, module count and missed limits after each batch."""
        whole_share = next(self._whole_shares)
        sample = _sample(self._data, self._structure.range_of, products)
        state = slots.new_slots(sample, self._rng)
        state.slot_of[:] = state.option_of[:] = self._structure.option_of
        self._slot_of, self._sources, status = state.slot_of, state.sources, state.status[0]
        slots.anneal_slots(sample, state, 0, 1.0, 1.0, 0.0)
        for moves, progress in batches:
            heat, penalty = between(tuning.SLOT_HEATS, progress), between(tuning.SLOT_PENALTIES, progress)
            alone = tuning.ALONE_CHANCE if progress >= whole_share else 0.0
            slots.anneal_slots(sample, state, moves, fee * heat, fee * penalty, alone)
            yield float(status.cost), int(status.variants), int(status.missed)

    def solution(self, repair: Repair, valid: Solution) -> Solution:
        """Products that miss a limit are repaired, or else built as in `valid`."""
        solution = new_solution(self._data, self._slot_of[self._data.entries])
        solution["source"] = self._sources[self._data.entries] if len(self._sources) else 0
        copy_products(self._data, valid, solution, repair.run_sharing(solution, tuning.QUICK_REPAIR_EFFORT))
        return solution


def _sample(data: ProblemData, range_of: Integers, size: int) -> ProblemData:
    """Range by range, so that a move reads few words. Only what the slots read is sampled.

    Of each range it has the tightest products and an even spread of the rest. It also has a few of each line, or a rare
    part would seem to fit any module for free.
    """
    is_chosen = np.zeros(len(range_of), bool)
    by_range = np.argsort(range_of, kind="stable")
    for own in np.split(by_range, np.cumsum(np.bincount(range_of))[:-1]):
        is_chosen[own[: size // 4]] = True
        is_chosen[own[np.linspace(0, len(own) - 1, min(len(own), size)).astype(int)]] = True
    holders = unpacked(data.line_products, len(range_of))
    for line in np.flatnonzero(holders[:, is_chosen].sum(axis=1) < tuning.SAMPLED_USES).tolist():
        is_chosen[np.flatnonzero(holders[line])[: tuning.SAMPLED_USES]] = True
    chosen = by_range[is_chosen[by_range]]

    products, weights = data.products[chosen], data.products["extra_weight"]
    sampled = np.bincount(range_of, weights * is_chosen)
    scales = (np.bincount(range_of, weights) / np.where(sampled > 0, sampled, 1))[range_of[chosen]]
    products["extra_weight"] *= scales
    products["risk_weight"] *= scales
    return data._replace(
        products=products, product_lines=data.product_lines[chosen], line_products=packed(holders[:, chosen])
    )
