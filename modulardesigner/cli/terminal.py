"""What the commands share of a terminal: its streams, a progress line, Ctrl+C and the exit statuses."""

import codecs
import io
import os
import shutil
import signal
import sys
import threading
import time
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from modulardesigner.model.control import ShouldStop

DONE, MISSED_LIMIT, BAD_INPUT, INTERRUPTED = 0, 1, 2, 130

_PLAIN = {"“": '"', "”": '"', "’": "'", "…": "...", "×": "x", "−": "-", "–": "-", "—": "-", "·": "|", "±": "+/-"}
_PLAIN |= {"✓": "+", "✗": "!", "€": "EUR ", "£": "GBP ", "→": "->"}
_REFRESH_SECONDS = 0.1


def prepare_streams() -> None:
    """A windowed build has no streams at all, and an old console lacks most characters."""
    codecs.register_error("plain", _plain_stand_in)
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if stream is None:
            setattr(sys, name, open(os.devnull, "w", encoding="utf-8", errors="plain"))  # noqa: SIM115
        elif isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="plain")


def _plain_stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    letter = error.object[error.start]
    unaccented = unicodedata.normalize("NFKD", letter).encode("ascii", "ignore").decode()
    return _PLAIN.get(letter) or unaccented or ascii(letter)[1:-1], error.start + 1


def printable(text: str) -> str:
    """A name from a file must not move the cursor or change the colours."""
    return "".join(" " if letter != "\n" and unicodedata.category(letter) == "Cc" else letter for letter in text)


def note(text: str) -> None:
    """Notes and errors go to standard error, which keeps standard output for the answer."""
    with suppress(OSError):
        print(printable(text), file=sys.stderr, flush=True)


class ProgressLine:
    """One line of standard error that rewrites itself and is wiped at the end. It is silent unless on a terminal."""

    def __init__(self) -> None:
        self._on_terminal = sys.stderr.isatty()
        self._due = 0.0
        self._width = 0

    def __enter__(self) -> "ProgressLine":
        return self

    def __exit__(self, *exception: object) -> None:
        if self._width:
            print("\r" + " " * self._width, end="\r", file=sys.stderr, flush=True)

    def show(self, text: str) -> None:
        if self._on_terminal and time.monotonic() >= self._due:
            self._due = time.monotonic() + _REFRESH_SECONDS
            line = printable(text)[: shutil.get_terminal_size().columns - 1].ljust(self._width)
            self._width = len(line)
            print("\r" + line, end="", file=sys.stderr, flush=True)

    def show_step(self, share: float, step: str) -> None:
        """An `OnStep`."""
        self.show(f"{share:4.0%}  {step}")


@contextmanager
def stop_on_interrupt() -> Iterator[ShouldStop]:
    """Inside, the first Ctrl+C asks the work to stop and keep what it has. A second one ends the command."""
    asked = threading.Event()

    def ask_to_stop(*details: object) -> None:
        if asked.is_set():
            raise KeyboardInterrupt
        asked.set()

    if threading.current_thread() is not threading.main_thread():
        yield asked.is_set
        return
    before = signal.signal(signal.SIGINT, ask_to_stop)
    try:
        yield asked.is_set
    finally:
        signal.signal(signal.SIGINT, before)
