"""Where the application finds its own files, and where it keeps the user's."""

import os
import secrets
from contextlib import suppress
from pathlib import Path

import platformdirs

_PACKAGE = Path(__file__).resolve().parent
# A wheel or a bundle carries resources/ and docs/ inside the package; a checkout has them beside it.
_ROOT = _PACKAGE / "_bundled" if (_PACKAGE / "_bundled").is_dir() else _PACKAGE.parent

RESOURCES = _ROOT / "resources"
MANUAL = _ROOT / "docs"
HEADLAMP_EXAMPLE = RESOURCES / "examples" / "headlamp.family"


def cache_folder() -> Path:
    """For what can be rebuilt: the compiled search."""
    return Path(os.environ.get("MODULARDESIGNER_CACHE") or platformdirs.user_cache_dir("modulardesigner", False))


def state_folder() -> Path:
    """For preferences, unsaved work and the log."""
    return Path(os.environ.get("MODULARDESIGNER_STATE") or platformdirs.user_state_dir("modulardesigner", False))


def require_writable(folder: Path) -> None:
    """Raises OSError unless a file can be made there.

    Only trying tells, and `tempfile` cannot be the one to try: on Windows it retries for hours when it is refused.
    """
    trial = folder / f".{secrets.token_hex(6)}.trial"
    trial.touch(exist_ok=False)
    with suppress(OSError):
        trial.unlink()
