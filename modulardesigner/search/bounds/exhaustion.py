"""Settles whether one product can meet its limits, by trying every partition that its floors do not rule out."""

from collections import defaultdict
from collections.abc import Iterator

from modulardesigner.model.control import ShouldStop
from modulardesigner.search.bounds.candidates import Candidates
from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.problem.instance import Group, Instance

# Extra, risk and module count.
Room = tuple[float, float, float]


class UndecidedError(Exception):
    """The effort ran out before the answer was known."""


def limits_of(instance: Instance, product: int) -> Room:
    limits = instance.data.products[product]
    return float(limits.max_extra), float(limits.max_risk), float(limits.max_count)


def is_ruled_out(instance: Instance, floors: Floors, product: int) -> bool:
    room = limits_of(instance, product)
    return not _fits(floors.of(instance.masks[product], room[2]), room)


def partition_within_limits(
    instance: Instance, floors: Floors, product: int, effort: int, should_stop: ShouldStop
) -> list[Group] | None:
    """None proves that there is none."""
    masks_with_first = Candidates(instance, floors).masks_with_first

    def candidates(lines: int) -> Iterator[Group | None]:
        """None for a set that is no module, so that it counts as effort."""
        for mask in masks_with_first(lines):
            yield None
            yield from instance.variants(mask)

    # For each remainder, the room under the three limits with which it has already been tried.
    tried: dict[int, list[Room]] = defaultdict(list)
    whole, end = instance.masks[product], Group(0)
    path = [(whole, limits_of(instance, product), candidates(whole), end)]
    for step in range(2 * effort):
        if not path:
            if instance.is_overcounted(product):
                break
            return None
        if step % 256 == 0 and should_stop():
            break
        left, room, groups, _ = path[-1]
        group = next(groups, end)
        if group is end:
            path.pop()
        elif group and (figures := instance.figures(group)):
            rest, room = left ^ group.mask, (room[0] - figures.extra, room[1] - figures.risk, room[2] - 1)
            if any(_fits(room, earlier) for earlier in tried[rest]):
                continue
            tried[rest].append(room)
            if room[2] < 0 or not _fits(floors.of(rest, room[2]), room):
                continue
            if not rest:
                return [*(level[3] for level in path[1:]), group]
            path.append((rest, room, candidates(rest), group))
    raise UndecidedError


def _fits(figures: Room, room: Room) -> bool:
    return figures[0] <= room[0] and figures[1] <= room[1] and figures[2] <= room[2]
