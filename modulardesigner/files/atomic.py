"""Writes a file so that a failure at any point leaves the old one whole."""

import errno
import os
import secrets
import shutil
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from modulardesigner.files.errors import FileError
from modulardesigner.locations import require_writable

_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "the disk is full",
    errno.EROFS: "the disk is read-only",
    errno.ENOENT: "the folder does not exist",
    errno.ENOTDIR: "the folder does not exist",
    errno.EACCES: "the file or its folder is read-only, or the file is open in another program",
    errno.EPERM: "the file or its folder is read-only",
    errno.EISDIR: "it is a folder",
}
# On Windows a virus scanner or a syncing program holds a file for a moment after it is written.
_RENAME_PAUSES = (0.05, 0.15, 0.3)
_SHARING_VIOLATION = 32


def check_writable(path: Path) -> None:
    """Raises FileError if `replacing` would fail as things stand. Call it before long work."""
    try:
        target = Path(os.path.realpath(path))
        _require_replaceable(target)
        require_writable(target.parent)
    except OSError as error:
        raise FileError(f"{path} cannot be written: {_cause(error)}.") from error


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield an empty file beside `path`, which takes its place if the block ends well.

    The file keeps its permissions, and a link stays a link.
    """
    try:
        target = Path(os.path.realpath(path))
        _require_replaceable(target)
        temporary = target.with_name(f".{secrets.token_hex(6)}.saving{target.suffix[:10]}")
        temporary.touch(exist_ok=False)
        try:
            if target.exists():
                # Before the content arrives, so that a private file is never readable by others.
                with suppress(OSError):
                    shutil.copymode(target, temporary)
            yield temporary
            with temporary.open("rb+") as written:
                os.fsync(written.fileno())
            _rename(temporary, target)
        finally:
            with suppress(OSError):
                temporary.unlink()
    except OSError as error:
        kept = " The existing file is unchanged." if os.path.isfile(path) else ""
        raise FileError(f"{path} could not be written: {_cause(error)}.{kept}") from error


def _require_replaceable(target: Path) -> None:
    """Renaming would get round a read-only file, and would destroy a device or a pipe."""
    if target.is_dir():
        raise OSError(errno.EISDIR, "")
    if not target.exists():
        return
    if not target.is_file():
        raise OSError("it is not an ordinary file")
    if not os.access(target, os.W_OK):
        raise OSError("it is read-only")
    if os.name == "nt":
        # `os.access` does not see that a file is open. A move to its own name does, and changes nothing.
        _rename(target, target)


def _rename(source: Path, target: Path) -> None:
    for pause in _RENAME_PAUSES if os.name == "nt" else ():
        with suppress(PermissionError):
            return os.replace(source, target)
        time.sleep(pause)
    try:
        os.replace(source, target)
    except OSError as error:
        if getattr(error, "winerror", None) == _SHARING_VIOLATION:
            raise OSError(
                "it is open in another program, such as Excel. Close it there, or use another name"
            ) from error
        raise


def _cause(error: OSError) -> str:
    return _CAUSES.get(error.errno or 0) or (error.strerror.lower() if error.strerror else str(error))
