"""New, Open, Save and Save As, with the questions that keep work from being lost."""

import os
import time
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from modulardesigner.files.errors import FileError
from modulardesigner.files.opening import FAMILY_SUFFIXES
from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import read_project, write_project
from modulardesigner.gui import preferences
from modulardesigner.gui.document import Document
from modulardesigner.gui.run.control import RunControl
from modulardesigner.gui.widgets import ask, choose_save_path, show_error
from modulardesigner.gui.widgets.waiting import wait_for
from modulardesigner.gui.window.examples import is_example
from modulardesigner.model.control import ShouldStop, StoppedError


class ProjectFiles(QObject):
    """A method that returns a bool says whether it was done."""

    # What is still being typed must reach the document now.
    about_to_read_document = Signal()
    saved = Signal(str)
    # What the reader left out of the file that was just opened.
    noted = Signal(str)

    def __init__(self, document: Document, control: RunControl, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._control, self._window = document, control, window
        # How the document's file was when this work last read or wrote it. Empty if that is not known.
        self.stamp = ""

    def new(self) -> None:
        if self.confirm_discard():
            self._document.open(Project())

    def open(self, path: Path) -> bool:
        """An example opens with no path, so that saving never overwrites it."""
        if not self.confirm_discard():
            return False
        # Before the reading, so that a save by another program meanwhile is noticed too.
        stamp = _stamp_of(path)
        if (read := self.read(path)) is None:
            if not os.path.exists(path):
                preferences.set_recent_files([each for each in preferences.recent_files() if each != path])
            return False
        project, notes = read
        self.stamp = stamp
        self._document.open(project, None if is_example(path) else path.absolute())
        self._remember_path()
        if notes:
            self.noted.emit("\n".join(notes))
        return True

    def open_recovered(self, project: Project, origin: Path | None, stamp: str) -> None:
        self.stamp = stamp
        self._document.open(project, origin, unsaved=True)

    def read(self, path: Path, name: str = "") -> tuple[Project, list[str]] | None:
        """The project and the reader's notes; None if that failed, which has then been shown."""
        notes: list[str] = []
        name = name or path.name
        try:
            project = wait_for(self._window, f"Opening {name}…", lambda stop: read_project(path, notes.append, stop))
            return project, notes
        except FileError as error:
            show_error(self._window, f"{name} could not be opened", error)
        except StoppedError:
            pass
        return None

    def save(self) -> bool:
        path = self._document.path
        if path is None:
            return self.save_as()
        if _stamp_of(path) not in ("", self.stamp):
            question = f"{path.name} has changed since you opened it"
            message = "Another window or program has saved it. Replacing it would lose those changes."
            answer = ask(self._window, question, message, ["Save as…", "Replace", "Cancel"])
            if answer != "Replace":
                return answer != "Cancel" and self.save_as()
        return self.save_to(path)

    def save_as(self) -> bool:
        self.about_to_read_document.emit()
        current = self._document.path
        name = current.stem if current else self._document.family.name
        path = choose_save_path(self._window, "Save the family", name, "Family files", FAMILY_SUFFIXES)
        return path is not None and self.save_to(path)

    def save_to(self, path: Path) -> bool:
        self.about_to_read_document.emit()
        project = self._document.project
        try:
            wait_for(self._window, f"Saving {path.name}…", lambda stop: write_project(project, path, stop))
        except FileError as error:
            advice = "Your work is still open. File > Save as can keep it in another place."
            show_error(self._window, "The family was not saved", f"{error}\n\n{advice}")
            return False
        except StoppedError:
            return False
        self.stamp = _stamp_of(path)
        self._document.mark_saved(project, path)
        self._remember_path()
        self.saved.emit(f"Saved {path}")
        return True

    def confirm_discard(self) -> bool:
        """Whether the open project may go: it has no unsaved work, has just been saved, or the user lets it go."""
        self.about_to_read_document.emit()
        if self._control.is_running:
            return self._confirm_discard_of_run()
        if not self._document.is_modified:
            return True
        question = f"Save your work on “{self._document.title}”?"
        lost = "The changes" if self._document.has_unsaved_edits else "The result of the last run"
        answer = ask(self._window, question, f"{lost} will be lost otherwise.", ["Save", "Don't save", "Cancel"])
        return self.save() if answer == "Save" else answer == "Don't save"

    def _confirm_discard_of_run(self) -> bool:
        lost = "Your changes and the best design" if self._document.has_unsaved_edits else "The best design"
        question = f"The search is still running. Save your work on “{self._document.title}”?"
        answers = ["Stop and save", "Don't save", "Cancel"]
        answer = ask(self._window, question, f"{lost} found so far will be lost otherwise.", answers)
        if answer != "Stop and save":
            return answer == "Don't save"
        self._control.stop()
        wait_for(self._window, "Stopping the search…", self._wait_for_run)
        return not self._control.is_running and self.save()

    def _wait_for_run(self, should_stop: ShouldStop) -> None:
        while self._control.is_running and not should_stop():
            time.sleep(0.01)

    def _remember_path(self) -> None:
        if path := self._document.path:
            preferences.set_recent_files([path, *preferences.recent_files()])
            preferences.set_last_folder(path.parent)


def _stamp_of(path: Path) -> str:
    try:
        status = path.stat()
    except OSError:
        return ""
    return f"{status.st_mtime_ns} {status.st_size}"
