"""A module, and its use in a product."""

import math
from collections.abc import Iterable, Mapping
from typing import NamedTuple, Protocol

from modulardesigner.model.family import Source
from modulardesigner.model.frozen_map import EMPTY

# Components with their counts, in the order of their names.
Contents = tuple[tuple[str, float], ...]


class Module(NamedTuple):
    """Two modules are the same stock item if they are equal. Build one with `of`, `loose` or `module_of`."""

    contents: Contents
    # Only those that are not the usual ones.
    sources: tuple[tuple[str, Source], ...] = ()
    # Of a module that is bought whole.
    supplier: str = ""

    @staticmethod
    def of(
        parts: Mapping[str, float] | Iterable[str], sources: Mapping[str, Source] = EMPTY, supplier: str = ""
    ) -> "Module":
        """`parts` are components with their counts, or names for one of each."""
        counts = parts if isinstance(parts, Mapping) else dict.fromkeys(parts, 1)
        return Module(tuple(sorted(counts.items())), tuple(sorted(sources.items())), supplier)

    @staticmethod
    def loose(component: str, source: Source | None = None) -> "Module":
        return Module(((component, 1),), ((component, source),) if source else ())

    @property
    def components(self) -> tuple[str, ...]:
        return tuple(name for name, _ in self.contents)

    @property
    def is_loose(self) -> bool:
        return len(self.contents) == 1


class Use(NamedTuple):
    """A module, fitted so many times in one product."""

    module: Module
    times: float = 1


# For each product, in the family's order, the modules that it is built from. No module stands twice in one product.
Design = tuple[tuple[Use, ...], ...]


class DescribesModule(Protocol):
    """A listed module, or one of a result."""

    @property
    def components(self) -> tuple[str, ...]: ...
    @property
    def counts(self) -> Mapping[str, float]: ...
    @property
    def sources(self) -> Mapping[str, Source]: ...
    @property
    def supplier(self) -> str: ...


def module_of(entry: DescribesModule) -> Module:
    return Module.of({name: entry.counts.get(name, 1) for name in entry.components}, entry.sources, entry.supplier)


def repeats(counts: Iterable[float]) -> int:
    """How many equal modules these counts make. With a fraction among them, that is one."""
    values = list(counts)
    return math.gcd(*map(int, values)) if all(float(count).is_integer() for count in values) else 1


def smallest_repeating(group: Mapping[str, float], sources: Mapping[str, Source] = EMPTY) -> Use:
    """How a group of components is made: 2 wheels and 2 tyres are one wheel and tyre, fitted twice."""
    if len(group) == 1:
        ((name, count),) = group.items()
        return Use(Module.loose(name, sources.get(name)), count)
    times = repeats(group.values())
    counts = group if times == 1 else {name: count // times for name, count in group.items()}
    return Use(Module.of(counts, sources), times)
