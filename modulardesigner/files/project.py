"""Everything that a family file holds."""

from dataclasses import dataclass, field

from modulardesigner.model.family import Family
from modulardesigner.model.result import Result, Scenario
from modulardesigner.search.options import SearchOptions


@dataclass(frozen=True)
class Project:
    """`result` is the last one found. It is out of date when `result.family` differs from `family`."""

    family: Family = field(default_factory=Family)
    options: SearchOptions = field(default_factory=SearchOptions)
    result: Result | None = None
    scenarios: tuple[Scenario, ...] = ()
