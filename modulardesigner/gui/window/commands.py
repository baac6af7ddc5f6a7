"""Every command of the window, with its words, icon and keys. The main window says what each one does."""

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QToolBar

from modulardesigner.gui.theme import icon
from modulardesigner.gui.widgets import menu_text, shortened, tooltip

Key = QKeySequence.StandardKey


class Commands(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        add = self._add
        self.new = add("&New", "Start an empty family", "new", Key.New)
        self.open = add("&Open…", "Open a family file or a spreadsheet", "open", Key.Open)
        self.save = add("&Save", "Save the family, its result and its scenarios", "save", Key.Save)
        self.save_as = add("Save &as…", "Save under another name", "", "Ctrl+Shift+S")
        self.recover = add("Reco&ver unsaved work…", "Get back work that a crash interrupted")
        self.import_files = add("&Import…", "Bring in or update a family from Excel or CSV files", "import", "Ctrl+I")
        self.import_clipboard = add("Import from the &clipboard…", "Cells copied from Excel", "", "Ctrl+Shift+V")
        self.save_template = add("Save a blank &template…", "A workbook to fill in and import")
        self.export_family = add("Export the &family…", "Write the inputs alone, as a workbook or CSV")
        self.export_report = add("&Export report…", "Write the result as an Excel workbook", "export", "Ctrl+E")
        self.export_bill = add("Export the &bill of materials…", "Write the design as rows for your ERP system")
        self.quit = add("&Quit", "Close the window", "", "Ctrl+Q")
        self.undo = add("Undo", "Undo", "undo", Key.Undo)
        self.redo = add("Redo", "Redo", "redo", "Ctrl+Y", "Ctrl+Shift+Z")
        self.run = add("&Run", "Search for the best design", "", "F5", "Ctrl+R")
        self.stop = add("&Stop", "Stop, and keep the best design so far", "stop", "Shift+F5", "Ctrl+.")
        self.keep_searching = add("&Keep searching", "Search on from the current design", "more", "Ctrl+F5")
        self.adopt = add("&Adopt the result as today's design", "Measure the next runs against this design")
        self.manual = add("&Manual", "Read the manual", "", "F1")
        self.about = add("&About Modular Designer", "Version and credits")
        self.run.setIcon(icon("run", "on_accent"))
        self.run.setIconVisibleInMenu(False)
        self.quit.setMenuRole(QAction.MenuRole.QuitRole)
        self.about.setMenuRole(QAction.MenuRole.AboutRole)

    def tool_bar(self) -> QToolBar:
        bar = QToolBar("Commands", movable=False, iconSize=QSize(18, 18))
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.toggleViewAction().setVisible(False)
        for group in (
            (self.new, self.open, self.save, self.import_files),
            (self.undo, self.redo),
            (self.run, self.stop, self.keep_searching),
            (self.export_report,),
        ):
            if bar.actions():
                bar.addSeparator()
            bar.addActions(group)
        bar.widgetForAction(self.run).setProperty("role", "primary")
        return bar

    def name_steps(self, undo: str, redo: str) -> None:
        for action, verb, step in ((self.undo, "Undo", undo), (self.redo, "Redo", redo)):
            words = f"{verb}: {shortened(step, 60)}" if step else verb
            action.setText(f"&{menu_text(words)}")
            _describe(action, words)

    def _add(self, text: str, purpose: str, icon_name: str = "", *keys: Key | str) -> QAction:
        action = QAction(text, self)
        action.setIconText(text.replace("&", "").removesuffix("…"))
        action.setShortcuts([QKeySequence(key) for key in keys])
        if icon_name:
            action.setIcon(icon(icon_name))
        _describe(action, purpose)
        return action


def _describe(action: QAction, purpose: str) -> None:
    keys = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
    action.setToolTip(tooltip(f"{purpose} ({keys})" if keys else purpose))
    action.setStatusTip(purpose)
