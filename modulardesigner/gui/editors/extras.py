"""The parts of the Family page that stay out of sight until a family uses them or the user asks."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from PySide6.QtCore import QObject, Signal

from modulardesigner.gui.document import Document
from modulardesigner.gui.editors.checker import lacks_settings
from modulardesigner.model.family import Family
from modulardesigner.model.settings import SETTINGS

Extra = Literal["today", "joins", "suppliers", "costs", "effort"]
OPTIONAL_SETTINGS = [key for key, setting in SETTINGS.items() if setting.format_version > 1]


class ExtraPart(NamedTuple):
    title: str
    purpose: str
    is_needed_by: Callable[[Family], bool]


def _needs_costs(family: Family) -> bool:
    """Whoever has no settings yet should see them all: few know their discount, and most their assembly times."""
    return any(getattr(family.settings, key) for key in OPTIONAL_SETTINGS) or lacks_settings(family)


EXTRAS: dict[Extra, ExtraPart] = {
    "today": ExtraPart("&Today's design", "to measure savings against", lambda family: family.has_today),
    "joins": ExtraPart("&Joins", "which parts can be joined to which", lambda family: family.has_joins),
    "suppliers": ExtraPart("&Suppliers", "second sources, and make or buy", lambda family: family.has_suppliers),
    "costs": ExtraPart("&Assembly and failure costs", "from times and an hourly rate", _needs_costs),
    "effort": ExtraPart(
        "Assembly &effort",
        "for parts that are quicker or slower to fit",
        lambda family: any(component.effort != 1 for component in family.components),
    ),
}


class Extras(QObject):
    """What has shown stays until another family is opened, so that nothing vanishes from under the cursor."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.shown: set[Extra] = self._needed()
        document.family_changed.connect(self._follow_family)

    def show(self, *extras: Extra) -> None:
        self._set(self.shown.union(extras))

    def start_afresh(self) -> None:
        self._set(self._needed())

    def _follow_family(self) -> None:
        self.show(*self._needed())

    def _needed(self) -> set[Extra]:
        return {extra for extra, part in EXTRAS.items() if part.is_needed_by(self._document.family)}

    def _set(self, shown: set[Extra]) -> None:
        if shown != self.shown:
            self.shown = shown
            self.changed.emit()
