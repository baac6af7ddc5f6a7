"""The import dialog: what was understood, what was assumed, and whether to start anew or update."""

from collections import Counter
from dataclasses import replace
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
from modulardesigner.files.importing.questions import QuestionError
from modulardesigner.files.importing.recognition.one_sheet import recognise
from modulardesigner.files.importing.sheet import CellError, Sheet
from modulardesigner.files.importing.tables.findings import UnreadableCellsError
from modulardesigner.files.opening import SPREADSHEET_SUFFIXES
from modulardesigner.gui import preferences
from modulardesigner.gui.importing.preparation import Attempt, Preparation
from modulardesigner.gui.importing.preview import components_table, in_dialog, product_to_check, products_table, verdict
from modulardesigner.gui.importing.product_tree import ProductPane
from modulardesigner.gui.importing.question_panel import QuestionPanel
from modulardesigner.gui.importing.reading_options import ReadingOptions
from modulardesigner.gui.importing.sheet_panel import SheetPanel
from modulardesigner.gui.tables.report_table import ReportTableView
from modulardesigner.gui.theme import icon
from modulardesigner.gui.widgets import Banner, button, heading, show_error, tooltip
from modulardesigner.model.family import Family
from modulardesigner.model.wording import counted

_CHECKED, _UNCHECKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked
_LISTED_CHANGES = 500
# The heights of the file and of what is said about it.
_WITH_NOTES, _WITH_QUESTION = [390, 220], [300, 310]


def choose_spreadsheets(parent: QWidget) -> list[Path]:
    kinds = f"Spreadsheets ({' '.join(f'*{suffix}' for suffix in SPREADSHEET_SUFFIXES)});;All files (*)"
    names, _ = QFileDialog.getOpenFileNames(parent, "Import spreadsheets", str(preferences.last_folder()), kinds)
    if names:
        preferences.set_last_folder(Path(names[0]).parent)
    return list(map(Path, names))


class ImportDialog(QDialog):
    """It stays open after `import_requested`, until whoever takes `preparation.attempt` accepts it."""

    import_requested = Signal()

    def __init__(self, attempt: Attempt, family: Family, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.preparation = Preparation(attempt, family, self)
        self._errors: list[CellError] = []
        self.sheets = QListWidget()
        self.sheets.setSpacing(2)
        self.sheets.setAccessibleName("Sheets to import")
        self.sheets.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.panel, self.components, self.products = SheetPanel(self.preparation), ReportTableView(), ReportTableView()
        self.tabs = QTabWidget()
        self.product, self.options = ProductPane(), ReadingOptions(self.preparation)
        self.product.column.insertWidget(0, heading("What you will get", 1.05))
        self.product.column.addWidget(self.options)
        self.verdict, self.question, self.notes = Banner(), QuestionPanel(), QListWidget()
        self.forget = button("F&orget earlier corrections")
        self.forget.setToolTip(
            "This table has the headings of one that you corrected before, and is read the same way."
        )
        self.forget.setAutoDefault(False)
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
        self.finished.connect(self.preparation.abandon)
        self.preparation.changed.connect(self._show)
        self.preparation.stepped.connect(self._show_step)
        self.preparation.failed.connect(self._show_unread)
        self.sheets.currentRowChanged.connect(self._show_sheet)
        self.sheets.itemChanged.connect(self._tick_sheet)
        self.notes.currentRowChanged.connect(self._point_at_error)
        self.tabs.currentChanged.connect(self._show_preview)
        self.as_update.toggled.connect(self._choose_update)
        self.question.answered.connect(self._answer)
        self.forget.clicked.connect(self._forget)
        self.add_files.clicked.connect(self._add_files)
        self._show()
        (self.confirm if self.confirm.isEnabled() else self.panel.grid).setFocus()

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        """From the outside in, since Qt styles all that a widget holds anew each time it gets a parent."""
        lower, upper, self._parts, whole = QWidget(), QSplitter(), QSplitter(Qt.Orientation.Vertical), QSplitter()
        layout = QVBoxLayout(self)
        layout.addWidget(whole, 1)
        for splitter, widgets, sizes in (
            (whole, (self._parts, self.product), [930, 340]),
            (self._parts, (upper, lower), _WITH_NOTES),
            (upper, (self.sheets, self.tabs), [195, 735]),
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
        report.addWidget(self.question, 1)
        report.addWidget(self.notes, 1)
        ending = QHBoxLayout()
        ending.addWidget(self.add_files)
        ending.addWidget(self.forget)
        ending.addStretch()
        for choice in (self.as_new, self.as_update, buttons):
            ending.addSpacing(14)
            ending.addWidget(choice)
        layout.addLayout(ending)
        room = self.screen().availableGeometry()
        self.resize(min(1320, room.width() - 40), min(760, room.height() - 80))

    def _show(self) -> None:
        attempt, outcome = self.preparation.attempt, self.preparation.attempt.outcome
        files = list(dict.fromkeys(plan.sheet.file for plan in attempt.plans))
        self.setWindowTitle(f"Import {files[0] if len(files) == 1 else counted(len(files), 'file')}")
        self._errors = [outcome] if isinstance(outcome, CellError) else []
        if isinstance(outcome, UnreadableCellsError):
            self._errors = outcome.errors
        self.confirm.setText("Up&date" if attempt.updates else "&Import")
        self.confirm.setEnabled(isinstance(outcome, Outcome) and (bool(outcome.changes) or not attempt.updates))
        self.question.setEnabled(outcome is not None)
        self.forget.setVisible(bool(attempt.recalled))
        if outcome is not None:
            self._list_sheets(several_files=len(files) > 1)
            self._show_sheet()
            self._show_outcome(outcome)

    def _list_sheets(self, several_files: bool) -> None:
        plans = self.preparation.attempt.plans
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
        attempt, asks = self.preparation.attempt, isinstance(outcome, QuestionError)
        before = self.preparation.family if attempt.updates else None
        if asks == self.question.isHidden() or not self.isVisible():
            self._parts.setSizes(_WITH_QUESTION if asks else _WITH_NOTES)
        for widget in (self.question, self.notes, self.product):
            widget.setVisible(asks == (widget is self.question))
        self.options.show_attempt()
        if isinstance(outcome, QuestionError):
            self.verdict.show_message(outcome.question.text, "warning")
            self.question.ask(outcome.question, attempt.previews, before)
            self._point_at_question(outcome)
        elif isinstance(outcome, FileError):
            cure = "Correct how the sheet is read, or mend the file and import it again."
            self.verdict.show_message(f"Nothing can be imported yet. {cure}", "bad")
            self._add_notes("error", list(map(in_dialog, self._errors)) or [in_dialog(outcome)])
            self.notes.setCurrentRow(0 if self._errors else -1)
            self.product.show_family(Family(), None)
        else:
            self.verdict.show_message(verdict(outcome, before is not None), "good")
            self.product.show_family(outcome.family, product_to_check(outcome.family, before))
            notes = [f"{sheet.title}: read as you corrected such a table before." for sheet in attempt.recalled]
            notes += [*map(in_dialog, outcome.notes), *([unset_settings_note(outcome.unset)] if outcome.unset else [])]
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
        if isinstance(outcome := self.preparation.attempt.outcome, Outcome):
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
            self._point_at(*self._errors[position].place)

    def _point_at_question(self, asked: QuestionError) -> None:
        columns = [column for answer in asked.question.answers for column in answer.correction.columns]
        self._point_at(asked.plan.sheet, max(asked.plan.header_row, 0), next(iter(columns), 0))
        self.panel.mark_columns(columns)

    def _point_at(self, sheet: Sheet, row: int, column: int) -> None:
        self.sheets.setCurrentRow([plan.sheet for plan in self.preparation.attempt.plans].index(sheet))
        self.tabs.setCurrentWidget(self.panel)
        self.panel.point_at(row, column)

    def _answer(self, index: int) -> None:
        attempt = self.preparation.attempt
        if isinstance(asked := attempt.outcome, QuestionError):
            self.preparation.work_out(attempt.answered(asked, asked.question.answers[index].correction))

    def _tick_sheet(self, item: QListWidgetItem) -> None:
        index, wanted = self.sheets.row(item), item.checkState() == _CHECKED
        self.sheets.setCurrentRow(index)
        sheet = self.preparation.attempt.plans[index].sheet
        # A sheet that was left out unasked is read as it looks on its own, or else as a list.
        layout = recognise(sheet).layout if wanted else "skip"
        self.preparation.start_over(sheet, layout="components" if wanted and layout == "skip" else layout)

    def _choose_update(self, updates: bool) -> None:
        self.preparation.work_out(replace(self.preparation.attempt, updates=updates))

    def _forget(self) -> None:
        try:
            self.preparation.forget()
        except FileError as error:
            show_error(self, "The corrections were not forgotten", error)

    def _add_files(self) -> None:
        if paths := choose_spreadsheets(self):
            self.preparation.add_files(paths)
