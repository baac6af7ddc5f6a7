"""The settings that a sweep can vary: how their values read, and which values to try."""

import math
from statistics import fmean

from modulardesigner.model.edits import with_settings
from modulardesigner.model.family import Family
from modulardesigner.model.pricing import PPM
from modulardesigner.model.settings import SETTINGS, Setting, Settings
from modulardesigner.model.wording import money, number, percent, total

SWEEPABLE = {key: setting for key, setting in SETTINGS.items() if setting.is_number}


def settings_in_use(family: Family) -> list[str]:
    """Those of the paper's model, and the others once the family has given them a value."""
    return [key for key, setting in SWEEPABLE.items() if setting.format_version == 1 or getattr(family.settings, key)]


def is_total(setting: Setting) -> bool:
    """Money that is paid once and not for each piece, so it is in the unit of the family's totals."""
    return setting.kind == "money" and not setting.unit


def with_setting(family: Family, setting: str, value: float) -> Family:
    whole = SWEEPABLE[setting].kind == "count" and float(value).is_integer()
    return with_settings(family, **{setting: int(value) if whole else value})


def setting_text(setting: str, value: float, settings: Settings) -> str:
    match SWEEPABLE[setting].kind:
        case "money":
            return total(value, settings) if is_total(SWEEPABLE[setting]) else money(value, settings.currency)
        case "percent":
            return percent(value, 4)
        case "rate":
            return f"{number(value, 4)} ppm"
    return number(value)


def suggested_range(family: Family, setting: str) -> tuple[float, float]:
    """Wide enough for the design to change, and around the family's own value."""
    own = getattr(family.settings, setting) or 0
    match SWEEPABLE[setting].kind:
        case "count":
            largest = max((len(product.components) for product in family.products), default=2)
            return 2 if own != 1 else 1, max(min(largest, 8), own, 3)
        case "money":
            return (_tidy(own / 10), _tidy(own * 10)) if own > 0 else (0, _telling_amount(family, setting))
        case "percent":
            return min(0, 2 * own), max(min(2 * own, (1 + own) / 2), 0) or 0.1
    return min(0, 2 * own), max(2 * own, 4)


def spaced(setting: str, low: float, high: float, count: int, own: float | None = None) -> list[float]:
    """Up to `count` values from low to high. Over a twentyfold range or more they grow by a factor, not by a step.

    The family's `own` value takes the place of the nearest inner one, so that the sweep can be read against it.
    """
    low, high = sorted((low, high))
    shares = [index / (count - 1) for index in range(1, count - 1)]
    if is_wide(low, high):
        inner = [_tidy(low * (high / low) ** share, 2) for share in shares]
    else:
        decimals = 1 - math.floor(math.log10((high - low) / (count - 1) or 1))
        inner = [round(low + (high - low) * share, decimals) for share in shares]
    if SWEEPABLE[setting].kind == "count":
        inner = [round(value) for value in inner]
    if inner and own is not None and low < own < high:
        inner[inner.index(min(inner, key=lambda value: abs(value - own)))] = own
    return sorted({low, high, *(value for value in inner if low < value < high)})


def is_wide(low: float, high: float) -> bool:
    return low > 0 and high >= 20 * low


def _telling_amount(family: Family, setting: str) -> float:
    """For a setting that is 0: the amount at which it adds about a tenth to the cost of an average part."""
    if is_total(SWEEPABLE[setting]):
        return _tidy(max(family.settings.management_cost * 10, 1000))
    amount = fmean([component.cost for component in family.components] or [0]) / 10
    if setting == "failure_cost":
        amount /= (fmean([component.failure_rate for component in family.components] or [0]) or 1) * float(PPM)
    return _tidy(amount, 1) if 0 < amount < math.inf else 1


def _tidy(value: float, digits: int = 5) -> float:
    return float(f"{round(value, 12):.{digits}g}")
