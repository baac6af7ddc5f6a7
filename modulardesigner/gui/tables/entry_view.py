"""The editable table: what the user can do to a selection of cells or rows."""

from PySide6.QtGui import QKeySequence
from PySide6.QtWidgets import QMenu

from modulardesigner.gui.tables.clipboard import cell_text, pasted_block
from modulardesigner.gui.tables.fields import CalculatedField
from modulardesigner.gui.tables.named_rows import matched_rows
from modulardesigner.gui.tables.pasting import place
from modulardesigner.gui.tables.reading import blank_remarks
from modulardesigner.gui.tables.table_view import Command
from modulardesigner.gui.tables.typing_view import TypingView
from modulardesigner.model.wording import counted

ADD_KEY, DUPLICATE_KEY, DELETE_KEY = "Insert", "Ctrl+Shift+D", "Ctrl+-"


class EntryView(TypingView):
    def selected_rows(self) -> list[int]:
        return [self.grid.lines[line] for line in self.selected_lines() if self.grid.lines[line] < self.grid.size()]

    def show_cell(self, row: int, column: int) -> None:
        """Go to a cell, and lift the filter if that hides it."""
        row = min(row, self.grid.size() - (not self.entries.grows))
        if self.grid.line_of(row) is None:
            self.find_bar.reset()
        self.go_to(self.grid.line_of(row) or 0, column)

    def paste(self) -> None:
        block = pasted_block()
        if not block.rows:
            self.entries.noticed.emit("The clipboard holds no cells to paste.", "accent")
            return
        if self._is_too_much() or not self.grid.lines:
            return
        self.commit_edit()
        row, column = self.current_cell()
        selection, fields = self.selected_cells() or {row: [column]}, self.entries.fields
        if len(selection) > 1:
            selection.pop(self.grid.size(), None)
        top = self.grid.lines.index(next(iter(selection)))
        placed = place(block, selection, self.grid.lines[top : self.grid.shown_count()], self.grid.size(), fields)
        if (matched := matched_rows(placed, self.entries, self)) is None:
            return
        texts, left_out, remarks = matched
        cell_count = sum(map(len, texts.values()))
        step = f"Paste {counted(len(texts), 'row') if len(texts) > 1 else counted(cell_count, 'cell')}"
        remarks += blank_remarks(texts, fields)
        written = self.entries.write(step, texts, "." if block.own else None, remarks=remarks, left_out=left_out)
        if written and texts and matched is not placed:
            self.show_cell(next(iter(texts)), column)
        elif written and cell_count > sum(map(len, selection.values())):
            columns = next(iter(texts.values()))
            self.go_to(top, min(columns))
            self.select_block(top, min(columns), min(top + len(texts), len(self.grid.lines)) - 1, max(columns))

    def cut(self) -> None:
        if self._copy_selection():
            self.clear_cells()

    def clear_cells(self) -> None:
        """A row that would be left with nothing is deleted. A name that is needed stays."""
        fields = self.entries.fields
        cells = {row: columns for row, columns in self.selected_cells().items() if row < self.grid.size()}
        whole = isinstance(fields[0], CalculatedField) or all(len(columns) == len(fields) for columns in cells.values())
        if whole and self.entries.grows:
            self.delete_rows()
            return
        if self._is_too_much():
            return
        remarks = []
        if self.entries.needs_names and any(columns[0] == 0 for columns in cells.values()):
            cells = {row: [column for column in columns if column] for row, columns in cells.items()}
            remarks.append(f"A {self.entries.noun} needs its name. To remove the row, use the Delete button.")
        texts = {row: dict.fromkeys(columns, "") for row, columns in cells.items()}
        self.entries.write(f"Clear {counted(sum(map(len, cells.values())), 'cell')}", texts, remarks=remarks)

    def fill_down(self) -> None:
        """Copy the top cell of each selected column down it. A single row is filled from the one above."""
        if self._is_too_much():
            return
        cells, lines = self.selected_cells(), self.selected_lines()
        sources: dict[int, str] = {}
        if len(lines) == 1 and lines[0] > 0:
            cells = {self.grid.lines[lines[0] - 1]: next(iter(cells.values()))} | cells
        elif len(lines) > 1:
            cells.pop(self.grid.size(), None)
        texts: dict[int, dict[int, str]] = {}
        for row, columns in cells.items():
            texts[row] = {column: sources[column] for column in columns if column in sources}
            sources |= {column: cell_text(self.grid.value(row, column)) for column in columns if column not in sources}
        self.entries.write("Fill down", texts, ".")

    def add_row(self) -> None:
        self.commit_edit()
        self.setFocus()
        row = self.grid.size()
        if not self.entries.needs_names:
            self.show_cell(row, 0)
            self.pick_requested.emit(row)
            return
        self.entries.put(row, self.entries.blank_entry())
        if row < self.grid.size():
            self.show_cell(row, 0)
            self.rename_row()

    def rename_row(self) -> None:
        self.commit_edit()
        self.setFocus()
        self.show_cell(self.current_cell()[0], 0)
        self.edit_cell()
        self.editor.selectAll()

    def duplicate_rows(self) -> None:
        self.commit_edit()
        if rows := self.selected_rows():
            self.entries.duplicate(rows)
            self.setFocus()
            self.show_cell(min(rows) + 1, 0)

    def delete_rows(self) -> None:
        self.commit_edit()
        if rows := self.selected_rows():
            line, column = self.selected_lines()[0], self.current_cell()[1]
            self.entries.delete(rows)
            self.setFocus()
            self.go_to(max(min(line, len(self.grid.lines) - 2), 0), column)

    def _commands(self) -> list[tuple[QKeySequence.StandardKey | str, Command]]:
        keys = QKeySequence.StandardKey
        on_rows = [(ADD_KEY, self.add_row), (DUPLICATE_KEY, self.duplicate_rows), (DELETE_KEY, self.delete_rows)]
        return [
            *super()._commands(),
            (keys.Paste, self.paste),
            (keys.Cut, self.cut),
            ("Ctrl+D", self.fill_down),
            ("Del", self.clear_cells),
            ("Backspace", self.clear_cells),
            *(on_rows if self.entries.grows else ()),
        ]

    def _add_editing_entries(self, menu: QMenu) -> None:
        menu.addAction("Cu&t\tCtrl+X", self.cut)
        super()._add_editing_entries(menu)
        menu.addAction("&Paste\tCtrl+V", self.paste)
        menu.addAction("Fill do&wn\tCtrl+D", self.fill_down)
        menu.addAction("C&lear\tDel", self.clear_cells)
        if not self.entries.grows:
            return
        menu.addSeparator()
        menu.addAction(f"Add {self.entries.noun}\t{ADD_KEY}", self.add_row)
        if count := len(self.selected_rows()):
            menu.addAction(f"D&uplicate {self.entries.named_rows(count)}\t{DUPLICATE_KEY}", self.duplicate_rows)
            menu.addAction(f"&Delete {self.entries.named_rows(count)}\t{DELETE_KEY}", self.delete_rows)
