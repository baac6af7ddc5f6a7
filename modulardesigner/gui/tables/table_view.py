"""What every table can do, editable or not: copy, find, sort and filter."""

from collections.abc import Callable
from functools import partial
from itertools import chain

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QGuiApplication, QHelpEvent, QKeyEvent, QKeySequence, QResizeEvent
from PySide6.QtWidgets import QMenu, QToolTip, QWidget

from modulardesigner.gui.tables.clipboard import write_block
from modulardesigner.gui.tables.find_bar import FindBar
from modulardesigner.gui.tables.frozen_view import FrozenView
from modulardesigner.gui.tables.grid_model import GridModel
from modulardesigner.gui.tables.painting import PADDING
from modulardesigner.gui.widgets import show_error, tooltip
from modulardesigner.gui.widgets.waiting import wait_for
from modulardesigner.model.control import StoppedError

Command = Callable[[], None]
MOST_CELLS = 2_000_000
_MOST_COPIED_AT_ONCE = 20_000


class TableView(FrozenView):
    # The context menu is about to open, with the table's own entries still to come: add yours to it.
    menu_opening = Signal(QMenu)

    def __init__(self, grid: GridModel, parent: QWidget | None = None) -> None:
        super().__init__(grid, parent)
        self.find_bar = FindBar(self)
        self.setEditTriggers(FrozenView.EditTrigger.NoEditTriggers)
        self.setTabKeyNavigation(False)
        # A click on a heading sorts, where Qt would select the column.
        self.column_header.sectionPressed.disconnect()
        self.column_header.sectionEntered.disconnect()
        for header in (self.column_header, self.frozen_header):
            header.sectionClicked.connect(self._heading_clicked)

    def selected_lines(self) -> list[int]:
        parts = self.selected_blocks()
        return sorted({line for part in parts for line in range(part.top(), part.bottom() + 1)})

    def selected_cells(self) -> dict[int, list[int]]:
        """The selected columns of each row, with the rows in the order of the screen."""
        columns: dict[int, list[int]] = {}
        for part in self.selected_blocks():
            across = list(range(part.left(), part.right() + 1))
            for line in range(part.top(), part.bottom() + 1):
                columns[line] = sorted({*columns[line], *across}) if line in columns else across
        return {self.grid.lines[line]: columns[line] for line in sorted(columns)}

    def copy(self) -> None:
        self._copy_selection()

    def copy_with_headings(self) -> None:
        self._copy_selection(with_headings=True)

    def find_text(self) -> None:
        self.find_bar.open()

    def sort_by(self, column: int, descending: bool = False) -> None:
        """The cursor stays on its row. Column -1 restores the original order."""
        current = self.currentIndex()
        row = self.grid.lines[current.row()] if current.isValid() and self.selectionModel().hasSelection() else None
        self.grid.sort(column, Qt.SortOrder.DescendingOrder if descending else Qt.SortOrder.AscendingOrder)
        if row is not None and (line := self.grid.line_of(row)) is not None:
            self.go_to(line, column if column >= 0 else current.column())
        self.scrollToTop()

    def keep_only_like(self, row: int, column: int) -> None:
        self.grid.set_filters(self.grid.filter_text, self.grid.column_filters | {column: self.grid.value(row, column)})
        self.go_to(self.grid.line_of(row) or 0, column)

    def context_menu(self) -> QMenu:
        menu = QMenu(self)
        self.menu_opening.emit(menu)
        menu.addSeparator()
        self._add_editing_entries(menu)
        menu.addSeparator()
        current = self.currentIndex()
        if current.isValid():
            row, column = self.grid.lines[current.row()], current.column()
            menu.addAction("Sort &ascending", partial(self.sort_by, column, False))
            menu.addAction("Sort d&escending", partial(self.sort_by, column, True))
            if self.grid.sorting:
                menu.addAction("&Original order", partial(self.sort_by, -1, False))
            if row < self.grid.size():
                menu.addAction("Show only rows with this &value", partial(self.keep_only_like, row, column))
        if self.grid.is_filtered:
            menu.addAction("&Show all rows", self.find_bar.reset)
        menu.addAction("&Find or filter…\tCtrl+F", self.find_text)
        return menu

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        place = event.globalPos()
        if event.reason() == QContextMenuEvent.Reason.Keyboard:
            place = self.viewport().mapToGlobal(self.visualRect(self.currentIndex()).bottomLeft())
        menu = self.context_menu()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(place)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        for keys, command in self._commands():
            if event.matches(keys) if isinstance(keys, QKeySequence.StandardKey) else _is_key(event, keys):
                command()
                return
        super().keyPressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.find_bar.place()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (text := self._cut_off_text(event.pos())):
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().viewportEvent(event)

    def _commands(self) -> list[tuple[QKeySequence.StandardKey | str, Command]]:
        keys = QKeySequence.StandardKey
        return [
            (keys.Copy, self.copy),
            (keys.Find, self.find_text),
            ("F3", self.find_bar.find_next),
            ("Shift+F3", partial(self.find_bar.find_next, backwards=True)),
            ("Ctrl+Space", partial(self._select_column, self.currentIndex().column())),
            ("Shift+Space", self._select_lines),
        ]

    def _add_editing_entries(self, menu: QMenu) -> None:
        menu.addAction("&Copy\tCtrl+C", self.copy)
        menu.addAction("Copy with &headings", self.copy_with_headings)

    def _is_too_much(self) -> bool:
        """It tells the user if the selection is so large that working through it would freeze the window."""
        count = sum(part.width() * part.height() for part in self.selected_blocks())
        if count > MOST_CELLS:
            message = f"{count:,} cells are selected, and the limit at one time is {MOST_CELLS:,}."
            show_error(self, "The selection is too large", f"{message} Select fewer, or use Export and Import.")
        return count > MOST_CELLS

    def _copy_selection(self, *, with_headings: bool = False) -> bool:
        """Whether it was copied."""
        if self._is_too_much():
            return False
        grid, columns = self.grid, self._selected_columns()
        rows = [grid.lines[line] for line in self.selected_lines() if grid.lines[line] < grid.size()]
        if not rows:
            return False
        headings = [[grid.headings[column].text.replace("\n", " ") for column in columns]] * with_headings
        write = partial(write_block, chain(headings, (grid.values(row, columns) for row in rows)))
        try:
            is_small = len(rows) * len(columns) <= _MOST_COPIED_AT_ONCE
            (write() if is_small else wait_for(self.window(), "Copying…", write)).copy()
        except StoppedError:
            return False
        return True

    def _selected_columns(self) -> list[int]:
        return sorted({column for part in self.selected_blocks() for column in range(part.left(), part.right() + 1)})

    def _select_column(self, column: int) -> None:
        last = self.grid.shown_count() - 1
        if last >= 0 and column >= 0:
            self.go_to(0, column)
            self.select_block(0, column, last, column)

    def _select_lines(self) -> None:
        if lines := self.selected_lines():
            self.select_block(lines[0], 0, lines[-1], len(self.grid.headings) - 1)

    def _heading_clicked(self, column: int) -> None:
        self.setFocus()
        if QGuiApplication.keyboardModifiers() & Qt.KeyboardModifier.ControlModifier:
            self._select_column(column)
        elif self.grid.sorting == (column, True):
            self.sort_by(-1)
        else:
            self.sort_by(column, descending=self.grid.sorting == (column, False))

    def _cut_off_text(self, point: QPoint) -> str:
        index = self.indexAt(point)
        if not index.isValid() or index.data(Qt.ItemDataRole.ToolTipRole):
            return ""
        text = index.data()
        fits = self.fontMetrics().horizontalAdvance(text) <= self.columnWidth(index.column()) - 2 * PADDING
        return "" if fits else text


def _is_key(event: QKeyEvent, keys: str) -> bool:
    wanted = QKeySequence(keys)[0]  # type: ignore[index]
    modifiers = event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
    return event.key() == wanted.key() and modifiers == wanted.keyboardModifiers()
