"""Compiles the search once for each user, and loads it.

Compiling holds the GIL, so it happens in child processes; this process only reads their cache.
"""

import os
import threading
from contextlib import ExitStack
from importlib import import_module
from pathlib import Path

from modulardesigner.model.control import ShouldStop, StoppedError, never_stop
from modulardesigner.search.kernels import cache
from modulardesigner.search.options import SearchError
from modulardesigner.search.run.child import Child, Send

_WARM_UP = "modulardesigner.search.kernels.warm_up"
# Two halves of about equal compile time.
_HALVES = ("warm_up_annealer", "warm_up_rest")
# Processor time for one half: many times what a slow computer needs.
_MOST_COMPILE_SECONDS = 20 * 60

_lock = threading.Lock()
_loaded = threading.Event()


def is_ready() -> bool:
    return _loaded.is_set()


def is_compiled() -> bool:
    """Whether `prepare` only has to load."""
    return is_ready() or cache.is_whole()


def prepare(should_stop: ShouldStop = never_stop) -> None:
    while not _lock.acquire(timeout=0.02):
        if should_stop():
            raise StoppedError
    try:
        if not is_ready():
            if not (cache.is_whole() and _loads(should_stop)):
                _compile(should_stop)
                _load(should_stop)
            _loaded.set()
    except OSError as error:
        raise SearchError(f"The search could not be prepared for this computer: {error}") from error
    finally:
        _lock.release()


def _loads(should_stop: ShouldStop) -> bool:
    try:
        _load(should_stop)
    except StoppedError:
        raise
    except Exception:
        # A damaged pickle can raise nearly anything. Any other fault shows again in the compiling.
        cache.note_damage()
        return False
    return True


def _load(should_stop: ShouldStop) -> None:
    for half in _HALVES:
        if should_stop():
            raise StoppedError
        getattr(import_module(_WARM_UP), half)()
    cache.note_use()


def _compile(should_stop: ShouldStop) -> None:
    with cache.rebuilding() as folder, ExitStack() as children:
        for child in [children.enter_context(Child(_compile_half, _WARM_UP, half, folder)) for half in _HALVES]:
            if not any(child.messages(should_stop, _MOST_COMPILE_SECONDS)):
                raise StoppedError


def _compile_half(send: Send, module: str, half: str, folder: Path) -> None:
    os.environ[cache.FOLDER_VARIABLE] = str(folder)
    getattr(import_module(module), half)()
    send("done")
