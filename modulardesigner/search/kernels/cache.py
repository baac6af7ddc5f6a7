"""The folder of compiled code: which one suits this code and computer, and whether it is whole.

numba's own cache overlooks changes in the functions that a function calls, and trusts whatever files it finds.
"""

import atexit
import hashlib
import json
import os
import secrets
import shutil
import sys
import tempfile
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

from modulardesigner.locations import cache_folder, require_writable

# Two switches for tests. Each has a folder of its own, and must be set before this module is imported.
BOUNDS_CHECKS = os.environ.get("MODULARDESIGNER_BOUNDS_CHECKS") == "1"
PLAIN_NUMBA = os.environ.get("MODULARDESIGNER_PLAIN_NUMBA") == "1"
# Tells a child process which folder to compile into.
FOLDER_VARIABLE = "MODULARDESIGNER_COMPILED"

# All whose functions, constants or record types end up in compiled code.
_SOURCES = ("kernels/**/*.py", "problem/arrays.py", "tuning.py")
# Lists each file with its size and checksum. It is written last, and touched at each use.
_MANIFEST = "manifest.json"
_UNUSED_SECONDS = 30 * 24 * 3600


@cache
def cache_path() -> Path:
    if inherited := os.environ.get(FOLDER_VARIABLE):
        return Path(inherited)
    folder = cache_folder() / f"search-{_fingerprint()}"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        require_writable(folder)
    except OSError:
        folder = Path(tempfile.mkdtemp(prefix="modulardesigner-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def is_whole() -> bool:
    folder = cache_path()
    try:
        listed = json.loads((folder / _MANIFEST).read_bytes())
        return all(_is_intact(folder / name, size, checksum) for name, (size, checksum) in listed.items())
    except (OSError, ValueError):
        return False


@contextmanager
def rebuilding() -> Iterator[Path]:
    """Yields an empty folder, whose files become the cache if the block ends well.

    So damaged files are never read, and two programs that compile at once do not disturb each other.
    """
    folder = cache_path()
    new = folder / f"new-{secrets.token_hex(4)}"
    new.mkdir(parents=True)
    try:
        yield new
        if not is_whole():
            _move_in(new, folder)
    finally:
        shutil.rmtree(new, ignore_errors=True)
    _remove_unused_folders()


def note_use() -> None:
    with suppress(OSError):
        os.utime(cache_path() / _MANIFEST)


def note_damage() -> None:
    (cache_path() / _MANIFEST).unlink(missing_ok=True)


def _fingerprint() -> str:
    import numba
    from llvmlite import binding as llvm

    files = [file for pattern in _SOURCES for file in sorted(Path(__file__).parents[1].glob(pattern))]
    # In a bundle, numba dates its cache by the executable.
    files += [Path(sys.executable)] if getattr(sys, "frozen", False) else []
    code = [(str(file), file.stat().st_mtime_ns, file.stat().st_size) for file in files]
    processor = [llvm.get_process_triple(), llvm.get_host_cpu_name()]
    with suppress(RuntimeError):  # Not every processor tells its features.
        processor.append(llvm.get_host_cpu_features().flatten())
    settings = sorted(item for item in os.environ.items() if item[0].startswith("NUMBA_"))
    compiler = (numba.__version__, sys.version, settings, BOUNDS_CHECKS, PLAIN_NUMBA)
    return hashlib.sha256(repr((code, processor, compiler)).encode()).hexdigest()[:16]


def _is_intact(file: Path, size: int, checksum: int) -> bool:
    content = file.read_bytes()
    # An index grows when its function is called with other types than it was compiled for.
    return zlib.crc32(content) == checksum or (file.suffix == ".nbi" and len(content) > size)


def _move_in(new: Path, folder: Path) -> None:
    listed = {}
    for file in list(new.rglob("*.nb[ci]")):
        name, content = file.relative_to(new), file.read_bytes()
        listed[name.as_posix()] = len(content), zlib.crc32(content)
        (folder / name).parent.mkdir(exist_ok=True)
        file.replace(folder / name)
    (folder / _MANIFEST).write_text(json.dumps(listed))


def _remove_unused_folders() -> None:
    for folder in cache_folder().glob("search-*"):
        with suppress(OSError):
            if time.time() - max(path.stat().st_mtime for path in [folder, *folder.iterdir()]) > _UNUSED_SECONDS:
                shutil.rmtree(folder)
