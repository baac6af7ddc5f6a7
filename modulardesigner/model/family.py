"""A product family as the user wrote it. It may be unfinished: `checks.check_family` says what is wrong."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, get_args

from modulardesigner.model.frozen_map import EMPTY, frozen, frozen_counts
from modulardesigner.model.settings import SETTINGS, Settings

RuleKind = Literal["exactly_one", "at_most_one", "excludes", "requires", "keep_apart", "joinable"]
ModuleStatus = Literal["required", "forbidden"]
RULE_KINDS: tuple[RuleKind, ...] = get_args(RuleKind)
# These restrict modules. The other kinds restrict products.
MODULE_RULE_KINDS: tuple[RuleKind, ...] = ("keep_apart", "joinable")
MODULE_STATUSES: tuple[ModuleStatus, ...] = get_args(ModuleStatus)

MAX_PRODUCTS = 20_000
MAX_COMPONENTS = 2_000


class Source(NamedTuple):
    """Names one of a component's offers. Where a Source may be None, that is the usual source."""

    supplier: str
    grade: str = ""


@dataclass(frozen=True)
class Offer:
    """Another source for a component. `fixed_cost` is paid once if a design uses it."""

    supplier: str
    cost: float = 0.0
    failure_rate: float = 0.0
    grade: str = ""
    fixed_cost: float = 0.0

    @property
    def source(self) -> Source:
        return Source(self.supplier, self.grade)


@dataclass(frozen=True)
class Supplier:
    name: str
    fixed_cost: float = 0.0
    excluded: bool = False


@dataclass(frozen=True)
class Component:
    """`cost`, `failure_rate` and `supplier` are its usual source. `effort` scales its fitting and joining costs."""

    name: str
    cost: float = 0.0
    failure_rate: float = 0.0
    description: str = ""
    effort: float = 1.0
    supplier: str = ""
    offers: tuple[Offer, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "offers", tuple(self.offers))


@dataclass(frozen=True)
class Product:
    """Components by name, with `counts` for those that it holds other than once.

    `today` has the listed modules that it is built from now, by name, with the times that each is fitted.
    A limit of None or 0 is no limit, and is kept as None.
    """

    name: str
    components: tuple[str, ...] = ()
    quantity: float = 1.0
    max_cost: float | None = None
    max_failure_rate: float | None = None
    description: str = ""
    counts: Mapping[str, float] = EMPTY
    today: Mapping[str, float] = EMPTY

    def __post_init__(self) -> None:
        object.__setattr__(self, "components", tuple(self.components))
        object.__setattr__(self, "max_cost", self.max_cost or None)
        object.__setattr__(self, "max_failure_rate", self.max_failure_rate or None)
        object.__setattr__(self, "counts", frozen_counts(self.counts))
        object.__setattr__(self, "today", frozen(self.today))

    @property
    def contents(self) -> dict[str, float]:
        """Every component, with its count."""
        return {name: self.counts.get(name, 1) for name in self.components}


@dataclass(frozen=True)
class Rule:
    """For `excludes` and `requires`, the first component is the subject."""

    kind: RuleKind
    components: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "components", tuple(self.components))


@dataclass(frozen=True)
class ListedModule:
    """A module that the user has named, ruled in or out, or had quoted. A figure of None is computed.

    With a `supplier` it is bought whole. Else it is made, with `sources` for those that are not the usual ones.
    """

    components: tuple[str, ...] = ()
    name: str = ""
    status: ModuleStatus | None = None
    cost: float | None = None
    failure_rate: float | None = None
    management_cost: float | None = None
    counts: Mapping[str, float] = EMPTY
    supplier: str = ""
    sources: Mapping[str, Source] = EMPTY

    def __post_init__(self) -> None:
        object.__setattr__(self, "components", tuple(self.components))
        object.__setattr__(self, "counts", frozen_counts(self.counts))
        object.__setattr__(self, "sources", frozen(self.sources))


@dataclass(frozen=True)
class Family:
    """A supplier needs an entry in `suppliers` only for a fixed cost, or to be excluded."""

    name: str = ""
    notes: str = ""
    settings: Settings = field(default_factory=Settings)
    components: tuple[Component, ...] = ()
    products: tuple[Product, ...] = ()
    rules: tuple[Rule, ...] = ()
    modules: tuple[ListedModule, ...] = ()
    suppliers: tuple[Supplier, ...] = ()

    def __post_init__(self) -> None:
        for rows in ("components", "products", "rules", "modules", "suppliers"):
            object.__setattr__(self, rows, tuple(getattr(self, rows)))

    @property
    def has_counts(self) -> bool:
        return any(product.counts for product in self.products) or any(listed.counts for listed in self.modules)

    @property
    def has_today(self) -> bool:
        return any(product.today for product in self.products)

    @property
    def has_joins(self) -> bool:
        return any(rule.kind == "joinable" for rule in self.rules)

    @property
    def has_limits(self) -> bool:
        limited = (product.max_cost or product.max_failure_rate for product in self.products)
        return self.settings.max_modules_per_product is not None or any(limited)

    @property
    def has_failure_rates(self) -> bool:
        rated = any(each.failure_rate or any(offer.failure_rate for offer in each.offers) for each in self.components)
        damaging = min(self.settings.failure_reduction, self.settings.final_failure_reduction) < 0
        return rated or damaging or any(listed.failure_rate for listed in self.modules)

    @property
    def has_suppliers(self) -> bool:
        return (
            bool(self.suppliers)
            or any(component.supplier or component.offers for component in self.components)
            or any(listed.supplier or listed.sources for listed in self.modules)
        )

    @property
    def format_version(self) -> int:
        """The oldest version of the file format that can hold this family."""
        has_efforts = any(component.effort != 1 for component in self.components)
        if self.has_counts or self.has_today or self.has_joins or self.has_suppliers or has_efforts:
            return 2
        return max((each.format_version for key, each in SETTINGS.items() if getattr(self.settings, key)), default=1)
