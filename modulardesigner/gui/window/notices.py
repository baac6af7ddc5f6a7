"""What the window says in its banner."""

from collections.abc import Callable, Sequence
from pathlib import Path

from PySide6.QtCore import QObject, QUrl
from PySide6.QtGui import QDesktopServices

from modulardesigner.gui.document import Document
from modulardesigner.gui.widgets import Banner, Tone, shortened, show_error
from modulardesigner.model.problem import Problem
from modulardesigner.model.wording import counted

_LONGEST_MESSAGE = 600


class Notices(QObject):
    """One at a time. Opening another family ends any notice, and an edit ends those about the family as it was."""

    def __init__(self, banner: Banner, document: Document) -> None:
        super().__init__(banner)
        self._banner = banner
        self._act: Callable[[], object] | None = None
        self._outlasts_edits = False
        banner.clicked.connect(self._on_button)
        document.opened.connect(banner.hide)
        document.family_changed.connect(self._end_if_passing)

    def run_blocked(self, problems: Sequence[Problem]) -> None:
        more = f" The list of problems has {counted(len(problems) - 1, 'more error')}." if len(problems) > 1 else ""
        self.cannot_run(problems[0].message + more)

    def cannot_run(self, reason: str) -> None:
        self._show(f"The search cannot run yet. {reason}", "bad")

    def file_written(self, path: Path) -> None:
        self._show(f"{path.name} is ready, in {path.parent}", "good", "Open it", lambda: self._open(path))

    def imported(self, message: str, asks_to_fill_in: bool) -> None:
        self._show(message, "accent" if asks_to_fill_in else "good")
        self._outlasts_edits = asks_to_fill_in

    def more_to_recover(self, recover: Callable[[], object]) -> None:
        self._show("There is more unsaved work from an earlier session.", "accent", "Recover…", recover)
        self._outlasts_edits = True

    def warn(self, message: str) -> None:
        self._show(message, "warning")
        self._outlasts_edits = True

    def _end_if_passing(self) -> None:
        if not self._outlasts_edits:
            self._banner.hide()

    def _show(self, message: str, tone: Tone, button: str = "", act: Callable[[], object] | None = None) -> None:
        self._act, self._outlasts_edits = act, False
        if len(message) > _LONGEST_MESSAGE and not button:
            whole, message, button = message, shortened(message, _LONGEST_MESSAGE), "Show all"
            self._act = lambda: show_error(self._banner.window(), "Notes", whole[: 5 * _LONGEST_MESSAGE], whole)
        self._banner.show_message(message, tone, button)

    def _on_button(self) -> None:
        self._banner.hide()
        if self._act:
            self._act()

    def _open(self, path: Path) -> None:
        if not QDesktopServices.openUrl(QUrl.fromLocalFile(str(path))):
            show_error(self._banner.window(), "No program here opens this kind of file", f"It is in {path}")
