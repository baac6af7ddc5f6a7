"""Where a command's answer goes: files, and standard output.

A command calls `check_outputs` before its long work, and `deliver` after it.
"""

import json
import os
import sys
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

from modulardesigner.cli.terminal import note, printable
from modulardesigner.files.atomic import check_writable, replacing
from modulardesigner.files.errors import FileError
from modulardesigner.locations import state_folder

STANDARD_OUTPUT = "-"
Write = Callable[[Path], object]


def check_outputs(source: Path | None, *targets: str | Path | None) -> None:
    """Call before long work: each given target must be writable, and be neither the input nor another target."""
    taken = [] if source is None else [(source, "the input")]
    for path in (Path(target) for target in targets if target is not None and target != STANDARD_OUTPUT):
        for other, role in taken:
            if _same_file(path, other):
                raise FileError(f"{path} is also {role}, and would be overwritten. Choose another name.")
        if not _is_stream(path):
            check_writable(path)
        taken.append((path, "another output"))


def deliver(
    summary: Callable[[], str],
    content: Callable[[], object],
    json_target: str | None,
    files: Iterable[tuple[Path | None, Write]] = (),
) -> None:
    """Write `content` as JSON and each of `files`, where the user named a target, and then show the summary.

    An output that fails holds up no other, and is kept under another name, or else as JSON. FileError then says where.
    """

    def write_content(path: Path) -> None:
        write_json(content(), path)

    json_file = None if json_target in (None, STANDARD_OUTPUT) else Path(str(json_target))
    failures = []
    # The files come first: a reader that closes the pipe early must not cost the user a long search.
    for path, write in [(json_file, write_content), *files]:
        if path is None:
            continue
        try:
            write(path)
        except Exception as error:
            cause = error if isinstance(error, FileError) else f"{path} could not be written: {error!r}."
            kept = _keep_elsewhere(path, write) or _keep_elsewhere(path.with_suffix(".json"), write_content)
            failures.append(f"{cause} The result is in {kept} instead." if kept else str(cause))
    try:
        if json_target == STANDARD_OUTPUT:
            write_json(content(), STANDARD_OUTPUT)
            note(summary())
        else:
            print(printable(summary()), flush=True)
    finally:
        if failures:
            raise FileError("\n".join(failures))


def write_json(content: object, target: str | Path) -> None:
    if target == STANDARD_OUTPUT:
        # Escaped to ASCII, it reads the same through a pipe of any encoding.
        print(json.dumps(content, indent=1, allow_nan=False), flush=True)
        return
    text = (json.dumps(content, indent=1, allow_nan=False, ensure_ascii=False) + "\n").encode(errors="backslashreplace")
    if _is_stream(Path(target)):
        sys.stdout.flush()
        try:
            Path(target).write_bytes(text)
        except OSError as error:
            raise FileError(f"{target} could not be written: {error.strerror}.") from error
        return
    with replacing(Path(target)) as temporary:
        temporary.write_bytes(text)


def _keep_elsewhere(path: Path, write: Write) -> Path | None:
    """Under a free name, beside `path` or else in the user's state folder."""
    spare = state_folder() / "results"
    with suppress(OSError):
        spare.mkdir(parents=True, exist_ok=True)
    for folder in [spare] if _is_stream(path) else [path.parent, spare]:
        names = (folder / f"{path.stem} ({number}){path.suffix}" for number in count(2))
        with suppress(Exception):
            write(free := next(name for name in names if not os.path.lexists(name)))
            return free
    return None


def _is_stream(path: Path) -> bool:
    """A pipe or a device is written to, never replaced."""
    with suppress(OSError):
        return path.is_fifo() or path.is_char_device()
    return False


def _same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)
