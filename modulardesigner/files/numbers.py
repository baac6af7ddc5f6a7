"""Numbers and ticks as people type them: `2,5`, `1 234,50 €`, `$1,234.50`, `5%`, `1e-3`, `x`, `oui`.

A `decimal_mark` only settles what could be read both ways: `2,5` is 2.5 whatever the mark. Without one, `1,234` raises
AmbiguousNumberError and `1.234` has a decimal point.
"""

import math
import re
import unicodedata
from collections.abc import Iterable
from decimal import Decimal
from typing import Literal, NamedTuple

DecimalMark = Literal[".", ","]

CURRENCY = (
    r"(?:US|CA|AU|NZ|HK|[CAR])?\$|[€£¥₹₩]|euros?|dollars?|zł|kr\.?|Fr\."
    r"|USD|EUR|GBP|CHF|CAD|AUD|NZD|JPY|CNY|RMB|INR|KRW|SEK|NOK|DKK|PLN|CZK|HUF|MXN|BRL|ZAR|SGD|HKD"
)
_CODES = {"€": "EUR", "EURO": "EUR", "£": "GBP", "₹": "INR", "₩": "KRW", "ZŁ": "PLN", "FR": "CHF", "RMB": "CNY"}
_CODES |= {"US$": "USD", "CA$": "CAD", "C$": "CAD", "AU$": "AUD", "A$": "AUD", "NZ$": "NZD", "HK$": "HKD", "R$": "BRL"}
_DOLLARS = "USD CAD AUD NZD SGD HKD MXN"
_SHARED_SIGNS = {"$": _DOLLARS, "DOLLAR": _DOLLARS, "¥": "JPY CNY", "KR": "SEK NOK DKK"}
PPM_PER_UNIT = {"%": 10_000, "‰": 1_000, "ppm": 1}
_PIECES = r"pcs?\.?|pieces?|pièces?|pces?|units?|unités?|ea|each|stk\.?|st\.?|stück|[x×]"
_NUMBER = re.compile(
    rf"(?P<sign>[-+]?) ?(?:(?P<before>{CURRENCY}|%)|[x×])? ?(?P<late_sign>[-+]?)"
    r"(?P<digits>[0-9](?:[0-9.,' ]*[0-9])?[.,]?|[.,][0-9]+)(?P<exponent>e[-+]?[0-9]{1,3})?"
    rf"(?P<dash>-{{0,2}}) ?(?:(?P<after>{CURRENCY}|%|‰|ppm)|{_PIECES})?",
    re.IGNORECASE,
)
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
# Thousands, or the lakhs and crores of India.
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*|[1-9][0-9]?(?:,[0-9]{2})+,[0-9]{3}")
# Normalising would turn 10² into 102.
_LOOKALIKES = str.maketrans(
    {"−": "-", "–": "-", "—": "-", "’": "'"}
    | dict.fromkeys("⁰¹²³⁴⁵⁶⁷⁸⁹", "^")
    | dict.fromkeys("\u200b\u200e\u200f\u2060\ufeff\ufe0f")
)
_NO_LIMIT = {"", "x", "×", "-", "--", "/", "none", "no limit", "unlimited", "n/a", "na", "n.a.", "∞"}
_NO_LIMIT |= {"aucun", "aucune", "sans", "kein", "keine", "ohne"}
_TICKED = {"x", "×", "y", "yes", "true", "oui", "vrai", "j", "ja", "wahr", *"✓✔☑☒✅√●•■"}
_UNTICKED = {"", "-", "--", "n", "no", "false", "non", "faux", "nein", "falsch", "n/a", *"☐□"}


class NumberError(ValueError):
    """The message quotes the text and gives the cause, for the user."""


class AmbiguousNumberError(NumberError):
    """The one separator may mark decimals or thousands."""


class TypedNumber(NamedTuple):
    """`5%` has the amount 5. `unit` is a currency, `%`, `‰`, `ppm` or empty."""

    amount: Decimal
    unit: str


def read_number(text: str, decimal_mark: DecimalMark | None = None) -> TypedNumber:
    plain = _plain(text)
    bracketed = plain.startswith("(") and plain.endswith(")")
    match = _NUMBER.fullmatch(plain[1:-1] if bracketed else plain)
    if not match or (match["before"] and match["after"]) or (match["sign"] and match["late_sign"]):
        raise NumberError(f"{quoted(text)} is not a number" if plain else "a number is needed")
    digits = match["digits"]
    if _EITHER_WAY.fullmatch(digits) and not match["exponent"]:
        if decimal_mark is None and "," in digits:
            raise ambiguity(text)
        mark = decimal_mark or "."
    else:
        mark = _shown_mark(digits) or "."
    whole, _, fraction = digits.partition(mark)
    if not re.fullmatch("[0-9]*", fraction) or not (re.fullmatch("[0-9]*", whole) or _GROUPED.fullmatch(whole)):
        raise NumberError(f"{quoted(text)} is not a number")
    # `12,-` is a round price in German, but `12-` is how accounting systems write a negative.
    trailing_minus = match["dash"] and digits[-1].isdigit()
    sign = "-" if bracketed or trailing_minus or "-" in (match["sign"], match["late_sign"]) else ""
    amount = Decimal(f"{sign}{re.sub('[^0-9]', '', whole) or 0}.{fraction}{match['exponent'] or ''}")
    if not math.isfinite(amount):
        raise NumberError(f"{quoted(text)} is too large")
    unit = match["before"] or match["after"] or ""
    return TypedNumber(amount, "ppm" if unit.lower() == "ppm" else unit)


def parse_number(text: str, decimal_mark: DecimalMark | None = None) -> float:
    """`5%` is 0.05. Any other unit is dropped."""
    amount, unit = read_number(text, decimal_mark)
    return float(amount / {"%": 100, "‰": 1000}[unit] if unit in ("%", "‰") else amount) + 0.0


def foreign_currency(text: str, currency: str) -> str:
    """The currency that a cell such as `$1,234.50` names, if that cannot be `currency`. Else empty."""
    match = _NUMBER.fullmatch(_plain(text).strip("()<=≤ "))
    unit = (match["before"] or match["after"] or "") if match else ""
    return "" if unit.lower() in PPM_PER_UNIT or may_be_same_currency(unit, currency) else unit


def may_be_same_currency(one: str, other: str) -> bool:
    """True for € and EUR, for $ and CAD, and where either is not stated."""
    return not (one.strip() and other.strip()) or bool(_currency_codes(one) & _currency_codes(other))


def _currency_codes(written: str) -> set[str]:
    """A family's currency is free text, such as “k€”."""
    named = re.search(CURRENCY, written, re.IGNORECASE)
    sign = re.sub(r"(?<=EURO)S|(?<=DOLLAR)S|\.", "", (named[0] if named else written).strip().upper())
    return set(_SHARED_SIGNS.get(sign, _CODES.get(sign, sign)).split())


def parse_rate(text: str, decimal_mark: DecimalMark | None = None) -> float:
    """A failure rate in ppm: `0.1%` is 1,000."""
    amount, unit = read_number(text, decimal_mark)
    if unit and unit not in PPM_PER_UNIT:
        raise NumberError(f"{quoted(text)} is an amount of money, not a failure rate")
    return float(amount * PPM_PER_UNIT.get(unit, 1)) + 0.0


def parse_percent(text: str, decimal_mark: DecimalMark | None = None) -> float:
    """For a field that is in percent: both `5` and `5%` are 0.05."""
    amount, unit = read_number(text, decimal_mark)
    if unit not in ("", "%"):
        raise NumberError(f"{quoted(text)} is not a percentage")
    return float(amount / 100) + 0.0


def parse_limit(text: str, decimal_mark: DecimalMark | None = None, *, rate: bool = False) -> float | None:
    """Blank, `X`, `-` and 0 are no limit. `rate` is for a failure limit."""
    if means_no_limit(text):
        return None
    return (parse_rate if rate else parse_number)(without_at_most(text), decimal_mark) or None


def without_at_most(text: str) -> str:
    """A limit may be written `≤ 80` or `max. 80`."""
    return re.sub(r"^\s*(?:<=?|≤|max\.?)", "", text, flags=re.IGNORECASE)


def means_no_limit(text: str) -> bool:
    return _plain(text).casefold() in _NO_LIMIT


def tick_word(text: str) -> bool | None:
    """What a word or sign such as `x`, `no` or `✓` says; None for anything else, numbers included."""
    word = _plain(text).casefold()
    return True if word in _TICKED else False if word in _UNTICKED else None


def parse_tick(text: str) -> bool:
    if (ticked := tick_word(text)) is not None:
        return ticked
    if number := re.fullmatch(r"([01])(?:[.,]0{1,2})?", _plain(text)):
        return number[1] == "1"
    raise NumberError(f"{quoted(text)} is not a tick: use x or 1, or leave the cell empty")


def decimal_mark_of(texts: Iterable[str]) -> DecimalMark | None:
    """The mark that these numbers show, if some show one and they agree. Other text is passed over."""
    marks = decimal_marks_in(texts)
    return marks.pop() if len(marks) == 1 else None


def decimal_marks_in(texts: Iterable[str]) -> set[DecimalMark]:
    marks: set[DecimalMark] = set()
    for text in {text for text in texts if "." in text or "," in text}:
        match = _NUMBER.fullmatch(_plain(text))
        if match and not _EITHER_WAY.fullmatch(digits := match["digits"]) and digits[-1].isdigit():
            try:
                read_number(text)
            except NumberError:
                continue
            marks.update(filter(None, [_shown_mark(digits)]))
    return marks


def reads_either_way(text: str) -> bool:
    """True for `1,234` and `1.234`."""
    match = _NUMBER.fullmatch(_plain(text))
    return bool(match and not match["exponent"] and _EITHER_WAY.fullmatch(match["digits"]))


def ambiguity(text: str) -> AmbiguousNumberError:
    whole, fraction = re.findall("[0-9]+", _plain(text))
    return AmbiguousNumberError(f"{quoted(text)} could mean {whole}{fraction} or {whole}.{fraction}")


def exact_text(value: float, decimal_mark: DecimalMark = ".") -> str:
    """The shortest text that reads back as the same number."""
    return repr(float(value) + 0.0).removesuffix(".0").replace(".", decimal_mark)


def quoted(text: str) -> str:
    """For messages: on one line, and cut short."""
    line = " ".join(text.split())
    return f"“{line if len(line) <= 60 else line[:59] + '…'}”"


def _plain(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text.translate(_LOOKALIKES)).split())


def _shown_mark(digits: str) -> DecimalMark | None:
    """The last separator marks decimals, unless it is repeated: then it groups, and the other one is the mark."""
    last = max(digits.rfind("."), digits.rfind(","))
    if last < 0:
        return None
    return "." if (digits[last] == ".") == (digits.count(digits[last]) == 1) else ","
