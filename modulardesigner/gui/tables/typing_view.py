"""Editing one cell at a time, with the keys and clicks of a spreadsheet."""

from functools import partial

from PySide6.QtCore import QEvent, QModelIndex, Qt, Signal
from PySide6.QtGui import QInputMethodEvent, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication, QMenu, QWidget

from modulardesigner.files.numbers import tick_word
from modulardesigner.gui.tables.cell_editor import CellEditor
from modulardesigner.gui.tables.clipboard import cell_text, local_decimal_mark
from modulardesigner.gui.tables.entry_model import EntryModel
from modulardesigner.gui.tables.fields import (
    CalculatedField,
    ChoiceField,
    CountField,
    Field,
    KeyField,
    PickedField,
    TickField,
)
from modulardesigner.gui.tables.painting import PADDING, TICK_SIZE
from modulardesigner.gui.tables.table_view import TableView

_Key, _Modifier = Qt.Key, Qt.KeyboardModifier
_ENTER_KEYS, _TAB_KEYS = (_Key.Key_Return, _Key.Key_Enter), (_Key.Key_Tab, _Key.Key_Backtab)
_NARROWEST_EDITOR = 7


class TypingView(TableView):
    # The user wants to pick the components of this row.
    pick_requested = Signal(int)
    # A function that gives the family as it would be with the text typed so far, or None when the typing is over.
    drafted = Signal(object)

    def __init__(self, entries: EntryModel, parent: QWidget | None = None) -> None:
        self.entries = entries
        # The row and column under the editor, and the text that they had.
        self._edited: tuple[int, int, str] | None = None
        super().__init__(entries, parent)
        self.editor = CellEditor(self.viewport())
        # Enter after a run of Tabs returns to the column where the run began.
        self._tab_start: int | None = None
        self._pressed_control = QModelIndex()
        self.editor.ended.connect(self._end_entry)
        self.editor.cancelled.connect(self.cancel_edit)
        self.editor.textEdited.connect(self._draft)
        entries.dataChanged.connect(self.cancel_edit)
        entries.marks_changed.connect(self.viewport().update)
        entries.unread_changed.connect(self.viewport().update)

    def current_cell(self) -> tuple[int, int]:
        """Its row and column."""
        if not self.currentIndex().isValid():
            self.go_to(0, 0)
        return self.grid.lines[self.currentIndex().row()], self.currentIndex().column()

    def go_to(self, line: int, column: int) -> None:
        self._tab_start = None
        super().go_to(line, column)

    def edit_cell(self, typed: str | None = None) -> None:
        """Edit the current cell: its text, or with `typed` in place of it."""
        row, column = self.current_cell()
        field = self.entries.fields[column]
        if isinstance(field, CountField) and (not typed or typed.isdigit() or typed in ".,"):
            self._open_editor(row, column, field, typed)
        elif isinstance(field, TickField):
            if typed:
                self._write_cell(row, column, typed)
        elif isinstance(field, KeyField):
            self.entries.noticed.emit(f"A {self.entries.noun} is renamed on its own tab.", "accent")
        elif isinstance(field, CalculatedField) and column > 0:
            self.entries.noticed.emit(f"“{field.title}” is calculated, so it cannot be edited.", "accent")
        elif isinstance(field, CalculatedField) or (isinstance(field, PickedField) and typed is None):
            self.pick_requested.emit(row)
        elif isinstance(field, ChoiceField) and typed is None:
            self._offer_choices(row, column, field)
        else:
            self._open_editor(row, column, field, typed)

    def commit_edit(self) -> bool:
        """False if the text was refused."""
        if self._edited is None:
            return True
        (row, column, before), text = self._edited, self.editor.text()
        self.cancel_edit()
        return text == before or self._write_cell(row, column, text)

    def cancel_edit(self) -> None:
        if self._edited is not None:
            self._edited = None
            if self.window().focusWidget() is self.editor:
                self.setFocus()
            self.editor.hide()
            self.drafted.emit(None)

    def fill_selection(self, text: str) -> None:
        if self._is_too_much():
            return
        cells = self.selected_cells()
        self.entries.write("Fill cells", {row: dict.fromkeys(columns, text) for row, columns in cells.items()})

    def toggle(self) -> None:
        """Tick the selected boxes that are empty, or else untick them all. A choice or a picker opens instead."""
        if self._is_too_much():
            return
        fields, selected = self.entries.fields, self.selected_cells()
        if len(selected) > 1:
            selected.pop(self.grid.size(), None)
        boxes = {row: [c for c in columns if self.entries.has_box(row, c)] for row, columns in selected.items()}
        if any(boxes.values()):
            empty = {row: [c for c in columns if not self.grid.value(row, c)] for row, columns in boxes.items()}
            ticks = any(empty.values())
            boxes = empty if ticks else boxes
            texts = {row: dict.fromkeys(columns, "1" if ticks else "") for row, columns in boxes.items()}
            count = sum(map(len, boxes.values()))
            what = fields[max(boxes.values())[0]].title if count == 1 else f"{count:,} boxes"
            self.entries.write(f"{'Tick' if ticks else 'Untick'} {what}", texts)
        elif isinstance(fields[self.current_cell()[1]], ChoiceField | PickedField | CalculatedField):
            self.edit_cell()

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() in _TAB_KEYS:
            return self._tab(event) or super().event(event)
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, modifiers = event.key(), event.modifiers() & ~_Modifier.KeypadModifier
        # Control together with Alt is how Windows reports AltGr.
        commanding = bool(modifiers & _Modifier.ControlModifier) != bool(modifiers & _Modifier.AltModifier)
        if not self.grid.lines:
            super().keyPressEvent(event)
        elif key in _ENTER_KEYS:
            self._enter(upwards=modifiers == _Modifier.ShiftModifier)
        elif key == _Key.Key_F2 or (key == _Key.Key_Down and modifiers == _Modifier.AltModifier):
            self.edit_cell()
        elif key == _Key.Key_Space and not modifiers:
            self.toggle()
        elif event.text().strip() and event.text().isprintable() and not commanding:
            self.edit_cell(event.text())
        elif event.text() or key in (_Key.Key_Left, _Key.Key_Right, _Key.Key_Shift, _Key.Key_Control):
            super().keyPressEvent(event)
        else:
            self._tab_start = None
            super().keyPressEvent(event)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        if self._edited is None and self.grid.lines and (event.commitString() or event.preeditString()):
            self.edit_cell("")
            if self._edited is not None:
                QApplication.sendEvent(self.editor, event)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.commit_edit()
        self._tab_start = None
        self._pressed_control = self._control_at(event)
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        pressed, self._pressed_control = self._pressed_control, QModelIndex()
        if pressed.isValid() and pressed == self._control_at(event):
            self.go_to(pressed.row(), pressed.column())
            self.toggle()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        index = self.indexAt(event.position().toPoint())
        if index != self.currentIndex():
            self.mousePressEvent(event)
        elif index.isValid() and event.button() == Qt.MouseButton.LeftButton and not self._control_at(event).isValid():
            self.edit_cell()

    def updateEditorGeometries(self) -> None:
        if self._edited is not None:
            cell = self.visualRect(self.currentIndex())
            cell.setWidth(max(cell.width(), self.fontMetrics().horizontalAdvance("0") * _NARROWEST_EDITOR))
            self.editor.setGeometry(cell)

    def _open_editor(self, row: int, column: int, field: Field, typed: str | None) -> None:
        text = cell_text(self.grid.value(row, column), local_decimal_mark())
        self.scrollTo(self.currentIndex())
        self._edited = (row, column, text)
        self.editor.typed_over = typed is not None
        self.editor.setAccessibleName(f"{field.title}, row {row + 1}")
        self.editor.suggestions = field.suggestions
        self.editor.setText(text if typed is None else typed)
        if typed:
            self.editor.complete()
        self.updateEditorGeometries()
        self.editor.show()
        self.editor.setFocus()
        self._draft()

    def _offer_choices(self, row: int, column: int, field: ChoiceField) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for label in field.choices.values():
            action = menu.addAction(label, partial(self._write_cell, row, column, label))
            if label == self.grid.value(row, column):
                menu.setActiveAction(action)
        menu.popup(self.viewport().mapToGlobal(self.visualRect(self.currentIndex()).bottomLeft()))

    def _write_cell(self, row: int, column: int, text: str) -> bool:
        field, noun = self.entries.fields[column], self.entries.noun
        if row == self.grid.size():
            step = f"Add {noun}"
        elif isinstance(field, TickField):
            step = f"Change the {'tick' if tick_word(text) is not None else 'count'} for {field.title}"
        else:
            step = f"Rename {noun}" if field.key == "name" else f"Edit {field.title.lower()}"
        return self.entries.write(step, {row: {column: text}})

    def _draft(self) -> None:
        if self._edited is not None and self._edited[0] < self.grid.size() and self.editor.text().strip():
            self.drafted.emit(partial(self.entries.draft, *self._edited[:2], self.editor.text()))

    def _end_entry(self, key: QKeyEvent | None) -> None:
        if key is None:
            self.commit_edit()
        elif key.key() in _ENTER_KEYS and key.modifiers() & _Modifier.ControlModifier:
            self.cancel_edit()
            self.fill_selection(self.editor.text())
        elif self.commit_edit():
            self.event(key)

    def _enter(self, upwards: bool) -> None:
        row, column = self.current_cell()
        if column == 0 and isinstance(self.entries.fields[0], CalculatedField):
            self.pick_requested.emit(row)
            return
        line = min(max(self.currentIndex().row() + (-1 if upwards else 1), 0), len(self.grid.lines) - 1)
        self.go_to(line, column if self._tab_start is None else min(self._tab_start, len(self.grid.headings) - 1))

    def _tab(self, event: QKeyEvent) -> bool:
        """False where Tab leaves the table: at either end, and with Control."""
        if event.modifiers() & _Modifier.ControlModifier or not self.grid.lines:
            return False
        _, column = self.current_cell()
        step = -1 if event.key() == _Key.Key_Backtab or event.modifiers() & _Modifier.ShiftModifier else 1
        stops = [c for c, field in enumerate(self.entries.fields) if c == 0 or not isinstance(field, CalculatedField)]
        line, ahead = self.currentIndex().row(), [stop for stop in stops[::step] if (stop - column) * step > 0]
        if ahead:
            start = column if self._tab_start is None and step > 0 else self._tab_start
            self.go_to(line, ahead[0])
            self._tab_start = start
        elif 0 <= line + step < len(self.grid.lines):
            self.go_to(line + step, stops[::step][0])
        else:
            return False
        return True

    def _control_at(self, event: QMouseEvent) -> QModelIndex:
        """The cell whose tick box or choice is under a plain click. Around those, or on a count, it only selects."""
        point = event.position().toPoint()
        index = self.indexAt(point)
        plain = event.button() == Qt.MouseButton.LeftButton and not event.modifiers()
        if not plain or not index.isValid():
            return QModelIndex()
        field, cell = self.entries.fields[index.column()], self.visualRect(index)
        if isinstance(field, ChoiceField):
            hit = point.x() - cell.left() <= self.fontMetrics().horizontalAdvance(index.data()) + 2 * PADDING
        else:
            offset = point - cell.center()
            has_box = index.data(Qt.ItemDataRole.CheckStateRole) is not None
            hit = has_box and max(abs(offset.x()), abs(offset.y())) <= TICK_SIZE // 2 + 2
        return index if hit else QModelIndex()
