"""Figures and field names as a design manager reads them."""

import decimal
import math
from collections.abc import Iterable, Mapping

from modulardesigner.model.family import Source
from modulardesigner.model.settings import SETTINGS, Settings

FIELD_LABELS = {
    "name": "Name",
    "notes": "Notes",
    "description": "Description",
    "components": "Components",
    "cost": "Cost",
    "failure_rate": "Failure rate",
    "quantity": "Quantity",
    "max_cost": "Cost limit",
    "max_failure_rate": "Failure limit",
    "status": "Status",
    "counts": "Counts",
    "today": "Today's modules",
    "effort": "Effort",
    "supplier": "Supplier",
    "offers": "Offers",
    "sources": "Sources",
    "grade": "Grade",
    "fixed_cost": "Fixed cost",
    "excluded": "Excluded",
} | {key: setting.label for key, setting in SETTINGS.items()}
_LEADING_SIGNS = ("$", "£", "€", "¥", "₹", "₩")


def number(value: float, decimals: int = 2) -> str:
    """Without trailing zeros: 1,234.5."""
    text = _rounded(value, decimals)
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text


def money(value: float, currency: str) -> str:
    """$1,234.50, or 1,234.50 CHF."""
    sign, amount = "-" if value < 0 else "", _rounded(abs(value), 2)
    return f"{sign}{currency}{amount}" if currency_leads(currency) else f"{sign}{amount} {currency}".rstrip()


def total(value: float, settings: Settings) -> str:
    """A cost of the whole family, with the unit that it states: $1,234.50 thousand."""
    return f"{money(value, settings.currency)} {settings.quantity_unit}".rstrip()


def volume(value: float, settings: Settings) -> str:
    """A quantity of products, modules or parts, with the unit that the family states: 1,200 a year."""
    return f"{number(value)} {settings.quantity_unit}".rstrip()


def with_unit(heading: str, settings: Settings) -> str:
    """The heading of a column or an axis of totals or quantities: To make (thousand)."""
    return f"{heading} ({settings.quantity_unit})" if settings.quantity_unit else heading


def currency_leads(currency: str) -> bool:
    return currency.endswith(_LEADING_SIGNS)


def ppm(value: float) -> str:
    return f"{number(value)} ppm"


def percent(fraction: float, decimals: int = 1) -> str:
    return f"{number(fraction * 100, decimals)}%"


def counted(count: int, noun: str) -> str:
    """1 module, 11 modules."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def with_count(name: str, count: float) -> str:
    """Wheel, or 4 × Wheel."""
    return name if count == 1 else f"{number(count, 6)} × {name}"


def parts_text(contents: Iterable[tuple[str, float]], separator: str = " + ") -> str:
    """Frame + 4 × Wheel."""
    return separator.join(with_count(name, count) for name, count in contents)


def sourced_parts(contents: Iterable[tuple[str, float]], sources: Mapping[str, Source]) -> list[str]:
    """Frame from Alder, and 4 × Wheel. Usual sources go without saying."""
    origins = {name: f" from {source_text(source)}" for name, source in sources.items()}
    return [with_count(name, count) + origins.get(name, "") for name, count in contents]


def source_text(source: Source) -> str:
    """Alder, or Alder (grade A)."""
    return f"{source.supplier} ({source.grade})" if source.grade else source.supplier


def _rounded(value: float, decimals: int) -> str:
    """A figure that is not zero never reads as zero: a miss by $0.004 is still a miss."""
    if 0 < abs(value) < 1e-9:
        return f"{value:.0e}"
    if 0 < abs(value) < 10**-decimals:
        return f"{value:.{1 - math.floor(math.log10(abs(value)))}f}".rstrip("0")
    # Halves go up, as in Excel: the float 6.175 lies just below its half.
    with decimal.localcontext(rounding=decimal.ROUND_HALF_UP):
        return f"{decimal.Decimal(repr(float(value) + 0.0)):,.{decimals}f}"
