"""What the application remembers between starts. Only text is stored, and anything unreadable counts as absent."""

import json
import os
from pathlib import Path

from PySide6.QtCore import QSettings, QStandardPaths

from modulardesigner.locations import state_folder

_RECENT_FILES = 8


def recall(key: str) -> str:
    value = _settings().value(key)
    return value if isinstance(value, str) else ""


def remember(key: str, value: str) -> None:
    _settings().setValue(key, value)


def last_folder() -> Path:
    documents = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.DocumentsLocation)
    return next((Path(folder) for folder in (recall("folder"), documents) if os.path.isdir(folder)), Path.home())


def set_last_folder(folder: Path) -> None:
    remember("folder", str(folder))


def recent_files() -> list[Path]:
    try:
        return [Path(name) for name in json.loads(recall("recent"))]
    except (ValueError, TypeError):
        return []


def set_recent_files(paths: list[Path]) -> None:
    remember("recent", json.dumps(list(dict.fromkeys(map(os.path.abspath, paths)))[:_RECENT_FILES]))


def _settings() -> QSettings:
    return QSettings(str(state_folder() / "preferences.ini"), QSettings.Format.IniFormat)
