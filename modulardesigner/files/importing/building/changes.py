"""Says what an update would change, a line for each figure."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import Any

from modulardesigner.files.numbers import exact_text, quoted
from modulardesigner.model.family import Family
from modulardesigner.model.wording import FIELD_LABELS, percent


def changes_between(before: Family, after: Family) -> Iterator[str]:
    """`after` has the rows of `before` in their order, and then any new ones."""
    yield from _field_changes("Settings", before.settings, after.settings)
    yield from _row_changes("component", before.components, after.components)
    yield from _row_changes("product", before.products, after.products)
    for field, label in (
        ("name", "The name"),
        ("notes", "The notes"),
        ("rules", "The rules"),
        ("modules", "The listed modules"),
    ):
        if getattr(before, field) != getattr(after, field):
            yield f"{label}: replaced"


def _row_changes(noun: str, before: Sequence[Any], after: Sequence[Any]) -> Iterator[str]:
    for old, new in zip(before, after, strict=False):
        if old != new:
            yield from _field_changes(new.name, old, new)
    yield from (f"{new.name}: a new {noun}" for new in after[len(before) :])


def _field_changes(subject: str, old: Any, new: Any) -> Iterator[str]:
    for field in (field.name for field in fields(old)):
        was, now = getattr(old, field), getattr(new, field)
        if was != now and field == "components":
            moves = [f"gains {name}" for name in now if name not in was] + [
                f"loses {name}" for name in was if name not in now
            ]
            yield f"{subject}: {', '.join(moves)}"
        elif was != now:
            yield f"{subject}: {FIELD_LABELS[field].lower()} {_shown(field, was)} → {_shown(field, now)}"


def _shown(field: str, value: Any) -> str:
    if value is None or isinstance(value, bool):
        return {None: "none", True: "yes", False: "no"}[value]
    return quoted(value) if isinstance(value, str) else percent(value, 6) if field == "discount" else exact_text(value)
