"""The family's settings, grouped by the question that they answer, each with a line of plain help."""

from collections.abc import Iterable
from functools import cached_property, partial
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QToolButton, QVBoxLayout, QWidget

from modulardesigner.gui.document import Document
from modulardesigner.gui.editors.assembly_times import TIMED_SETTINGS, AssemblyTimesDialog
from modulardesigner.gui.editors.extras import OPTIONAL_SETTINGS, Extras
from modulardesigner.gui.editors.setting_texts import read_setting, setting_text, setting_unit
from modulardesigner.gui.editors.text_inputs import LineInput
from modulardesigner.gui.widgets import heading, hint, label, panel, set_tone
from modulardesigner.model.edits import with_settings
from modulardesigner.model.problem import Problem
from modulardesigner.model.settings import SETTING_GROUPS, Setting


class _Line:
    """The widgets of one setting."""

    def __init__(self, setting: Setting, grid: QGridLayout) -> None:
        self.setting = setting
        self.box, self.unit, self.help = LineInput(), label(), hint(setting.help)
        self.box.setAccessibleName(setting.label)
        self.box.setAccessibleDescription(setting.help)
        self.box.setFixedWidth(self.box.fontMetrics().horizontalAdvance("0") * 14)
        self.box.setAlignment(Qt.AlignmentFlag.AlignRight)
        self.box.setPlaceholderText("No limit" if setting.default is None else "")
        self.widgets = (label(setting.label), self.box, self.unit, self.help)
        row = grid.rowCount()
        for column, widget in enumerate(self.widgets, 1):
            grid.addWidget(widget, row, column)


class SettingsForm(QScrollArea):
    # As in TypingView.
    drafted = Signal(object)
    # These are as in EntryModel.
    unread_changed = Signal()
    editing = False

    def __init__(self, document: Document, extras: Extras) -> None:
        super().__init__()
        self._document, self._extras = document, extras
        self._errors: dict[str | None, str] = {}
        self.unread: dict[str, Problem] = {}
        self.lines: dict[str, _Line] = {}
        card = panel()
        grid = QGridLayout(card)
        grid.setContentsMargins(18, 6, 18, 10)
        grid.setHorizontalSpacing(12)
        grid.setVerticalSpacing(4)
        grid.setColumnStretch(4, 1)
        self.times_button = _link("Work these two out from seconds and an hourly rate…")
        for question, settings in SETTING_GROUPS.items():
            if self.lines:
                grid.addWidget(_rule(), grid.rowCount(), 0, 1, 5)
            top = grid.rowCount()
            # The one flag stands beside the listed modules that it is about.
            for setting in (each for each in settings if each.kind != "flag"):
                self.lines[setting.key] = _Line(setting, grid)
                if setting.key == list(TIMED_SETTINGS)[-1]:
                    grid.addWidget(self.times_button, grid.rowCount(), 2, 1, 3, Qt.AlignmentFlag.AlignLeft)
            title = heading(question, 1.0, wrap=True)
            title.setFixedWidth(title.fontMetrics().horizontalAdvance("0") * 20)
            title.setContentsMargins(0, 4, 0, 0)
            grid.addWidget(title, top, 0, grid.rowCount() - top, 1, Qt.AlignmentFlag.AlignTop)
        content = QWidget()
        layout = QVBoxLayout(content)
        layout.setContentsMargins(0, 10, 0, 0)
        layout.addWidget(card)
        layout.addWidget(hint("The search method and its time limit are on the Run page."))
        layout.addStretch()
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        for line in self.lines.values():
            line.box.editingFinished.connect(self.commit_pending_edit)
            line.box.textEdited.connect(self._draft)
            line.box.returnPressed.connect(self._focus_next_line)
        self.times_button.clicked.connect(self._ask_times)
        extras.changed.connect(self._show_lines)
        document.family_changed.connect(self._show_family)
        self._show_lines()
        self._show_family()

    @cached_property
    def times_dialog(self) -> AssemblyTimesDialog:
        dialog = AssemblyTimesDialog(self._document, self)
        dialog.accepted.connect(self._take_times)
        return dialog

    def focus_first(self) -> None:
        self._focus(next(iter(self.lines.values())))

    def commit_pending_edit(self) -> None:
        for key, line in self.lines.items():
            if not line.box.isModified():
                continue
            try:
                value = self._read(line)
            except ValueError as error:
                message = f"{line.setting.label}: {error}. The setting was left as it was."
                self.unread[key] = Problem("settings", None, key, message, "warning")
            else:
                self.unread.pop(key, None)
                self._edit(f"Edit {line.setting.label.lower()}", {key: value})
            self._show_family()
            self.unread_changed.emit()
            self.drafted.emit(None)

    def forget_unread(self) -> None:
        self.unread = {}
        self._show_help()
        self.unread_changed.emit()

    def show_problems(self, problems: Iterable[Problem]) -> None:
        errors = (problem for problem in problems if problem.severity == "error")
        self._errors = {problem.field: problem.message.removeprefix("Settings: ") for problem in errors}
        self._show_help()

    def show_problem(self, problem: Problem) -> None:
        if problem.field in OPTIONAL_SETTINGS:
            self._extras.show("costs")
        if line := self.lines.get(problem.field or ""):
            self._focus(line)

    def _read(self, line: _Line) -> Any:
        return read_setting(line.setting, line.box.text(), self._document.family.settings)

    def _edit(self, step: str, values: dict[str, Any]) -> None:
        self.editing = True
        self._document.edit(step, family=with_settings(self._document.family, **values))
        self.editing = False

    def _ask_times(self) -> None:
        self.commit_pending_edit()
        self.times_dialog.open()

    def _take_times(self) -> None:
        self._edit("Set the assembly costs from times", self.times_dialog.costs())

    def _show_lines(self) -> None:
        optional = (widget for key in OPTIONAL_SETTINGS for widget in self.lines[key].widgets)
        for widget in (*optional, self.times_button):
            widget.setVisible("costs" in self._extras.shown)

    def _focus(self, line: _Line) -> None:
        self.ensureWidgetVisible(line.box)
        line.box.setFocus()
        line.box.selectAll()

    def _focus_next_line(self) -> None:
        shown = [line for line in self.lines.values() if not line.box.isHidden()]
        place = next(place for place, line in enumerate(shown) if line.box is self.sender())
        self._focus(shown[min(place + 1, len(shown) - 1)])

    def _draft(self) -> None:
        key, line = next((key, line) for key, line in self.lines.items() if line.box is self.sender())
        try:
            value = self._read(line)
        except ValueError:
            self.drafted.emit(None)
        else:
            self.drafted.emit(partial(with_settings, self._document.family, **{key: value}))

    def _show_family(self) -> None:
        settings = self._document.family.settings
        for line in self.lines.values():
            line.box.show_text(setting_text(line.setting, settings))
            line.unit.setText(setting_unit(line.setting, settings))
        self._show_help()

    def _show_help(self) -> None:
        for key, line in self.lines.items():
            trouble = self.unread[key].message if key in self.unread else self._errors.get(key, "")
            line.help.setText(f"✗ {trouble[0].upper()}{trouble[1:]}" if trouble else line.setting.help)
            set_tone(line.help, "bad" if trouble else "plain")


def _link(text: str) -> QToolButton:
    link = QToolButton()
    link.setText(text)
    link.setProperty("role", "link")
    return link


def _rule() -> QFrame:
    rule = QFrame()
    rule.setProperty("role", "rule")
    return rule
