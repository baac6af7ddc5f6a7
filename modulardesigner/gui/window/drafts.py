"""Copies of unsaved work on disk.

Each window owns one draft and holds its lock. The lock dies with its process, so a draft that can be locked was left
by a crash, and one that cannot belongs to a window that is still open.
"""

import json
import secrets
from contextlib import suppress
from dataclasses import dataclass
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
    """`origin` is the file that the work was opened from, unless that has been saved again since."""

    title: str
    written: datetime
    origin: Path | None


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

    def write(self, project: Project, title: str, origin: Path | None, should_stop: ShouldStop) -> None:
        # A draft with no origin is only saved by asking where. One with the wrong origin would overwrite that file.
        label = {"title": title, "origin": origin and str(origin)}
        if label != self._saved_label():
            with suppress(OSError):
                self._label_path.unlink()
        write_project(project, self.path, should_stop)
        with replacing(self._label_path) as temporary:
            temporary.write_text(json.dumps(label), encoding="utf-8")

    def label(self) -> DraftLabel:
        saved, written = self._saved_label(), _modified(self.path)
        origin = Path(saved["origin"]) if saved.get("origin") else None
        if origin and _modified(origin) > written:
            origin = None
        return DraftLabel(saved.get("title") or "Untitled", datetime.fromtimestamp(written), origin)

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
