"""One big figure with its caption."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from modulardesigner.gui.widgets.labels import Tone, heading, hint, set_tone


class Card(QFrame):
    def __init__(self, caption: str = "", parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setProperty("role", "card")
        self.caption, self.figure, self.detail = hint(caption, wrap=False), heading("–", 1.6), hint()
        self.figure.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(14, 9, 14, 9)
        layout.setSpacing(1)
        layout.addWidget(self.caption)
        layout.addLayout(row := QHBoxLayout())
        layout.addWidget(self.detail)
        self.unit = hint(wrap=False)
        self.unit.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        self.unit.setContentsMargins(4, 0, 0, 2)
        self.unit.setAlignment(Qt.AlignmentFlag.AlignBottom)
        row.addWidget(self.figure)
        row.addWidget(self.unit, 1)
        layout.addStretch()
        self.detail.hide()

    def show_figure(
        self, figure: str, detail: str = "", tone: Tone = "plain", caption: str | None = None, unit: str = ""
    ) -> None:
        """If `figure` ends with `unit`, that is set in small type, so that the card need not grow."""
        if caption is not None:
            self.caption.setText(caption)
        self.figure.setText(figure.removesuffix(f" {unit}"))
        self.unit.setText(unit if figure.endswith(f" {unit}") else "")
        self.detail.setText(detail)
        self.detail.setVisible(bool(detail))
        self.setAccessibleName(f"{self.caption.text()}: {figure} {detail}".strip())
        set_tone(self.figure, tone)
