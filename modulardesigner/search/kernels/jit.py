"""The three ways in which a function is compiled, and `by_reference`, which hands a tuple of arrays on cheaply."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from modulardesigner.search.kernels.cache import BOUNDS_CHECKS, PLAIN_NUMBA, cache_path

__all__ = ["by_reference", "entry", "inline", "kernel"]

Function = TypeVar("Function", bound=Callable[..., Any])

# Widen this only after running tests/search under the new release.
_OLDEST_TRIED, _NEWEST_TRIED = (0, 62), (0, 68)
_OPTIONS = {"error_model": "numpy", "boundscheck": BOUNDS_CHECKS}

if _OLDEST_TRIED <= numba.version_info.short <= _NEWEST_TRIED and not PLAIN_NUMBA:
    from modulardesigner.search.kernels.numba_internals import by_reference, jit_entry, jit_kernel
else:
    jit_entry = jit_kernel = numba.njit
    by_reference = numba.njit(inline="always")(lambda fields: fields)


def entry(function: Function) -> Function:
    """Called from Python: cached on disk, and releases the GIL."""
    # numba reads the folder when it decorates. Other users of numba in this process keep theirs.
    their_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache_path())
    try:
        return cast(Function, jit_entry(cache=True, nogil=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = their_folder


def kernel(function: Function) -> Function:
    """Called from compiled code only."""
    return cast(Function, jit_kernel(**_OPTIONS)(function))


def inline(function: Function) -> Function:
    """A kernel that is too small to be worth a call."""
    return cast(Function, jit_kernel(forceinline=True, **_OPTIONS)(function))
