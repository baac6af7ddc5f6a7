"""The window's commands that import spreadsheets and export the family."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QLocale, QObject, Signal
from PySide6.QtWidgets import QApplication, QWidget

from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting import family_export
from modulardesigner.files.importing.importer import pace_of, read_files
from modulardesigner.files.importing.memory import remember
from modulardesigner.files.importing.outcome import Outcome
from modulardesigner.files.importing.reading import read_clipboard
from modulardesigner.files.importing.sheet import Pace, Sheet
from modulardesigner.files.numbers import DecimalMark
from modulardesigner.files.project import Project
from modulardesigner.gui import preferences
from modulardesigner.gui.document import Document
from modulardesigner.gui.importing.dialog import ImportDialog, choose_spreadsheets
from modulardesigner.gui.importing.preparation import Attempt, first_attempt
from modulardesigner.gui.importing.preview import contents, still_to_do
from modulardesigner.gui.importing.wait_dialog import WaitDialog
from modulardesigner.gui.widgets import ask, choose_save_path
from modulardesigner.model.control import OnStep, ShouldStop
from modulardesigner.model.wording import counted

_SUFFIXES = {"Excel workbook": ".xlsx", "CSV file": ".csv"}
_FORMS = "Both forms hold the whole family, without its results. You can edit either in Excel and import it again."


class ImportFlow(QObject):
    # The section of the family that the user should look at next.
    imported = Signal(str)
    # A sentence on what was imported, and whether it asks the user to fill something in. It follows `imported`.
    reported = Signal(str, bool)
    written = Signal(Path)

    def __init__(self, document: Document, parent: QWidget, confirm_discard: Callable[[], bool]) -> None:
        super().__init__(parent)
        self._document, self._window, self._confirm_discard = document, parent, confirm_discard
        self.dialog: ImportDialog | None = None
        self._family_when_read = document.family
        self.reading, self.writing = WaitDialog(parent), WaitDialog(parent)
        self.reading.succeeded.connect(self._open_dialog)
        self.writing.succeeded.connect(self.written)

    def choose_files(self) -> None:
        if paths := choose_spreadsheets(self._window):
            self.import_files(paths)

    def import_files(self, paths: Sequence[Path]) -> None:
        # Further files are most likely beside one that was dropped.
        preferences.set_last_folder(paths[0].absolute().parent)
        if self.dialog:
            self.dialog.preparation.add_files(paths)
        else:
            self._read(lambda pace: read_files(paths, pace))

    def import_clipboard(self) -> None:
        text = QApplication.clipboard().text()
        self._read(lambda pace: read_clipboard(text, pace))

    def export_family(self) -> None:
        form = ask(self._window, "Export the family", _FORMS, [*_SUFFIXES, "Cancel"])
        if form not in _SUFFIXES:
            return
        suffixes = [_SUFFIXES[form], *family_export.EXPORT_SUFFIXES]
        if path := choose_save_path(self._window, "Export the family", self._document.title, form, suffixes):
            self.export_to(path)

    def export_to(self, path: Path) -> None:
        family = self._document.family
        # Excel reads a CSV file by the habits of the computer that it is on.
        mark: DecimalMark = "," if QLocale.system().decimalPoint() == "," else "."

        def work(should_stop: ShouldStop, on_step: OnStep) -> Path:
            family_export.export_family(family, path, decimal_mark=mark, should_stop=should_stop, on_step=on_step)
            return path

        self.writing.start(work, "Exporting the family", "The family was not exported")

    def save_template(self) -> None:
        if path := choose_save_path(
            self._window, "Save a blank template", "Family template", "Excel workbooks", [".xlsx"]
        ):

            def work(should_stop: ShouldStop, on_step: OnStep) -> Path:
                family_export.write_template(path)
                return path

            self.writing.start(work, "Saving the template", "The template was not saved")

    def _read(self, read: Callable[[Pace], list[Sheet]]) -> None:
        family = self._document.family

        def work(should_stop: ShouldStop, on_step: OnStep) -> Attempt:
            pace = pace_of(should_stop, on_step)
            return first_attempt(read(pace), family, pace)

        self._family_when_read = family
        self.reading.start(work, "Importing", "Nothing was imported")

    def _open_dialog(self, attempt: Attempt) -> None:
        self.dialog = ImportDialog(attempt, self._document.family, self._window)
        if self._document.family is not self._family_when_read:
            self.dialog.preparation.work_out(attempt)
        self.dialog.import_requested.connect(self._apply)
        self.dialog.finished.connect(self._forget_dialog)
        self.dialog.open()

    def _forget_dialog(self) -> None:
        if self.dialog:
            self.dialog.deleteLater()
            self.dialog = None

    def _apply(self) -> None:
        assert self.dialog is not None
        attempt = self.dialog.preparation.attempt
        if not isinstance(outcome := attempt.outcome, Outcome) or not (attempt.updates or self._confirm_discard()):
            return
        self.dialog.accept()
        # An import must not fail because its corrections cannot be kept for the next one.
        with suppress(FileError):
            remember(attempt.plans)
        if attempt.updates:
            is_about_components = outcome.family.components != self._document.family.components
            files = {plan.sheet.file for plan in attempt.plans}
            self._document.edit(
                f"Update from {min(files) if len(files) == 1 else 'spreadsheets'}", family=outcome.family
            )
            done = f"Made {counted(len(outcome.changes), 'change')}. Undo takes them back."
        else:
            is_about_components = not outcome.family.products
            self._document.open(Project(outcome.family), unsaved=True)
            done = f"Imported {contents(outcome.family)}."
        self.imported.emit(next(iter(outcome.to_fill_in), "components" if is_about_components else "products"))
        self.reported.emit(f"{done} {still_to_do(outcome)}".strip(), bool(outcome.to_fill_in))
