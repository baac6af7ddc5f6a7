"""Settles whether one product can meet its limits, by trying every partition that its floors do not rule out."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import combinations

from modulardesigner.model.control import ShouldStop
from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.problem.instance import Instance, members


class UndecidedError(Exception):
    """The effort ran out before the answer was known."""


def modules_within(instance: Instance, floors: Floors, mask: int) -> Iterator[int]:
    """Every module within `mask` that holds its first component and is not too large. Some may not be allowed."""
    first = mask & -mask
    if floors.invents:
        others = [1 << component for component in members(mask ^ first)]
        for partners in range(min(len(others) + 1, floors.largest)):
            yield from (first + sum(chosen) for chosen in combinations(others, partners))
    else:
        yield first
        yield from (listed for listed in instance.listed_masks if listed & first and listed & mask == listed)


def is_ruled_out(instance: Instance, floors: Floors, product: int) -> bool:
    _, max_extra, max_risk, max_count, _, _ = instance.tables.products[product].item()
    extra, risk, count = floors.of(instance.masks[product], max_count)
    return extra > max_extra or risk > max_risk or count > max_count


def partition_within_limits(
    instance: Instance, floors: Floors, product: int, effort: int, should_stop: ShouldStop
) -> list[int] | None:
    """None proves that there is none."""
    _, max_extra, max_risk, max_count, _, _ = instance.tables.products[product].item()
    # For each remainder, the room under the three limits with which it has already been tried.
    tried: dict[int, list[tuple[float, float, float]]] = defaultdict(list)
    whole = instance.masks[product]
    path = [(whole, (max_extra, max_risk, max_count), modules_within(instance, floors, whole))]
    for step in range(effort):
        if not path:
            return None
        if step % 256 == 0 and should_stop():
            break
        left, room, candidates = path[-1]
        module = next(candidates, 0)
        if not module:
            path.pop()
        elif offer := instance.offer(module):
            rest, room = left ^ module, (room[0] - offer.extra, room[1] - offer.risk, room[2] - 1)
            if any(_fits(room, earlier) for earlier in tried[rest]):
                continue
            tried[rest].append(room)
            if room[2] < 0 or not _fits(floors.of(rest, room[2]), room):
                continue
            if not rest:
                remainders = [remainder for remainder, _, _ in path]
                return [before ^ after for before, after in zip(remainders, [*remainders[1:], 0], strict=True)]
            path.append((rest, room, modules_within(instance, floors, rest)))
    raise UndecidedError


def _fits(figures: tuple[float, float, float], room: tuple[float, float, float]) -> bool:
    return figures[0] <= room[0] and figures[1] <= room[1] and figures[2] <= room[2]
