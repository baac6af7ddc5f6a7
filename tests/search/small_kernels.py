"""Stands in for the search's kernels, which take too long to compile in a test."""

from typing import NamedTuple

import numpy as np

from modulardesigner.search.kernels.jit import by_reference, entry, inline, kernel


class Shelf(NamedTuple):
    prices: np.ndarray


@inline
def price(shelf, place):
    return shelf.prices[place]


@kernel
def doubled(shelf, place):
    return 2 * price(shelf, place)


@entry
def doubled_price(shelf, place):
    shelf = by_reference(shelf)
    return doubled(shelf, place)


def look_up(place=2):
    # The memory behind the last price exists, so a read there does no harm.
    return doubled_price(Shelf(np.arange(10.0)[:3]), place)
