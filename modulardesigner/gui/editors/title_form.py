"""The family's name and notes, which stay in view above the editors."""

from dataclasses import replace

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QHBoxLayout, QWidget

from modulardesigner.gui.document import Document
from modulardesigner.gui.editors.text_inputs import LineInput, NotesInput
from modulardesigner.gui.widgets import hint

_PAUSE_MS = 1500


class TitleForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.name, self.notes = LineInput(), NotesInput()
        self.name.setPlaceholderText("Name this family…")
        self.name.setAccessibleName("Name of the family")
        font = self.name.font()
        font.setPointSizeF(font.pointSizeF() * 1.4)
        font.setWeight(QFont.Weight.DemiBold)
        self.name.setFont(font)
        self.name.setTextMargins(4, 0, 4, 0)
        self.notes.setPlaceholderText("Units, sources, anything that a reader of the report should know")
        self.notes.setAccessibleName("Notes")
        # Two whole lines show, and nothing of a third.
        self.notes.document().setDocumentMargin(0)
        self.notes.setViewportMargins(5, 4, 0, 5)
        for box in (self.name, self.notes):
            box.setFixedHeight(2 * self.fontMetrics().lineSpacing() + 12)
            box.editingFinished.connect(self.commit_pending_edit)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.name, 2)
        layout.addSpacing(8)
        layout.addWidget(hint("Notes", wrap=False), alignment=Qt.AlignmentFlag.AlignVCenter)
        layout.addWidget(self.notes, 5)
        # Long notes reach the document while they are written, so that a crash cannot lose them.
        self._pause = QTimer(self, singleShot=True, interval=_PAUSE_MS)
        self._pause.timeout.connect(self.commit_pending_edit)
        self.notes.textChanged.connect(self._pause.start)
        document.family_changed.connect(self._show_family)
        self._show_family()

    def commit_pending_edit(self) -> None:
        family = self._document.family
        if self.name.isModified():
            self._document.edit("Rename family", family=replace(family, name=self.name.text().strip()))
        elif self.notes.isModified():
            self._document.edit("Edit notes", family=replace(family, notes=self.notes.text()))
        self._show_family()

    def _show_family(self) -> None:
        self.name.show_text(self._document.family.name)
        self.notes.show_text(self._document.family.notes)
        self._pause.stop()
