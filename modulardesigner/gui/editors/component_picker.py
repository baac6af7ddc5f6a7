"""A searchable list in which components are ticked."""

from collections.abc import Sequence

from PySide6.QtCore import QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QLineEdit, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from modulardesigner.model.family import Component, Family

_NAME = Qt.ItemDataRole.UserRole
_TICKED, _UNTICKED = Qt.CheckState.Checked, Qt.CheckState.Unchecked


def component_label(component: Component) -> str:
    return "  –  ".join(filter(None, [component.name, " ".join(component.description.split())]))


class ComponentPicker(QWidget):
    changed = Signal()

    def __init__(self, family: Family, picked: Sequence[str]) -> None:
        super().__init__()
        self.search = QLineEdit(placeholderText="Find a component", clearButtonEnabled=True)
        self.search.setAccessibleName("Find a component")
        self.list = _TickList()
        self.list.setAccessibleName("Components")
        self._barred: str | None = None
        labels = {component.name: component_label(component) for component in family.components}
        labels = {name: f"{name}  –  not a component" for name in picked if name not in labels} | labels
        self._items = [QListWidgetItem(label, self.list) for label in labels.values()]
        for item, name in zip(self._items, labels, strict=True):
            item.setData(_NAME, name)
            item.setCheckState(_TICKED if name in picked else _UNTICKED)
        self.list.setCurrentRow(next((row for row, name in enumerate(labels) if name in picked), 0))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.search)
        layout.addWidget(self.list)
        self.search.textChanged.connect(self._show_matches)
        self.list.itemChanged.connect(self.changed)

    def picked(self) -> tuple[str, ...]:
        names = (item.data(_NAME) for item in self._items if item.checkState() == _TICKED)
        return tuple(name for name in names if name != self._barred)

    def leave_out(self, name: str | None) -> None:
        """Set aside a rule's subject. It stays among the components if the rule then has no subject."""
        before, self._barred = self._barred, name
        if name is not None and name != before:
            with QSignalBlocker(self.list):
                for item in self._items:
                    if item.data(_NAME) in (before, name):
                        item.setCheckState(_TICKED if item.data(_NAME) == name else _UNTICKED)
        self._show_matches()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Down:
            self.list.setFocus()
        else:
            super().keyPressEvent(event)

    def _show_matches(self) -> None:
        wanted = self.search.text().strip().casefold()
        for item in self._items:
            item.setHidden(item.data(_NAME) == self._barred or wanted not in item.text().casefold())
        if (current := self.list.currentItem()) is None or current.isHidden():
            self.list.setCurrentRow(next((row for row, item in enumerate(self._items) if not item.isHidden()), -1))


class _TickList(QListWidget):
    """A click anywhere on a line ticks it."""

    def __init__(self) -> None:
        super().__init__()
        self.setSpacing(1)
        self.setUniformItemSizes(True)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if item := self.itemAt(event.position().toPoint()):
            self.setCurrentItem(item)
            item.setCheckState(_UNTICKED if item.checkState() == _TICKED else _TICKED)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
