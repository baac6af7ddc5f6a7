"""What the tables say, gathered by name. Unlike a Family, it knows which figures were not given."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.notes import Notes
from modulardesigner.files.importing.sheet import CellError, Place, Sheet, name_key
from modulardesigner.files.numbers import exact_text, may_be_same_currency, quoted
from modulardesigner.model.family import ListedModule, Rule, Source

# Exact, since counts are multiplied through levels and divided by batches.
Count = int | Fraction

_MOST_ERRORS = 10
_PLURALS = {
    "cost": "prices",
    "failure_rate": "failure rates",
    "effort": "efforts",
    "fixed_cost": "fixed costs",
    "quantity": "quantities",
    "max_cost": "cost limits",
    "max_failure_rate": "failure limits",
}
_SIGNS = {"EUR": "€", "EURO": "€", "EUROS": "€", "USD": "$", "US$": "$", "DOLLAR": "$", "DOLLARS": "$", "GBP": "£"}


class UnreadableCellsError(FileError):
    def __init__(self, errors: list[CellError]) -> None:
        self.errors = errors[:_MOST_ERRORS]
        more = ["There may be more."] if len(errors) >= _MOST_ERRORS else []
        super().__init__("\n".join([*map(str, self.errors), *more]))


class Part(NamedTuple):
    """What a line names. `recipe` is there if the lines under it were shown in place."""

    entry: "Entry"
    source: Source | None = None
    recipe: "Recipe | None" = None
    is_phantom: bool = False


@dataclass(eq=False)
class Recipe:
    """What one product or sub-assembly is directly made of: a node of the bill's graph.

    A flat one is a product's, even if a part has the same name. So is one that `may_name_itself`, for its own lines.
    `is_priced` says that its lines have prices or suppliers, so that it is not bought whole.
    """

    origin: Place
    lines: dict[Part, Count] = field(default_factory=dict)
    is_flat: bool = False
    may_name_itself: bool = False
    is_priced: bool = False


@dataclass(eq=False)
class Entry:
    """A component, a product or a supplier, or one supplier's quote for a component.

    Until all tables are read, a sub-assembly is both a component and a product. `faults` are those of its figures,
    which stop the import only if it turns out to be needed.
    """

    name: str
    origin: Place
    figures: dict[str, Any] = field(default_factory=dict)
    places: dict[str, Place] = field(default_factory=dict)
    faults: list[CellError] = field(default_factory=list)
    # Of a component.
    quotes: dict[Source, "Entry"] = field(default_factory=dict)
    stations: list[str] = field(default_factory=list)
    is_phantom: bool = False
    # Of a product.
    recipe: Recipe | None = None
    is_sold: bool = False

    def give(self, figure: str, value: float, place: Place) -> None:
        before = self.figures.get(figure)
        if before is None:
            self.figures[figure], self.places[figure] = value, place
        elif abs(before - value) > 1e-12 * abs(value):
            first = self.places[figure]
            where = f"cell {first.address}" if first.sheet.title == place.sheet.title else str(first)
            values = f"{exact_text(value)} here, and {exact_text(before)} in {where}"
            raise CellError(place, f"{quoted(self.name)} has two {_PLURALS[figure]}: {values}{_cure(first, place)}")

    def give_recipe(self, recipe: Recipe, notes: Notes) -> None:
        own, place = self.recipe, recipe.origin
        if own is None or not own.lines:
            self.recipe = recipe
        elif own.origin.sheet is not place.sheet and own.lines.keys().isdisjoint(recipe.lines):
            # One sheet may have the electrical parts of every product, and another the mechanical ones.
            own.lines |= recipe.lines
            if recipe.lines:
                notes.add(f"{place.sheet.title}: its components were added to those that its products already had.")
        elif recipe.lines and own.lines != recipe.lines:
            cause = f"{quoted(self.name)} has other components here than in {own.origin}"
            raise CellError(place, cause + _cure(own.origin, place))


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

    def twin_of(self, other: Entry) -> Entry | None:
        """The entry here that is the same thing as one of another registry."""
        if other.origin.sheet.exported:
            return self._by_name.get(other.name)
        return self.find(other.name) or self._with_other_zeros(name_key(other.name), other.origin)

    def entry(self, name: str, place: Place, *, distinct: bool = False) -> Entry:
        """`distinct` is for an exported list, where `a` and `A` are two entries."""
        if entry := self._by_name.get(name):
            return entry
        key = name_key(name)
        if not distinct and (entry := self._by_key.get(key) or self._with_other_zeros(key, place)):
            if key.isdecimal() and key[0] == "0" != entry.name[0]:
                self._by_key[key], entry.name = entry, key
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
        return twins[0]


class Findings:
    """`settings` may hold the family's name and notes too. `rules` and `modules` are None if no table has them."""

    def __init__(self) -> None:
        self.notes = Notes()
        self.components, self.products, self.suppliers = (Registry(self.notes) for _ in range(3))
        self.settings: dict[str, Any] = {}
        self.rules: list[Rule] | None = None
        self.modules: list[ListedModule] | None = None
        self.joins: list[tuple[Entry, Entry]] = []
        # The sub-assemblies whose lines a bill with levels showed under them.
        self.shown: dict[Entry, Recipe] = {}
        # Keys of the names on lines that were left out. What only those use is no product for that.
        self.unused: set[str] = set()
        # Lists that hold far more than this family's components, and those that quote suppliers' prices.
        self.catalogues: set[Sheet] = set()
        self.price_lists: set[Sheet] = set()
        self.units: dict[Entry, tuple[str, Place]] = {}
        self.equal_products = 0
        self.currency = ""
        self.currency_place: Place | None = None
        self.rate_units: set[str] = set()
        self.unitless_limits: set[Place] = set()
        self.errors: list[CellError] = []

    def use_currency(self, written: str, place: Place) -> None:
        currency = _SIGNS.get(written.upper(), written.upper() if len(written) == 3 else written)
        if not may_be_same_currency(currency, self.currency):
            cause = f"this cost is in {currency}, but that in {self.currency_place} is in {self.currency}"
            raise CellError(place, f"{cause}. Convert them to one currency")
        if not self.currency or (self.currency == "$" != currency):
            self.currency, self.currency_place = currency, place

    def require_currency(self, own: str) -> None:
        """`own` is the family's."""
        if self.currency_place and not may_be_same_currency(self.currency, own):
            cause = f"this cost is in {self.currency}, but the family is priced in {own}"
            raise CellError(self.currency_place, f"{cause}. Convert the costs, or change the family's currency first")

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

    def require_sound(self, entries: Iterable[Entry]) -> None:
        if faults := [fault for entry in entries for fault in entry.faults]:
            raise UnreadableCellsError(faults)
