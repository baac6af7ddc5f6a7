"""Exports the Excel report in the background."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from modulardesigner.gui.document import Document
from modulardesigner.gui.widgets import TaskBar, ask, choose_save_path
from modulardesigner.model.control import OnStep, ShouldStop


class ReportExport(QObject):
    """`bar` shows the progress, wherever the window puts it."""

    written = Signal(Path)
    run_requested = Signal()
    running_changed = Signal()

    def __init__(self, document: Document, window: QWidget) -> None:
        super().__init__(window)
        self._document, self._window = document, window
        self.bar = TaskBar(window)
        self.bar.succeeded.connect(self.written)
        self.bar.ended.connect(self.running_changed)

    def choose_and_export(self) -> None:
        if self._document.result is None or self.bar.is_running or not self._confirm_result():
            return
        name = f"{self._document.title} report"
        if path := choose_save_path(self._window, "Export the report", name, "Excel workbooks", [".xlsx"]):
            self.export_to(path)

    def export_to(self, path: Path) -> None:
        result, analyses = self._document.result, self._document.analyses
        assert result is not None

        def work(should_stop: ShouldStop, on_step: OnStep) -> Path:
            from modulardesigner.files.exporting.report import write_report

            write_report(result, path, analyses, should_stop=should_stop, on_step=on_step)
            return path

        self.bar.start(work, "Writing the report…", "The report was not exported")
        self.running_changed.emit()

    def confirm_interruption(self) -> bool:
        message = "Closing now stops it, and no report is written."
        answers = ["Close anyway", "Wait"]
        return not self.bar.is_running or ask(self._window, "The report is being written", message, answers) != "Wait"

    def _confirm_result(self) -> bool:
        if self._document.result_is_current:
            return True
        message = "The family has changed since the last run. The report would describe it as it was then."
        answer = ask(self._window, "The result is out of date", message, ["Run again", "Export anyway", "Cancel"])
        if answer == "Run again":
            self.run_requested.emit()
        return answer == "Export anyway"
