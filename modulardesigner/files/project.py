"""Everything that a family file holds."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field
from typing import Any

from modulardesigner.model.family import Family
from modulardesigner.model.module import Module
from modulardesigner.model.result import Result, Scenario
from modulardesigner.search.options import SearchOptions

# For each entry of the file that has some, the keys that this release does not know.
AddedKeys = Mapping[Hashable, Mapping[str, Any]]


@dataclass(frozen=True)
class Project:
    """`result` is the last one found. It is out of date when `result.family` differs from `family`.

    `module_numbers` has the number of every module that a result has had, so that none is given twice.
    """

    family: Family = field(default_factory=Family)
    options: SearchOptions = field(default_factory=SearchOptions)
    result: Result | None = None
    scenarios: tuple[Scenario, ...] = ()
    added_keys: AddedKeys = field(default_factory=dict, hash=False)
    module_numbers: Mapping[Module, int] = field(default_factory=dict, compare=False)
