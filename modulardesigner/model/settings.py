"""The settings of a family, each described once for the form, the flags, the files, the checks and the sweep."""

from dataclasses import dataclass
from typing import Any, Literal

SettingKind = Literal["percent", "money", "rate", "count", "flag", "text"]


@dataclass(frozen=True)
class Settings:
    """`discount` is a fraction: 0.05 is 5%. Failure rates are in ppm."""

    discount: float = 0.0
    failure_reduction: float = 0.0
    final_failure_reduction: float = 0.0
    management_cost: float = 0.0
    max_module_size: int | None = None
    max_modules_per_product: int | None = None
    only_listed_modules: bool = False
    currency: str = ""
    fitting_cost: float = 0.0
    joining_cost: float = 0.0
    failure_cost: float = 0.0
    new_module_cost: float = 0.0
    quantity_unit: str = ""


@dataclass(frozen=True)
class Setting:
    """A count is a whole number from 1, or None for no limit. A percentage is below 100%.

    `key` and `sheet_key` are in saved files and exported sheets, so they never change. The other texts may.
    """

    key: str
    sheet_key: str
    kind: SettingKind
    label: str
    help: str
    # What the figure is counted in or paid for, where its kind does not say.
    unit: str = ""
    may_be_negative: bool = False
    format_version: int = 1

    @property
    def default(self) -> Any:
        return getattr(Settings(), self.key)

    @property
    def is_number(self) -> bool:
        return self.kind not in ("flag", "text")


# By the question that they answer.
SETTING_GROUPS: dict[str, tuple[Setting, ...]] = {
    "What does a module save?": (
        Setting(
            "discount",
            "Discount",
            "percent",
            "Discount",
            "How much less a module costs than its components bought loose. Negative if it costs more.",
            may_be_negative=True,
        ),
        Setting(
            "fitting_cost",
            "Fitting cost",
            "money",
            "Fitting cost",
            "The cost of fitting one module or loose part on the final assembly line.",
            unit="a fitting",
            format_version=2,
        ),
        Setting(
            "joining_cost",
            "Joining cost",
            "money",
            "Joining cost",
            "The cost of joining one part into a module, in pre-assembly.",
            unit="a part",
            format_version=2,
        ),
    ),
    "What does it cost to have one more?": (
        Setting(
            "management_cost",
            "Management cost",
            "money",
            "Management cost",
            "The fixed cost of keeping one more module or loose part in stock, however many are made.",
        ),
        Setting(
            "new_module_cost",
            "New module cost",
            "money",
            "New module cost",
            "The cost of introducing a module that today's design does not have: drawings, fixtures and training.",
            format_version=2,
        ),
    ),
    "What about failures?": (
        Setting(
            "failure_reduction",
            "Failure reduction per module",
            "rate",
            "Failure reduction per module",
            "Failures that testing takes out of each pre-assembled module. Negative if assembly does damage.",
            may_be_negative=True,
        ),
        Setting(
            "final_failure_reduction",
            "Failure reduction per product",
            "rate",
            "Failure reduction per product",
            "Failures that the final test takes out of each finished product. Usually 0.",
            may_be_negative=True,
        ),
        Setting(
            "failure_cost",
            "Failure cost",
            "money",
            "Failure cost",
            "What one failed product costs you: the repair, the return or the claim.",
            unit="a failure",
            format_version=2,
        ),
    ),
    "What can be built?": (
        Setting(
            "max_module_size",
            "Largest module",
            "count",
            "Largest module",
            "The most different components that one module may hold.",
            unit="components",
        ),
        Setting(
            "max_modules_per_product",
            "Most modules per product",
            "count",
            "Most modules per product",
            "The most different modules in a product's final assembly. A loose part counts as one.",
            unit="modules",
        ),
        Setting(
            "only_listed_modules",
            "Use only listed modules",
            "flag",
            "Use only listed modules",
            "Use no module that the family does not list. Loose parts are always allowed.",
        ),
    ),
    "How are figures shown?": (
        Setting(
            "currency",
            "Currency",
            "text",
            "Currency",
            "The sign or code shown with costs, such as $ or EUR. Nothing is converted.",
        ),
        Setting(
            "quantity_unit",
            "Unit of quantities and totals",
            "text",
            "Unit of quantities and totals",
            "Words shown after quantities and totals, such as “thousand” or “a year”. Nothing is converted.",
        ),
    ),
}
SETTINGS: dict[str, Setting] = {setting.key: setting for group in SETTING_GROUPS.values() for setting in group}
