"""Finds text in a table, and filters it to the rows that have the text."""

from itertools import chain

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QCheckBox, QFrame, QHBoxLayout, QLabel, QLineEdit, QPushButton

from modulardesigner.gui.tables.frozen_view import FrozenView

_TYPING_PAUSE_MS = 200
_GAP = 6


class FindBar(QFrame):
    """It floats over its table, clear of the cursor's row, until `dock` is called. Escape then only empties it."""

    def __init__(self, view: FrozenView) -> None:
        super().__init__(view)
        self._view, self._grid = view, view.grid
        self.floats = True
        self.field = QLineEdit(placeholderText="Find", clearButtonEnabled=True)
        self.field.setAccessibleName("Find in the table")
        self.field.setToolTip("Enter goes to the next match, and Shift+Enter to the one before (Ctrl+F)")
        self.field.setFixedWidth(self.fontMetrics().horizontalAdvance("0") * 24)
        self.only_matches = QCheckBox("Filter")
        self.only_matches.setToolTip("Show only the rows that match")
        self.status = QLabel()
        self._show_all = QPushButton("Show all")
        self._close = QPushButton("Close")
        self._pause = QTimer(self, singleShot=True, interval=_TYPING_PAUSE_MS)
        self._row = layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 6, 8, 6)
        layout.setSizeConstraint(QHBoxLayout.SizeConstraint.SetFixedSize)
        for widget in (self.status, self._show_all, self.field, self.only_matches, self._close):
            layout.addWidget(widget)
        self.setFrameShape(QFrame.Shape.StyledPanel)
        self.setAutoFillBackground(True)
        self.hide()
        self._show_all.hide()
        self._pause.timeout.connect(self.search)
        self.field.textChanged.connect(self._wait_for_pause)
        self.only_matches.toggled.connect(self.search)
        self._show_all.clicked.connect(self.reset)
        self._close.clicked.connect(self.dismiss)
        self._grid.rearranged.connect(self._describe_filter)
        view.moved.connect(self.place)
        view.verticalScrollBar().valueChanged.connect(self.place)

    def dock(self) -> None:
        """Call this before putting the bar into a layout."""
        self.floats = False
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAutoFillBackground(False)
        self._row.setContentsMargins(8, 0, 0, 0)
        self._close.hide()
        self.show()

    def open(self) -> None:
        self.show()
        self.place()
        self.field.setFocus()
        self.field.selectAll()

    def place(self) -> None:
        if self.floats and not self.isHidden():
            self.adjustSize()
            area = self._view.viewport().geometry()
            top = area.bottom() - self.height() - _GAP
            cursor = self._view.visualRect(self._view.currentIndex()).translated(area.topLeft())
            if cursor.bottom() >= top and cursor.top() <= area.bottom():
                top = cursor.top() - self.height() - _GAP
            self.move(area.right() - self.width() - _GAP, top)
            self.raise_()

    def reset(self) -> None:
        """Forget the text, and show every row."""
        self.field.clear()
        self._pause.stop()
        if self._grid.is_filtered:
            self._grid.set_filters()
        self._describe_filter()

    def dismiss(self) -> None:
        self.reset()
        self._view.setFocus()
        self.setVisible(not self.floats)

    def search(self) -> None:
        self._filter()
        self.find_next(stay=True)

    def find_next(self, *, backwards: bool = False, stay: bool = False) -> None:
        """With `stay`, the current cell counts as the next match."""
        self._describe_filter()
        if not (wanted := self._wanted()):
            return
        current = self._view.currentIndex()
        here = (max(current.row(), 0), current.column())
        if cell := self._match_after(here, wanted, -1 if backwards else 1, stay):
            self._view.go_to(*cell)
        elif (column := self._heading_with(wanted)) is not None:
            self._view.go_to(here[0], column)
        elif not self._grid.is_filtered:
            self.status.setText("Not found")
            self.place()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            still_typing = self._pause.isActive()
            self._filter()
            self.find_next(backwards=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier), stay=still_typing)
        elif event.key() == Qt.Key.Key_Escape:
            self.dismiss()
        elif event.key() == Qt.Key.Key_Down:
            self._view.setFocus()
        else:
            super().keyPressEvent(event)

    def _wanted(self) -> str:
        return self.field.text().strip().casefold()

    def _wait_for_pause(self) -> None:
        self._pause.start()

    def _filter(self) -> None:
        self._pause.stop()
        wanted = self._wanted() if self.only_matches.isChecked() else ""
        if wanted != self._grid.filter_text:
            self._grid.set_filters(wanted, self._grid.column_filters)

    def _match_after(self, here: tuple[int, int], wanted: str, step: int, stay: bool) -> tuple[int, int] | None:
        grid, (start, start_column) = self._grid, here
        if not grid.lines:
            return None
        ahead = (
            (start, column)
            for column in grid.columns_with(grid.lines[start], wanted)[::step]
            if (column - start_column) * step > 0 or (stay and column == start_column)
        )
        lines = ((start + step * distance) % len(grid.lines) for distance in range(1, len(grid.lines) + 1))
        beyond = ((line, column) for line in lines for column in grid.columns_with(grid.lines[line], wanted)[::step])
        return next(chain(ahead, beyond), None)

    def _heading_with(self, wanted: str) -> int | None:
        headings = enumerate(self._grid.headings)
        return next((column for column, heading in headings if wanted in heading.text.casefold()), None)

    def _describe_filter(self) -> None:
        grid = self._grid
        self.status.setText(f"{grid.shown_count():,} of {grid.size():,} rows" if grid.is_filtered else "")
        self._show_all.setVisible(grid.is_filtered)
        if grid.is_filtered and self.floats:
            self.show()
        self.place()
