"""How the lines overlap in the products."""

from contextlib import AbstractContextManager
from functools import cache

import numpy as np
from threadpoolctl import ThreadpoolController

from modulardesigner.search.problem.arrays import Floats, ProblemData, unpacked


def overlaps(data: ProblemData) -> Floats:
    """For each two lines, the number of products that have both."""
    has = unpacked(data.line_products, len(data.products)).astype(np.float32)
    with on_one_thread():
        return (has @ has.T).astype(float)


def on_one_thread() -> AbstractContextManager[object]:
    """numpy's own threads spin while they wait, and on a busy machine make a millisecond's work take a second."""
    return _controller().limit(limits=1)


@cache
def _controller() -> ThreadpoolController:
    return ThreadpoolController()
