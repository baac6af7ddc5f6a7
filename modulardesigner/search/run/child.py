"""Runs a job in a child process, which can be ended at once and never outlives its parent.

Beside the job's messages the child sends a pulse, with the processor time that the job has used. That tells the parent
a silent job that is busy from one that is stuck. It also tells the child when the parent has gone: the write fails.
"""

import math
import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import IO, Any, NamedTuple, Self, cast

from modulardesigner.model.control import ShouldStop
from modulardesigner.search.options import SearchError

# A frozen application has no interpreter to start, so it starts itself with this flag.
CHILD_FLAG = "--serve-child"
Send = Callable[[Any], None]
_POLL_SECONDS = 0.02
_PULSE_SECONDS = 0.2
# A child is stuck if it neither sends a message nor uses this much processor time for so long. The wait allows for a
# virus scanner that reads every library as it loads, and the least work is a few ticks of Windows's clock.
_STUCK_SECONDS, _LEAST_WORK_SECONDS = 90.0, 0.05
_EXIT_SECONDS = 5.0


class _Pulse(NamedTuple):
    work_seconds: float


class _End(NamedTuple):
    failure: str | None


class Child:
    """Calls `job(send, *arguments)` in a new process. Leaving the `with` block kills the process."""

    def __init__(self, job: Callable[..., None], *arguments: Any) -> None:
        request = pickle.dumps((job, arguments))
        try:
            self._process = subprocess.Popen(
                _command(),
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=_environment(),
                # Ctrl+C is for the parent, which keeps the best design so far.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        except OSError as error:
            raise SearchError(f"A second process for the search could not be started: {error}") from error
        self._inbox: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._courier = threading.Thread(target=self._exchange, args=(request,), daemon=True)
        self._courier.start()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self._process.kill()
        self._courier.join(_EXIT_SECONDS)
        with suppress(subprocess.TimeoutExpired):
            self._process.wait(_EXIT_SECONDS)

    def messages(self, should_stop: ShouldStop, most_work_seconds: float = math.inf) -> Iterator[Any]:
        """What the job sends, until it ends or `should_stop` says so.

        Raises SearchError if the job fails, is stuck, or uses more processor time than `most_work_seconds`.
        """
        # Polls are counted, not seconds: a computer that was asleep must not find its child stuck.
        idle_polls, work_seconds = 0, 0.0
        while not should_stop():
            try:
                message = self._inbox.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                idle_polls += 1
                if idle_polls * _POLL_SECONDS < _STUCK_SECONDS:
                    continue
                message = _End(f"it made no progress for {_STUCK_SECONDS:.0f} seconds, and was ended.")
            if isinstance(message, _End):
                if message.failure:
                    raise SearchError(f"A second process of the search failed: {message.failure}")
                return
            if not isinstance(message, _Pulse):
                idle_polls = 0
                yield message
            elif message.work_seconds > most_work_seconds:
                raise SearchError("A second process of the search took far longer than it should, and was ended.")
            elif message.work_seconds > work_seconds + _LEAST_WORK_SECONDS:
                idle_polls, work_seconds = 0, message.work_seconds

    def _exchange(self, request: bytes) -> None:
        try:
            with cast(IO[bytes], self._process.stdout) as answers:
                with cast(IO[bytes], self._process.stdin) as requests:
                    requests.write(request)
                while True:
                    self._inbox.put(pickle.load(answers))
        except (OSError, EOFError, pickle.UnpicklingError):
            self._inbox.put(_End("it ended early, perhaps for lack of memory."))
        except Exception as error:
            self._inbox.put(_End(repr(error)))


def serve() -> None:
    """The child's side. It uses descriptors, because a windowed bundle has no `sys.stdin` or `sys.stdout`."""
    # Nothing may read standard input after this: on Windows, a read that waits keeps libraries from loading.
    request = os.fdopen(0, "rb", closefd=False).read()
    answers, one_at_a_time = os.fdopen(os.dup(1), "wb"), threading.Lock()
    os.dup2(2, 1)

    def send(message: object) -> None:
        content = pickle.dumps(message)
        try:
            with one_at_a_time:
                answers.write(content)
                answers.flush()
        except OSError:
            os._exit(1)

    threading.Thread(target=_send_pulses, args=(send,), daemon=True).start()
    try:
        job, arguments = pickle.loads(request)
        job(send, *arguments)
        send(_End(None))
    except Exception as error:
        send(_End(repr(error)))
    os._exit(0)


def _command() -> list[str]:
    if getattr(sys, "frozen", False):
        return [sys.executable, CHILD_FLAG]
    # On Windows a venv's python.exe only starts the real one, which an early kill would leave behind.
    python = getattr(sys, "_base_executable", sys.executable) if os.name == "nt" else sys.executable
    return [python, "-P", "-c", f"import {__name__} as c; c.serve()"]


def _environment() -> dict[str, str]:
    # This tells the real python.exe which venv it serves, as multiprocessing does.
    venv = {"__PYVENV_LAUNCHER__": sys.executable} if os.name == "nt" and sys.prefix != sys.base_prefix else {}
    return os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))} | venv


def _send_pulses(send: Send) -> None:
    while True:
        send(_Pulse(time.process_time() - time.thread_time()))
        time.sleep(_PULSE_SECONDS)
