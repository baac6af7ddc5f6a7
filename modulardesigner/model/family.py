"""A product family as the user wrote it. It may be unfinished: `checks.check_family` says what is wrong."""

from dataclasses import dataclass, field
from typing import Literal, get_args

RuleKind = Literal["exactly_one", "at_most_one", "excludes", "requires", "keep_apart"]
ModuleStatus = Literal["required", "forbidden"]
RULE_KINDS: tuple[RuleKind, ...] = get_args(RuleKind)
MODULE_STATUSES: tuple[ModuleStatus, ...] = get_args(ModuleStatus)

MAX_PRODUCTS = 20_000
MAX_COMPONENTS = 2_000


@dataclass(frozen=True)
class Component:
    name: str
    cost: float = 0.0
    failure_rate: float = 0.0
    description: str = ""


@dataclass(frozen=True)
class Product:
    """A set of components, by name. A limit of None or 0 is no limit, and is kept as None."""

    name: str
    components: tuple[str, ...] = ()
    quantity: float = 1.0
    max_cost: float | None = None
    max_failure_rate: float | None = None
    description: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "components", tuple(self.components))
        object.__setattr__(self, "max_cost", self.max_cost or None)
        object.__setattr__(self, "max_failure_rate", self.max_failure_rate or None)


@dataclass(frozen=True)
class Rule:
    """For `excludes` and `requires`, the first component is the subject."""

    kind: RuleKind
    components: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "components", tuple(self.components))


@dataclass(frozen=True)
class ListedModule:
    """A module that the user has named, ruled in or out, or had quoted. A figure of None is computed."""

    components: tuple[str, ...] = ()
    name: str = ""
    status: ModuleStatus | None = None
    cost: float | None = None
    failure_rate: float | None = None
    management_cost: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "components", tuple(self.components))


@dataclass(frozen=True)
class Settings:
    """`discount` is a fraction: 0.05 is 5%. Failure figures are in ppm."""

    discount: float = 0.0
    failure_reduction: float = 0.0
    final_failure_reduction: float = 0.0
    management_cost: float = 0.0
    max_module_size: int | None = None
    max_modules_per_product: int | None = None
    only_listed_modules: bool = False
    currency: str = ""


@dataclass(frozen=True)
class Family:
    name: str = ""
    notes: str = ""
    settings: Settings = field(default_factory=Settings)
    components: tuple[Component, ...] = ()
    products: tuple[Product, ...] = ()
    rules: tuple[Rule, ...] = ()
    modules: tuple[ListedModule, ...] = ()

    def __post_init__(self) -> None:
        for rows in ("components", "products", "rules", "modules"):
            object.__setattr__(self, rows, tuple(getattr(self, rows)))
