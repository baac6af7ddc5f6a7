"""One sheet in the import dialog: its cells, and the controls that correct how it is read."""

from PySide6.QtCore import QItemSelectionModel, QPoint, QSignalBlocker, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QLineEdit, QMenu, QSpinBox, QTableView, QVBoxLayout, QWidget

from modulardesigner.files.importing.plan import (
    COLUMN_ROLES,
    LAYOUT_LABELS,
    ROLE_LABELS,
    ROW_ROLES,
    SHARED_ROLES,
    Correction,
    Plan,
    Role,
)
from modulardesigner.files.importing.sheet import CellError
from modulardesigner.files.numbers import DecimalMark
from modulardesigner.gui.importing.grid_model import GridModel, role_label
from modulardesigner.gui.importing.preparation import Preparation
from modulardesigner.gui.widgets import hint, label

_NUMBER_FORMATS: dict[DecimalMark | None, str] = {None: "Detect", ".": "1,234.5", ",": "1.234,5"}
_FITTED_COLUMNS, _FITTED_ROWS, _WIDEST_COLUMN = 60, 40, 240


class SheetPanel(QWidget):
    def __init__(self, preparation: Preparation) -> None:
        super().__init__()
        self._preparation, self._index = preparation, 0
        self.layout_choice, self.number_format = QComboBox(), QComboBox()
        for layout, words in LAYOUT_LABELS.items():
            self.layout_choice.addItem(words, layout)
        self.number_format.addItems(list(_NUMBER_FORMATS.values()))
        self.header_row = QSpinBox()
        self.header_row.setSpecialValueText("None")
        self.header_row.setKeyboardTracking(False)
        self.product = QLineEdit()
        self.layout_choice.setMaxVisibleItems(len(LAYOUT_LABELS))
        self.column_role, self.row_role = QComboBox(), QComboBox()
        self.model = GridModel(self)
        self.grid = QTableView(wordWrap=False, cornerButtonEnabled=False)
        self.grid.setTabKeyNavigation(False)
        self.grid.setAccessibleName("The sheet as it is in the file")
        self.grid.setModel(self.model)
        self.grid.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.grid.horizontalHeader().setDefaultSectionSize(self.fontMetrics().horizontalAdvance("A component") + 20)
        self._lay_out()

        self.layout_choice.activated.connect(self._choose_layout)
        self.header_row.valueChanged.connect(self._choose_header_row)
        self.number_format.activated.connect(self._choose_number_format)
        self.product.textEdited.connect(self._name_product)
        self.column_role.activated.connect(self._choose_column_role)
        self.row_role.activated.connect(self._choose_row_role)
        self.grid.selectionModel().currentChanged.connect(self._show_roles)
        self.grid.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        self.grid.customContextMenuRequested.connect(self._open_cell_menu)
        self.grid.horizontalHeader().sectionClicked.connect(self._open_column_menu)

    @property
    def plan(self) -> Plan:
        return self._preparation.attempt.plans[self._index]

    def show_sheet(self, index: int, errors: list[CellError]) -> None:
        self._index = index
        plan, is_other = self.plan, self.plan.sheet.rows is not self.model.plan.sheet.rows
        places = [(error.place, str(error)) for error in errors if error.place.sheet is plan.sheet]
        self.model.show(plan, {(place.row, place.column): message for place, message in places})
        if is_other:
            self.grid.setCurrentIndex(self.model.index(max(plan.header_row, 0), 0))
        self._fit_columns(grow_only=not is_other)
        self.layout_choice.setCurrentIndex(self.layout_choice.findData(plan.layout))
        self.number_format.setCurrentIndex(list(_NUMBER_FORMATS).index(plan.correction.decimal_mark))
        with QSignalBlocker(self.header_row):
            self.header_row.setRange(plan.sheet.top, plan.sheet.top + len(plan.sheet.rows))
            self.header_row.setValue(plan.sheet.row_number(plan.header_row))
        if self.product.text() != plan.product:
            self.product.setText(plan.product)
        for widget in (self._labels[self.product], self.product):
            widget.setVisible(plan.layout == "parts-list")
        self._show_roles()

    def point_at(self, row: int, column: int) -> None:
        self.grid.setCurrentIndex(self.model.index(row, min(column, self.model.columnCount() - 1)))
        # Selected, the cell would lose the colour that marks its fault.
        self.grid.clearSelection()

    def mark_columns(self, columns: list[int]) -> None:
        flags = QItemSelectionModel.SelectionFlag.Select | QItemSelectionModel.SelectionFlag.Columns
        for column in columns:
            self.grid.selectionModel().select(self.model.index(0, column), flags)

    def _lay_out(self) -> None:
        above = {self.layout_choice: "&Layout", self.header_row: "&Header row", self.number_format: "Number &format"}
        above[self.product] = "&Product"
        below: dict[QWidget, str] = {self.column_role: "&Column", self.row_role: "&Row"}
        self._labels = {widget: label(words) for widget, words in (above | below).items()}
        lines = QHBoxLayout(), QHBoxLayout()
        for line, widgets in zip(lines, (above, below), strict=True):
            for widget, words in widgets.items():
                self._labels[widget].setBuddy(widget)
                widget.setAccessibleName(words.replace("&", "") + (" role" if widgets is below else ""))
                line.addWidget(self._labels[widget])
                line.addWidget(widget)
                line.addSpacing(10)
            line.addStretch()
        for choice in (self.column_role, self.row_role):
            choice.setMinimumContentsLength(16)
            choice.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            choice.setMaxVisibleItems(20)
        lines[1].addWidget(hint("Grey cells are left out.", wrap=False))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 8, 0, 0)
        layout.addLayout(lines[0])
        layout.addWidget(self.grid, 1)
        layout.addLayout(lines[1])

    def _fit_columns(self, grow_only: bool) -> None:
        """By the first rows from the header on, since a title would widen its column."""
        plan, metrics = self.plan, self.fontMetrics()
        rows = range(max(plan.header_row, 0), len(plan.sheet.rows))[:_FITTED_ROWS]
        for column in range(min(self.model.columnCount(), _FITTED_COLUMNS)):
            texts = {plan.sheet.text(row, column)[:60] for row in rows}
            role = self.model.column_role(column)
            needed = max(map(metrics.horizontalAdvance, [*texts, role_label(plan, role) if role else "XX"]))
            width = min(int(needed * 1.1) + 14, _WIDEST_COLUMN)
            self.grid.setColumnWidth(column, max(width, self.grid.columnWidth(column)) if grow_only else width)

    def _column_roles(self) -> dict[Role | None, str]:
        roles = COLUMN_ROLES.get(self.plan.layout)
        if roles and self.plan.layout in ("parts-list", "components"):
            roles = tuple(dict.fromkeys((*roles, "product", "count")))
        return {role: role_label(self.plan, role) for role in (*roles, "ignore")} if roles else {}

    def _row_roles(self) -> dict[Role | None, str]:
        if self.plan.layout not in COLUMN_ROLES or self.grid.currentIndex().row() == self.plan.header_row:
            return {}
        roles: tuple[Role, ...] = (*ROW_ROLES.get(self.plan.layout, ()), "ignore")
        return {None: "An ordinary row"} | {role: ROLE_LABELS[role] for role in roles}

    def _show_roles(self) -> None:
        current, sheet = self.grid.currentIndex(), self.plan.sheet
        row, column = max(current.row(), 0), max(current.column(), 0)
        self._labels[self.column_role].setText(f"&Column {sheet.letter(column)} is")
        self._labels[self.row_role].setText(f"&Row {sheet.row_number(row)} is")
        for choice, roles, own in (
            (self.column_role, self._column_roles(), self.model.column_role(column)),
            (self.row_role, self._row_roles(), self.plan.row_roles.get(row)),
        ):
            if [choice.itemText(at) for at in range(choice.count())] != list(roles.values()):
                choice.clear()
                choice.addItems(list(roles.values()))
            choice.setCurrentIndex(list(roles).index(own) if own in roles else -1)
            choice.setEnabled(bool(roles) and current.isValid())
        self.row_role.setPlaceholderText("The header" if row == self.plan.header_row else "")

    def _correct(self, correction: Correction) -> None:
        self._preparation.correct(self.plan.sheet, correction)

    def _choose_layout(self) -> None:
        header_row = self._shown_header_row() if self.plan.layout in COLUMN_ROLES else None
        layout = self.layout_choice.currentData()
        self._preparation.start_over(self.plan.sheet, layout=layout, header_row=header_row, columns={}, rows={})

    def _choose_header_row(self) -> None:
        layout = self.plan.correction.layout if self.plan.layout != "skip" else None
        self._preparation.start_over(self.plan.sheet, layout=layout, header_row=self._shown_header_row())

    def _shown_header_row(self) -> int:
        return self.header_row.value() - 1 - self.plan.sheet.top

    def _choose_number_format(self, position: int) -> None:
        self._preparation.start_over(self.plan.sheet, decimal_mark=list(_NUMBER_FORMATS)[position])

    def _name_product(self, name: str) -> None:
        self._correct(Correction(product=name))

    def _choose_column_role(self, position: int) -> None:
        role, selection = list(self._column_roles())[position], self.grid.selectionModel().selection()
        assert role is not None
        spans = [selection.at(at) for at in range(selection.count()) if role in (*SHARED_ROLES, "level")]
        columns = {self.grid.currentIndex().column()}.union(*(range(span.left(), span.right() + 1) for span in spans))
        # A role from another layout lets the table be recognised anew.
        layout = self.plan.layout if role in (*COLUMN_ROLES[self.plan.layout], "ignore") else None
        said = self._preparation.attempt.corrections[self.plan.sheet] | Correction(columns=dict.fromkeys(columns, role))
        self._preparation.start_over(
            self.plan.sheet, layout=layout, header_row=self.plan.header_row, columns=said.columns
        )

    def _choose_row_role(self, position: int) -> None:
        self._correct(Correction(rows={self.grid.currentIndex().row(): list(self._row_roles())[position]}))

    def _open_column_menu(self, column: int) -> None:
        header = self.grid.horizontalHeader()
        self._open_menu(
            [self.column_role], header.mapToGlobal(QPoint(header.sectionViewportPosition(column), header.height()))
        )

    def _open_cell_menu(self, position: QPoint) -> None:
        self._open_menu([self.column_role, self.row_role], self.grid.viewport().mapToGlobal(position))

    def _open_menu(self, choices: list[QComboBox], position: QPoint) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for choice in filter(QComboBox.isEnabled, choices):
            part = menu.addMenu(self._labels[choice].text()) if len(choices) > 1 else menu
            for at in range(choice.count()):
                action = part.addAction(choice.itemText(at))
                action.setCheckable(True)
                action.setChecked(at == choice.currentIndex())
                action.setData([choice is self.row_role, at])
        menu.triggered.connect(self._choose_from_menu)
        if menu.isEmpty():
            menu.deleteLater()
        else:
            menu.popup(position)

    def _choose_from_menu(self, action: QAction) -> None:
        is_row, position = action.data()
        (self._choose_row_role if is_row else self._choose_column_role)(position)
