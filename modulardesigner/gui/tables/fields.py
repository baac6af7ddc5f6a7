"""The kinds of column in an editable table: how each shows an entry, and reads what is typed or pasted."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from modulardesigner.files.numbers import (
    DecimalMark,
    NumberError,
    foreign_currency,
    parse_number,
    parse_tick,
    quoted,
    read_number,
    tick_word,
)
from modulardesigner.gui.tables.cells import Heading, Look, Value
from modulardesigner.model import wording

_SHOWN_DECIMALS = 6
_TICK_LOOKS = (Look(tick=False), Look(tick=True))


@dataclass(eq=False)
class Field:
    """A column of text. `key` is the entry's attribute, and the `field` of a problem."""

    key: str
    heading: Heading
    # What the start of a typed text is completed to.
    suggestions: Sequence[str] = field(default=(), kw_only=True)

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
class KeyField(Field):
    """The names of rows that are entered in another table. They cannot be edited, but they place a paste."""


@dataclass(eq=False)
class NameField(Field):
    """A name from elsewhere in the family, taken in the spelling of `suggestions`.

    With a `noun` it must be one of those.
    """

    noun: str = ""

    def read(self, text: str, mark: DecimalMark) -> object:
        name = self._spellings.get(text.strip()) or self._spellings.get(text.strip().casefold())
        if name is None and self.noun:
            raise ValueError(f"{quoted(text)} is not a {self.noun}" if text.strip() else f"a {self.noun} is needed")
        return name or text.strip()

    @cached_property
    def _spellings(self) -> dict[str, str]:
        return spellings(self.suggestions)


@dataclass(eq=False)
class NumberField(Field):
    """`blank` is the value of an empty cell, and `placeholder` is what stands in for None. Money has a `currency`."""

    parse: Callable[[str, DecimalMark], float | None]
    blank: float | None = 0.0
    currency: str | None = None
    placeholder: Callable[[Any], str] = lambda entry: ""

    def look(self, entry: Any) -> Look:
        value = getattr(entry, self.key)
        return (
            Look(self.placeholder(entry), "muted") if value is None else Look(figure(value, self.currency is not None))
        )

    def read(self, text: str, mark: DecimalMark) -> object:
        require_currency(self.currency or "", text)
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
    """`count_in` says how many of `item` an entry has. The value is True for one, False for none, and else a count."""

    item: str
    count_in: Callable[[Any, str], float]

    def value(self, entry: Any) -> Value:
        count = self.count_in(entry, self.item)
        return bool(count) if count in (0, 1) else count

    def look(self, entry: Any) -> Look:
        count = self.count_in(entry, self.item)
        return _TICK_LOOKS[count == 1] if count in (0, 1) else Look(figure(count), "count")

    def read(self, text: str, mark: DecimalMark) -> object:
        return parse_tick(text)


@dataclass(eq=False)
class CountField(TickField):
    """A tick box that takes a count too."""

    def read(self, text: str, mark: DecimalMark) -> object:
        return read_count(text, mark)


@dataclass(eq=False)
class PickedField(Field):
    """It can be typed, but a double click picks it in a dialog."""


@dataclass(eq=False)
class CalculatedField(Field):
    """Follows from the other columns, and cannot be edited."""

    calculate: Callable[[Any], Value]
    show: Callable[[Any], Look]

    def value(self, entry: Any) -> Value:
        return self.calculate(entry)

    def look(self, entry: Any) -> Look:
        return self.show(entry)


def read_count(text: str, mark: DecimalMark | None) -> float:
    """A tick is 1, and an empty cell 0."""
    if (ticked := tick_word(text)) is not None:
        return int(ticked)
    try:
        amount, unit = read_number(text, mark)
    except NumberError as error:
        raise NumberError(f"{quoted(text)} is neither a tick nor a count") from error
    if unit or amount < 0:
        raise NumberError(f"{quoted(text)} is not a count")
    return int(amount) if amount == int(amount) else float(amount)


def read_money(currency: str, text: str, mark: DecimalMark) -> float:
    require_currency(currency, text)
    return parse_number(text, mark)


def require_currency(currency: str, text: str) -> None:
    if foreign := foreign_currency(text, currency):
        raise NumberError(f"{quoted(text)} is in {foreign}, but the family is in {currency} and nothing is converted")


def spellings(names: Sequence[str]) -> dict[str, str]:
    """Each name, under itself and in lower case."""
    return {name.casefold(): name for name in names} | {name: name for name in names}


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
