"""Writes a file so that a failure at any point leaves the old one whole."""

import errno
import os
import secrets
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from modulardesigner.files.errors import FileError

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
            os.replace(temporary, target)
        finally:
            with suppress(OSError):
                temporary.unlink()
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0) or (error.strerror or str(error)).lower()
        kept = " The existing file is unchanged." if os.path.isfile(path) else ""
        raise FileError(f"{path} could not be written: {cause}.{kept}") from error


def _require_replaceable(target: Path) -> None:
    """Renaming would get round a read-only file, and would destroy a device or a pipe."""
    if target.is_dir():
        raise OSError(errno.EISDIR, "")
    if target.exists() and not target.is_file():
        raise OSError("It is not an ordinary file")
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "")
