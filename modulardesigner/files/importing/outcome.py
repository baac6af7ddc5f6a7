"""What an import gives."""

from dataclasses import dataclass

from modulardesigner.model.family import Family
from modulardesigner.model.problem import Section


@dataclass(frozen=True)
class Outcome:
    """`defaulted` has the figures that some component or product was not given, and `unset` such settings.

    `changes` says, for an update, what differs from before. `deepest_level` is the last that has sub-assemblies, and
    `equal_products` counts the rows of options that repeat an earlier one.
    """

    family: Family
    notes: tuple[str, ...]
    defaulted: tuple[str, ...] = ()
    unset: tuple[str, ...] = ()
    changes: tuple[str, ...] = ()
    deepest_level: int = 0
    equal_products: int = 0

    @property
    def to_fill_in(self) -> tuple[Section, ...]:
        sections: list[Section] = ["products" if field == "quantity" else "components" for field in self.defaulted]
        return (*dict.fromkeys(sections), "settings") if self.unset else tuple(dict.fromkeys(sections))
