"""Something wrong or doubtful in a family, with its place."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Section = Literal["settings", "components", "products", "rules", "modules", "suppliers"]


@dataclass(frozen=True)
class Problem:
    """`section`, `row` (from 0) and `field` name an attribute of the family. An error blocks a search.

    For a component's `offers`, `item` is the offer's place among them.
    """

    section: Section
    row: int | None
    field: str | None
    message: str
    severity: Literal["error", "warning"] = "error"
    item: int | None = None


class InvalidFamilyError(ValueError):
    """The family has errors, so it cannot be solved."""

    SHOWN = 20

    def __init__(self, problems: Iterable[Problem]) -> None:
        self.problems = tuple(problems)
        lines = [problem.message for problem in self.problems[: self.SHOWN]]
        if len(self.problems) > self.SHOWN:
            lines.append(f"… and {len(self.problems) - self.SHOWN:,} more.")
        super().__init__("\n".join(lines))
