"""Draws candidate modules in proportion to their weight, without listing them."""

import math
from collections.abc import Container
from functools import cache
from itertools import accumulate
from random import Random

from modulardesigner.model.module import Module
from modulardesigner.search.problem.arrays import as_masks
from modulardesigner.search.problem.instance import Group, Instance
from modulardesigner.search.problem.numbering import members

_TRIES = 200


class Candidates:
    """A candidate's weight is the number of products that contain it.

    Drawing a product in proportion to its number of subsets, then one of those, gives just that distribution.
    """

    def __init__(self, instance: Instance, random: Random) -> None:
        self._instance, self._random = instance, random
        settings = instance.family.settings
        self._largest = 1 if settings.only_listed_modules else settings.max_module_size or len(instance.data.lines)
        listed = as_masks(instance.data.listed_groups)
        # With only listed modules, those that fit a product are its subsets beyond the loose components.
        self._listed = [
            [mask for mask in listed if mask & product == mask] if settings.only_listed_modules else []
            for product in instance.masks
        ]
        self._subsets = [
            _running_subset_counts(product.bit_count(), self._largest)[-1] + len(listed)
            for product, listed in zip(instance.masks, self._listed, strict=True)
        ]
        self._running = _shares(list(accumulate(self._subsets)))

    def draw(self, taken: Container[Module]) -> Module | None:
        """An allowed module that is not taken; None if none turns up."""
        for _ in range(_TRIES):
            (product,) = self._random.choices(range(len(self._running)), cum_weights=self._running)
            group = Group(self._subset(product))
            if self._instance.figures(group) and (module := self._instance.use(group).module) not in taken:
                return module
        return None

    def _subset(self, product: int) -> int:
        listed = self._listed[product]
        if self._random.randrange(self._subsets[product]) < len(listed):
            return self._random.choice(listed)
        components = list(members(self._instance.masks[product]))
        running = _shares(_running_subset_counts(len(components), self._largest))
        (size,) = self._random.choices(range(1, len(running) + 1), cum_weights=running)
        return sum(1 << component for component in self._random.sample(components, size))


@cache
def _running_subset_counts(components: int, largest: int) -> list[int]:
    return list(accumulate(math.comb(components, size) for size in range(1, min(components, largest) + 1)))


def _shares(running: list[int]) -> list[float]:
    """The counts themselves can be too large for a float."""
    return [count / running[-1] for count in running]
