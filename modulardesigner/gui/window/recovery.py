"""Keeps a draft of unsaved work, and offers back the drafts that a crash left behind."""

import logging

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from modulardesigner.gui.document import Document
from modulardesigner.gui.task import Task
from modulardesigner.gui.widgets import ask
from modulardesigner.gui.window.drafts import Draft, DraftLabel, abandoned_drafts
from modulardesigner.gui.window.project_files import ProjectFiles

_DELAY_MS = 250
# A large family takes longer to write, and so is written less often.
_DELAY_MS_PER_PRODUCT = 0.4


class Recovery(QObject):
    # Drafts cannot be written, so a crash would lose work. Sent once, until one has been written again.
    unprotected = Signal(str)

    def __init__(self, document: Document, files: ProjectFiles, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._files, self._window = document, files, window
        self._draft = Draft()
        self._task: Task | None = None
        self._warned = False
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._update_draft)
        document.changed.connect(self._schedule)

    def offer(self) -> bool:
        """Ask about each abandoned draft, until one is recovered. Says whether one was."""
        for draft in abandoned_drafts():
            if draft.claim() and draft.path.exists() and self._offer(draft):
                return True
            draft.release()
        return False

    def close(self) -> None:
        """The user has saved the work, or let it go."""
        self._timer.stop()
        if self._task:
            self._task.abandon()
            self._task = None
        self._draft.erase()
        self._draft.release()

    def _offer(self, draft: Draft) -> bool:
        label, written = draft.label(), draft.written()
        message = (
            "Modular Designer ended before this work was saved.\n"
            f"It was last changed on {written.day} {written:%B %Y at %H:%M}."
        )
        question = f"Recover your unsaved work on “{label.title}”?"
        answer = ask(self._window, question, message, ["Recover", "Delete it", "Not now"])
        if answer == "Delete it":
            draft.erase()
        if answer != "Recover" or not self._files.confirm_discard():
            return False
        if (read := self._files.read(draft.path, f"“{label.title}”")) is None:
            return False
        # The draft becomes this window's own, so that the work is on disk at every moment.
        self.close()
        self._draft = draft
        self._files.open_recovered(read[0], label.origin, label.stamp)
        return True

    def _schedule(self) -> None:
        if not self._timer.isActive():
            self._timer.start(round(_DELAY_MS + _DELAY_MS_PER_PRODUCT * len(self._document.family.products)))

    def _update_draft(self) -> None:
        document, draft = self._document, self._draft
        if self._task:
            self._schedule()
        elif not document.is_modified:
            draft.erase()
        else:
            draft.claim()
            project, label = document.project, DraftLabel(document.title, document.path, self._files.stamp)
            self._task = Task(lambda should_stop, on_step: draft.write(project, label, should_stop), self)
            self._task.succeeded.connect(self._note_success)
            self._task.failed.connect(self._warn)
            self._task.ended.connect(self._forget_task)
            self._task.start()

    def _note_success(self) -> None:
        self._warned = False

    def _warn(self, error: Exception) -> None:
        if not self._warned:
            self._warned = True
            logging.getLogger(__name__).error("A draft could not be written", exc_info=error)
            self.unprotected.emit(f"Save often: unsaved work cannot be recovered after a crash. {error}")

    def _forget_task(self) -> None:
        self._task = None
