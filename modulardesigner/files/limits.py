"""How large a file may be, and the checks that name each limit."""

import errno
import stat
import zipfile
from pathlib import Path

from modulardesigner.files.errors import FileError
from modulardesigner.model.family import MAX_COMPONENTS, MAX_PRODUCTS

MEGABYTE = 1_000_000
MAX_FILE_BYTES = 50 * MEGABYTE
MAX_UNZIPPED_BYTES = 500 * MEGABYTE

_CAUSES = {
    errno.ENOENT: "there is no such file",
    errno.EACCES: "you are not allowed to read it, or it is open in another program",
}


def read_limited(path: Path) -> bytes:
    """The content of a file that exists, can be read and is within the size limit."""
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise FileError(f"{path} is a folder, not a file.")
        check_size(path.name, status.st_size)
        with path.open("rb") as file:
            content = file.read(status.st_size + 1)
            if len(content) > status.st_size:  # A pipe does not tell its size.
                content += file.read(MAX_FILE_BYTES)
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0) or (error.strerror or str(error)).lower()
        raise FileError(f"{path} could not be read: {cause}.") from error
    check_size(path.name, len(content))
    return content


def check_size(name: str, size: int) -> None:
    if size > MAX_FILE_BYTES:
        raise FileError(f"{name} is too large: the limit is {MAX_FILE_BYTES // MEGABYTE} MB a file.")


def check_unzipped_size(name: str, archive: zipfile.ZipFile) -> None:
    """The declared sizes can be trusted: `zipfile` never reads past them."""
    if sum(member.file_size for member in archive.infolist()) > MAX_UNZIPPED_BYTES:
        raise FileError(f"{name} is too large when unzipped: the limit is {MAX_UNZIPPED_BYTES // MEGABYTE} MB.")


def check_counts(name: str, *, products: int = 0, components: int = 0) -> None:
    """Says "more than", so that a reader may call it as it goes and stop at the first row too many."""
    for noun, count, most in (("products", products, MAX_PRODUCTS), ("components", components, MAX_COMPONENTS)):
        if count > most:
            raise FileError(f"{name} has too many {noun}: the limit is {most:,} {noun}.")
