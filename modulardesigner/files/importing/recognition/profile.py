"""What a row or a column mostly holds: ticks, counts, other numbers or text."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import islice

from modulardesigner.files.importing.sheet import Cell, Sheet, Unreadable, text_of
from modulardesigner.files.numbers import NumberError, read_number, tick_word

CROSSES = {*"✗✘✕✖❌"}
# Unlike yes and 1, these are hardly ever anything but ticks.
PLAIN_MARKS = {*"x✓✔"}
_SAMPLED_CELLS, _LARGEST_USUAL_COUNT = 60_000, 50


@dataclass
class Profile:
    """Numbers of cells. `words` are ticks such as x, `noes` are 0 and the like, `counts` are small whole numbers."""

    words: int = 0
    ones: int = 0
    noes: int = 0
    blanks: int = 0
    counts: int = 0
    figures: int = 0
    texts: int = 0
    unreadable: int = 0
    marks: set[str] = field(default_factory=set)

    @classmethod
    def of(cls, cells: Iterable[Cell]) -> "Profile":
        profile = cls()
        for cell, times in Counter(cells).items():
            kind = cell_kind(cell)
            setattr(profile, kind, getattr(profile, kind) + times)
            if kind in ("words", "ones"):
                profile.marks.add(text_of(cell).casefold() if kind == "words" else "1")
        return profile

    @property
    def ticks(self) -> int:
        return self.words + self.ones

    @property
    def numbers(self) -> int:
        return self.ones + self.counts + self.figures

    @property
    def filled(self) -> int:
        return self.ticks + self.counts + self.figures + self.texts + self.unreadable

    @property
    def is_ticks(self) -> bool:
        return self.ticks > 0 and self.ticks >= self.counts + self.figures and self.ticks >= self.texts

    @property
    def is_numbers(self) -> bool:
        return self.numbers + self.unreadable > self.texts + self.words


@lru_cache(maxsize=4096)
def cell_kind(cell: Cell) -> str:
    """The field of Profile that counts this cell."""
    if isinstance(cell, Unreadable):
        return "unreadable"
    if isinstance(cell, str):
        if not cell.strip():
            return "blanks"
        if (ticked := cell.strip() in CROSSES or tick_word(cell)) is not None:
            return "words" if ticked else "noes"
        if (number := rough_number(cell)) is None:
            return "texts"
        cell = number
    if cell in (0, 1):
        return "ones" if cell else "noes"
    return "counts" if cell.is_integer() and 0 < cell <= _LARGEST_USUAL_COUNT else "figures"


def rough_number(text: str) -> float | None:
    """Before the decimal mark is settled, it is taken to be the last one."""
    try:
        return float(read_number(text, "," if text.rfind(",") > text.rfind(".") else ".").amount)
    except NumberError:
        return None


def width_of(sheet: Sheet) -> int:
    return max(map(len, sheet.rows), default=0)


def sample_rows(sheet: Sheet, header_row: int) -> list[int]:
    """The first rows below the header that hold something: enough to judge the columns by."""
    rows = (row for row in sheet.filled_rows if row > header_row)
    width = len(sheet.rows[header_row]) if 0 <= header_row < len(sheet.rows) else 1
    return list(islice(rows, min(max(_SAMPLED_CELLS // max(width, 1), 10), 400)))
