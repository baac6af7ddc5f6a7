"""A start for the annealer, from an assignment of components to slots."""

from collections.abc import Iterator

import numpy as np

from modulardesigner.search.anneal.pace import between
from modulardesigner.search.compiled import slots
from modulardesigner.search.fitter import Fitter, copy_products
from modulardesigner.search.tables import Array, Tables

# First and last, in fees. Hotter slots scatter the variants of an option, and never gather them again.
_TEMPERATURES = (0.4, 0.1)
_PENALTIES = (0.3, 4.0)
_MENDING_EFFORT = 30


class SlotStart:
    def __init__(self, tables: Tables, rng: Array, options: Array) -> None:
        self._tables = tables
        self._slots = slots.new_slots(tables, rng)
        self._slots.option_of[:] = options

    def anneal(self, batches: Iterator[tuple[int, float]], scale: float) -> Iterator[tuple[float, int, int]]:
        """Yields the cost, the module count and the products missing a limit after each batch."""
        self._slots.slot_of[:] = self._slots.option_of
        slots.anneal_slots(self._tables, self._slots, 0, 1.0, 1.0)
        status = self._slots.status[0]
        for moves, progress in batches:
            temperature, penalty = between(_TEMPERATURES, progress), between(_PENALTIES, progress)
            slots.anneal_slots(self._tables, self._slots, moves, scale * temperature, scale * penalty)
            yield float(status["cost"]), int(status["variants"]), int(status["missed"])

    def design(self, fitter: Fitter, valid: Array) -> Array:
        """Products that miss a limit are mended, or else built as in `valid`."""
        labels = self._slots.slot_of[self._tables.entries]
        failing = fitter.fit(labels, np.arange(len(self._tables.products)), _MENDING_EFFORT)
        copy_products(self._tables, valid, labels, failing)
        return labels


def find_options(overlap: Array) -> Array:
    """Groups components that never occur together, the commonest first."""
    exclusive = overlap == 0
    slot_of = np.full(len(overlap), -1)
    for leader in reversed(range(len(overlap))):
        free = slot_of < 0
        joining = leader if free[leader] else None
        while joining is not None:
            slot_of[joining] = leader
            free &= exclusive[joining]
            joining = np.flatnonzero(free)[-1] if free.any() else None
    return slot_of
