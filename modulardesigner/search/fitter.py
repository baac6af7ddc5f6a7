"""Makes single products meet their limits."""

import numpy as np

from modulardesigner.model.control import ShouldStop
from modulardesigner.search.kernels import fitting
from modulardesigner.search.problem.arrays import LIMITS, Array, Tables

_MOVES_BETWEEN_CHECKS = 50_000


class Fitter:
    """After `fit`, `reached` holds the extra, risk and module count of the products that it was given."""

    def __init__(self, tables: Tables, should_stop: ShouldStop, seed: int = 0) -> None:
        self._tables, self._should_stop = tables, should_stop
        self._bench = fitting.new_bench(tables, seed)
        self.sizes = tables.products["end"] - tables.products["start"]
        self.reached = np.zeros((len(self.sizes), len(LIMITS)))

    def loose(self) -> Array:
        places = np.arange(len(self._tables.entries)) - np.repeat(self._tables.products["start"], self.sizes)
        return places.astype(np.int32)

    def pairs(self) -> Array:
        """As many modules of two or more as each product may have: the best for every limit, in the usual case."""
        counts = np.clip(self.sizes // 2, 1, self._tables.products["max_count"]).astype(np.int64)
        return (self.loose() * np.repeat(counts, self.sizes) // np.repeat(self.sizes, self.sizes)).astype(np.int32)

    def fit(self, labels: Array, products: Array, effort: int, goal: int = fitting.MEET_LIMITS) -> Array:
        """Improve the labels in place, with `effort` moves a component. Returns the products that still miss."""
        moves = int(self.sizes[products].sum()) * effort
        for batch in np.array_split(products, min(moves // _MOVES_BETWEEN_CHECKS, len(products)) + 1):
            fitting.fit(
                self._tables, self._bench, labels, batch, 0 if self._should_stop() else effort, goal, self.reached
            )
        limits = np.stack([self._tables.products[limit][products] for limit in LIMITS], axis=1)
        return products[(self.reached[products] > limits).any(axis=1)]


def copy_products(tables: Tables, source: Array, target: Array, products: Array) -> None:
    chosen = np.zeros(len(tables.products), dtype=bool)
    chosen[products] = True
    np.copyto(target, source, where=np.repeat(chosen, tables.products["end"] - tables.products["start"]))
