"""What the panes share."""

from collections.abc import Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QHBoxLayout, QSizePolicy, QSpinBox, QVBoxLayout, QWidget

from modulardesigner.analysis.table import Column, Table
from modulardesigner.gui.widgets import heading, hint, label


class Conclusion(QWidget):
    """The answer in large type, and under it the sentences that qualify it."""

    def __init__(self) -> None:
        super().__init__()
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self._answer, self._detail = heading(scale=1.1, wrap=True), hint()
        layout = column(self, spacing=2)
        for line in (self._answer, self._detail):
            line.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            layout.addWidget(line)

    def show_sentences(self, sentences: Sequence[str]) -> None:
        self._answer.setText(sentences[0])
        self._detail.setText(" ".join(sentences[1:]))
        self._detail.setVisible(len(sentences) > 1)

    def text(self) -> str:
        return f"{self._answer.text()} {self._detail.text()}".strip()


def column(owner: QWidget, top: int = 0, spacing: int = 10) -> QVBoxLayout:
    layout = QVBoxLayout(owner)
    layout.setContentsMargins(0, top, 0, 0)
    layout.setSpacing(spacing)
    return layout


def sentence(*parts: str | QWidget) -> QHBoxLayout:
    """A row of controls that reads as a sentence."""
    layout = QHBoxLayout()
    layout.setSpacing(8)
    for part in parts:
        layout.addWidget(label(part) if isinstance(part, str) else part)
    return layout


def count_box(name: str, value: int, least: int, most: int, suffix: str = "") -> QSpinBox:
    box = QSpinBox(minimum=least, maximum=most, suffix=suffix)
    box.setValue(value)
    box.setAccessibleName(name)
    return box


def axis_label(plotted: Column, table: Table) -> str:
    """Total cost ($), or Total cost ($ thousand) where the heading has the family's unit."""
    unit = {"money": table.currency, "percent": "%", "rate": "ppm"}.get(plotted.kind, "")
    name, _, own_unit = plotted.heading.partition(" (")
    units = f"{unit} {own_unit.removesuffix(')')}".strip()
    return f"{name} ({units})" if units else name


def longest_wait(seconds: int) -> str:
    return f"Up to about {seconds} s" if seconds < 120 else f"Up to about {round(seconds / 60):,} min"
