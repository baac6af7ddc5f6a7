"""Runs a job in a child process, which can be ended at once and never outlives its parent."""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import IO, Any, NamedTuple, Self, cast

from modulardesigner.model.control import ShouldStop
from modulardesigner.search.options import SearchError

# A frozen application has no interpreter to start, so it starts itself with this flag.
CHILD_FLAG = "--serve-child"
Send = Callable[[Any], None]
_POLL_SECONDS = 0.02


class _End(NamedTuple):
    failure: str | None


class Child:
    """Calls `job(send, *arguments)` in a new process. Leaving the `with` block kills the process."""

    def __init__(self, job: Callable[..., None], *arguments: Any) -> None:
        start = [CHILD_FLAG] if getattr(sys, "frozen", False) else ["-P", "-c", f"import {__name__} as c; c.serve()"]
        try:
            self._process = subprocess.Popen(
                [sys.executable, *start],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                # Ctrl+C is for the parent, which keeps the best design so far.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise SearchError(f"A second process for the search could not be started: {error}") from error
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._courier = threading.Thread(target=self._exchange, args=((job, arguments),), daemon=True)
        self._courier.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._process.kill()
        self._courier.join()
        with suppress(OSError), self._process:
            pass

    def messages(self, should_stop: ShouldStop) -> Iterator[Any]:
        """What the job sends, until it ends or `should_stop` says so."""
        while not should_stop():
            with suppress(queue.Empty):
                message = self._inbox.get(timeout=_POLL_SECONDS)
                if not isinstance(message, _End):
                    yield message
                elif message.failure:
                    raise SearchError(f"A second process of the search failed: {message.failure}")
                else:
                    return

    def _exchange(self, request: object) -> None:
        try:
            _write(cast(IO[bytes], self._process.stdin), request)
            while True:
                self._inbox.put(pickle.load(cast(IO[bytes], self._process.stdout)))
        except (OSError, EOFError, pickle.UnpicklingError):
            self._inbox.put(_End("it ended early, perhaps for lack of memory."))


def serve() -> None:
    """The child's side. It uses descriptors, because a windowed bundle has no `sys.stdin` or `sys.stdout`."""
    requests, answers = os.fdopen(0, "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    try:
        job, arguments = pickle.load(requests)
        threading.Thread(target=_die_with_parent, daemon=True).start()
        job(lambda message: _write(answers, message), *arguments)
        _write(answers, _End(None))
    except Exception as error:
        _write(answers, _End(repr(error)))
    os._exit(0)


def _die_with_parent() -> None:
    os.read(0, 1)
    os._exit(1)


def _write(stream: IO[bytes], message: object) -> None:
    pickle.dump(message, stream)
    stream.flush()
