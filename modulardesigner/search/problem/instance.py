"""A family restated for the search, and the way between the search's solutions and the model's designs."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from itertools import product as every_choice
from typing import NamedTuple

import numpy as np

from modulardesigner.model.family import Family
from modulardesigner.model.lines import Line, grouping
from modulardesigner.model.module import Design, Module, Use, smallest_repeating
from modulardesigner.model.pricing import Pricing
from modulardesigner.model.restrictions import Restrictions
from modulardesigner.search.problem.arrays import NONE, Integers, Solution, new_solution, product_sizes
from modulardesigner.search.problem.encoding import Encoding
from modulardesigner.search.problem.numbering import Numbering, is_multiple, members
from modulardesigner.search.problem.units import Figures, Units


class Group(NamedTuple):
    """Lines of one product that are fitted as one module. `sources` and `listed` are as in `arrays.Placement`."""

    mask: int
    # For each line in turn, or empty for every first source.
    sources: tuple[int, ...] = ()
    listed: int = NONE


class Instance:
    """The search's product i is `products[i]`. Its costs count only what lies above `base_cost`."""

    def __init__(self, family: Family) -> None:
        self.family, self.pricing = family, Pricing(family)
        self._restrictions = Restrictions(self.pricing.catalogue)
        self.numbering = Numbering(self.pricing.catalogue)
        self.units = Units(self.pricing, self.numbering)
        self._encoding = encoding = Encoding(self.pricing, self._restrictions, self.numbering, self.units)
        self.data, self.base_cost, self.masks = encoding.data, encoding.base_cost, encoding.product_masks
        # In the order of `data.listed`.
        self.listed = encoding.listed
        self.products = [family.products[row] for row in encoding.rows]
        self.scales = [self.numbering.scales[row] for row in encoding.rows]
        self._uses: dict[Group, Use] = {}
        self._figures: dict[Group, Figures | None] = {}
        # Groups are made as the smallest module that repeats unless they point to one of these.
        self._special: dict[frozenset[str], list[int]] = defaultdict(list)
        for row, module in enumerate(self.listed):
            if module.supplier or is_multiple(module):
                self._special[frozenset(module.components)].append(row)

    def use(self, group: Group) -> Use:
        """The module that a group is, and how often a product of scale 1 fits it."""
        if group not in self._uses:
            self._uses[group] = self._use(group)
        return self._uses[group]

    def figures(self, group: Group) -> Figures | None:
        """By the model's own pricing. None for a module that is not allowed."""
        if group not in self._figures:
            use = self.use(group)
            self._figures[group] = self.units.figures(use) if self._restrictions.allows(use.module) else None
        return self._figures[group]

    def variants(self, mask: int) -> Iterator[Group]:
        """Every allowed way to fit these lines as one module."""
        names = [self.numbering.lines[line].component for line in members(mask)]
        choices = {name: range(len(self._encoding.sources[name])) for name in names}
        for listed in [NONE, *self._special_rows(mask, frozenset(names))]:
            made = listed == NONE or not self.listed[listed].supplier
            for chosen in every_choice(*choices.values()) if made else [()]:
                source_of = dict(zip(choices, chosen, strict=False))
                group = Group(mask, tuple(map(source_of.__getitem__, names)) if any(chosen) else (), listed)
                # The rules on a made module do not depend on its sources.
                if self.figures(group) is None:
                    break
                yield group

    def charges(self, module: Module) -> list[int]:
        """The rows of `data.charges` that it brings in."""
        rows = self._encoding.charge_rows
        return [rows[charge] for charge in self.pricing.charges(module) if charge in rows] if rows else []

    def is_overcounted(self, product: int) -> bool:
        """Whether counting its groups may overstate its modules, where those are limited.

        Two groups that make the same module could as well be one group, unless they hold a fraction of something.
        """
        counts: dict[str, list[float]] = defaultdict(list)
        for line in members(self.masks[product]):
            counts[self.numbering.lines[line].component].append(self.numbering.lines[line].pieces)
        # The components that could go to two groups in equal counts.
        halved = [own for own in counts.values() if len(own) > 2 or len(own) > len(set(own))]
        is_limited = self.family.settings.max_modules_per_product is not None
        return is_limited and len(halved) > 1 and any(count % 1 for own in halved for count in own)

    def groups(self, solution: Solution) -> list[list[Group]]:
        """For each product."""
        data = self.data
        # Sorted by group, the entries of each stand together, and equal groups have equal sums of random keys.
        labels = data.products["start"].repeat(product_sizes(data)) + solution["group"]
        order = np.argsort(labels, kind="stable")
        lines, placements = data.entries[order], solution[order]
        starts = np.flatnonzero(np.diff(labels[order], prepend=NONE))
        keys = np.random.default_rng(0).integers(0, 2**63, len(data.sources) + len(data.listed) + 1)
        sums = np.add.reduceat(keys[data.lines["sources_from"][lines] + placements["source"]], starts)
        _, firsts, kinds = np.unique(sums + keys[-2 - placements["listed"][starts]], True, True)
        spans = (slice(*span) for span in np.stack([starts, [*starts[1:], len(lines)]], axis=1)[firsts].tolist())
        distinct = [_group(lines[span], placements[span]) for span in spans]
        groups = list(map(distinct.__getitem__, kinds.tolist()))
        return [
            groups[start:end] for start, end in pairwise([*starts.searchsorted(data.products["start"]), len(groups)])
        ]

    def place(self, solution: Solution, product: int, groups: Iterable[Group]) -> None:
        """Write one product's groups into the solution."""
        placements = {
            line: (label, group.sources[place] if group.sources else 0, group.listed)
            for label, group in enumerate(groups)
            for place, line in enumerate(members(group.mask))
        }
        span = self.data.products[product]
        solution[span.start : span.end] = [placements[line] for line in sorted(placements)]

    def solution(self, partitions: Iterable[Iterable[Group]]) -> Solution:
        solution = new_solution(self.data)
        for product, groups in enumerate(partitions):
            self.place(solution, product, groups)
        return solution

    def design(self, partitions: Sequence[Sequence[Group]]) -> Design:
        by_row = {}
        for row, scale, groups in zip(self._encoding.rows, self.scales, partitions, strict=True):
            uses = tuple(map(self.use, groups))
            by_row[row] = uses if scale == 1 else tuple(Use(module, times * scale) for module, times in uses)
        return tuple(by_row[row] for row in range(len(by_row)))

    def groups_like(self, product: int, uses: Sequence[Use]) -> list[Group]:
        """The product's lines, grouped as in `uses` as far as that goes: those may be from another version of it."""
        numbers, scale = list(members(self.masks[product])), self.scales[product]
        lines = [self.numbering.lines[number] for number in numbers]
        is_simple = not self.data.settings[0].has_counts
        places = None if is_simple else grouping([Line(name, count * scale) for name, count in lines], uses)
        if places is None:
            place_of = {name: place for place, use in enumerate(uses) for name, _ in use.module.contents}
            places = [place_of.get(line.component, NONE) for line in lines]
        masks = [0] * len(uses)
        loose = []
        for number, place in zip(numbers, places, strict=True):
            if place == NONE:
                loose.append(Group(1 << number))
            else:
                masks[place] |= 1 << number
        return [*(self.group_like(mask, use.module) for mask, use in zip(masks, uses, strict=True) if mask), *loose]

    def group_like(self, mask: int, module: Module) -> Group:
        """These lines, from the module's sources, and fitted as that module if they make it."""
        if not self.data.settings[0].has_variants:
            return Group(mask)
        names = [self.numbering.lines[line].component for line in members(mask)]
        sources = tuple(self._encoding.source_place(module, name) for name in names)
        rows = (row for row in self._special_rows(mask, frozenset(names)) if self.data.listed[row].allowed)
        same = (row for row in rows if self.listed[row]._replace(sources=()) == module._replace(sources=()))
        return Group(mask, sources if any(sources) else (), next(same, NONE))

    def _special_rows(self, mask: int, components: frozenset[str]) -> list[int]:
        return [row for row in self._special.get(components, ()) if self._times_as(mask, self.listed[row])]

    def _times_as(self, mask: int, module: Module) -> int:
        """How many of the module these lines make; 0 if they are no whole multiple of it."""
        pieces, counts = self.numbering.pieces, self.numbering.counts(mask)
        shares = {divmod(pieces(counts[name]), pieces(count)) for name, count in module.contents}
        times, rest = shares.pop()
        return 0 if rest or shares else times

    def _use(self, group: Group) -> Use:
        places: dict[str, int] = {}
        for line, place in zip(members(group.mask), group.sources, strict=False):
            places.setdefault(self.numbering.lines[line].component, place)
        counts = self.numbering.counts(group.mask)
        sources = {name: source for name in counts if (source := self._encoding.sources[name][places.get(name, 0)])}
        if group.listed == NONE:
            return smallest_repeating(counts, sources)
        listed = self.listed[group.listed]
        module = listed if listed.supplier else Module.of(dict(listed.contents), sources)
        return Use(module, self._times_as(group.mask, listed))


def _group(lines: Integers, placements: Solution) -> Group:
    sources = tuple(placements["source"].tolist())
    return Group(sum(1 << line for line in lines.tolist()), sources if any(sources) else (), int(placements[0].listed))
