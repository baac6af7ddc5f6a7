"""How the value of each kind of setting is shown and read."""

import math
from typing import Any

from modulardesigner.files.numbers import NumberError, parse_limit, parse_percent, parse_rate, quoted
from modulardesigner.gui.editors.headings import total_unit
from modulardesigner.gui.tables.clipboard import cell_text, local_decimal_mark
from modulardesigner.gui.tables.fields import read_money
from modulardesigner.model.exact import exact
from modulardesigner.model.settings import Setting, Settings


def setting_text(setting: Setting, settings: Settings) -> str:
    value, mark = getattr(settings, setting.key), local_decimal_mark()
    if setting.kind == "percent" and math.isfinite(value):
        return f"{exact(value).scaleb(2):f}".removesuffix(".0").replace(".", mark) if value else "0"
    return cell_text(value, mark)


def setting_unit(setting: Setting, settings: Settings) -> str:
    """Money that is paid for nothing in particular is a total."""
    if setting.kind == "money":
        return f"{settings.currency} {setting.unit}".strip() if setting.unit else total_unit(settings)
    return {"percent": "%", "rate": "ppm"}.get(setting.kind, setting.unit)


def read_setting(setting: Setting, text: str, settings: Settings) -> Any:
    """It raises ValueError, with the cause in the user's words."""
    if not text.strip():
        return setting.default
    mark = local_decimal_mark()
    match setting.kind:
        case "percent":
            return parse_percent(text, mark)
        case "money":
            return read_money(settings.currency, text, mark)
        case "rate":
            return parse_rate(text, mark)
        case "count":
            count = parse_limit(text, mark)
            if count is not None and count != int(count):
                raise NumberError(f"{quoted(text)} is not a whole number")
            return None if count is None else int(count)
    return text.strip()
