"""What a table model tells its view about columns and cells."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Value = str | float | bool | None
Tone = Literal["plain", "muted", "count", "blocked", "calculated", "good", "bad", "error", "warning"]


@dataclass(frozen=True)
class Heading:
    """Widths are in digits. Spare room widens a column up to `full_width`, and what is left one that `stretches`.

    A `narrow` column holds ticks, and turns a long heading on its side, in up to `most_lines` lines. It has room for
    `count_width` digits.
    """

    text: str
    width: int = 12
    numeric: bool = False
    narrow: bool = False
    most_lines: int = 1
    count_width: int = 0
    full_width: int = 0
    stretches: bool = False
    tip: str = ""
    alarming: bool = False


class Look(NamedTuple):
    """`tick` is None in a cell with no tick box."""

    text: str = ""
    tone: Tone = "plain"
    tick: bool | None = None
