"""Takes back the differences between two designs that save nothing.

A search wanders freely among designs of equal cost, so one change that pays can arrive with many that do not.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from modulardesigner.model.control import ShouldStop, never_stop
from modulardesigner.model.family import Family
from modulardesigner.model.module import Design, Use
from modulardesigner.model.pricing import Pricing


class _Swap(NamedTuple):
    """In one product, modules that were replaced by others which hold the same components."""

    row: int
    old: frozenset[Use]
    new: frozenset[Use]
    saving: float


def without_needless_changes(
    family: Family, before: Design, after: Design, tolerance: float, should_stop: ShouldStop = never_stop
) -> Design:
    """`after`, brought back toward `before` wherever that costs no more than `tolerance` and misses no more limits.

    When stopped, it returns what it has reached.
    """
    changes = _Changes(family, before, after, tolerance)
    while changes.undo_needless(should_stop):
        pass
    return tuple(tuple(modules) for modules in changes.design)


class _Changes:
    def __init__(self, family: Family, before: Design, after: Design, tolerance: float) -> None:
        self.design = [frozenset(modules) for modules in after]
        self._family, self._pricing, self._tolerance = family, Pricing(family), tolerance
        self._required = [Use(module) for module in self._pricing.catalogue.required]
        self._uses = Counter([*self._required, *(module for modules in after for module in modules)])
        old_modules = {module for modules in before for module in modules}
        self._shared = old_modules.intersection(self._uses).union(self._required)
        self._costs = {
            module: float(self._pricing.terms(module.module).cost) for module in old_modules.union(self._uses)
        }
        # A dict keeps the order, so that the same input gives the same outcome.
        self._swaps = dict.fromkeys(
            swap for row, modules in enumerate(before) for swap in self._swaps_in(row, frozenset(modules))
        )
        self._touching: dict[Use, list[_Swap]] = defaultdict(list)
        for swap in self._swaps:
            for module in sorted(swap.old | swap.new):
                self._touching[module].append(swap)

    def undo_needless(self, should_stop: ShouldStop) -> bool:
        """One pass. True if it took any swap back."""
        count = len(self._swaps)
        for swaps in self._sets_to_try():
            if should_stop():
                return False
            self._try_undo(swaps)
        return len(self._swaps) < count

    def _sets_to_try(self) -> Iterator[list[_Swap]]:
        """From the largest to single swaps."""
        yield from self._linked_groups()
        yield from (
            self._with_free_riders(swaps) for module, swaps in self._touching.items() if module not in self._shared
        )
        yield from ([swap] for swap in list(self._swaps))

    def _swaps_in(self, row: int, before: frozenset[Use]) -> Iterator[_Swap]:
        """The product's change, cut into the smallest pieces that can be taken back alone."""
        gone, come = before - self.design[row], self.design[row] - before
        while gone:
            old, new = frozenset([min(gone)]), frozenset[Use]()
            while (held := frozenset[str]().union(*map(_names, old))) != frozenset[str]().union(*map(_names, new)):
                new = frozenset(module for module in come if not held.isdisjoint(_names(module)))
                held = held.union(*map(_names, new))
                old = frozenset(module for module in gone if not held.isdisjoint(_names(module)))
            gone -= old
            saving = sum(map(self._costs.__getitem__, old)) - sum(map(self._costs.__getitem__, new))
            yield _Swap(row, old, new, saving * self._family.products[row].quantity)

    def _linked_groups(self) -> Iterator[list[_Swap]]:
        """Swaps that share an added or a dropped module stand or fall together."""
        seen, visited = set(), set(self._shared)
        for first in list(self._swaps):
            if first in seen:
                continue
            seen.add(first)
            group = [first]
            for swap in group:
                for module in (swap.old | swap.new) - visited:
                    visited.add(module)
                    linked = [other for other in self._touching[module] if other in self._swaps and other not in seen]
                    seen.update(linked)
                    group += linked
            yield group

    def _with_free_riders(self, swaps: list[_Swap]) -> list[_Swap]:
        """These swaps, and the others that need no more modules than these bring back."""
        swaps = [swap for swap in swaps if swap in self._swaps]
        returning = {module for swap in swaps for module in swap.old if not self._uses[module]}
        available = returning.union(+self._uses)
        riders = (swap for module in returning for swap in self._touching[module] if swap.old <= available)
        return list({*swaps, *riders})

    def _try_undo(self, swaps: Iterable[_Swap]) -> None:
        swaps = [swap for swap in swaps if swap in self._swaps]
        shift = Counter(module for swap in swaps for module in swap.old)
        shift.subtract(Counter(module for swap in swaps for module in swap.new))
        management = sum(
            (bool(self._uses[module] + uses) - bool(self._uses[module]))
            * self._pricing.terms(module.module).management_cost
            for module, uses in shift.items()
        )
        if float(management) + sum(swap.saving for swap in swaps) > self._tolerance:
            return
        rebuilt: dict[int, frozenset[Use]] = {}
        for swap in swaps:
            rebuilt[swap.row] = rebuilt.get(swap.row, self.design[swap.row]) - swap.new | swap.old
        if any(self._misses(row, new) and not self._misses(row, self.design[row]) for row, new in rebuilt.items()):
            return
        for row, modules in rebuilt.items():
            self.design[row] = modules
        self._uses.update(shift)
        for swap in swaps:
            del self._swaps[swap]

    def _misses(self, row: int, modules: frozenset[Use]) -> bool:
        return bool(self._pricing.build(self._family.products[row], modules).missed_limits)


def _names(use: Use) -> tuple[str, ...]:
    return use.module.components
