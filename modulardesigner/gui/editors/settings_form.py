"""The family's settings, each with a line of plain help."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QVBoxLayout, QWidget

from modulardesigner.gui.document import Document
from modulardesigner.gui.editors.setting_texts import SETTING_GROUPS, Setting
from modulardesigner.gui.editors.text_inputs import LineInput
from modulardesigner.gui.widgets import heading, hint, label, panel, set_tone
from modulardesigner.model.edits import with_settings
from modulardesigner.model.problem import Problem
from modulardesigner.model.wording import FIELD_LABELS


class _Line:
    """The widgets of one setting."""

    def __init__(self, setting: Setting, grid: QGridLayout) -> None:
        self.setting = setting
        self.box, self.unit, self.help = LineInput(), label(), hint(setting.help)
        title = label(FIELD_LABELS[setting.key])
        self.box.setAccessibleName(title.text())
        self.box.setAccessibleDescription(setting.help)
        self.box.setFixedWidth(self.box.fontMetrics().horizontalAdvance("0") * 18)
        self.box.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.box.setPlaceholderText("No limit" if setting.blank is None else "")
        row = grid.rowCount()
        for column, widget in enumerate((title, self.box, self.unit, self.help)):
            grid.addWidget(widget, row, column)


class SettingsForm(QScrollArea):
    # As in TypingView.
    drafted = Signal(object)
    # These are as in EntryModel.
    unread_changed = Signal()
    editing = False

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._errors: dict[str | None, str] = {}
        self.unread: dict[str, Problem] = {}
        self.lines: dict[str, _Line] = {}
        card = panel()
        grid = QGridLayout(card)
        grid.setContentsMargins(18, 6, 18, 18)
        grid.setHorizontalSpacing(12)
        grid.setVerticalSpacing(8)
        grid.setColumnStretch(3, 1)
        for title, settings in SETTING_GROUPS.items():
            grid.setRowMinimumHeight(grid.rowCount(), 2)
            grid.addWidget(heading(title), grid.rowCount(), 0)
            self.lines |= {setting.key: _Line(setting, grid) for setting in settings}
        content = QWidget()
        layout = QVBoxLayout(content)
        layout.setContentsMargins(0, 10, 0, 0)
        layout.addWidget(card)
        layout.addWidget(hint("The search method, its time limit and its seed are on the Run page."))
        layout.addStretch()
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for line in self.lines.values():
            line.box.editingFinished.connect(self.commit_pending_edit)
            line.box.textEdited.connect(self._draft)
            line.box.returnPressed.connect(self.focusNextChild)
        document.family_changed.connect(self._show_family)
        self._show_family()

    def focus_first(self) -> None:
        self._focus(next(iter(self.lines.values())))

    def commit_pending_edit(self) -> None:
        for key, line in self.lines.items():
            if not line.box.isModified():
                continue
            try:
                family = with_settings(self._document.family, **{key: line.setting.read(line.box.text())})
            except ValueError as error:
                message = f"{FIELD_LABELS[key]}: {error}. The setting was left as it was."
                self.unread[key] = Problem("settings", None, key, message, "warning")
            else:
                self.unread.pop(key, None)
                self.editing = True
                self._document.edit(f"Edit {FIELD_LABELS[key].lower()}", family=family)
                self.editing = False
            self._show_family()
            self.unread_changed.emit()
            self.drafted.emit(None)

    def forget_unread(self) -> None:
        self.unread = {}
        self._show_help()
        self.unread_changed.emit()

    def show_problems(self, problems: Iterable[Problem]) -> None:
        errors = (problem for problem in problems if problem.section == "settings" and problem.severity == "error")
        self._errors = {problem.field: problem.message.removeprefix("Settings: ") for problem in errors}
        self._show_help()

    def show_problem(self, problem: Problem) -> None:
        if line := self.lines.get(problem.field or ""):
            self._focus(line)

    def _focus(self, line: _Line) -> None:
        self.ensureWidgetVisible(line.box)
        line.box.setFocus()
        line.box.selectAll()

    def _draft(self) -> None:
        key, line = next((key, line) for key, line in self.lines.items() if line.box is self.sender())
        try:
            value = line.setting.read(line.box.text())
        except ValueError:
            self.drafted.emit(None)
        else:
            self.drafted.emit(partial(with_settings, self._document.family, **{key: value}))

    def _show_family(self) -> None:
        settings = self._document.family.settings
        for key, line in self.lines.items():
            line.box.show_text(line.setting.text(getattr(settings, key)))
            line.unit.setText(settings.currency if line.setting.unit is None else line.setting.unit)
        self._show_help()

    def _show_help(self) -> None:
        for key, line in self.lines.items():
            trouble = self.unread[key].message if key in self.unread else self._errors.get(key, "")
            line.help.setText(f"✗ {trouble[0].upper()}{trouble[1:]}" if trouble else line.setting.help)
            set_tone(line.help, "bad" if trouble else "plain")
