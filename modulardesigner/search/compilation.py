"""Compiles the search once, and loads it."""

from modulardesigner.model.control import ShouldStop, never_stop


def is_ready() -> bool:
    return True


def prepare(should_stop: ShouldStop = never_stop) -> None:
    """The paper's annealer needs no compilation."""
