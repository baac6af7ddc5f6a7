"""What a table model tells its view about columns and cells."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

Value = str | float | bool | None
Tone = Literal["plain", "muted", "calculated", "good", "bad", "error", "warning"]


@dataclass(frozen=True)
class Heading:
    """Widths are in digits. Spare room widens a column up to `full_width`, and what is left one that `stretches`.

    A `narrow` column holds ticks, and turns a long heading on its side.
    """

    text: str
    width: int = 12
    numeric: bool = False
    narrow: bool = False
    full_width: int = 0
    stretches: bool = False
    tip: str = ""
    alarming: bool = False


class Look(NamedTuple):
    """`tick` is None in a cell with no tick box."""

    text: str = ""
    tone: Tone = "plain"
    tick: bool | None = None
