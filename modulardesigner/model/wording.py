"""Figures and field names as a design manager reads them."""

import decimal
import math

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
    "discount": "Discount",
    "failure_reduction": "Failure reduction per module",
    "final_failure_reduction": "Failure reduction per product",
    "management_cost": "Management cost",
    "max_module_size": "Largest module",
    "max_modules_per_product": "Most modules per product",
    "only_listed_modules": "Use only listed modules",
    "currency": "Currency",
}
_LEADING_SIGNS = ("$", "£", "€", "¥", "₹", "₩")


def number(value: float, decimals: int = 2) -> str:
    """Without trailing zeros: 1,234.5."""
    text = _rounded(value, decimals)
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text


def money(value: float, currency: str) -> str:
    """$1,234.50, or 1,234.50 CHF."""
    sign, amount = "-" if value < 0 else "", _rounded(abs(value), 2)
    return f"{sign}{currency}{amount}" if currency_leads(currency) else f"{sign}{amount} {currency}".rstrip()


def currency_leads(currency: str) -> bool:
    return currency.endswith(_LEADING_SIGNS)


def ppm(value: float) -> str:
    return f"{number(value)} ppm"


def percent(fraction: float, decimals: int = 1) -> str:
    return f"{number(fraction * 100, decimals)}%"


def counted(count: int, noun: str) -> str:
    """1 module, 11 modules."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def _rounded(value: float, decimals: int) -> str:
    """A figure that is not zero never reads as zero: a miss by $0.004 is still a miss."""
    if 0 < abs(value) < 1e-9:
        return f"{value:.0e}"
    if 0 < abs(value) < 10**-decimals:
        return f"{value:.{1 - math.floor(math.log10(abs(value)))}f}".rstrip("0")
    # Halves go up, as in Excel: the float 6.175 lies just below its half.
    with decimal.localcontext(rounding=decimal.ROUND_HALF_UP):
        return f"{decimal.Decimal(repr(float(value) + 0.0)):,.{decimals}f}"
