"""The kinds of column in an editable table: how each shows an entry, and reads what is typed or pasted."""

import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from modulardesigner.files.numbers import DecimalMark, parse_tick, quoted
from modulardesigner.gui.tables.cells import Heading, Look, Value
from modulardesigner.model import wording

_SHOWN_DECIMALS = 6
_MOST_PIECES = 21
_TICK_LOOKS = (Look(tick=False), Look(tick=True))


@dataclass(eq=False)
class Field:
    """A column of text. `key` is the entry's attribute, and the `field` of a problem."""

    key: str
    heading: Heading

    def value(self, entry: Any) -> Value:
        return getattr(entry, self.key)

    def look(self, entry: Any) -> Look:
        return Look(str(self.value(entry)))

    def read(self, text: str, mark: DecimalMark) -> object:
        """It raises ValueError, with the cause in the user's words."""
        return text.strip()

    @property
    def title(self) -> str:
        """The heading without its unit."""
        return self.heading.text.split("\n")[0]


@dataclass(eq=False)
class NumberField(Field):
    """`blank` is the value of an empty cell, and `placeholder` is what stands in for None."""

    parse: Callable[[str, DecimalMark], float | None]
    blank: float | None = 0.0
    money: bool = False
    placeholder: Callable[[Any], str] = lambda entry: ""

    def look(self, entry: Any) -> Look:
        value = getattr(entry, self.key)
        return Look(self.placeholder(entry), "muted") if value is None else Look(figure(value, self.money))

    def read(self, text: str, mark: DecimalMark) -> object:
        return self.parse(text, mark) if text.strip() else self.blank


@dataclass(eq=False)
class ChoiceField(Field):
    """`choices` gives the label of each value. The start of a label is enough to choose it."""

    choices: Mapping[str | None, str]

    def value(self, entry: Any) -> Value:
        chosen = getattr(entry, self.key)
        return self.choices.get(chosen, str(chosen))

    def look(self, entry: Any) -> Look:
        return Look(f"{self.value(entry)}  ▾", "muted" if getattr(entry, self.key) is None else "plain")

    def read(self, text: str, mark: DecimalMark) -> object:
        typed = text.strip().casefold().replace("_", " ")
        if not typed and None in self.choices:
            return None
        matches = [choice for choice, label in self.choices.items() if label.casefold().startswith(typed)]
        if len(matches) != 1:
            raise ValueError(f"{quoted(text)} is not one of: {', '.join(self.choices.values())}")
        return matches[0]


@dataclass(eq=False)
class TickField(Field):
    """Whether the entry has one component."""

    component: str

    def value(self, entry: Any) -> Value:
        return self.component in entry.components

    def look(self, entry: Any) -> Look:
        return _TICK_LOOKS[self.component in entry.components]

    def read(self, text: str, mark: DecimalMark) -> object:
        return parse_tick(text)


@dataclass(eq=False)
class ComponentsField(Field):
    """A list of components, picked in a dialog or typed with commas or plus signs between them."""

    known: Sequence[str]

    def value(self, entry: Any) -> Value:
        return ", ".join(entry.components)

    def look(self, entry: Any) -> Look:
        return super().look(entry) if entry.components else Look("Double-click to pick…", "muted")

    def read(self, text: str, mark: DecimalMark) -> object:
        spellings = {name.casefold(): name for name in self.known} | {name: name for name in self.known}
        # A name may itself hold a separator, so the longest run of pieces that makes a name is taken.
        pieces, names = re.split(r"([,;+\n])", text), []
        while pieces:
            ends = range(min(len(pieces), _MOST_PIECES), 0, -2)
            runs = ((end, "".join(pieces[:end]).strip()) for end in ends)
            end, run = next(((end, run) for end, run in runs if {run, run.casefold()} & spellings.keys()), (1, ""))
            if run:
                names.append(spellings.get(run) or spellings[run.casefold()])
            elif pieces[0].strip():
                raise ValueError(f"{quoted(pieces[0])} is not a component")
            del pieces[: end + 1]
        return tuple(dict.fromkeys(names))


@dataclass(eq=False)
class CalculatedField(Field):
    """Follows from the other columns, and cannot be edited."""

    calculate: Callable[[Any], Value]
    show: Callable[[Any], Look]

    def value(self, entry: Any) -> Value:
        return self.calculate(entry)

    def look(self, entry: Any) -> Look:
        return self.show(entry)


def figure(value: float, money: bool = False) -> str:
    """An input is shown with the decimals that it was given, so that nothing seems lost."""
    if not math.isfinite(value):
        return "not a number"
    if abs(value) >= 1e16:
        return f"{value:.3g}"
    decimals = min(_SHOWN_DECIMALS, max(15 - len(str(int(abs(value)))), 0))
    text = wording.number(value, decimals)
    whole, _, fraction = text.partition(".")
    return f"{whole}.{fraction:0<2}" if money and "e" not in text else text
