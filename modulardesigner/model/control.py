"""How long work reports its progress and learns that it should stop."""

from collections.abc import Callable

ShouldStop = Callable[[], bool]
# Takes the share done, from 0 to 1, and a few words on the current step.
OnStep = Callable[[float, str], None]


class StoppedError(Exception):
    """The work was stopped on request, and has nothing to show."""


def never_stop() -> bool:
    return False


def ignore_step(share: float, step: str) -> None:
    """For callers that show no progress."""
