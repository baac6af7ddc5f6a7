"""The arrays that describe a family to the compiled search.

A design changes only two figures of a module: its `extra` (cost above the floor that every design pays) and its `risk`
(failure rate less the sum of its components' rates). Both are whole numbers of small units, held in floats, so that
sums never drift and a limit that is met exactly is seen to be met.

Sets of components ("masks") and of products are rows of 64-bit words. A design travels as `labels`: for each entry
(one component of one product), a number below the product's size that it shares with the rest of its module.
"""

from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
# One element of an array of records. Compiled code reads its fields as attributes.
Record = Any


def record(floats: str = "", integers: str = "") -> np.dtype[Any]:
    fields = [(name, "f8") for name in floats.split()] + [(name, "i8") for name in integers.split()]
    return np.dtype(fields, align=True)


# `joined_extra` is the component's share of an unquoted module's extra. `listed_from` and `listed_to` span the
# catalogue rows whose first component it is.
COMPONENT = record("joined_extra rate", "listed_from listed_to")
# `weight` turns extra into money. `start` and `end` span the product's entries. An absent limit is infinite.
PRODUCT = record("weight max_extra max_risk max_count", "start end")
LIMITS = ("max_extra", "max_risk", "max_count")
# `fee` is the management cost still to pay: 0 for a required module, which is paid for in any case.
OFFER = record("extra risk fee", "allowed")
# The steps are what one more module typically changes, to weigh missed limits against each other.
SETTINGS = record("reduction fee extra_step risk_step", "max_size only_listed counts_modules")


class Tables(NamedTuple):
    components: Array
    products: Array
    entries: Array
    product_masks: Array
    # For each component, the products that have it, and the components that it must be kept apart from.
    columns: Array
    apart: Array
    # Every loose component, in order, and then the listed modules.
    catalogue: Array
    catalogue_masks: Array
    settings: Array


def without_limits(tables: Tables, products: Array | list[int] | slice, limits: Iterable[str] = LIMITS) -> Tables:
    lifted = tables.products.copy()
    for limit in limits:
        lifted[limit][products] = np.inf
    return tables._replace(products=lifted)


def packed(rows: Array) -> Array:
    """Rows of booleans as rows of words."""
    padded = np.zeros((len(rows), -(-rows.shape[1] // 64) * 64), dtype=bool)
    padded[:, : rows.shape[1]] = rows
    return np.packbits(padded, axis=1, bitorder="little").view("<i8")


def unpacked(rows: Array, width: int) -> Array:
    return np.unpackbits(rows.view(np.uint8), axis=1, count=width, bitorder="little").view(bool)
