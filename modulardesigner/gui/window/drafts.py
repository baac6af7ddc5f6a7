"""Copies of unsaved work on disk.

Each window owns one draft and holds its lock. The lock dies with its process, so a draft that can be locked was left
by a crash, and one that cannot belongs to a window that is still open.
"""

import json
import secrets
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import datetime
from pathlib import Path

from PySide6.QtCore import QLockFile

from modulardesigner.files.atomic import replacing
from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import write_project
from modulardesigner.locations import state_folder
from modulardesigner.model.control import ShouldStop


@dataclass(frozen=True)
class DraftLabel:
    """`origin` is the file that the work belongs to, and `stamp` says how that was when the work last matched it."""

    title: str
    origin: Path | None
    stamp: str


class Draft:
    def __init__(self, path: Path | None = None) -> None:
        self.path = path or _folder() / f"{secrets.token_hex(8)}.family"
        self._label_path = self.path.with_suffix(".label")
        self._lock = QLockFile(str(self.path.with_suffix(".lock")))
        self._lock.setStaleLockTime(0)

    def claim(self) -> bool:
        with suppress(OSError):
            self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        return self._lock.isLocked() or self._lock.tryLock(0)

    def release(self) -> None:
        self._lock.unlock()

    def write(self, project: Project, label: DraftLabel, should_stop: ShouldStop) -> None:
        # A draft with no origin is only saved by asking where. One with the wrong origin would overwrite that file.
        if label != self.label():
            with suppress(OSError):
                self._label_path.unlink()
        write_project(project, self.path, should_stop)
        with replacing(self._label_path) as temporary:
            temporary.write_text(json.dumps(asdict(label), default=str), encoding="utf-8")

    def label(self) -> DraftLabel:
        saved = self._saved_label()
        origin = Path(saved["origin"]) if saved.get("origin") else None
        return DraftLabel(saved.get("title") or "Untitled", origin, saved.get("stamp", ""))

    def written(self) -> datetime:
        return datetime.fromtimestamp(_modified(self.path))

    def erase(self) -> None:
        for path in (self.path, self._label_path):
            with suppress(OSError):
                path.unlink()

    def _saved_label(self) -> dict[str, str]:
        try:
            return dict(json.loads(self._label_path.read_bytes()))
        except (OSError, ValueError, TypeError):
            return {}


def abandoned_drafts() -> list[Draft]:
    """Those that no open window owns, newest first."""
    drafts = []
    for path in sorted(_folder().glob("[!.]*.family"), key=_modified, reverse=True):
        draft = Draft(path)
        if draft.claim():
            draft.release()
            drafts.append(draft)
    return drafts


def _folder() -> Path:
    return state_folder() / "unsaved"


def _modified(path: Path) -> float:
    try:
        return path.stat().st_mtime
    except OSError:
        return 0.0
