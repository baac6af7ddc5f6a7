"""Compiles the search once for each user, and loads it.

Compiling holds the GIL, so it happens in child processes; this process only reads their cache.
"""

import atexit
import hashlib
import os
import platform
import shutil
import sys
import tempfile
import threading
import time
from contextlib import ExitStack, suppress
from functools import cache
from importlib import import_module
from pathlib import Path

from modulardesigner.locations import cache_folder
from modulardesigner.model.control import ShouldStop, StoppedError, never_stop
from modulardesigner.search.run.child import Child, Send

# Two halves of about equal compile time.
_HALVES = ("warm_up_annealer", "warm_up_rest")
_UNUSED_SECONDS = 30 * 24 * 3600
_FOLDER_VARIABLE = "MODULARDESIGNER_COMPILED"

_lock = threading.Lock()
_loaded = threading.Event()


def is_ready() -> bool:
    return _loaded.is_set()


def is_compiled() -> bool:
    """Whether `prepare` only has to load."""
    return (cache_path() / "complete").exists()


def prepare(should_stop: ShouldStop = never_stop) -> None:
    while not _lock.acquire(timeout=0.02):
        if should_stop():
            raise StoppedError
    try:
        if not is_ready():
            if not is_compiled():
                _compile(should_stop)
            for half in _HALVES:
                if should_stop():
                    raise StoppedError
                _warm_up(half)
            (cache_path() / "complete").touch()
            _loaded.set()
    finally:
        _lock.release()


@cache
def cache_path() -> Path:
    """A folder for this very code: numba's own cache overlooks changes in the functions that a function calls."""
    if inherited := os.environ.get(_FOLDER_VARIABLE):
        return Path(inherited)
    folder = cache_folder() / f"search-{_fingerprint()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        folder = Path(tempfile.mkdtemp(prefix="modulardesigner-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def _fingerprint() -> str:
    import numba

    search = Path(__file__).parents[1]
    files = [search / "problem" / "arrays.py", *sorted((search / "kernels").glob("*.py"))]
    # In a bundle, numba dates its cache by the executable.
    files += [Path(sys.executable)] if getattr(sys, "frozen", False) else []
    stamps = [(str(file), file.stat().st_mtime_ns, file.stat().st_size) for file in files]
    return hashlib.sha256(repr((stamps, numba.__version__, sys.version, platform.machine())).encode()).hexdigest()[:16]


def _compile(should_stop: ShouldStop) -> None:
    with ExitStack() as children:
        for child in [children.enter_context(Child(_compile_half, half, cache_path())) for half in _HALVES]:
            list(child.messages(should_stop))
    for folder in cache_folder().glob("search-*"):
        with suppress(OSError):
            if time.time() - max(path.stat().st_mtime for path in [folder, *folder.iterdir()]) > _UNUSED_SECONDS:
                shutil.rmtree(folder)


def _compile_half(send: Send, half: str, folder: Path) -> None:
    os.environ[_FOLDER_VARIABLE] = str(folder)
    _warm_up(half)


def _warm_up(half: str) -> None:
    getattr(import_module("modulardesigner.search.kernels.warm_up"), half)()
