"""Asks at once where the report goes, and which of its optional sheets it has."""

import os
from collections.abc import Collection, Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QVBoxLayout,
    QWidget,
)

from modulardesigner.gui import preferences
from modulardesigner.gui.widgets import ask, button, choose_save_path, hint, label, suggested_path

TITLE, SUFFIX, KIND = "Export the report", ".xlsx", "Excel workbooks"
_MOST_ROWS_SHOWN = 8


class ExportDialog(QDialog):
    """It takes the place of the system's file dialog, which cannot hold ticks."""

    def __init__(self, parent: QWidget, name: str, titles: Sequence[str], unticked: Collection[str]) -> None:
        super().__init__(parent)
        self.setWindowTitle(TITLE)
        self._browsed: Path | None = None
        self.file = QLineEdit(str(suggested_path(name, SUFFIX)))
        self.sheets = QListWidget()
        for title in titles:
            item = QListWidgetItem(title, self.sheets)
            item.setCheckState(Qt.CheckState.Unchecked if title in unticked else Qt.CheckState.Checked)
        self.sheets.setFixedHeight(self.sheets.sizeHintForRow(0) * min(len(titles), _MOST_ROWS_SHOWN) + 12)
        self.browse_button, self.export_button = button("&Browse…"), button("Export", "export", primary=True)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        buttons.addButton(self.export_button, QDialogButtonBox.ButtonRole.AcceptRole)
        self._lay_out(buttons)
        self.export_button.setDefault(True)
        buttons.accepted.connect(self._confirm)
        buttons.rejected.connect(self.reject)
        self.browse_button.clicked.connect(self._browse)
        self.file.textChanged.connect(self._require_a_name)

    @property
    def path(self) -> Path:
        """A bare name goes into the last folder used. Explorer puts quotes around a path that it copies."""
        typed = os.path.expanduser(self.file.text().strip().strip('"'))
        return preferences.last_folder() / (typed if typed.lower().endswith(SUFFIX) else typed + SUFFIX)

    @property
    def ticks(self) -> list[bool]:
        return [self.sheets.item(row).checkState() == Qt.CheckState.Checked for row in range(self.sheets.count())]

    def _lay_out(self, buttons: QDialogButtonBox) -> None:
        save_as, include = label("&Save as"), label("&Also include")
        save_as.setBuddy(self.file)
        include.setBuddy(self.sheets)
        place = QHBoxLayout()
        place.addWidget(self.file, 1)
        place.addWidget(self.browse_button)
        layout = QVBoxLayout(self)
        layout.addWidget(save_as)
        layout.addLayout(place)
        layout.addSpacing(8)
        for part in (
            include,
            self.sheets,
            hint("The design, its reasons and its inputs are in every report."),
            buttons,
        ):
            layout.addWidget(part)
        self.setMinimumWidth(560)

    def _require_a_name(self, text: str) -> None:
        self.export_button.setEnabled(bool(text.strip(' "')))

    def _browse(self) -> None:
        if path := choose_save_path(self, TITLE, self.path.stem, KIND, [SUFFIX]):
            self._browsed = path
            self.file.setText(str(path))
            self.export_button.setFocus()

    def _confirm(self) -> None:
        """The file dialog has asked already about a file that was chosen in it."""
        path = self.path
        question = f"Replace {path.name}?", "A file with this name exists.", ["Replace", "Cancel"]
        if path == self._browsed or not os.path.exists(path) or ask(self, *question) == "Replace":
            if os.path.isdir(path.parent):
                preferences.set_last_folder(path.parent)
            self.file.setText(str(path))
            self.accept()
