"""The main window, which only joins its parts."""

import os
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QFileDialog, QMainWindow

from modulardesigner.files.opening import FAMILY_SUFFIXES, SPREADSHEET_SUFFIXES, is_family_file
from modulardesigner.files.saving.family_file import read_project
from modulardesigner.gui import preferences
from modulardesigner.gui.document import Document
from modulardesigner.gui.later import later
from modulardesigner.gui.run.control import RunControl
from modulardesigner.gui.task import abandon_tasks
from modulardesigner.gui.widgets import hint, show_error
from modulardesigner.gui.window.appearance import Appearance
from modulardesigner.gui.window.commands import Commands
from modulardesigner.gui.window.drafts import abandoned_drafts
from modulardesigner.gui.window.help import HelpWindow, show_about
from modulardesigner.gui.window.layout_memory import LayoutMemory
from modulardesigner.gui.window.menus import Menus
from modulardesigner.gui.window.notices import Notices
from modulardesigner.gui.window.pages import Page, Pages
from modulardesigner.gui.window.project_files import ProjectFiles
from modulardesigner.gui.window.recovery import Recovery
from modulardesigner.gui.window.report_export import ReportExport
from modulardesigner.gui.window.warm_up import WarmUp
from modulardesigner.locations import HEADLAMP_EXAMPLE
from modulardesigner.model.problem import Problem

if TYPE_CHECKING:
    from modulardesigner.gui.importing.flow import ImportFlow

_MESSAGE_MS = 6000
_OPENABLE = f"Families and spreadsheets (*{' *'.join(FAMILY_SUFFIXES + SPREADSHEET_SUFFIXES)});;All files (*)"


class MainWindow(QMainWindow):
    """It starts on the headlamp example. `begin` does what should wait until it shows."""

    def __init__(self) -> None:
        super().__init__()
        self.appearance = Appearance(self)
        self.document = Document(self)
        self.document.open(read_project(HEADLAMP_EXAMPLE))
        self.control = RunControl(self.document, self)
        self.files = ProjectFiles(self.document, self.control, self)
        self.recovery = Recovery(self.document, self.files, self)
        self.report = ReportExport(self.document, self)
        self.commands = Commands(self)
        self.menus = Menus(self.commands, self.appearance.choices, self)
        self.pages = Pages(self.document, self.control, self)
        self.notices = Notices(self.pages.banner, self.document)
        self.warm_up, self._activity = WarmUp(self), hint(wrap=False)

        self.setMenuBar(self.menus)
        self.addToolBar(self.commands.tool_bar())
        self.setCentralWidget(self.pages)
        self.statusBar().addPermanentWidget(self._activity)
        self.statusBar().addPermanentWidget(self.report.bar)
        self.statusBar().setContentsMargins(8, 0, 12, 0)
        self.setAcceptDrops(True)
        self._layout = LayoutMemory(self)
        self._connect_commands()
        self._connect_parts()
        self._refresh()

    @cached_property
    def imports(self) -> "ImportFlow":
        from modulardesigner.gui.importing.flow import ImportFlow

        flow = ImportFlow(self.document, self, self.files.confirm_discard)
        flow.imported.connect(self.pages.show_section)
        # When the dialog and a question above it close together, some window managers leave the keyboard to neither.
        flow.imported.connect(self.activateWindow)
        flow.reported.connect(self.notices.imported)
        flow.written.connect(self.notices.file_written)
        return flow

    @cached_property
    def manual(self) -> HelpWindow:
        return HelpWindow(self)

    def begin(self, path: Path | None) -> None:
        """Open recovered work, else `path`, else the file that was open last time."""
        self.warm_up.start()
        last = preferences.recall("last_open")
        if self.recover():
            if path and path.absolute() != self.document.path:
                self.notices.warn(f"Your recovered work is open instead of {path.name}.")
        elif path:
            self.open_paths([path])
        elif os.path.isfile(last):
            self.files.open(Path(last))

    def recover(self) -> bool:
        recovered = self.recovery.offer()
        if recovered and abandoned_drafts():
            self.notices.more_to_recover(self.recover)
        return recovered

    def open_paths(self, paths: list[Path]) -> None:
        self.pages.commit_pending_edits()
        if not any(map(is_family_file, paths)):
            self.imports.import_files(paths)
        elif len(paths) == 1:
            self.files.open(paths[0])
        else:
            show_error(self, "Open one family at a time", "Only spreadsheets can be brought in several at once.")

    def run(self, *, keep_searching: bool = False) -> None:
        self.pages.commit_pending_edits()
        if fault := self.pages.option_fault():
            self.pages.show_page(Page.RUN)
            self.notices.cannot_run(fault)
        else:
            self.control.start(keep_searching=keep_searching)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not (self.report.confirm_interruption() and self.files.confirm_discard()):
            event.ignore()
            return
        self._layout.save()
        preferences.remember("last_open", str(self.document.path or ""))
        self.recovery.close()
        self.warm_up.cancel()
        abandon_tasks(self)
        event.accept()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _files_in(event.mimeData()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        if paths := _files_in(event.mimeData()):
            event.acceptProposedAction()
            # Later, because the file manager is frozen until the drop returns.
            later(self, lambda: self.open_paths(paths))

    def _connect_commands(self) -> None:
        commands = self.commands
        for action, act in {
            commands.new: self.files.new,
            commands.open: self._choose_and_open,
            commands.save: self.files.save,
            commands.save_as: self.files.save_as,
            commands.recover: self.recover,
            commands.import_files: lambda: self.imports.choose_files(),
            commands.import_clipboard: lambda: self.imports.import_clipboard(),
            commands.save_template: lambda: self.imports.save_template(),
            commands.export_family: lambda: self.imports.export_family(),
            commands.export_report: self.report.choose_and_export,
            commands.export_bill: self.report.choose_and_export_bill,
            commands.quit: self.close,
            commands.undo: self.document.undo_stack.undo,
            commands.redo: self.document.undo_stack.redo,
            commands.run: lambda: self.run(),
            commands.stop: self.control.stop,
            commands.keep_searching: lambda: self.run(keep_searching=True),
            commands.adopt: lambda: self.pages.results.adopt(),
            commands.manual: lambda: self.manual.present(),
            commands.about: lambda: show_about(self),
        }.items():
            # A toolbar button takes no focus, so a cell would stay half typed.
            action.triggered.connect(self.pages.commit_pending_edits)
            action.triggered.connect(act)

    def _connect_parts(self) -> None:
        control, pages, commands = self.control, self.pages, self.commands
        changes = (self.document.changed, self.document.undo_stack.indexChanged, self.report.running_changed)
        for signal in (*changes, control.running_changed):
            signal.connect(self._refresh)
        self.menus.file_chosen.connect(self.files.open)
        self.menus.page_chosen.connect(pages.tabs.setCurrentIndex)
        self.files.about_to_read_document.connect(pages.commit_pending_edits)
        self.files.saved.connect(self._say)
        self.files.noted.connect(self.notices.warn)
        self.recovery.unprotected.connect(self.notices.warn)
        self.report.written.connect(self.notices.file_written)
        self.report.run_requested.connect(commands.run.trigger)
        pages.run_requested.connect(commands.run.trigger)
        pages.export_requested.connect(commands.export_report.trigger)
        pages.family.import_requested.connect(commands.import_files.trigger)
        pages.tabs.currentChanged.connect(self._layout.restore_splitters)
        control.started.connect(pages.banner.hide)
        control.blocked.connect(self._show_errors)
        control.failed.connect(self._show_failure)
        self.warm_up.pages_loaded.connect(pages.build_ahead)
        self.warm_up.preparing.connect(self._activity.setText)

    def _refresh(self) -> None:
        document, commands, running = self.document, self.commands, self.control.is_running
        name = document.path.name if document.path else " ".join(document.title.split())
        self.setWindowTitle(name.replace("[*]", "[*][*]") + "[*]")
        self.setWindowModified(document.is_modified)
        commands.undo.setEnabled(document.undo_stack.canUndo())
        commands.redo.setEnabled(document.undo_stack.canRedo())
        commands.name_steps(document.undo_stack.undoText(), document.undo_stack.redoText())
        commands.run.setEnabled(not running)
        commands.stop.setEnabled(running)
        commands.keep_searching.setEnabled(self.control.can_keep_searching)
        commands.export_report.setEnabled(document.result is not None and not self.report.bar.is_running)
        commands.export_bill.setEnabled(commands.export_report.isEnabled())
        commands.adopt.setEnabled(document.result_is_current)

    def _choose_and_open(self) -> None:
        chosen, _ = QFileDialog.getOpenFileName(self, "Open", str(preferences.last_folder()), _OPENABLE)
        if chosen:
            preferences.set_last_folder(Path(chosen).parent)
            self.open_paths([Path(chosen)])

    def _show_errors(self, problems: tuple[Problem, ...]) -> None:
        self.pages.show_family()
        self.pages.family.show_problem(problems[0])
        self.notices.run_blocked(problems)

    def _show_failure(self, message: str) -> None:
        show_error(self, "The search could not run", message)

    def _say(self, message: str) -> None:
        self.statusBar().showMessage(message, _MESSAGE_MS)


def _files_in(dragged: QMimeData) -> list[Path]:
    return [Path(url.toLocalFile()) for url in dragged.urls() if url.isLocalFile()]
