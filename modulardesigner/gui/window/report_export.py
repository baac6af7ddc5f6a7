"""Exports the result in the background: as the Excel report, or as a bill of materials."""

from collections.abc import Sequence
from itertools import compress
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from modulardesigner.analysis.table import Analysis
from modulardesigner.analysis.what_if.scenarios import ScenarioOverview
from modulardesigner.files.exporting.bill import BILL_SUFFIXES, write_bill
from modulardesigner.gui.document import Document
from modulardesigner.gui.task import Work
from modulardesigner.gui.widgets import TaskBar, ask, choose_save_path
from modulardesigner.gui.window.export_dialog import KIND, SUFFIX, TITLE, ExportDialog
from modulardesigner.model.control import OnStep, ShouldStop
from modulardesigner.model.result import Result

_BILL_FORMS = {"CSV file": ".csv", "Excel workbook": ".xlsx"}


class ReportExport(QObject):
    """`bar` shows the progress, wherever the window puts it."""

    written = Signal(Path)
    run_requested = Signal()
    running_changed = Signal()

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        # By title, so that a second try after a failure needs no ticking again.
        self._unticked: set[str] = set()
        self.bar = TaskBar(window)
        self.bar.succeeded.connect(self.written)
        self.bar.ended.connect(self.running_changed)
        document.opened.connect(self._tick_all)

    def choose_and_export(self) -> None:
        # A run may end while a dialog is open, so the result and its analyses are taken together.
        if (result := self._confirmed_result("report")) is None:
            return
        name, scenarios = f"{self._document.title} report", self._document.project.scenarios
        analyses = [*([ScenarioOverview(result, scenarios)] if scenarios else []), *self._document.analyses]
        if not analyses:
            if path := choose_save_path(self._window, TITLE, name, KIND, [SUFFIX]):
                self._export_report(result, path, [])
            return
        titles = list(map(_title, analyses))
        dialog = ExportDialog(self._window, name, titles, self._unticked)
        if dialog.exec():
            self._unticked = {title for title, ticked in zip(titles, dialog.ticks, strict=True) if not ticked}
            self._export_report(result, dialog.path, list(compress(analyses, dialog.ticks)))
        dialog.deleteLater()

    def choose_and_export_bill(self) -> None:
        if (result := self._confirmed_result("bill of materials")) is None:
            return
        title, name = "Export the bill of materials", f"{self._document.title} bill of materials"
        message = "It has a row for each parent, component and count. Most ERP systems import a CSV file."
        if (form := ask(self._window, title, message, [*_BILL_FORMS, "Cancel"])) not in _BILL_FORMS:
            return
        if path := choose_save_path(self._window, title, name, form, [_BILL_FORMS[form], *BILL_SUFFIXES]):

            def work(should_stop: ShouldStop, on_step: OnStep) -> Path:
                write_bill(result, path, should_stop=should_stop, on_step=on_step)
                return path

            self._start(work, "bill of materials")

    def confirm_interruption(self) -> bool:
        message = "Closing now stops it, and no file is written."
        answers = ["Close anyway", "Wait"]
        return not self.bar.is_running or ask(self._window, "An export is under way", message, answers) != "Wait"

    def _export_report(self, result: Result, path: Path, analyses: Sequence[Analysis]) -> None:
        def work(should_stop: ShouldStop, on_step: OnStep) -> Path:
            from modulardesigner.files.exporting.report import write_report

            write_report(result, path, analyses, should_stop=should_stop, on_step=on_step)
            return path

        self._start(work, "report")

    def _start(self, work: Work, what: str) -> None:
        self.bar.start(work, f"Writing the {what}…", f"The {what} was not exported")
        self.running_changed.emit()

    def _tick_all(self) -> None:
        self._unticked.clear()

    def _confirmed_result(self, what: str) -> Result | None:
        if self._document.result is None or self.bar.is_running:
            return None
        if self._document.result_is_current:
            return self._document.result
        message = f"The family has changed since the last run. The {what} would describe it as it was then."
        answer = ask(self._window, "The result is out of date", message, ["Run again", "Export anyway", "Cancel"])
        if answer == "Run again":
            self.run_requested.emit()
        return self._document.result if answer == "Export anyway" else None


def _title(analysis: Analysis) -> str:
    """A section can take long to make, so an analysis may give its title by itself."""
    return getattr(analysis, "title", "") or analysis.section().title
