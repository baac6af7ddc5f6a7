"""The count and the source of each component that is picked for a module."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QComboBox, QFrame, QGridLayout, QLabel, QLineEdit, QScrollArea, QWidget

from modulardesigner.gui.tables.clipboard import cell_text, local_decimal_mark
from modulardesigner.gui.tables.fields import read_count
from modulardesigner.gui.widgets import hint, label, shortened
from modulardesigner.model.family import Component, Family, ListedModule, Source
from modulardesigner.model.wording import money, ppm, source_text

_LONGEST_NAME = 26


class PartsForm(QScrollArea):
    changed = Signal()

    def __init__(self, family: Family, listed: ListedModule, tab_from: QWidget) -> None:
        super().__init__()
        self._last_tab_stop = tab_from
        self._components = {component.name: component for component in family.components}
        self._currency, self._listed = family.settings.currency, listed
        self._picked: Sequence[str] = ()
        # The widgets of a component are kept when it is unticked, so that ticking it again loses nothing.
        self._lines: dict[str, list[QWidget]] = {}
        self.count_boxes: dict[str, QLineEdit] = {}
        self.source_boxes: dict[str, QComboBox] = {}
        content = QWidget()
        self._grid = QGridLayout(content)
        self._grid.setContentsMargins(4, 0, 0, 0)
        self._grid.setAlignment(Qt.AlignmentFlag.AlignTop)
        self._grid.setColumnStretch(2, 1)
        self._grid.addWidget(hint("How many of each", wrap=False), 0, 0, 1, 3)
        self.setWidget(content)
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)

    def show_parts(self, picked: Sequence[str]) -> None:
        self._picked = picked
        for name in picked:
            if name not in self._lines:
                self._add_line(name)
        for name, line in self._lines.items():
            for widget in line:
                widget.setVisible(name in picked)

    def counts(self) -> dict[str, float]:
        """It raises ValueError, with the cause in the user's words."""
        counts = {name: read_count(self.count_boxes[name].text(), local_decimal_mark()) for name in self._picked}
        for name, count in counts.items():
            if not count:
                raise ValueError(f"The count of {name} must be above 0")
        return counts

    def sources(self) -> dict[str, Source]:
        chosen = {name: box.currentIndex() for name, box in self.source_boxes.items() if name in self._picked}
        return {name: self._components[name].offers[place - 1].source for name, place in chosen.items() if place > 0}

    def _add_line(self, name: str) -> None:
        count = self.count_boxes[name] = QLineEdit(cell_text(self._listed.counts.get(name, 1), local_decimal_mark()))
        count.setAccessibleName(f"Count of {name}")
        count.setAlignment(Qt.AlignmentFlag.AlignRight)
        count.setFixedWidth(count.fontMetrics().horizontalAdvance("0") * 7)
        count.textChanged.connect(self.changed)
        line = self._lines[name] = [count, label(f"× {shortened(name, _LONGEST_NAME)}")]
        component = self._components.get(name)
        if component and component.offers and not self._listed.supplier:
            line.append(self._source_box(component))
        for column, widget in enumerate(line):
            self._grid.addWidget(widget, len(self._lines), column)
            if not isinstance(widget, QLabel):
                self.setTabOrder(self._last_tab_stop, widget)
                self._last_tab_stop = widget

    def _source_box(self, component: Component) -> QComboBox:
        box = self.source_boxes[component.name] = QComboBox()
        box.setAccessibleName(f"Source of {component.name}")
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.addItem(f"The usual source: {money(component.cost, self._currency)}, {ppm(component.failure_rate)}")
        for offer in component.offers:
            box.addItem(f"{source_text(offer.source)}: {money(offer.cost, self._currency)}, {ppm(offer.failure_rate)}")
            if offer.source == self._listed.sources.get(component.name):
                box.setCurrentIndex(box.count() - 1)
        return box
