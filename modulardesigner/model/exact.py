"""Exact decimals. Limits are often met exactly, and binary floats would get the verdict wrong."""

import decimal
from contextlib import AbstractContextManager
from decimal import Decimal
from functools import lru_cache

ZERO = Decimal(0)
_UNROUNDED = decimal.Context(prec=decimal.MAX_PREC, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN)


@lru_cache(maxsize=4096)
def exact(number: float) -> Decimal:
    """The decimal that the user typed."""
    return Decimal(repr(float(number) + 0.0))


def unrounded() -> AbstractContextManager[decimal.Context]:
    """Sums and products inside this context are exact. Never divide in it."""
    return decimal.localcontext(_UNROUNDED)
