"""What a pane shows when it has nothing yet: what will appear, and how to get it."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from modulardesigner.gui.widgets import labels
from modulardesigner.gui.widgets.icon_view import IconView

_LONGEST_LINE = 84


class EmptyState(QWidget):
    """`clicked` comes from its button."""

    clicked = Signal()

    def __init__(
        self, title: str, hint: str = "", button: str = "", icon: str = "info", parent: QWidget | None = None
    ) -> None:
        super().__init__(parent)
        self.title, self.hint = labels.heading(wrap=True), labels.hint()
        self.button = labels.button("", primary=True)
        self.button.clicked.connect(self.clicked)
        middle = QWidget()
        middle.setMaximumWidth(self.fontMetrics().averageCharWidth() * _LONGEST_LINE)
        column = QVBoxLayout(middle)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(8)
        column.addStretch(2)
        column.addWidget(IconView(icon, 40), alignment=Qt.AlignmentFlag.AlignHCenter)
        for line in (self.title, self.hint):
            line.setAlignment(Qt.AlignmentFlag.AlignHCenter)
            column.addWidget(line)
        column.addSpacing(4)
        column.addWidget(self.button, alignment=Qt.AlignmentFlag.AlignHCenter)
        column.addStretch(3)
        layout = QHBoxLayout(self)
        layout.addStretch(1)
        layout.addWidget(middle, 6)
        layout.addStretch(1)
        self.set_text(title, hint, button)

    def set_text(self, title: str, hint: str = "", button: str = "") -> None:
        self.title.setText(title)
        self.hint.setText(hint)
        self.button.setText(button)
        self.button.setVisible(bool(button))
