"""What an import gives."""

from dataclasses import dataclass

from modulardesigner.model.family import Family
from modulardesigner.model.problem import Section


@dataclass(frozen=True)
class Outcome:
    """`to_fill_in` has the parts of the family that got defaults, and `unset` the settings among them.

    `changes` says, for an update, what differs from before. `deepest_level` is the last that has sub-assemblies, and
    `equal_products` counts the rows of options that repeat an earlier one.
    """

    family: Family
    notes: tuple[str, ...]
    to_fill_in: tuple[Section, ...] = ()
    unset: tuple[str, ...] = ()
    changes: tuple[str, ...] = ()
    deepest_level: int = 0
    equal_products: int = 0
