"""A start for the annealer, from an assignment of components to slots."""

from collections.abc import Iterator

import numpy as np

from modulardesigner.search.anneal.pace import between
from modulardesigner.search.fitter import Fitter, copy_products
from modulardesigner.search.kernels import slots
from modulardesigner.search.problem.arrays import Array, Tables, packed, unpacked

# First and last, in fees. Hotter slots scatter the variants of an option, and never gather them again.
_TEMPERATURES = (0.4, 0.1)
_PENALTIES = (0.3, 4.0)
_MENDING_EFFORT = 30


class SlotStart:
    def __init__(self, tables: Tables, rng: Array, options: Array) -> None:
        self._tables, self._rng, self._options = tables, rng, options
        self._slot_of = options

    def anneal(
        self, batches: Iterator[tuple[int, float]], scale: float, products: int
    ) -> Iterator[tuple[float, int, int]]:
        """Anneal for a sample of so many products. Yields cost, module count and missed limits after each batch."""
        sample = _sample(self._tables, products)
        state = slots.new_slots(sample, self._rng)
        state.slot_of[:] = state.option_of[:] = self._options
        self._slot_of, status = state.slot_of, state.status[0]
        slots.anneal_slots(sample, state, 0, 1.0, 1.0)
        for moves, progress in batches:
            temperature, penalty = between(_TEMPERATURES, progress), between(_PENALTIES, progress)
            slots.anneal_slots(sample, state, moves, scale * temperature, scale * penalty)
            yield float(status["cost"]), int(status["variants"]), int(status["missed"])

    def design(self, fitter: Fitter, valid: Array) -> Array:
        """Products that miss a limit are mended, or else built as in `valid`."""
        labels = self._slot_of[self._tables.entries]
        failing = fitter.fit(labels, np.arange(len(self._tables.products)), _MENDING_EFFORT)
        copy_products(self._tables, valid, labels, failing)
        return labels


def _sample(tables: Tables, size: int) -> Tables:
    """The tightest products, and an even spread of the rest. Only what the slots read is sampled."""
    count = len(tables.products)
    if count <= size:
        return tables
    chosen = np.concatenate([np.arange(size // 4), np.linspace(size // 4, count - 1, size - size // 4).astype(int)])
    products = tables.products[chosen]
    products["weight"] *= tables.products["weight"].sum() / (products["weight"].sum() or 1)
    return tables._replace(products=products, columns=packed(unpacked(tables.columns, count)[:, chosen]))


def find_options(overlap: Array) -> Array:
    """Groups components that never occur together, the commonest first."""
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
