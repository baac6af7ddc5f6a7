"""How each setting is explained, shown and read."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from modulardesigner.files.numbers import (
    DecimalMark,
    NumberError,
    parse_limit,
    parse_number,
    parse_percent,
    parse_rate,
    quoted,
)
from modulardesigner.gui.tables.clipboard import cell_text, local_decimal_mark
from modulardesigner.model.exact import exact


class Setting(NamedTuple):
    """A `unit` of None is the currency."""

    key: str
    unit: str | None
    help: str
    parse: Callable[[str, DecimalMark], Any]
    blank: Any = 0.0

    def text(self, value: Any) -> str:
        if self.unit == "%" and math.isfinite(value):
            return f"{exact(value).scaleb(2):f}".removesuffix(".0").replace(".", local_decimal_mark()) if value else "0"
        return cell_text(value, local_decimal_mark())

    def read(self, text: str) -> Any:
        return self.parse(text, local_decimal_mark()) if text.strip() else self.blank


def _parse_count(text: str, mark: DecimalMark) -> int | None:
    count = parse_limit(text, mark)
    if count is not None and count != int(count):
        raise NumberError(f"{quoted(text)} is not a whole number")
    return None if count is None else int(count)


def _parse_text(text: str, mark: DecimalMark) -> str:
    return text.strip()


SETTING_GROUPS = {
    "Cost": (
        Setting(
            "discount",
            "%",
            "How much less a module costs than its components bought loose. Negative if it costs more.",
            parse_percent,
        ),
        Setting(
            "management_cost",
            None,
            "The fixed cost of keeping one more module or loose component in stock, however many are made.",
            parse_number,
        ),
        Setting(
            "currency",
            "",
            "The sign or code shown with costs, such as $ or EUR. Nothing is converted.",
            _parse_text,
            "",
        ),
    ),
    "Quality": (
        Setting(
            "failure_reduction",
            "ppm",
            "Failures that testing takes out of each pre-assembled module. Negative if assembly does damage.",
            parse_rate,
        ),
        Setting(
            "final_failure_reduction",
            "ppm",
            "Failures that the final test takes out of each finished product. Usually 0.",
            parse_rate,
        ),
    ),
    "Assembly": (
        Setting("max_module_size", "components", "The most components that one module may hold.", _parse_count, None),
        Setting(
            "max_modules_per_product",
            "modules",
            "The most steps in a product's final assembly. A loose component counts as one.",
            _parse_count,
            None,
        ),
    ),
}
