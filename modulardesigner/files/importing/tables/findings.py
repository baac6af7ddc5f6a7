"""What the tables say, gathered by name. Unlike a Family, it knows which figures were not given."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.notes import Notes
from modulardesigner.files.importing.sheet import CellError, Place, name_key
from modulardesigner.files.numbers import exact_text, quoted
from modulardesigner.model.family import ListedModule, Rule

_MOST_ERRORS = 10
_PLURALS = {
    "cost": "prices",
    "failure_rate": "failure rates",
    "quantity": "quantities",
    "max_cost": "cost limits",
    "max_failure_rate": "failure limits",
}
_SIGNS = {"EUR": "€", "EURO": "€", "EUROS": "€", "USD": "$", "US$": "$", "DOLLAR": "$", "DOLLARS": "$", "GBP": "£"}


class UnreadableCellsError(FileError):
    def __init__(self, errors: list[CellError]) -> None:
        self.errors = errors
        more = ["There may be more."] if len(errors) >= _MOST_ERRORS else []
        super().__init__("\n".join([*map(str, errors), *more]))


@dataclass(eq=False)
class Entry:
    """A component or a product. `parts` has a product's count of each component; None if no table says."""

    name: str
    origin: Place
    figures: dict[str, Any] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    parts: dict["Entry", float] | None = None
    parts_origin: Place | None = None

    def give(self, figure: str, value: float, place: Place) -> None:
        before = self.figures.get(figure)
        if before is None:
            self.figures[figure], self.places[figure] = value, place
        elif abs(before - value) > 1e-12 * abs(value):
            first = self.places[figure]
            where = f"cell {first.address}" if first.sheet.title == place.sheet.title else str(first)
            values = f"{exact_text(value)} here, and {exact_text(before)} in {where}"
            raise CellError(place, f"{quoted(self.name)} has two {_PLURALS[figure]}: {values}{_cure(first, place)}")

    def give_parts(self, parts: dict["Entry", float], place: Place, notes: Notes) -> None:
        is_other_sheet = self.parts_origin is not None and self.parts_origin.sheet is not place.sheet
        if self.parts and is_other_sheet and self.parts.keys().isdisjoint(parts):
            # One sheet may have the electrical parts of every product, and another the mechanical ones.
            self.parts |= parts
            if parts:
                notes.add(f"{place.sheet.title}: its components were added to those that its products already had.")
        elif self.parts and parts and self.parts != parts:
            cause = f"{quoted(self.name)} has other components here than in {self.parts_origin}"
            raise CellError(place, cause + _cure(self.parts_origin or place, place))
        if not self.parts:
            self.parts, self.parts_origin = parts, place


def _cure(first: Place, second: Place) -> str:
    return "" if first.sheet.title == second.sheet.title else ". Correct one, or leave its sheet out"


class Registry:
    """Entries in the order in which they were first met."""

    def __init__(self, notes: Notes) -> None:
        self.entries: list[Entry] = []
        self._notes = notes
        self._by_name: dict[str, Entry] = {}
        self._by_key: dict[str, Entry] = {}
        self._by_number: dict[str, list[Entry]] = {}

    def find(self, name: str) -> Entry | None:
        return self._by_name.get(name) or self._by_key.get(name_key(name))

    def entry(self, name: str, place: Place, *, distinct: bool = False) -> Entry:
        """`distinct` is for an exported list, where `a` and `A` are two entries."""
        if entry := self._by_name.get(name):
            return entry
        key = name_key(name)
        if not distinct and (entry := self._by_key.get(key) or self._with_other_zeros(key, place)):
            self._notes.add(f"{place.sheet.title}: {quoted(name)} was taken for {quoted(entry.name)}.")
            return entry
        entry = self._by_name[name] = Entry(name, place)
        self._by_key.setdefault(key, entry)
        if key.isdecimal():
            self._by_number.setdefault(key.lstrip("0"), []).append(entry)
        self.entries.append(entry)
        return entry

    def _with_other_zeros(self, key: str, place: Place) -> Entry | None:
        """Excel drops the zeros of 007 in a cell that is not text, so one table may have them and another not."""
        twins = self._by_number.get(key.lstrip("0"), []) if key.isdecimal() else []
        if len(twins) != 1 or twins[0].origin.sheet is place.sheet or (key[0] == twins[0].name[0] == "0"):
            return None
        if key[0] == "0":
            self._by_key[key], twins[0].name = twins[0], key
        return twins[0]


class Findings:
    """`settings` may hold the family's name and notes too. `rules` and `modules` are None if no table has them."""

    def __init__(self) -> None:
        self.notes = Notes()
        self.components, self.products = Registry(self.notes), Registry(self.notes)
        self.settings: dict[str, Any] = {}
        self.rules: list[Rule] | None = None
        self.modules: list[ListedModule] | None = None
        self.currency, self._currency_place = "", ""
        self.rate_units: set[str] = set()
        self.unitless_limits: set[Place] = set()
        self.errors: list[CellError] = []

    def use_currency(self, written: str, place: Place) -> None:
        currency = _SIGNS.get(written.upper(), written.upper() if len(written) == 3 else written)
        if not self.currency or (self.currency == "$" and currency in ("CAD", "AUD", "NZD")):
            self.currency, self._currency_place = currency, str(place)
        elif currency != self.currency and not (currency == "$" and self.currency.endswith(("D", "$"))):
            cause = f"this cost is in {currency}, but that in {self._currency_place} is in {self.currency}"
            raise CellError(place, f"{cause}. Convert them to one currency")

    def note_error(self, error: CellError) -> None:
        """Reading goes on after a bad cell, so that the user can mend several at once."""
        if all(error.place != other.place for other in self.errors):
            self.errors.append(error)
        if len(self.errors) >= _MOST_ERRORS:
            raise UnreadableCellsError(self.errors) from None

    @contextmanager
    def noting_errors(self) -> Iterator[None]:
        try:
            yield
        except CellError as error:
            self.note_error(error)
