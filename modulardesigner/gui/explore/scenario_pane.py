"""The scenarios beside their comparison, or a hint while there are none."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QStackedWidget, QWidget

from modulardesigner.gui.document import Document
from modulardesigner.gui.explore.comparison_view import ComparisonView
from modulardesigner.gui.explore.parts import column
from modulardesigner.gui.explore.scenario_shelf import ScenarioShelf
from modulardesigner.gui.widgets import Banner, EmptyState


class ScenarioPane(QWidget):
    run_requested = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.shelf, self.comparison = ScenarioShelf(document), ComparisonView(document)
        self.empty, self.banner, self._stack = EmptyState("", icon="table"), Banner(closable=True), QStackedWidget()
        self.shelf.setFixedWidth(max(self.fontMetrics().horizontalAdvance("0" * 34), self.shelf.sizeHint().width()))
        filled = QWidget()
        sides = QHBoxLayout(filled)
        sides.setContentsMargins(0, 0, 0, 0)
        sides.setSpacing(18)
        sides.addWidget(self.shelf)
        sides.addWidget(self.comparison, 1)
        self._stack.addWidget(self.empty)
        self._stack.addWidget(filled)
        layout = column(self, top=12)
        layout.addWidget(self.banner)
        layout.addWidget(self._stack, 1)
        self.empty.clicked.connect(self._take_first_step)
        self.shelf.chosen.connect(self.comparison.compare_with)
        self.shelf.restored.connect(self._confirm_restore)
        for signal in (document.scenarios_changed, document.result_changed, document.family_changed):
            signal.connect(self._refresh)
        self._refresh()

    def _take_first_step(self) -> None:
        if self._document.result is None:
            self.run_requested.emit()
        else:
            self.shelf.keep_current()

    def _confirm_restore(self, name: str) -> None:
        self.banner.show_message(f"The family and the result are now those of “{name}”. Undo takes this back.", "good")

    def _refresh(self) -> None:
        self.banner.hide()
        self._stack.setCurrentIndex(1 if self._document.project.scenarios else 0)
        self.empty.set_text(
            "Keep a result, try a change, and compare",
            "A scenario is a result kept under a name, with the inputs that produced it. "
            "Scenarios are saved in the family file, and you can go back to one at any time.",
            "Run" if self._document.result is None else "Keep the current result…",
        )
