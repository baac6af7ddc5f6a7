"""Lists the groups of a product's lines that could be modules. Some of them may turn out not to be allowed."""

from collections.abc import Iterable, Iterator
from functools import cache
from itertools import chain, islice
from itertools import product as every_choice

from modulardesigner.search.bounds.floors import Floors, as_mask
from modulardesigner.search.problem.arrays import NONE
from modulardesigner.search.problem.instance import Group, Instance
from modulardesigner.search.problem.numbering import is_multiple, members

# Beyond this, HiGHS needs more than 2 GB, and finds nothing in any case.
MOST_COLUMNS = 150_000


class Candidates:
    def __init__(self, instance: Instance, floors: Floors) -> None:
        self._instance, data = instance, instance.data
        self._largest = floors.largest if floors.invents else 1
        self._invents_all = floors.invents and not data.settings[0].has_joins
        self._has_joins = bool(data.settings[0].has_joins)
        self._relations = cache(self._relations_of)
        self._source_counts = data.lines["source_count"].tolist()
        self._has_offers = bool(data.settings[0].has_offers)
        self._listed = [
            (row, [instance.numbering.mask([name]) for name in module.components])
            for row, module in enumerate(instance.listed)
            if data.listed[row].allowed
        ]

    def masks_with_first(self, lines: int) -> Iterator[int]:
        """The sets of these lines that hold the first of them."""
        yield from self._connected(lines)
        if not self._invents_all:
            yield from (mask for mask, _ in self._making_listed(lines) if mask & lines & -lines)

    def groups(self, lines: int) -> Iterator[Group]:
        """Each once, with every choice of sources."""
        seen = set()
        connected = (self._connected(lines >> line << line) for line in members(lines))
        for mask in chain.from_iterable(connected):
            seen.add(mask)
            yield from self._sourced(mask, NONE)
        for mask, row in self._making_listed(lines):
            module = self._instance.listed[row]
            if module.supplier:
                yield Group(mask, (), row)
            elif is_multiple(module):
                yield from self._sourced(mask, row)
            elif mask not in seen:
                seen.add(mask)
                yield from self._sourced(mask, NONE)

    def quoted_groups(self, lines: int) -> Iterator[Group]:
        """Those with a price or a fee of their own: each loose part, and each listed module from its own sources."""
        for line in members(lines):
            for mask in self._connected(lines >> line << line & self._relations(line)[0]):
                yield from self._sourced(mask, NONE)
        for mask, row in self._making_listed(lines):
            yield self._instance.group_like(mask, self._instance.listed[row])

    def of_products(self, products: Iterable[int], most: int, only_quoted: bool = False) -> list[list[Group]] | None:
        """The groups of each product, or None if there are more than `most` in all."""
        found = []
        for product in products:
            groups = (self.quoted_groups if only_quoted else self.groups)(self._instance.masks[product])
            found.append(list(islice(groups, most + 1)))
            most -= len(found[-1])
            if most < 0:
                return None
        return found

    def _connected(self, lines: int) -> Iterator[int]:
        """Grows sets from the first line, along joins. A line that is passed over is never taken later."""
        first = next(members(lines))
        waiting = [(0, first, 0, lines ^ 1 << first, 0, 0)]
        while waiting:
            mask, line, reach, free, siblings, size = waiting.pop()
            size += not siblings >> line & 1
            own, joins, apart = self._relations(line)
            mask, siblings, reach, free = mask | 1 << line, siblings | own, reach | joins, free & ~apart
            yield mask
            for joining in members(free & (reach if size < self._largest else siblings)):
                free ^= 1 << joining
                waiting.append((mask, joining, reach, free, siblings, size))

    def _making_listed(self, lines: int) -> Iterator[tuple[int, int]]:
        """Each set with the row of the listed module that it makes."""
        instance = self._instance
        for row, components in self._listed:
            if all(lines & component for component in components):
                yield from ((mask, row) for mask in instance.numbering.groups_making(instance.listed[row], lines))

    def _sourced(self, mask: int, listed: int) -> Iterator[Group]:
        if not self._has_offers:
            yield Group(mask, (), listed)
            return
        components = [self._instance.numbering.lines[line].component for line in members(mask)]
        choices = dict(zip(components, (range(self._source_counts[line]) for line in members(mask)), strict=True))
        places = [list(choices).index(component) for component in components]
        for chosen in every_choice(*choices.values()):
            yield Group(mask, tuple(chosen[place] for place in places) if any(chosen) else (), listed)

    def _relations_of(self, line: int) -> tuple[int, int, int]:
        """The lines of its component, those that it can join, and those that it is kept apart from."""
        data, numbering = self._instance.data, self._instance.numbering
        joins = as_mask(data.joins[line]) if self._has_joins else -1
        return numbering.mask([numbering.lines[line].component]), joins, as_mask(data.apart[line])
