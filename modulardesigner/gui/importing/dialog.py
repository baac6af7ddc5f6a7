"""The import dialog: what was understood, what was assumed, and whether to start anew or update."""

from collections import Counter
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, QSize, Qt, Signal
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFileDialog,
    QHBoxLayout,
    QListWidget,
    QListWidgetItem,
    QRadioButton,
    QSplitter,
    QTabWidget,
    QVBoxLayout,
    QWidget,
)

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.importer import unset_settings_note
from modulardesigner.files.importing.outcome import Outcome
from modulardesigner.files.importing.plan import LAYOUT_LABELS
from modulardesigner.files.importing.sheet import CellError
from modulardesigner.files.importing.tables.decimal_marks import COMMAND_LINE_CURE
from modulardesigner.files.importing.tables.findings import UnreadableCellsError
from modulardesigner.files.opening import SPREADSHEET_SUFFIXES
from modulardesigner.gui import preferences
from modulardesigner.gui.importing.draft import Attempt, Draft
from modulardesigner.gui.importing.preview import components_table, products_table, verdict
from modulardesigner.gui.importing.sheet_panel import SheetPanel
from modulardesigner.gui.tables.report_table import ReportTableView
from modulardesigner.gui.theme import icon
from modulardesigner.gui.widgets import Banner, button, show_error, tooltip
from modulardesigner.model.family import Family
from modulardesigner.model.wording import counted

_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked
_LISTED_CHANGES = 500


def choose_spreadsheets(parent: QWidget) -> list[Path]:
    kinds = f"Spreadsheets ({' '.join(f'*{suffix}' for suffix in SPREADSHEET_SUFFIXES)});;All files (*)"
    names, _ = QFileDialog.getOpenFileNames(parent, "Import spreadsheets", str(preferences.last_folder()), kinds)
    if names:
        preferences.set_last_folder(Path(names[0]).parent)
    return list(map(Path, names))


class ImportDialog(QDialog):
    """It stays open after `import_requested`, until whoever takes `draft.attempt` accepts it."""

    import_requested = Signal()

    def __init__(self, attempt: Attempt, family: Family, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.draft = Draft(attempt, family, self)
        self._errors: list[CellError] = []
        self.sheets = QListWidget()
        self.sheets.setSpacing(2)
        self.sheets.setAccessibleName("Sheets to import")
        self.sheets.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.panel, self.components, self.products = SheetPanel(self.draft), ReportTableView(), ReportTableView()
        self.tabs = QTabWidget()
        self.verdict, self.notes = Banner(), QListWidget()
        self.notes.setWordWrap(True)
        self.notes.setSpacing(2)
        self.notes.setIconSize(QSize(16, 16))
        self.notes.setAccessibleName("Faults, changes and assumptions")
        self.notes.setVerticalScrollMode(QListWidget.ScrollMode.ScrollPerPixel)
        self.notes.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.as_new, self.as_update = (
            QRadioButton("Start a &new family"),
            QRadioButton("&Update the open family, by name"),
        )
        self.as_update.setToolTip("For new prices or volumes. What the file does not mention stays as it is.")
        self.as_update.setEnabled(bool(family.components or family.products))
        (self.as_update if attempt.updates else self.as_new).setChecked(True)
        self.add_files = button("&Add files…", "add")
        self.add_files.setAutoDefault(False)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = buttons.addButton("&Import", QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self._lay_out(buttons)
        self.confirm.setDefault(True)

        buttons.accepted.connect(self.import_requested)
        buttons.rejected.connect(self.reject)
        self.finished.connect(self.draft.abandon)
        self.draft.changed.connect(self._show)
        self.draft.stepped.connect(self._show_step)
        self.draft.failed.connect(self._show_unread)
        self.sheets.currentRowChanged.connect(self._show_sheet)
        self.sheets.itemChanged.connect(self._tick_sheet)
        self.notes.currentRowChanged.connect(self._point_at_error)
        self.tabs.currentChanged.connect(self._show_preview)
        self.as_update.toggled.connect(self._choose_update)
        self.add_files.clicked.connect(self._add_files)
        self._show()
        self.confirm.setFocus()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        """From the outside in, since Qt styles all that a widget holds anew each time it gets a parent."""
        lower, upper, parts = QWidget(), QSplitter(), QSplitter(Qt.Orientation.Vertical)
        layout = QVBoxLayout(self)
        layout.addWidget(parts, 1)
        for splitter, widgets, sizes in (
            (parts, (upper, lower), [440, 170]),
            (upper, (self.sheets, self.tabs), [210, 900]),
        ):
            for widget in widgets:
                splitter.addWidget(widget)
            splitter.setChildrenCollapsible(False)
            splitter.setHandleWidth(8)
            splitter.setSizes(sizes)
        for page, title in ((self.panel, "In the file"), (self.components, "Components"), (self.products, "Products")):
            self.tabs.addTab(page, title)
        report = QVBoxLayout(lower)
        report.setContentsMargins(0, 4, 0, 0)
        report.addWidget(self.verdict)
        report.addWidget(self.notes, 1)
        ending = QHBoxLayout()
        ending.addWidget(self.add_files)
        ending.addStretch()
        for choice in (self.as_new, self.as_update, buttons):
            ending.addSpacing(14)
            ending.addWidget(choice)
        layout.addLayout(ending)
        room = self.screen().availableGeometry()
        self.resize(min(1180, room.width() - 40), min(760, room.height() - 80))

    def _show(self) -> None:
        attempt, outcome = self.draft.attempt, self.draft.attempt.outcome
        files = list(dict.fromkeys(plan.sheet.file for plan in attempt.plans))
        self.setWindowTitle(f"Import {files[0] if len(files) == 1 else counted(len(files), 'file')}")
        self._errors = (
            outcome.errors
            if isinstance(outcome, UnreadableCellsError)
            else [outcome]
            if isinstance(outcome, CellError)
            else []
        )
        self.confirm.setText("Up&date" if attempt.updates else "&Import")
        self.confirm.setEnabled(isinstance(outcome, Outcome) and (bool(outcome.changes) or not attempt.updates))
        if not self.draft.is_replanning:
            self._list_sheets(several_files=len(files) > 1)
            self._show_sheet()
        if outcome is not None:
            self._show_outcome(outcome)

    def _list_sheets(self, several_files: bool) -> None:
        plans = self.draft.attempt.plans
        tables_in = Counter(plan.sheet.title for plan in plans)
        with QSignalBlocker(self.sheets):
            while self.sheets.count() < len(plans):
                self.sheets.addItem(QListWidgetItem())
            for index, plan in enumerate(plans):
                sheet, item = plan.sheet, self.sheets.item(index)
                name = ": ".join(filter(None, [sheet.file if several_files or not sheet.name else "", sheet.name]))
                if tables_in[sheet.title] > 1 and not sheet.exported:
                    name += f", from {sheet.letter(0)}{sheet.row_number(0)}"
                item.setText("\n".join(dict.fromkeys([name, LAYOUT_LABELS[plan.layout]])))
                item.setToolTip(tooltip(f"{sheet.title}\n{LAYOUT_LABELS[plan.layout]}"))
                item.setCheckState(_UNCHECKED if plan.layout == "skip" else _CHECKED)
            if self.sheets.currentRow() < 0:
                best = max(plans, key=lambda plan: (plan.links, plan.layout != "skip"))
                self.sheets.setCurrentRow(plans.index(best))
        self.sheets.setVisible(len(plans) > 1)

    def _show_sheet(self) -> None:
        self.panel.show_sheet(self.sheets.currentRow(), self._errors)

    def _show_outcome(self, outcome: Outcome | FileError) -> None:
        self.notes.clear()
        if isinstance(outcome, FileError):
            cure = "Correct how the sheet is read, or mend the file and import it again."
            self.verdict.show_message(f"Nothing can be imported yet. {cure}", "bad")
            self._add_notes(
                "error", [str(error).replace(COMMAND_LINE_CURE, " above") for error in self._errors] or [str(outcome)]
            )
            self.notes.setCurrentRow(0 if self._errors else -1)
        else:
            self.verdict.show_message(verdict(outcome, self.draft.attempt.updates), "good")
            notes = [*outcome.notes, *([unset_settings_note(outcome.unset)] if outcome.unset else [])]
            more = len(outcome.changes) - _LISTED_CHANGES
            changes = [*outcome.changes[:_LISTED_CHANGES], *([f"… and {more:,} more."] * (more > 0))]
            parts = [("edit", changes), ("info", notes or ["Nothing was assumed, and nothing was left out."])]
            # A long list of changes would push the assumptions out of sight.
            for icon_name, lines in parts if len(changes) <= 3 else parts[::-1]:
                self._add_notes(icon_name, lines)
        for index in (1, 2):
            self.tabs.setTabEnabled(index, isinstance(outcome, Outcome))
        self._show_preview()

    def _add_notes(self, icon_name: str, notes: list[str]) -> None:
        sign = icon(icon_name, "bad" if icon_name == "error" else "muted")
        for note in notes:
            self.notes.addItem(QListWidgetItem(sign, note))

    def _show_preview(self) -> None:
        if isinstance(outcome := self.draft.attempt.outcome, Outcome):
            if self.tabs.currentWidget() is self.components:
                self.components.set_table(components_table(outcome.family))
            elif self.tabs.currentWidget() is self.products:
                self.products.set_table(products_table(outcome.family))

    def _show_step(self, share: float, step: str) -> None:
        self.verdict.show_message(f"{step or 'Working'}… {share:.0%}")

    def _show_unread(self, error: Exception) -> None:
        show_error(self, "The files were not added", error)

    def _point_at_error(self, position: int) -> None:
        if 0 <= position < len(self._errors):
            place = self._errors[position].place
            self.sheets.setCurrentRow([plan.sheet for plan in self.draft.attempt.plans].index(place.sheet))
            self.tabs.setCurrentWidget(self.panel)
            self.panel.point_at(place.row, place.column)

    def _tick_sheet(self, item: QListWidgetItem) -> None:
        index, wanted = self.sheets.row(item), item.checkState() == _CHECKED
        self.sheets.setCurrentRow(index)
        self.draft.replan(index, None if wanted else "skip", None)

    def _choose_update(self, updates: bool) -> None:
        self.draft.choose(updates=updates)

    def _add_files(self) -> None:
        if paths := choose_spreadsheets(self):
            self.draft.add_files(paths)
