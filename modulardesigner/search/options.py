"""How to search. The options check themselves when built."""

import math
from dataclasses import dataclass, field
from typing import Literal, get_args

Method = Literal["auto", "anneal", "exact", "paper"]
METHODS: tuple[Method, ...] = get_args(Method)
DEFAULT_SECONDS = 10.0
PAPER_ITERATIONS = 500


class SearchError(Exception):
    """The search cannot run as asked. The message is written for the user."""


@dataclass(frozen=True)
class PaperOptions:
    """`levels` are the chances of accepting a worse state. Each lasts `level_length` steps, the last to the end."""

    levels: tuple[float, ...] = (0.4, 0.2, 0.1)
    level_length: int = 100
    penalty: float = 1000.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "levels", tuple(self.levels))
        if not self.levels or not all(0 <= level <= 1 for level in self.levels):
            raise ValueError("The levels must be one or more chances between 0 and 1.")
        if self.level_length < 1:
            raise ValueError("The level length must be 1 or more.")
        if not 0 <= self.penalty < math.inf:
            raise ValueError("The penalty must be 0 or more.")


@dataclass(frozen=True)
class SearchOptions:
    """With `iterations`, `anneal` and `paper` repeat exactly, and only a `time_limit` that is given cuts them short.

    With neither, a search lasts at most 10 seconds, and `paper` makes its 500 iterations.
    """

    method: Method = "auto"
    time_limit: float | None = None
    iterations: int | None = None
    seed: int = 0
    paper: PaperOptions = field(default_factory=PaperOptions)

    def __post_init__(self) -> None:
        if self.method not in METHODS:
            raise ValueError(f"The method must be one of {', '.join(METHODS)}, not “{self.method}”.")
        if self.time_limit is not None and not 0 < self.time_limit < math.inf:
            raise ValueError("The time limit must be a number of seconds above 0.")
        if self.iterations is not None and self.iterations < 1:
            raise ValueError("The number of iterations must be 1 or more.")
        if self.seed < 0:
            raise ValueError("The seed must be 0 or more.")

    @property
    def planned_seconds(self) -> float:
        """The time to size the search's efforts by. With `iterations` it is fixed, so that a run repeats."""
        return DEFAULT_SECONDS if self.iterations else self.seconds

    @property
    def seconds(self) -> float:
        """The time limit in force."""
        if self.time_limit is not None:
            return self.time_limit
        return DEFAULT_SECONDS if self.iterations is None or self.method == "exact" else math.inf
