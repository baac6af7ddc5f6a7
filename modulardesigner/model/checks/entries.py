"""The checks that entries of every kind share: names, numbers, components and counts."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from modulardesigner.model.family import (
    ListedModule,
    Product,
)
from modulardesigner.model.problem import Problem, Section
from modulardesigner.model.wording import FIELD_LABELS

LARGEST_NUMBER = 1e15
# The search holds counts as whole numbers of small units.
SMALLEST_COUNT, LARGEST_COUNT = 1e-9, 1e9


def place_of(noun: str, name: str, row: int) -> str:
    return f"{noun} {name}" if name.strip() else f"{noun} in row {row + 1}"


def size_problems(section: Section, count: int, most: int) -> Iterator[Problem]:
    if count == 0:
        yield Problem(section, None, None, f"The family has no {section} yet.")
    elif count > most:
        yield Problem(section, most, None, f"The family has {count:,} {section}; the limit is {most:,}.")


def name_problems(section: Section, noun: str, names: list[str], may_be_empty: bool = False) -> Iterator[Problem]:
    first_rows: dict[str, int] = {}
    for row, name in enumerate(names):
        if not name.strip():
            if not may_be_empty:
                yield Problem(section, row, "name", f"{noun} in row {row + 1} has no name.")
        elif first_rows.setdefault(name, row) != row:
            message = f"{noun} {name} in row {row + 1} has the same name as the one in row {first_rows[name] + 1}."
            yield Problem(section, row, "name", message)


def number_problems(
    section: Section, row: int | None, place: str, entry: object, fields: Sequence[str], may_be_negative: bool = False
) -> Iterator[Problem]:
    for field in fields:
        value = getattr(entry, field)
        if value is None or 0 <= value <= LARGEST_NUMBER:
            continue
        if not math.isfinite(value):
            cause = "is not a finite number"
        elif abs(value) > LARGEST_NUMBER:
            cause = "is too large"
        elif may_be_negative:
            continue
        else:
            cause = "cannot be negative"
        yield Problem(section, row, field, f"{place}: the {FIELD_LABELS[field].lower()} {cause}.")


def content_problems(
    section: Section, row: int, place: str, components: Sequence[str], known: set[str]
) -> Iterator[Problem]:
    if not components:
        yield Problem(section, row, "components", f"{place} has no components.")
    if known.issuperset(components) and len(set(components)) == len(components):
        return
    for name, times in Counter(components).items():
        if name not in known:
            yield Problem(section, row, "components", f"{place} names “{name}”, which is not a component.")
        elif times > 1:
            yield Problem(section, row, "components", f"{place} names {name} more than once.")


def count_problems(section: Section, row: int, place: str, entry: Product | ListedModule) -> Iterator[Problem]:
    for name, count in entry.counts.items():
        if name not in entry.components:
            yield Problem(section, row, "counts", f"{place} has a count for “{name}”, which it does not hold.")
        elif not SMALLEST_COUNT <= count <= LARGEST_COUNT:
            cause = "is too large" if count > 1 else "is too small" if count > 0 else "must be above 0"
            yield Problem(section, row, "counts", f"{place}: the count of {name} {cause}.")
