"""The problems of the family, or the word that it is ready to run."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QObject, Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QListView, QVBoxLayout

from modulardesigner.gui.tables.grid_model import ROOT, Index
from modulardesigner.gui.theme import icon
from modulardesigner.gui.widgets import heading, hint, set_tone, tooltip
from modulardesigner.gui.widgets.icon_view import IconView
from modulardesigner.model.problem import Problem
from modulardesigner.model.wording import counted

_MOST_LINES = 4


class _ProblemModel(QAbstractListModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.problems: Sequence[Problem] = ()
        self._icons = {"error": icon("error", "bad"), "warning": icon("warning", "warning")}

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.problems)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        problem = self.problems[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            return " ".join(problem.message.split())
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(problem.message)
        return self._icons[problem.severity] if role == Qt.ItemDataRole.DecorationRole else None


class ProblemList(QFrame):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._model = _ProblemModel(self)
        self._icon = IconView("info", 18)
        self.headline, self.detail = heading(scale=1.0), hint()
        self.list = QListView()
        self.list.setModel(self._model)
        self.list.setAccessibleName("Problems")
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setUniformItemSizes(True)
        self.list.setLayoutMode(QListView.LayoutMode.Batched)
        self.list.setSpacing(1)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.list.hide()
        top = QHBoxLayout()
        top.setSpacing(8)
        top.addWidget(self._icon)
        top.addWidget(self.headline)
        top.addWidget(self.detail, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(12, 7, 12, 7)
        layout.setSpacing(4)
        layout.addLayout(top)
        layout.addWidget(self.list)
        self.list.clicked.connect(self._choose)
        self.list.activated.connect(self._choose)

    @property
    def problems(self) -> Sequence[Problem]:
        return self._model.problems

    def show_checking(self) -> None:
        self.show_problems([], "")
        self.headline.setText("Checking the family…")
        self._icon.set_icon("info", "muted")
        set_tone(self.headline, "plain")

    def show_problems(self, problems: Sequence[Problem], outlook: str) -> None:
        """`outlook` is said when there are no errors."""
        if problems != self._model.problems:
            scrolled = self.list.verticalScrollBar().value()
            self._model.beginResetModel()
            self._model.problems = problems
            self._model.endResetModel()
            self.list.verticalScrollBar().setValue(scrolled)
        self.list.setVisible(bool(problems))
        if problems:
            self.list.setFixedHeight(min(len(problems), _MOST_LINES) * (self.list.sizeHintForRow(0) + 2) + 2)
        errors = sum(problem.severity == "error" for problem in problems)
        if errors:
            self.headline.setText(f"{counted(errors, 'thing')} to put right before Run")
        else:
            self.headline.setText(
                f"Ready to run, with {counted(len(problems), 'warning')}" if problems else "Ready to run"
            )
        self.detail.setText("Click one to go to it, or press F8 for the next." if errors else outlook)
        self._icon.set_icon(*(("error", "bad") if errors else ("check", "good")))
        set_tone(self.headline, "bad" if errors else "good")

    def choose_next(self) -> None:
        if self.problems:
            self.list.setCurrentIndex(self._model.index((self.list.currentIndex().row() + 1) % len(self.problems)))
            self._choose(self.list.currentIndex())

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit(self.problems[index.row()])
