"""The problems of the family, or the word that it is ready to run."""

from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QAbstractListModel, QModelIndex, QObject, QSize, Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QListView, QVBoxLayout

from modulardesigner.gui.tables.grid_model import ROOT, Index
from modulardesigner.gui.theme import icon
from modulardesigner.gui.widgets import Tone, button, heading, hint, set_tone, tooltip
from modulardesigner.gui.widgets.icon_view import IconView
from modulardesigner.model.problem import Problem
from modulardesigner.model.wording import counted

_MOST_LINES = 4
_MOST_LISTED = 1_000
_ICON_SIDE = 16


class _ProblemModel(QAbstractListModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.problems: Sequence[Problem] = ()
        self._icons = {"error": icon("error", "bad"), "warning": icon("warning", "warning")}
        self._to_do = icon("add", "accent")

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.problems)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        problem = self.problems[index.row()]
        if role == Qt.ItemDataRole.DisplayRole:
            return " ".join(problem.message.split())
        if role == Qt.ItemDataRole.ToolTipRole:
            return tooltip(problem.message)
        if role == Qt.ItemDataRole.DecorationRole:
            return self._to_do if _is_still_to_do(problem) else self._icons[problem.severity]
        return None


class ProblemList(QFrame):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setProperty("role", "card")
        self._model = _ProblemModel(self)
        self._icon = IconView("info", 18)
        self.headline, self.detail = heading(scale=1.0), hint()
        self.dismiss_button = button("Keep the old values")
        self.dismiss_button.setToolTip("Dismiss the warnings about text that could not be read")
        self.dismiss_button.hide()
        self.repair_button = button("Repair today's design", primary=True)
        self.repair_button.setToolTip("Each product keeps the modules that still fit it, and has the other parts loose")
        self.repair_button.hide()
        self.list = QListView()
        self.list.setModel(self._model)
        self.list.setAccessibleName("Problems")
        self.list.setFrameShape(QFrame.Shape.NoFrame)
        self.list.setIconSize(QSize(_ICON_SIDE, _ICON_SIDE))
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
        top.addWidget(self.dismiss_button)
        top.addWidget(self.repair_button)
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
        self._fill([])
        self._say("Checking the family…", "", "info", "accent")

    def show_problems(self, problems: Sequence[Problem], outlook: str) -> None:
        """`outlook` is said when there are no problems."""
        self._fill(problems[:_MOST_LISTED])
        errors = [problem for problem in problems if problem.severity == "error"]
        advice = "Click a line to go to its place, or press F8."
        if len(problems) > _MOST_LISTED:
            advice += f" The first {_MOST_LISTED:,} are listed."
        if errors and all(map(_is_still_to_do, errors)):
            self._say("Still to do before Run", advice, "info", "accent")
        elif errors:
            self._say(f"{counted(len(errors), 'thing')} to put right before Run", advice, "error", "bad")
        elif problems:
            self._say(f"Ready to run, with {counted(len(problems), 'warning')}", advice, "check", "good")
        else:
            self._say("Ready to run", outlook, "check", "good")

    def choose_next(self) -> None:
        if self.problems:
            self.list.setCurrentIndex(self._model.index((self.list.currentIndex().row() + 1) % len(self.problems)))
            self._choose(self.list.currentIndex())

    def _fill(self, problems: Sequence[Problem]) -> None:
        if problems != self._model.problems:
            self._model.beginResetModel()
            self._model.problems = problems
            self._model.endResetModel()
        self.list.setVisible(bool(problems))
        self.repair_button.setVisible(any(problem.field == "today" for problem in problems))
        if problems:
            self.list.setFixedHeight(min(len(problems), _MOST_LINES) * (self.list.sizeHintForRow(0) + 2) + 2)

    def _say(self, headline: str, detail: str, icon_name: str, tone: Tone) -> None:
        self.headline.setText(headline)
        self.detail.setText(detail)
        self._icon.set_icon(icon_name, tone)
        set_tone(self.headline, tone)

    def _choose(self, index: QModelIndex) -> None:
        self.chosen.emit(self.problems[index.row()])


def _is_still_to_do(problem: Problem) -> bool:
    """A table that is still empty is no mistake."""
    return problem.row is None and problem.field is None
