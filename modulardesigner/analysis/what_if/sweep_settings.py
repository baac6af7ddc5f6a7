"""The settings that a sweep can vary: how their values read, and which values to try."""

import math
from dataclasses import replace
from typing import Any

from modulardesigner.analysis.table import ColumnKind
from modulardesigner.model.family import Family
from modulardesigner.model.wording import money, number, percent

SETTING_KINDS: dict[str, ColumnKind] = {
    "management_cost": "money",
    "discount": "percent",
    "failure_reduction": "rate",
    "final_failure_reduction": "rate",
    "max_module_size": "count",
    "max_modules_per_product": "count",
}


def with_setting(family: Family, setting: str, value: float) -> Family:
    whole = SETTING_KINDS[setting] == "count" and float(value).is_integer()
    change: dict[str, Any] = {setting: int(value) if whole else value}
    return replace(family, settings=replace(family.settings, **change))


def setting_text(setting: str, value: float, currency: str) -> str:
    match SETTING_KINDS[setting]:
        case "money":
            return money(value, currency)
        case "percent":
            return percent(value, 4)
        case "rate":
            return f"{number(value, 4)} ppm"
    return number(value)


def suggested_range(family: Family, setting: str) -> tuple[float, float]:
    """Wide enough for the design to change, and around today's value."""
    today = getattr(family.settings, setting) or 0
    if SETTING_KINDS[setting] == "count":
        largest = max((len(product.components) for product in family.products), default=2)
        return 2 if today != 1 else 1, max(min(largest, 8), today, 3)
    if setting == "management_cost":
        return (_tidy(today / 10), _tidy(today * 10)) if today > 0 else (0, 1000)
    if setting == "discount":
        return min(0, 2 * today), max(min(2 * today, (1 + today) / 2), 0) or 0.1
    return min(0, 2 * today), max(2 * today, 4)


def spaced(setting: str, low: float, high: float, count: int, today: float | None = None) -> list[float]:
    """Up to `count` values from low to high. Over a twentyfold range or more they grow by a factor, not by a step.

    Today's value takes the place of the nearest inner one, so that the sweep can be read against it.
    """
    low, high = sorted((low, high))
    shares = [index / (count - 1) for index in range(1, count - 1)]
    if is_wide(low, high):
        inner = [_tidy(low * (high / low) ** share, 2) for share in shares]
    else:
        decimals = 1 - math.floor(math.log10((high - low) / (count - 1) or 1))
        inner = [round(low + (high - low) * share, decimals) for share in shares]
    if SETTING_KINDS[setting] == "count":
        inner = [round(value) for value in inner]
    if inner and today is not None and low < today < high:
        inner[inner.index(min(inner, key=lambda value: abs(value - today)))] = today
    return sorted({low, high, *(value for value in inner if low < value < high)})


def is_wide(low: float, high: float) -> bool:
    return low > 0 and high >= 20 * low


def _tidy(value: float, digits: int = 5) -> float:
    return float(f"{round(value, 12):.{digits}g}")
