"""Makes a long loop stoppable."""

from collections.abc import Iterable, Iterator
from typing import TypeVar

from modulardesigner.model.control import ShouldStop, StoppedError

Item = TypeVar("Item")


def until_stopped(items: Iterable[Item], should_stop: ShouldStop) -> Iterator[Item]:
    """The items, or StoppedError as soon as a stop is asked for."""
    for item in items:
        if should_stop():
            raise StoppedError
        yield item
