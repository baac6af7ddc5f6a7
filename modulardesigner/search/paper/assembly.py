"""Builds one product from a given set of modules."""

from collections import defaultdict
from typing import NamedTuple

from modulardesigner.search.problem.instance import Instance, Offer

# Past this many partial builds, the best one seen stands, so that a step never takes long.
_MOST_STEPS = 20_000


class Assembly(NamedTuple):
    misses: bool
    extra: float
    masks: tuple[int, ...]


def cheapest_assembly(instance: Instance, product: int, offers: dict[int, Offer]) -> Assembly | None:
    """The cheapest exact partition that meets the product's limits, else the cheapest; None if there is none."""
    whole = instance.masks[product]
    _, max_extra, max_risk, max_count, _, _ = instance.tables.products[product].item()
    by_first = defaultdict(list)
    for mask, offer in offers.items():
        if mask & whole == mask:
            by_first[mask & -mask].append((mask, offer))

    best = None
    pending: list[tuple[int, float, float, tuple[int, ...]]] = [(whole, 0.0, 0.0, ())]
    steps = 0
    while pending and steps < _MOST_STEPS:
        steps += 1
        left, extra, risk, masks = pending.pop()
        if left:
            pending += [
                (left ^ mask, extra + offer.extra, risk + offer.risk, (*masks, mask))
                for mask, offer in by_first[left & -left]
                if mask & left == mask
            ]
        else:
            assembly = Assembly(extra > max_extra or risk > max_risk or len(masks) > max_count, extra, masks)
            if best is None or assembly[:2] < best[:2]:
                best = assembly
    return best
