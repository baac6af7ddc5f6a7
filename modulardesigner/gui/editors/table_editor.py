"""One tab of the Family page: an editable table, its buttons, and what it has to say."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import zip_longest
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from modulardesigner.gui.editors.pick_dialogs import PickDialog
from modulardesigner.gui.tables.entry_model import EntryModel
from modulardesigner.gui.tables.entry_view import ADD_KEY, DELETE_KEY, DUPLICATE_KEY, EntryView
from modulardesigner.gui.widgets import Banner, EmptyState, Tone, button, hint, shortened
from modulardesigner.model.family import Family
from modulardesigner.model.problem import Problem

MakeDialog = Callable[[Family, Any, QWidget], PickDialog]
_LONGEST_HINT = 200


class TableEditor(QWidget):
    """`empty` shows beneath the empty row until there is an entry."""

    def __init__(
        self, model: EntryModel, advice: str, empty: EmptyState, make_dialog: MakeDialog | None = None
    ) -> None:
        super().__init__()
        model.setParent(self)
        self.model, self.view, self.empty = model, EntryView(model), empty
        self._make_dialog = make_dialog
        self.view.setAccessibleName(f"{model.noun.capitalize()}s")
        self.notice = Banner(closable=True)
        self._advice, self.hint = advice, hint(advice)
        self.buttons = QHBoxLayout()
        self.add_button = self._button(f"Add {model.noun}", "add", ADD_KEY, self.view.add_row)
        rename = "Edit…" if model.section == "rules" else "Rename"
        self.row_buttons = [
            self._button(rename, "edit", "F2", self.view.rename_row),
            self._button("Duplicate", "copy", DUPLICATE_KEY, self.view.duplicate_rows),
            self._button("Delete", "delete", DELETE_KEY, self.view.delete_rows),
        ]
        self.buttons.addStretch()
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
        self._follow_family(self.model.document.family)

    def commit_pending_edit(self) -> None:
        self.view.commit_edit()

    def show_problem(self, problem: Problem) -> None:
        row = self.model.size() if problem.row is None else problem.row
        self.view.show_cell(row, self.model.columns_of(problem)[0])
        self.view.setFocus()

    def show_change(self, before: Sequence[Any]) -> None:
        """Go to the first cell that differs from the entries `before`, unless a filter hides it."""
        model, pairs = self.model, enumerate(zip_longest(before, self.model.entries))
        row, (old, new) = next(((row, pair) for row, pair in pairs if pair[0] != pair[1]), (-1, (None, None)))
        if (line := model.line_of(row)) is None:
            return
        columns = range(len(model.fields)) if len(before) == model.size() else ()
        changed = (column for column in columns if model.differs(column, old, new))
        self.view.go_to(line, next(changed, self.view.current_cell()[1]))

    def _button(self, text: str, icon: str, key: str, command: Callable[[], None]) -> QPushButton:
        made = button(text, icon)
        made.setToolTip(f"{text.rstrip('…')} ({key})")
        made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        made.clicked.connect(command)
        self.buttons.addWidget(made)
        return made

    def _follow_family(self, before: Family) -> None:
        self.empty.setVisible(not self.model.entries)
        self._show_notice("", "plain")
        if not self.model.editing and getattr(before, self.model.section) is not self.model.entries:
            self.model.forget_unread()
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
        family = self.model.document.family
        if not family.components:
            self._show_notice(f"A {self.model.noun} is made of components. Add those first.", "accent")
        elif self._make_dialog:
            entry = self.model.entries[row] if row < self.model.size() else self.model.blank_entry()
            dialog = self._make_dialog(family, entry, self)
            dialog.accepted.connect(partial(self._take, row, dialog))
            dialog.finished.connect(dialog.deleteLater)
            dialog.open()

    def _take(self, row: int, dialog: PickDialog) -> None:
        self.model.put(row, dialog.entry())
        self.view.show_cell(row, self.view.current_cell()[1])
        self.view.setFocus()
