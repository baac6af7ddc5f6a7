"""The modules of the relaxation that are not listed. Each is known by its stem: see `kernels/separation.py`."""

import numpy as np

from modulardesigner.model.control import ShouldStop
from modulardesigner.search import tuning
from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.bounds.master import Master
from modulardesigner.search.bounds.programme import Programme, ProgrammeBuilder
from modulardesigner.search.kernels import separation
from modulardesigner.search.problem.arrays import (
    NONE,
    BitSets,
    Floats,
    Integers,
    ProblemData,
    packed,
    product_sizes,
    unpacked,
)
from modulardesigner.search.problem.instance import Instance


class Stems:
    """The stems that are in the programme: rows of the master's components, filled up with NONE."""

    def __init__(self, instance: Instance, floors: Floors, data: ProblemData, master: Master) -> None:
        self._master = master
        self._joins = _joins(instance, floors, master.components)
        self._apart = _among(data.apart, master.components)
        self._are_ordered = floors.invents and not data.settings[0].has_joins
        sizes, needs = product_sizes(data)[master.products], floors.fittings_needed(data)[master.products]
        # A product that needs many modules has few components to spare for a large one.
        spare = sizes - 2 * np.maximum(needs - 1, 0) if floors.is_plain else sizes
        self._largest = np.minimum(spare, floors.largest if floors.computes else 1)
        self._stems = np.zeros((0, 2), np.int64)
        # The level of each stem, and of its use by each product.
        self._levels, self._use_levels = np.zeros(0), np.zeros((0, len(sizes)), np.float32)

    @property
    def length(self) -> int:
        return self._stems.shape[1]

    @property
    def are_open(self) -> bool:
        """Whether a module can be longer than its stem."""
        return bool(self.length < self._largest.max())

    def lengthen(self) -> None:
        self._stems = np.pad(self._stems, ((0, 0), (0, self.length // 2)), constant_values=NONE)

    def generate(self, prices: Floats, should_stop: ShouldStop) -> float:
        """Add stems that are overpaid. Returns the most that any is, which is infinite if the search was cut short."""
        tree = self._tree(prices)
        status = tree.status[0]
        for _ in range(tuning.MOST_BIDS // tuning.BIDS_BETWEEN_CHECKS):
            if (is_complete := separation.explore(tree, tuning.BIDS_BETWEEN_CHECKS)) or should_stop():
                break
            status.tolerance = max(status.tolerance, tuning.OVERPAID_SHARE * status.most_overpaid)
        room = min(max(tuning.MOST_STEM_CELLS // len(self._largest) - len(self._stems), 0), tuning.NEW_STEMS)
        found = tree.found[tree.overpaid > 0][np.argsort(-tree.overpaid[tree.overpaid > 0])[:room]]
        stems = np.concatenate([self._stems, found])
        _, firsts = np.unique(stems.view(f"V{stems.shape[1] * stems.itemsize}"), return_index=True)
        self._stems = stems[np.sort(firsts)]
        added = len(self._stems) - len(self._levels)
        self._levels, self._use_levels = (
            np.pad(self._levels, (0, added)),
            np.pad(self._use_levels, ((0, added), (0, 0))),
        )
        return max(status.most_overpaid, status.tolerance) if is_complete else np.inf

    def programme(self, prices: Floats) -> tuple[Programme, Floats]:
        """The master with the stems and uses that matter at these prices, and the levels of those columns."""
        master, lengths = self._master, (self._stems != NONE).sum(axis=1)
        # The last row of each table is for NONE.
        held = np.pad(master.held, ((0, 1), (0, 0)), constant_values=NONE)
        values = np.pad(self._values(prices), ((0, 1), (0, 0))).astype(np.float32)
        is_open = (lengths == self.length)[:, None] & (self.length < self._largest)
        tails = np.where(is_open, master.tails[self._stems[:, -1 if self._are_ordered else 0] + 1], NONE)
        bids = np.append(prices, 0).astype(np.float32)[tails]
        bids += prices[master.tallies]
        for components in self._stems.T:
            bids += values[components]
        bids[lengths[:, None] > self._largest] = -np.inf
        rank_rows = master.rank_rows[self._stems[:, 0]]
        is_kept = (self._levels > 0) | (np.maximum(bids, 0).sum(axis=1) + prices[rank_rows] > 1 - tuning.STEM_MARGIN)
        self._stems, self._levels, self._use_levels = (
            self._stems[is_kept],
            self._levels[is_kept],
            self._use_levels[is_kept],
        )
        self._uses = stems, products = np.nonzero((bids[is_kept] > -tuning.USE_MARGIN) | (self._use_levels > 0))

        builder = ProgrammeBuilder(master.programme)
        modules = builder.columns(np.ones(len(self._stems)), np.inf)
        builder.terms(rank_rows[is_kept], modules)
        rows = [held[self._stems[stems], products[:, None]], master.tallies[products], tails[is_kept][self._uses]]
        builder.terms(np.column_stack(rows), builder.columns(0, cap=modules[stems])[:, None])
        return builder.build(), np.append(self._levels, self._use_levels[self._uses])

    def note_levels(self, levels: Floats) -> None:
        """Of the columns that `programme` added last."""
        self._levels, self._use_levels[self._uses] = np.split(levels, [len(self._stems)])

    def _values(self, prices: Floats) -> Floats:
        return np.where(self._master.held != NONE, prices[self._master.held], -np.inf)

    def _tree(self, prices: Floats) -> separation.Tree:
        values, fees = self._values(prices), 1 - prices[self._master.rank_rows]
        tree = separation.new_tree(values, self._largest, fees, self._joins, self._apart, self.length)
        tree.status["is_open"], tree.status["tolerance"] = self.are_open, tuning.LEAST_OVERPAID
        tree.bids["value"][: values.shape[1]] = prices[self._master.tallies]
        return tree


def _among(relation: BitSets, components: Integers) -> BitSets:
    return packed(unpacked(relation[components], len(relation))[:, components])


def _joins(instance: Instance, floors: Floors, components: Integers) -> BitSets:
    """The components of a listed module may also be joined from other sources than its own."""
    data, settings = instance.data, instance.data.settings[0]
    joins = unpacked(data.joins, len(data.lines)) if settings.has_joins else np.ones((len(data.lines),) * 2, bool)
    joins &= floors.invents
    for module in instance.listed if settings.has_offers else ():
        own = [instance.numbering.siblings[name].start for name in module.components]
        joins[np.ix_(own, own)] |= not module.supplier
    return packed(joins[np.ix_(components, components)])
