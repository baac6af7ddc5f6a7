"""The three ways in which a function is compiled."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from modulardesigner.search.kernels.deferred import DeferringCompiler
from modulardesigner.search.run.compilation import cache_path

Function = TypeVar("Function", bound=Callable[..., Any])

# Counting references to a dozen arrays at every call would cost more than the work itself.
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def entry(function: Function) -> Function:
    """Called from Python: cached on disk, and releases the GIL."""
    # numba reads the folder when it decorates. Other users of numba in this process keep theirs.
    their_folder, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(cache_path())
    try:
        return cast(Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = their_folder


def kernel(function: Function) -> Function:
    """Called from compiled code only."""
    return _internal(function)


def inline(function: Function) -> Function:
    """A kernel that is too small to be worth a call."""
    return _internal(function, forceinline=True)


def _internal(function: Function, **options: bool) -> Function:
    dispatcher = numba.njit(no_cpython_wrapper=True, pipeline_class=DeferringCompiler, **options, **_OPTIONS)(function)
    # numba would compile the function anew for each constant that it is called with.
    resolve = dispatcher.get_call_template
    dispatcher.get_call_template = lambda types, named: resolve(tuple(map(numba.types.unliteral, types)), named)
    return cast(Function, dispatcher)
