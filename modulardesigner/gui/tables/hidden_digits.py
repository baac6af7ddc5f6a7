"""Restores the digits that a number format hid. LibreOffice copies `$59.38` as text, but 59.375 in its HTML."""

import re
from decimal import Decimal

from modulardesigner.files.numbers import DecimalMark, NumberError, decimal_mark_of, read_number, reads_either_way

_CELL = re.compile(r'<td\b(?:[^>]*?\bsdval="(-?[0-9]+(?:\.[0-9]+)?(?:E[-+]?[0-9]{1,3})?)")?')
_MARKS: tuple[DecimalMark, ...] = (".", ",")


def with_hidden_digits(rows: list[list[str]], html: str) -> list[list[str]]:
    values = _CELL.findall(html)
    if len(values) != sum(map(len, rows)):
        return rows
    following = iter(values)
    return [[_in_full(shown, next(following)) for shown in row] for row in rows]


def _in_full(shown: str, value: str) -> str:
    """Only a rounding of the value is replaced: not a date, nor a part number padded with zeros."""
    if not value or value == shown:
        return shown
    for mark in _MARKS:
        try:
            amount, unit = read_number(shown, mark)
        except NumberError:
            return shown
        full = Decimal(value).scaleb(2 if unit == "%" else 0)
        last_digit = Decimal(1).scaleb(int(amount.as_tuple().exponent))
        # The value also settles whether `1,234` has decimals.
        if full == amount and not (reads_either_way(shown) and "," in shown + mark):
            return shown
        if 2 * abs(full - amount) <= last_digit:
            text = f"{full:f}".replace(".", decimal_mark_of([shown]) or mark)
            # With a fourth decimal, the mark cannot be taken for a thousands separator.
            return text + ("0" if reads_either_way(text) else "") + unit
    return shown
