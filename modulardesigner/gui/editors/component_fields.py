"""The columns that list components, with their counts or their sources, as text that reads back."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, TypeVar

from modulardesigner.files.numbers import DecimalMark, exact_text, quoted
from modulardesigner.gui.tables.cells import Look, Value
from modulardesigner.gui.tables.fields import PickedField, read_count, spellings
from modulardesigner.model.family import Component, Source
from modulardesigner.model.wording import source_text

Item = TypeVar("Item")
_MOST_PIECES = 21
_COUNTED = re.compile(r"([0-9][0-9.,]*(?:e[-+]?[0-9]+)?)\s*[×x*]\s*(.+)", re.DOTALL)


@dataclass(eq=False)
class ComponentsField(PickedField):
    """Names with commas or plus signs between them."""

    known: Sequence[str]

    def value(self, entry: Any) -> Value:
        return ", ".join(entry.components)

    def look(self, entry: Any) -> Look:
        return super().look(entry) if entry.components else Look("Double-click to pick…", "muted")

    def read(self, text: str, mark: DecimalMark) -> object:
        return tuple(dict.fromkeys(_items_in(text, self._name, "is not a component")))

    def _name(self, text: str) -> str | None:
        return self._spellings.get(text) or self._spellings.get(text.casefold())

    @cached_property
    def _spellings(self) -> dict[str, str]:
        return spellings(self.known)


@dataclass(eq=False)
class ContentsField(ComponentsField):
    """Frame, 4 × Wheel. It reads as pairs of a component and its count."""

    def value(self, entry: Any) -> Value:
        counts = entry.counts
        return ", ".join(f"{exact_text(counts[n])} × {n}" if n in counts else n for n in entry.components)

    def read(self, text: str, mark: DecimalMark) -> object:
        counts: dict[str, float] = {}
        for name, count in _items_in(text, self._line, "is not a component"):
            counts[name] = counts.get(name, 0) + count
        return tuple((name, count) for name, count in counts.items() if count)

    def _line(self, text: str) -> tuple[str, float] | None:
        if name := self._name(text):
            return name, 1
        match = _COUNTED.fullmatch(text)
        # Without a decimal mark, so that the text reads back the same in every language.
        return (name, read_count(match[1], None)) if match and (name := self._name(match[2])) else None


@dataclass(eq=False)
class SourcesField(PickedField):
    """Tray from Birch (steel), Pin from Cedar. It reads as pairs of a component and its source."""

    components: Sequence[Component]

    def value(self, entry: Any) -> Value:
        return ", ".join(_source_phrase(name, source) for name, source in entry.sources.items())

    def look(self, entry: Any) -> Look:
        return super().look(entry) if entry.sources else Look("" if entry.supplier else "the usual ones", "muted")

    def read(self, text: str, mark: DecimalMark) -> object:
        def offer(phrase: str) -> tuple[str, Source] | None:
            return self._offers.get(phrase.casefold())

        return tuple(_items_in(text, offer, "is not an offer, written as “component from supplier”"))

    @cached_property
    def _offers(self) -> dict[str, tuple[str, Source]]:
        offers = ((component.name, offer.source) for component in self.components for offer in component.offers)
        return {_source_phrase(*offer).casefold(): offer for offer in offers}


def _source_phrase(component: str, source: Source) -> str:
    return f"{component} from {source_text(source)}"


def _items_in(text: str, item_of: Callable[[str], Item | None], fault: str) -> list[Item]:
    """A name may itself hold a separator, so the longest run of pieces that makes an item is taken."""
    pieces, items = re.split(r"([,;+\n])", text), []
    while pieces:
        ends = range(min(len(pieces), _MOST_PIECES), 0, -2)
        runs = ((end, item_of("".join(pieces[:end]).strip())) for end in ends)
        end, item = next(((end, item) for end, item in runs if item), (1, None))
        if item:
            items.append(item)
        elif pieces[0].strip():
            raise ValueError(f"{quoted(pieces[0])} {fault}")
        del pieces[: end + 1]
    return items
