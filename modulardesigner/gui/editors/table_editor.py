"""An editable table of the Family page, with its buttons and what it has to say."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from modulardesigner.gui.editors.pick_dialogs import PickDialog
from modulardesigner.gui.tables.entry_model import EntryModel
from modulardesigner.gui.tables.entry_view import ADD_KEY, DELETE_KEY, DUPLICATE_KEY, EntryView
from modulardesigner.gui.widgets import Banner, EmptyState, Tone, button, hint, shortened
from modulardesigner.model.family import Family
from modulardesigner.model.problem import Problem

MakeDialog = Callable[[Family, Any, QWidget], PickDialog]
Dialog = TypeVar("Dialog", bound=PickDialog)
_LONGEST_HINT = 200


class TableEditor(QWidget):
    """`empty` shows beneath the empty row until there is an entry. A narrow one has no room for a find box."""

    def __init__(
        self,
        model: EntryModel,
        advice: str,
        empty: EmptyState,
        make_dialog: MakeDialog | None = None,
        *,
        is_narrow: bool = False,
    ) -> None:
        super().__init__()
        model.setParent(self)
        self.model, self.view, self.empty = model, EntryView(model), empty
        self._make_dialog = make_dialog
        self.view.setAccessibleName(f"{model.noun.capitalize()}s")
        self.notice = Banner(closable=True)
        self._advice, self.hint = advice, hint(advice)
        self.buttons = QHBoxLayout()
        self.buttons.addStretch()
        self._commands = 0
        self.row_buttons: list[QPushButton] = []
        if model.grows:
            self.add_button = self.add_command(f"Add {model.noun}", "add", self.view.add_row, ADD_KEY)
            commands = [
                (model.edit_command, "edit", self.view.rename_row, "F2"),
                ("Duplicate" * (not is_narrow), "copy", self.view.duplicate_rows, DUPLICATE_KEY),
                ("Delete", "delete", self.view.delete_rows, DELETE_KEY),
            ]
            self.row_buttons = [self.add_command(*command) for command in commands if command[0]]
        if not is_narrow:
            self.view.find_bar.dock()
            self.buttons.addWidget(self.view.find_bar)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 8, 0, 0)
        layout.setSpacing(6)
        layout.addLayout(self.buttons)
        layout.addWidget(self.view, 1)
        layout.addWidget(self.notice)
        layout.addWidget(self.hint)
        beneath = QVBoxLayout(self.view.viewport())
        beneath.setContentsMargins(0, 2 * self.view.row_header.defaultSectionSize(), 0, 0)
        beneath.addWidget(empty)
        self.setFocusProxy(self.view)
        self.view.pick_requested.connect(self._pick)
        self.view.selectionModel().selectionChanged.connect(self._enable_buttons)
        self.view.moved.connect(self._explain_cell)
        model.marks_changed.connect(self._explain_cell)
        model.noticed.connect(self._show_notice)
        model.document.family_changed.connect(self._follow_family)
        self.start_afresh()

    def start_afresh(self) -> None:
        self.view.find_bar.reset()
        self.model.sort(-1)
        self.view.go_to(0, 0)
        self.view.horizontalScrollBar().setValue(0)
        self.model.forget_unread()
        self._entries = self.model.entries
        self._follow_family()

    def commit_pending_edit(self) -> None:
        self.view.commit_edit()

    def show_problem(self, problem: Problem) -> None:
        row = self.model.row_of(problem)
        self.view.show_cell(self.model.size() if row is None else row, self.model.columns_of(problem)[0])
        self.view.setFocus()

    def show_change(self, row: int, column: int | None) -> None:
        """Go to the cell, unless a filter hides it."""
        if (line := self.model.line_of(row)) is not None:
            self.view.go_to(line, self.view.current_cell()[1] if column is None else column)

    def add_command(self, text: str, icon: str, command: Callable[[], None], key: str = "") -> QPushButton:
        made = button(text, icon)
        made.setToolTip(f"{text.rstrip('…')} ({key})" if key else "")
        made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        made.clicked.connect(command)
        self.add_beside_buttons(made)
        return made

    def add_beside_buttons(self, widget: QWidget, stretch: int = 0) -> None:
        self.buttons.insertWidget(self._commands, widget, stretch)
        self._commands += 1

    def open_dialog(self, make: Callable[[Family], Dialog], take: Callable[[Dialog], None]) -> None:
        self.commit_pending_edit()
        family = self.model.document.family
        if not family.components:
            self._show_notice("There are no components to pick from. Add those first.", "accent")
            return
        dialog = make(family)
        dialog.accepted.connect(partial(take, dialog))
        dialog.accepted.connect(self.view.setFocus)
        dialog.finished.connect(dialog.deleteLater)
        dialog.open()

    def _follow_family(self) -> None:
        self.empty.setVisible(not self.model.entries)
        self._show_notice("", "plain")
        if not self.model.editing and self._entries is not self.model.entries:
            self.model.forget_unread()
        self._entries = self.model.entries
        self._enable_buttons()

    def _explain_cell(self) -> None:
        """What the tooltip says to the mouse, this line says to the keyboard."""
        current = self.view.currentIndex()
        tip = self.model.tip(self.model.lines[current.row()], current.column()) if current.isValid() else ""
        self.hint.setText(shortened(tip.replace("\n", " · "), _LONGEST_HINT) or self._advice)
        self.hint.setVisible(self.notice.isHidden())

    def _enable_buttons(self) -> None:
        parts = self.view.selected_blocks()
        has_entry = any(part.top() < self.model.shown_count() for part in parts)
        for each in self.row_buttons:
            each.setEnabled(has_entry)

    def _show_notice(self, message: str, tone: Tone) -> None:
        if message:
            self.notice.show_message(message, tone)
        else:
            self.notice.hide()
        self._explain_cell()

    def _pick(self, row: int) -> None:
        if make := self._make_dialog:
            entry = self.model.entries[row] if row < self.model.size() else self.model.blank_entry()
            self.open_dialog(lambda family: make(family, entry, self), partial(self._take, row))

    def _take(self, row: int, dialog: PickDialog) -> None:
        self.model.put(row, *dialog.entries())
        self.view.show_cell(row, self.view.current_cell()[1])
