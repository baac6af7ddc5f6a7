"""A sheet as a grid of cells, whatever file it came from, and the places in it."""

import unicodedata
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from operator import itemgetter
from typing import NamedTuple, TypeVar

from modulardesigner.files.errors import FileError
from modulardesigner.files.numbers import exact_text

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff\u00ad"))


class Unreadable(NamedTuple):
    """An error value, a date, or a formula with no saved value. It is a fault only if the import needs the cell."""

    text: str
    cause: str


UNSAVED_FORMULA = Unreadable(
    "=…", "its formula has no saved value. Open the workbook in Excel, save it, and import it again"
)


class Formatted(float):
    """A number whose format says something: leading zeros in `text`, or `%` or a currency in `unit`."""

    __slots__ = ("text", "unit")
    text: str
    unit: str


# An empty cell is "".
Cell = str | float | Unreadable
_Text = TypeVar("_Text", bound=Cell)
# Reports the share done and the step, and raises StoppedError if the work should stop.
Pace = Callable[[float, str], None]


@dataclass(frozen=True, eq=False)
class Sheet:
    """`name` and `delimiter` tell a workbook's sheet from a text file. Rows may differ in length.

    A sheet with several tables is cut into one Sheet for each, which `top` and `left` place in the original.
    `exported` marks a table that this application wrote. `remarks` are notes from reading it.
    Without `shows_formats`, a cell that shows 5% is a plain 0.05.
    """

    file: str
    name: str
    rows: Sequence[Sequence[Cell]]
    delimiter: str = ""
    hidden: bool = False
    exported: bool = False
    top: int = 0
    left: int = 0
    remarks: tuple[str, ...] = ()
    shows_formats: bool = True

    @property
    def title(self) -> str:
        return f"{self.file}, sheet “{self.name}”" if self.name and not self.delimiter else self.file

    @cached_property
    def filled_rows(self) -> list[int]:
        """One stray cell far down must not cost a walk through a million empty rows at every step."""
        return [index for index, row in enumerate(self.rows) if row and (str(row[0]).strip() or not is_blank(row))]

    def cell(self, row: int, column: int) -> Cell:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    def cells(self, rows: Sequence[int], column: int) -> list[Cell]:
        with suppress(IndexError):
            return list(map(itemgetter(column), map(self.rows.__getitem__, rows)))
        return [line[column] if column < len(line) else "" for line in map(self.rows.__getitem__, rows)]

    def text(self, row: int, column: int) -> str:
        return text_of(self.cell(row, column))

    def row_number(self, row: int) -> int:
        return self.top + row + 1

    def letter(self, column: int) -> str:
        return column_letter(self.left + column)


class Place(NamedTuple):
    sheet: Sheet
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{self.sheet.letter(self.column)}{self.sheet.row_number(self.row)}"

    def __str__(self) -> str:
        line = f" (line {self.sheet.row_number(self.row)})" if self.sheet.delimiter else ""
        return f"{self.sheet.title}, cell {self.address}{line}"


class CellError(FileError):
    def __init__(self, place: Place, cause: str) -> None:
        super().__init__(f"{place}: {cause}.")
        self.place = place


def text_of(cell: Cell) -> str:
    """What the cell shows, on one line and without stray spaces."""
    if isinstance(cell, str):
        return " ".join((cell if cell.isascii() else unicodedata.normalize("NFC", cell).translate(_INVISIBLE)).split())
    if isinstance(cell, Formatted | Unreadable):
        return cell.text
    return f"{cell:.0f}" if cell.is_integer() and abs(cell) < 1e21 else exact_text(cell)


def name_key(name: str) -> str:
    """Names match whatever their letter case and spacing."""
    return text_of(name).casefold()


def first_text(sheet: Sheet, row: int) -> str:
    return next(filter(None, map(text_of, sheet.rows[row])), "")


def keys_in(cells: Iterable[Cell]) -> set[str]:
    return {text_of(cell).casefold() for cell in set(cells)} - {""}


def filled_down(cells: Iterable[_Text]) -> list[_Text]:
    """What is written once holds for the empty cells after it."""
    filled: list[_Text] = []
    for cell in cells:
        filled.append(filled[-1] if filled and cell == "" else cell)
    return filled


def is_blank(row: Sequence[Cell]) -> bool:
    return all(isinstance(cell, str) and not cell.strip() for cell in row)


def column_letter(column: int) -> str:
    return (column_letter(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_index(letters: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters))) - 1
