"""One plain question, with a preview of what each answer would import."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.outcome import Outcome
from modulardesigner.files.importing.plan import Question
from modulardesigner.gui.importing.preview import contents, in_dialog, product_to_check
from modulardesigner.gui.importing.product_tree import ProductTree
from modulardesigner.gui.widgets import button, hint, menu_text, shortened
from modulardesigner.model.family import Family
from modulardesigner.model.wording import counted

_MOST_ANSWERS = 3


class _Reading(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.button, self.summary, self.tree = button(""), hint(), ProductTree()
        self.button.setAutoDefault(False)
        self.summary.setAlignment(Qt.AlignmentFlag.AlignTop)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.button)
        layout.addWidget(self.summary)
        layout.addWidget(self.tree, 1)


class QuestionPanel(QWidget):
    # The place of the answer among those of the question.
    answered = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.readings = [_Reading() for _ in range(_MOST_ANSWERS)]
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(12)
        for reading in self.readings:
            layout.addWidget(reading, 1)
            reading.button.clicked.connect(self._answer)

    @property
    def buttons(self) -> list[QPushButton]:
        return [reading.button for reading in self.readings]

    def ask(self, question: Question, previews: Sequence[Outcome | FileError], before: Family | None) -> None:
        """`before` is the family that would be updated."""
        for index, reading in enumerate(self.readings):
            reading.setVisible(index < len(previews))
        for reading, answer, preview in zip(self.readings, question.answers, previews, strict=False):
            reading.button.setText(menu_text(answer.label))
            reading.tree.clear()
            if isinstance(preview, FileError):
                reading.summary.setText(f"Then: {shortened(in_dialog(preview), 200)}")
                continue
            gives = contents(preview.family) if before is None else counted(len(preview.changes), "change")
            reading.summary.setText(f"Gives {gives}.")
            others = [other.family for other in previews if isinstance(other, Outcome) and other is not preview]
            reading.tree.show_product(preview.family, product_to_check(preview.family, next(iter(others), before)))

    def _answer(self) -> None:
        self.answered.emit([id(each) for each in self.buttons].index(id(self.sender())))
