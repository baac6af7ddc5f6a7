"""The horizontal axis that both live charts share."""

import math
from typing import NamedTuple

from modulardesigner.model.result import Progress

_ROUND_LENGTHS = (1, 1.5, 2, 3, 5, 7, 10)


class TimeAxis(NamedTuple):
    by_iteration: bool
    end: float

    @classmethod
    def up_to(cls, last: Progress, method: str) -> "TimeAxis":
        """The paper counts iterations, and every other method seconds."""
        by_iteration = method == "paper"
        return cls(by_iteration, (last.iteration if by_iteration else last.seconds) or 1)

    @property
    def label(self) -> str:
        return "Iteration" if self.by_iteration else "Seconds"

    def place(self, moment: Progress) -> float:
        return moment.iteration if self.by_iteration else moment.seconds

    def with_room_to_grow(self) -> "TimeAxis":
        """It ends at a round figure, so that it stands still while the curves advance."""
        power = 10.0 ** math.floor(math.log10(max(self.end, 1)))
        return self._replace(end=next(power * step for step in _ROUND_LENGTHS if power * step >= self.end))
