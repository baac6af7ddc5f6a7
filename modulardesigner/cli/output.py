"""Where a command's answer goes: a file, or standard output."""

import json
import os
import sys
import tempfile
from pathlib import Path

from modulardesigner.files.atomic import replacing
from modulardesigner.files.errors import FileError

STANDARD_OUTPUT = "-"


def check_outputs(source: Path | None, *targets: str | Path | None) -> None:
    """Call before long work: each given target must be writable, and be neither the input nor another target."""
    taken = [] if source is None else [(source, "the input")]
    for path in (Path(target) for target in targets if target is not None and target != STANDARD_OUTPUT):
        for other, role in taken:
            if _same_file(path, other):
                raise FileError(f"{path} is also {role}, and would be overwritten. Choose another name.")
        _require_writable(path)
        taken.append((path, "another output"))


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
            raise _unwritable(Path(target), error.strerror) from error
        return
    with replacing(Path(target)) as temporary:
        temporary.write_bytes(text)


def _require_writable(path: Path) -> None:
    try:
        if path.is_dir():
            raise _unwritable(path, "it is a folder")
        if not path.parent.is_dir():
            raise _unwritable(path, f"there is no folder {path.parent}")
        if path.exists() and not os.access(path, os.W_OK):
            raise _unwritable(path, "it is read-only")
        if not _is_stream(path):
            tempfile.TemporaryFile(dir=path.resolve().parent).close()
    except OSError as error:
        raise _unwritable(path, error.strerror) from error


def _is_stream(path: Path) -> bool:
    """A pipe or a device is written to, never replaced."""
    return path.is_fifo() or path.is_char_device()


def _same_file(one: Path, other: Path) -> bool:
    try:
        return one.samefile(other)
    except OSError:
        return os.path.realpath(one) == os.path.realpath(other)


def _unwritable(path: Path, cause: str | None) -> FileError:
    return FileError(f"{path} cannot be written: {cause}.")
