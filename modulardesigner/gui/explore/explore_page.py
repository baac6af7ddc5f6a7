"""The Explore page."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QInputDialog, QWidget

from modulardesigner.gui.document import Document
from modulardesigner.model.result import Scenario


class ExplorePage(QWidget):
    run_requested = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document

    def keep_scenario(self) -> None:
        name, accepted = QInputDialog.getText(self, "Keep as scenario", "Name")
        if accepted and (result := self._document.result):
            self._document.edit("Keep scenario", scenarios=(*self._document.project.scenarios, Scenario(name, result)))
