"""The families that come with the application."""

import json
import os
from pathlib import Path

from modulardesigner.locations import HEADLAMP_EXAMPLE

_FOLDER = HEADLAMP_EXAMPLE.parent


def examples() -> list[tuple[str, Path]]:
    """Each one's family name and file, smallest first."""
    paths = sorted(_FOLDER.glob("*.family"), key=lambda path: path.stat().st_size)
    return [(json.loads(path.read_bytes()).get("name") or path.stem, path) for path in paths]


def is_example(path: Path) -> bool:
    return os.path.dirname(os.path.realpath(path)) == os.path.realpath(_FOLDER)
