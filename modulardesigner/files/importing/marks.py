"""What the cells of a bill say about their line: that it is not fitted, a phantom, or valid between two dates."""

import re
from contextlib import suppress
from datetime import date, timedelta

from modulardesigner.files.importing.sheet import Cell, text_of
from modulardesigner.files.numbers import tick_word

# What databases write for an empty cell, and what people write as well for a name or a figure that they do not have.
_EMPTY = {"", "na", "nan", "null", "\\n"}
_NO_COUNT = _EMPTY | {"ar", "a/r", "as required", "as needed", "as req", "n.b.", "nach bedarf"}
MISSING = _EMPTY | {"-", "--", "–", "—", "~", "n/a", "n.a.", "none", "tbd", "tbc", "?", "n/c", "k.a."}
_NOT_FITTED = (
    r"dn[pfi]|do not (?:populate|fit|place|install|mount|stuff)|not (?:fitted|populated|placed|mounted|installed)"
    r"|no ?(?:fit|pop|stuff|load)|unfitted|n/f|n\.m\.|nicht bestückt|non montée?|excluded from bom"
)
# Within a value or a remark: "10k (DNP)", "Do not fit - test only".
_SAYS_NOT_FITTED = re.compile(
    rf"(?:^|[\s(\[/_])dn[pf](?:$|[\s)\]/,;:])|(?:^|\(|[-,;:] )(?:{_NOT_FITTED})(?:$|[).,;:]| -)"
)
# In a column of counts or of kinds these are plain too. A line "for reference" is drawn, and not built in.
_NOT_COUNTED = {"nf", "nm", "np", "ref", "reference", "referenz"}
_RETIRED = {
    "obsolete", "inactive", "deleted", "removed", "superseded", "cancelled", "expired", "discontinued", "obsolet",
    "obsolète",
}  # fmt: skip
_PHANTOM = re.compile(r"phantom(?: \w+)?|fantôme|dummy(?:baugruppe)?")
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_YEAR_FIRST = re.compile(r"(\d{4})([-/.]?)(\d\d?)\2(\d\d?)(?:[ t]\d.*)?")
_YEAR_LAST = re.compile(r"(\d\d?|[a-z]{3,9})([-/. ])(\d\d?|[a-z]{3,9})[-/., ]+(\d{4}|\d\d)(?:,? \d.*)?")
_EXCELS_FIRST_DAY = date(1899, 12, 30)


def gives_no_count(cell: Cell) -> bool:
    """Glue and paint are listed "as required"."""
    return isinstance(cell, str) and cell.strip().casefold() in _NO_COUNT


def is_null(cell: Cell) -> bool:
    """In a column of parents, a dash or 0 says so too."""
    return is_missing(cell) or cell in ("0", 0)


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().casefold() in MISSING


def says_not_fitted(cell: Cell, *, in_own_column: bool = False) -> bool:
    text = text_of(cell).casefold().strip("()*")
    return bool(_SAYS_NOT_FITTED.search(text)) or (in_own_column and text in _NOT_COUNTED)


def says_retired(cell: Cell) -> bool:
    return text_of(cell).casefold() in _RETIRED


def says_phantom(cell: Cell) -> bool:
    return bool(_PHANTOM.fullmatch(text_of(cell).casefold()))


def count_of_designators(text: str) -> int:
    """5 for "R1, R2, R5-R7"."""
    runs = [
        re.fullmatch(r"(\D+)(\d{1,5})-\1?(\d{1,5})", word) for word in re.findall(r"[^\s,;]+", text.replace(" - ", "-"))
    ]
    return sum(abs(int(run[3]) - int(run[2])) + 1 if run else 1 for run in runs)


def yes_or_no(cell: Cell) -> bool | None:
    """None for an empty cell too."""
    text = text_of(cell).casefold()
    return None if not text else {"1": True, "t": True, "0": False, "f": False}.get(text, tick_word(text))


def is_open_date(cell: Cell) -> bool:
    """Systems write no date as an empty cell, as zeros, or as the first day of their calendar."""
    text = text_of(cell)
    return is_missing(cell) or not text.strip("0./-: ") or any(day.year <= 1900 for day in dates_in(cell))


def dates_in(cell: Cell) -> list[date]:
    """No date, one, or two for 03/04/2025: with the day first, then with the month first."""
    text = text_of(cell).casefold()
    readings: list[tuple[str, str, str]] = []
    if re.fullmatch(r"\d{5}(\.\d+)?|2958465", text):
        return [_EXCELS_FIRST_DAY + timedelta(int(float(text)))]
    if (match := _YEAR_FIRST.fullmatch(text)) and (match[2] or len(text) == 8):
        readings = [(match[1], match[3], match[4])]
    elif match := _YEAR_LAST.fullmatch(text):
        first, mark, second, year = match.groups()
        # 31/12/99 is how some systems write no end.
        is_old = year >= "70" and "31" not in (first, second)
        year = year if len(year) == 4 else f"{19 if is_old else 20}{year}"
        readings = [(year, second, first), (year, first, second)][: 1 if mark == "." else 2]
    days = []
    for year, month, day in readings:
        with suppress(ValueError):
            days.append(date(int(year), int(month) if month.isdecimal() else _MONTHS.index(month[:3]) + 1, int(day)))
    return days
