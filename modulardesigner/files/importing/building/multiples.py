"""A product has each component once, so four screws become one component, "Screw ×4"."""

import re
from collections.abc import Iterable
from decimal import Decimal

from modulardesigner.files.importing.notes import Notes, some
from modulardesigner.files.numbers import exact_text
from modulardesigner.model.family import Component

_MULTIPLE = re.compile(r"(.*) ×(\d+(?:\.\d+)?)", re.DOTALL)


def multiple_name(name: str, count: float) -> str:
    return name if count == 1 else f"{name} ×{exact_text(count)}"


def split_multiple(name: str) -> tuple[str, float]:
    match = _MULTIPLE.fullmatch(name)
    return (match[1], float(match[2])) if match else (name, 1)


def times(figure: float, count: float) -> float:
    """In decimals, so that three at 0.1 cost exactly 0.3."""
    return float(Decimal(repr(figure)) * Decimal(repr(count)))


def multiple_of(one: Component, count: float) -> Component:
    return Component(
        multiple_name(one.name, count), times(one.cost, count), times(one.failure_rate, count), one.description
    )


def note_multiples(names: Iterable[str], notes: Notes) -> None:
    if listed := list(names):
        notes.add(
            f"A count other than 1 became its own component, with cost and failure rate multiplied: {some(listed)}."
        )
