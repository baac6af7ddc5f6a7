"""A design with its figures, the family that it belongs to, and how it was found."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from modulardesigner.model.family import Family
from modulardesigner.model.pricing import Limit, Module

# For each product, in the family's order, the modules that it is built from.
Design = tuple[tuple[Module, ...], ...]


@dataclass(frozen=True)
class ModuleResult:
    name: str
    components: tuple[str, ...]
    cost: float
    failure_rate: float
    management_cost: float
    quantity: float


@dataclass(frozen=True)
class Reach:
    """The best that a product which misses a limit was seen to reach.

    Each figure is the lowest found for one limit while the product's other limits hold; if they cannot hold, the
    lowest found at all. It is None for a limit that the product does not have.
    `proven` says that no design at all meets this product's limits: only then say "cannot".
    """

    cost: float | None
    failure_rate: float | None
    module_count: int | None
    proven: bool


@dataclass(frozen=True)
class ProductResult:
    name: str
    modules: tuple[str, ...]
    cost: float
    failure_rate: float
    missed_limits: tuple[Limit, ...]
    reach: Reach | None = None

    @property
    def meets_limits(self) -> bool:
        return not self.missed_limits


class Progress(NamedTuple):
    """One moment of a search. `cost`, `module_count` and `missed_count` describe the design that it is trying."""

    seconds: float
    iteration: int
    cost: float
    module_count: int
    missed_count: int
    best_cost: float
    best_module_count: int
    best_missed_count: int
    lower_bound: float | None


@dataclass(frozen=True)
class Result:
    """`products` are in the order of `family.products`. `history` is a thinned record of the search."""

    family: Family
    modules: tuple[ModuleResult, ...]
    products: tuple[ProductResult, ...]
    total_cost: float
    production_cost: float
    management_cost: float
    method: str = "given"
    seed: int | None = None
    seconds: float | None = None
    status: Literal["optimal", "best_found"] = "best_found"
    lower_bound: float | None = None
    history: tuple[Progress, ...] = ()

    @property
    def missed(self) -> tuple[str, ...]:
        return tuple(product.name for product in self.products if product.missed_limits)

    @property
    def design(self) -> Design:
        contents = {module.name: frozenset(module.components) for module in self.modules}
        return tuple(tuple(contents[name] for name in product.modules) for product in self.products)

    @property
    def ranking(self) -> tuple[int, float]:
        """Lower is better: a limit is never traded for money."""
        return len(self.missed), self.total_cost


@dataclass(frozen=True)
class Scenario:
    """A result kept under a name. Its inputs are `result.family`."""

    name: str
    result: Result
