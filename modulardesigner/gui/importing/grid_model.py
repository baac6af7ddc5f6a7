"""Shows a sheet as it is in the file, coloured by how its plan reads it."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, QPersistentModelIndex, Qt
from PySide6.QtGui import QColor, QFont

from modulardesigner.files.importing.plan import COLUMN_ROLES, NUMBER_ROLES, ROLE_LABELS, Plan, Role
from modulardesigner.files.importing.recognition.profile import width_of
from modulardesigner.files.importing.sheet import Sheet
from modulardesigner.gui.theme import colors
from modulardesigner.gui.widgets import tooltip

_Index = QModelIndex | QPersistentModelIndex
_Data = Qt.ItemDataRole
_NO_PARENT = QModelIndex()
_LONGEST_SHOWN = 200


def role_label(plan: Plan, role: Role) -> str:
    if role == "tick":
        return "A product" if plan.layout == "products-across" else "A component"
    return "Product or parent" if role == "product" and plan.layout == "bom" else ROLE_LABELS[role]


class GridModel(QAbstractTableModel):
    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.plan = Plan(Sheet("", "", []))
        self._width = 0
        self._faults: dict[tuple[int, int], str] = {}

    def show(self, plan: Plan, faults: dict[tuple[int, int], str]) -> None:
        """The selection and the scroll position stay as long as the cells do."""
        is_other = plan.sheet.rows is not self.plan.sheet.rows
        if is_other:
            self.beginResetModel()
            self._width = width_of(plan.sheet)
        self.plan, self._faults = plan, faults
        if is_other:
            self.endResetModel()
        elif self._width:
            self.dataChanged.emit(self.index(0, 0), self.index(self.rowCount() - 1, self._width - 1))
            self.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, self._width - 1)
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, self.rowCount() - 1)

    def rowCount(self, parent: _Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else len(self.plan.sheet.rows)

    def columnCount(self, parent: _Index = _NO_PARENT) -> int:
        return 0 if parent.isValid() else self._width

    def column_role(self, column: int) -> Role | None:
        has_roles = self.plan.layout in COLUMN_ROLES and column < len(self.plan.roles)
        return self.plan.roles[column] if has_roles else None

    def data(self, index: _Index, role: int = _Data.DisplayRole) -> Any:
        row, column, plan = index.row(), index.column(), self.plan
        if role == _Data.DisplayRole:
            return plan.sheet.text(row, column)[:_LONGEST_SHOWN]
        if role == _Data.ToolTipRole:
            return tooltip(self._faults.get((row, column)) or plan.sheet.text(row, column)[: 5 * _LONGEST_SHOWN])
        if role == _Data.BackgroundRole:
            return self._background(row, column)
        if role == _Data.ForegroundRole:
            if (row, column) in self._faults:
                return colors().bad
            return None if self._is_read(row, column) else colors().muted
        if role == _Data.FontRole and (row == plan.header_row or (row, column) in self._faults):
            font = QFont()
            font.setWeight(QFont.Weight.DemiBold)
            return font
        if role == _Data.TextAlignmentRole:
            own = self.column_role(column)
            side = Qt.AlignmentFlag.AlignRight if own in NUMBER_ROLES else Qt.AlignmentFlag.AlignLeft
            return Qt.AlignmentFlag.AlignVCenter | (Qt.AlignmentFlag.AlignHCenter if own == "tick" else side)
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Data.DisplayRole) -> Any:
        plan, is_column = self.plan, orientation == Qt.Orientation.Horizontal
        own = self.column_role(section) if is_column else plan.row_roles.get(section)
        if role == _Data.ForegroundRole:
            return colors().muted if own in (None, "ignore") else colors().accent
        if role != _Data.DisplayRole:
            return None
        if is_column:
            return f"{plan.sheet.letter(section)}\n{role_label(plan, own) if own else ''}"
        words = "Header" if section == plan.header_row and plan.layout != "skip" else ROLE_LABELS[own] if own else ""
        return f"{plan.sheet.row_number(section)}  {words}".rstrip()

    def _is_read(self, row: int, column: int) -> bool:
        row_role = self.plan.row_roles.get(row)
        if self.plan.layout == "skip" or row_role == "ignore" or (row < self.plan.header_row and not row_role):
            return False
        return self.column_role(column) != "ignore" or row_role is not None

    def _background(self, row: int, column: int) -> QColor | None:
        if (row, column) in self._faults:
            return colors().bad_tint
        if not self._is_read(row, column):
            return colors().window
        return colors().accent_tint if row == self.plan.header_row else None
