"""How the components overlap in the products."""

from contextlib import AbstractContextManager
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from modulardesigner.search.problem.arrays import Array, Tables, unpacked


def overlaps(tables: Tables) -> Array:
    """For each two components, the number of products that have both."""
    has = unpacked(tables.columns, len(tables.products)).astype(np.float32)
    with _on_one_thread():
        return (has @ has.T).astype(float)


def rank(overlap: Array) -> int:
    """The rank of the product × component matrix. The cut is far above rounding error, so it is never overstated."""
    with _on_one_thread():
        values = np.linalg.eigvalsh(overlap)
    return int((values > 1e-11 * values.max(initial=1.0)).sum())


def _on_one_thread() -> AbstractContextManager[object]:
    """numpy's own threads spin while they wait, and on a busy machine make a millisecond's work take a second."""
    return _controller().limit(limits=1)


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()
