"""What a number format tells about its cell: a date, a percentage, a currency, or leading zeros."""

import re
from datetime import date, timedelta
from decimal import Decimal
from typing import NamedTuple

from modulardesigner.files.importing.headings import currency_in
from modulardesigner.files.importing.sheet import Cell, Formatted, Unreadable, text_of

SHOWN_DIGITS = 15
_BUILT_IN_DATES = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_LITERAL = r'"[^"]*"|\\.|[_*].|\[[^\]]*\]'


class NumberFormat(NamedTuple):
    """`unit` is `date`, `%` (the value is a fraction), a currency, or a written unit after `=`, such as `=%`.

    `mask` is for part numbers: `000-00` shows 1234 as 012-34.
    """

    unit: str = ""
    mask: tuple[str, ...] = ()


def number_format(key: int, code: str | None) -> NumberFormat | None:
    if code is None:
        return NumberFormat("date") if key in _BUILT_IN_DATES else NumberFormat("%") if key in (9, 10) else None
    tokens = re.findall(rf"{_LITERAL}|.", code)
    tokens = tokens[: tokens.index(";")] if ";" in tokens else tokens
    bare = "".join(token for token in tokens if len(token) == 1)
    written = "".join(_written(token) for token in tokens if len(token) > 1)
    if re.search("[dmyhs]", bare.lower().replace("standard", "")) and not re.search("[0#]{2}[.,]|#", bare):
        return NumberFormat("date")
    if "%" in bare:
        return NumberFormat("%")
    if unit := re.search("%|‰|ppm", written + bare):
        return NumberFormat(f"={unit[0]}")
    if currency := currency_in(f"{written} {bare}"):
        return NumberFormat(currency)
    if re.fullmatch("[0 /-]+", bare) and (len(bare) > 1 or written.strip()):
        return NumberFormat(mask=tuple("0" if token == "0" else f"'{_written(token)}" for token in tokens))
    return None


def formatted(value: float, shown: NumberFormat, from_1904: bool) -> Cell:
    if shown.unit == "date":
        in_range = 1 <= value < 2_958_466 - 1462 * from_1904
        return date_cell(str(date(1899, 12, 30) + timedelta(int(value) + 1462 * from_1904)) if in_range else "a time")
    cell = Formatted(value)
    cell.unit, cell.text = shown.unit, text_of(value)
    if shown.unit == "%":
        cell.text = f"{Decimal(repr(value)).scaleb(2).normalize():f}%"
    elif shown.mask and value.is_integer() and value >= 0:
        places = shown.mask.count("0")
        digits = cell.text.zfill(places)
        # The first place takes any digits that the mask has no room for.
        fill = iter([digits[: len(digits) - places + 1], *digits[len(digits) - places + 1 :]])
        cell.text = "".join(next(fill) if token == "0" else token[1:] for token in shown.mask).strip()
    return cell


def as_shown(number: float) -> float:
    """Excel stores 10.1 + 20.2 as 30.299999999999997, shows 30.3, and keeps those digits when values are pasted."""
    return number if number.is_integer() else float(f"{number:.{SHOWN_DIGITS}g}")


def date_cell(text: str) -> Unreadable:
    return Unreadable(
        text, f"it holds a date ({text}). Excel turns entries such as 2.5 or 3-4 into dates: type it again"
    )


def _written(token: str) -> str:
    """The text that a piece of a format code puts in the cell."""
    if len(token) == 1:
        return token
    if token.startswith("[$"):
        return token[2:-1].partition("-")[0]
    return token[1:-1] if token[0] == '"' else token[1] if token[0] == "\\" else ""
