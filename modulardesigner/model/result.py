"""A design with its figures, the family that it belongs to, and how it was found."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal, NamedTuple

from modulardesigner.model.family import Family, Source
from modulardesigner.model.frozen_map import EMPTY, frozen, frozen_counts
from modulardesigner.model.module import Design, Module, Use, module_of
from modulardesigner.model.pricing import Limit


class ComponentNames(frozenset[str]):
    """A module in `Result.design`. It carries its `use`, so that `evaluate` loses no count or source."""

    use: Use

    def __repr__(self) -> str:
        return repr(frozenset(self))


@dataclass(frozen=True)
class ModuleResult:
    """`counts`, `sources` and `supplier` are as in a listed module. `management_cost` includes that of being new."""

    name: str
    components: tuple[str, ...]
    cost: float
    failure_rate: float
    management_cost: float
    quantity: float
    counts: Mapping[str, float] = EMPTY
    sources: Mapping[str, Source] = EMPTY
    supplier: str = ""

    def __post_init__(self) -> None:
        object.__setattr__(self, "counts", frozen_counts(self.counts))
        object.__setattr__(self, "sources", frozen(self.sources))

    @property
    def contents(self) -> dict[str, float]:
        """Every component, with its count, in the family's order."""
        return {name: self.counts.get(name, 1) for name in self.components}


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
    """`counts` are for the modules that are fitted other than once."""

    name: str
    modules: tuple[str, ...]
    cost: float
    failure_rate: float
    missed_limits: tuple[Limit, ...]
    reach: Reach | None = None
    counts: Mapping[str, float] = EMPTY

    def __post_init__(self) -> None:
        object.__setattr__(self, "counts", frozen_counts(self.counts))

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
    """`products` are in the order of `family.products`. `history` is a thinned record of the search.

    The total is production, management, sourcing and failures. `assembly_cost` is the part of production that is
    fitting and joining. `today_cost` is the total of today's design, where the family has one.
    """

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
    sourcing_cost: float = 0.0
    failure_cost: float = 0.0
    assembly_cost: float = 0.0
    today_cost: float | None = None

    @property
    def missed(self) -> tuple[str, ...]:
        return tuple(product.name for product in self.products if product.missed_limits)

    @property
    def uses(self) -> Design:
        """For each product, its modules with their counts and sources, and the times that each is fitted."""
        modules = {module.name: module_of(module) for module in self.modules}
        use = cache(lambda name, times: Use(modules[name], times))
        return tuple(tuple(use(name, each.counts.get(name, 1)) for name in each.modules) for each in self.products)

    @property
    def design(self) -> tuple[tuple[frozenset[str], ...], ...]:
        """For each product, its modules as sets of component names."""

        @cache
        def names_of(use: Use) -> ComponentNames:
            names = ComponentNames(use.module.components)
            names.use = use
            return names

        return tuple(tuple(map(names_of, uses)) for uses in self.uses)

    @property
    def ranking(self) -> tuple[int, float]:
        """Lower is better: a limit is never traded for money."""
        return len(self.missed), self.total_cost

    def renamed(self, names: Mapping[Module, str]) -> "Result":
        """With these names for those of its modules that have one there."""
        new = {module.name: names.get(module_of(module), module.name) for module in self.modules}
        products = (
            replace(
                product,
                modules=tuple(new[name] for name in product.modules),
                counts={new[name]: times for name, times in product.counts.items()},
            )
            for product in self.products
        )
        modules = tuple(replace(module, name=new[module.name]) for module in self.modules)
        return replace(self, modules=modules, products=tuple(products))


@dataclass(frozen=True)
class Scenario:
    """A result kept under a name. Its inputs are `result.family`."""

    name: str
    result: Result
