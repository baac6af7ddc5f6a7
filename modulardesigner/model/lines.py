"""A product as lines, each a component with a count. A design groups the lines, and never splits one."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import NamedTuple

from modulardesigner.model.exact import ZERO, exact, unrounded
from modulardesigner.model.family import Product
from modulardesigner.model.module import Module, Use

# A count is stored as a float, which can lose the last digit of a sum of fractions.
_TOLERANCE = 1e-12


class Line(NamedTuple):
    component: str
    pieces: float


def lines_of(product: Product, named: Mapping[str, Module]) -> list[Line]:
    """One for each component of each of its modules today, and one for each component that is left over."""
    if not product.today:
        return [Line(*line) for line in product.contents.items()]
    return [line for use in today_uses(product, named) for line in lines_in(use)]


def lines_in(use: Use) -> list[Line]:
    with unrounded():
        return [Line(name, float(exact(count) * exact(use.times))) for name, count in use.module.contents]


def today_uses(product: Product, named: Mapping[str, Module]) -> list[Use]:
    """Its modules today, then what they leave loose. A loose part can stand twice: see `merged`."""
    loose = [Use(Module.loose(name), float(count)) for name, count in left_over(product, named).items() if count > 0]
    return [*(Use(named[name], times) for name, times in product.today.items()), *loose]


def left_over(product: Product, named: Mapping[str, Module]) -> dict[str, Decimal]:
    """Its counts less those of its modules today. A negative one means that today's design does not fit."""
    left = {name: exact(count) for name, count in product.contents.items()}
    with unrounded():
        for name, times in product.today.items():
            for component, count in named[name].contents:
                left[component] = left.get(component, ZERO) - exact(count) * exact(times)
    return left


def totals(lines: Iterable[Line]) -> dict[str, float]:
    """The count of each component in these lines."""
    counts: dict[str, float] = {}
    for name, count in lines:
        counts[name] = float(exact(counts[name]) + exact(count)) if name in counts else count
    return counts


def merged(uses: Iterable[Use]) -> tuple[Use, ...]:
    """Each module once, with all its times."""
    by_module: dict[Module, Use] = {}
    for use in uses:
        earlier = by_module.get(use.module)
        by_module[use.module] = Use(use.module, float(exact(earlier.times) + exact(use.times))) if earlier else use
    return tuple(by_module.values())


def grouping(lines: Sequence[Line], uses: Sequence[Use]) -> list[int] | None:
    """For each line, the place in `uses` of the one that holds it. None if they do not hold exactly these lines."""
    wanted: dict[str, dict[int, float]] = defaultdict(dict)
    for place, use in enumerate(uses):
        for name, count in use.module.contents:
            wanted[name][place] = count * use.times
    rows: dict[str, list[int]] = defaultdict(list)
    for row, line in enumerate(lines):
        rows[line.component].append(row)
    if rows.keys() != wanted.keys():
        return None
    groups = [0] * len(lines)
    for name, own in rows.items():
        own.sort(key=lambda row: -lines[row].pieces)
        counts = [lines[row].pieces for row in own]
        places = _dealt(counts, wanted[name], _TOLERANCE * counts[0])
        if places is None:
            return None
        for row, place in zip(own, places, strict=True):
            groups[row] = place
    return groups


def _dealt(counts: list[float], room: dict[int, float], tolerance: float) -> list[int] | None:
    """A place for each count, such that every place is filled."""
    if not counts:
        return [] if all(abs(left) <= tolerance for left in room.values()) else None
    for left, place in {left: place for place, left in room.items() if left >= counts[0] - tolerance}.items():
        rest = _dealt(counts[1:], room | {place: left - counts[0]}, tolerance)
        if rest is not None:
            return [place, *rest]
    return None
