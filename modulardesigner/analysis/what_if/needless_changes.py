"""Takes back the differences between two designs that save nothing.

A search wanders freely among designs of equal cost, so one change that pays can arrive with many that do not.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import NamedTuple

from modulardesigner.model.control import ShouldStop, never_stop
from modulardesigner.model.exact import exact, unrounded
from modulardesigner.model.family import Family
from modulardesigner.model.module import Design, Module, Use
from modulardesigner.model.pricing import Build, Charge, Pricing

# What a design pays for once, however often it is used.
_Fixed = Module | Charge


class _Swap(NamedTuple):
    """In one product, modules that were replaced by others which hold the same components."""

    row: int
    old: frozenset[Use]
    new: frozenset[Use]


def without_needless_changes(
    family: Family, before: Design, after: Design, should_stop: ShouldStop = never_stop
) -> Design:
    """`after`, brought back toward `before` wherever that costs no more and misses no more limits.

    When stopped, it returns what it has reached.
    """
    changes = _Changes(family, before, after, should_stop)
    while changes.undo_needless(should_stop):
        pass
    return tuple(tuple(uses) for uses in changes.design)


class _Changes:
    def __init__(self, family: Family, before: Design, after: Design, should_stop: ShouldStop) -> None:
        self.design = [frozenset(uses) for uses in after]
        self._products, self._pricing = family.products, Pricing(family)
        self._builds: dict[tuple[int, frozenset[Use]], Build] = {}
        self._fixed_costs: dict[_Fixed, Decimal] = {}
        self._brought_in: dict[Module, list[_Fixed]] = {}
        required = [Use(module) for module in self._pricing.catalogue.required]
        self._users = Counter(self._fixed([*required, *(use for uses in after for use in uses)]))
        self._shared = self._users.keys() & self._fixed([*required, *{use for uses in before for use in uses}])
        # A dict keeps the order, so that the same input gives the same outcome.
        self._swaps = dict.fromkeys(
            swap
            for row, uses in enumerate(before)
            if not should_stop()
            for swap in self._swaps_in(row, frozenset(uses))
        )
        self._touching: dict[_Fixed, list[_Swap]] = defaultdict(list)
        for swap in self._swaps:
            for item in dict.fromkeys(self._fixed(sorted(swap.old | swap.new))):
                if item not in self._shared:
                    self._touching[item].append(swap)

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
        yield from map(self._with_free_riders, self._touching.values())
        yield from ([swap] for swap in list(self._swaps))

    def _swaps_in(self, row: int, before: frozenset[Use]) -> Iterator[_Swap]:
        """The product's change, cut into the smallest pieces that can be taken back alone."""
        gone, come = before - self.design[row], self.design[row] - before
        names = {use: use.module.components for use in gone | come}
        while gone:
            held, reached = set[str](), set(names[min(gone)])
            while reached != held:
                held = reached
                piece = {use for use, own in names.items() if not held.isdisjoint(own)}
                reached = held.union(*map(names.__getitem__, piece))
            old, new = gone & piece, come & piece
            gone -= old
            yield _Swap(row, old, new)

    def _linked_groups(self) -> Iterator[list[_Swap]]:
        """Swaps that share an added or a dropped fixed cost stand or fall together."""
        seen, visited = set(), set(self._shared)
        for first in list(self._swaps):
            if first in seen:
                continue
            seen.add(first)
            group = [first]
            for swap in group:
                for item in set(self._fixed(swap.old | swap.new)) - visited:
                    visited.add(item)
                    linked = [other for other in self._touching[item] if other in self._swaps and other not in seen]
                    seen.update(linked)
                    group += linked
            yield group

    def _with_free_riders(self, swaps: list[_Swap]) -> list[_Swap]:
        """These swaps, and the others that need no more fixed costs than these bring back."""
        swaps = [swap for swap in swaps if swap in self._swaps]
        returning = {item for swap in swaps for item in self._fixed(swap.old) if not self._users[item]}
        available = returning.union(+self._users)
        others = {swap for item in returning for swap in self._touching.get(item, ())}
        return list({*swaps, *(swap for swap in others if available.issuperset(self._fixed(swap.old)))})

    def _try_undo(self, swaps: Iterable[_Swap]) -> None:
        swaps = [swap for swap in swaps if swap in self._swaps]
        shift = Counter(self._fixed(use for swap in swaps for use in swap.old))
        shift.subtract(self._fixed(use for swap in swaps for use in swap.new))
        rebuilt: dict[int, frozenset[Use]] = {}
        for swap in swaps:
            rebuilt[swap.row] = rebuilt.get(swap.row, self.design[swap.row]) - swap.new | swap.old
        unit_cost, users = self._pricing.unit_cost, self._users
        with unrounded():
            extra = sum(
                (bool(users[item] + by) - bool(users[item])) * self._fixed_costs[item] for item, by in shift.items()
            )
            for row, uses in rebuilt.items():
                now, undone = self._build(row, self.design[row]), self._build(row, uses)
                if undone.missed_limits and not now.missed_limits:
                    return
                extra += exact(self._products[row].quantity) * (unit_cost(undone) - unit_cost(now))
        if extra > 0:
            return
        for row, uses in rebuilt.items():
            self.design[row] = uses
        users.update(shift)
        for swap in swaps:
            del self._swaps[swap]

    def _build(self, row: int, uses: frozenset[Use]) -> Build:
        if (row, uses) not in self._builds:
            self._builds[row, uses] = self._pricing.build(self._products[row], uses)
        return self._builds[row, uses]

    def _fixed(self, uses: Iterable[Use]) -> Iterator[_Fixed]:
        """For each use, its module and the charges that this brings in."""
        for module, _ in uses:
            if module not in self._brought_in:
                costs = [(module, self._pricing.terms(module).management_cost), *self._pricing.charges(module).items()]
                self._fixed_costs.update(costs)
                self._brought_in[module] = [item for item, _ in costs]
            yield from self._brought_in[module]
