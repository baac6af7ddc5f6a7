"""The fixed part of the relaxation's linear programme: everything but the modules that are not listed.

Such a module costs a sum over its lines, and something for each fitting. So a product pays for each joined line and
for each fitting here, and a module only has to account for them, in three kinds of rows:

- `held`: each joined component is in a module's stem, or comes after one.
- `tally`: the product has as many stems as it pays fittings for.
- `tail`: a running count of the stems that a component could come after.

Costs are in fees.
"""

import numpy as np

from modulardesigner.search import tuning
from modulardesigner.search.bounds.counting import Counting, loose_keys
from modulardesigner.search.bounds.first_order import lagrangian_bound
from modulardesigner.search.bounds.floors import Floors, entry_products, per_product
from modulardesigner.search.bounds.formulation import Formulation
from modulardesigner.search.bounds.programme import ProgrammeBuilder
from modulardesigner.search.bounds.uses import Uses
from modulardesigner.search.kernels.uses import PartData, UseData
from modulardesigner.search.problem.arrays import NONE, Flags, Floats, Integers, ProblemData, new_records


class Master:
    """Components are those that the `products` hold, each named by its first line. `quoted` are the products' uses of
    loose parts and listed modules. Tables of rows go by component and product, with NONE where there is no row."""

    def __init__(self, data: ProblemData, floors: Floors, counting: Counting, products: Integers, quoted: Uses) -> None:
        self._data, self._floors, self.products = data, floors, products
        joined, fittings = self._joined_lines(), self._fittings()
        formulation = Formulation(data, floors, quoted.followed_by(joined).followed_by(fittings))
        self._builder = formulation.builder
        self._add_stem_rows(joined, len(quoted.rows))
        first_lines = quoted.parts["line"][quoted.rows["size"].cumsum() - quoted.rows["size"]]
        own = formulation.first_uses
        self._add_rank_rows(counting, formulation.modules, first_lines[own], quoted.rows["key"][own])
        self._proper = self._builder.build().in_units_of(data.settings[0].fee)
        # A dear module that could hold anything keeps the prices in range while stems are missing.
        builder = ProgrammeBuilder(self._proper)
        builder.terms(
            [self.tallies, self.tails[0]], builder.columns(np.full(len(products), tuning.STOPGAP_FEES), np.inf)
        )
        self.programme = builder.build()

    def tidied(self, prices: Floats) -> Floats:
        """With the best prices for the tails and ranks, given the others."""
        prices, has, rows = prices.copy(), self.held != NONE, self._tail_rows
        gains = np.bincount(self.tails[:-1][has], np.maximum(prices[self.held[has]], 0), len(prices))
        prices[rows[rows != NONE]] = np.where(rows != NONE, gains[rows], 0)[::-1].cumsum(axis=0)[::-1][rows != NONE]
        prices[self._ranks] = np.minimum.accumulate(np.minimum(prices[self._ranks], 1))
        return prices

    def value(self, prices: Floats) -> float:
        """The bound at these prices, if no stem is overpaid."""
        return lagrangian_bound(self._proper, prices)[0]

    def _joined_lines(self) -> Uses:
        """A use for each line from each source, as a part of any module."""
        data, owners = self._data, entry_products(self._data)
        entries = np.flatnonzero(np.isin(owners, self.products))
        counts = data.lines["source_count"][data.entries[entries]]
        rows, parts = new_records(UseData, counts.sum()), new_records(PartData, counts.sum())
        parts["use"], parts["entry"] = np.arange(len(rows)), entries.repeat(counts)
        parts["line"] = data.entries[parts["entry"]]
        parts["source"] = parts["use"] - (counts.cumsum() - counts).repeat(counts)
        sources = data.sources[data.lines["sources_from"][parts["line"]] + parts["source"]]
        rows["product"], rows["listed"], rows["size"] = owners[parts["entry"]], NONE, 1
        rows["extra"], rows["risk"], rows["most"] = (
            sources["joined_extra"],
            sources["joined_risk"],
            self._floors.computes,
        )
        return Uses(rows, parts)

    def _fittings(self) -> Uses:
        """For each product, the first fitting of each module. Then, where counts allow it, its further fittings."""
        data, settings = self._data, self._data.settings[0]
        rows = new_records(UseData, len(self.products) * (1 if self._floors.is_plain else 2))
        rows["product"], rows["listed"] = np.resize(self.products, len(rows)), NONE
        rows["extra"], rows["risk"], rows["fittings"] = settings.fitting_extra, -settings.reduction, 1
        rows["modules"][: len(self.products)] = 1
        rows["most"] = per_product(data, self._floors.fittings)[rows["product"]] // 2
        return Uses(rows, new_records(PartData, 0))

    def _add_stem_rows(self, joined: Uses, first_column: int) -> None:
        data, builder, count = self._data, self._builder, len(self.products)
        self.components, components = np.unique(data.lines["siblings_from"][joined.parts["line"]], return_inverse=True)
        cells = components, np.searchsorted(self.products, joined.rows["product"])
        lines = np.zeros((len(self.components), count))
        np.add.at(lines, cells, joined.parts["source"] == 0)
        columns, has = first_column + np.arange(len(joined.rows)), lines > 0
        self.held = np.full(has.shape, NONE)
        self.held[has] = builder.rows(np.zeros(has.sum()), 0)
        # A component on several lines may be in any number of modules up to that of its joined lines.
        builder.terms(self.held[cells], columns, -1 / lines[cells])
        builder.terms(self.held[lines > 1], builder.columns(0, lines[lines > 1]), -1)

        fittings = first_column + len(columns) + np.arange(count)
        self.tallies = builder.rows(np.zeros(count), 0)
        builder.terms(self.tallies, fittings, -1)
        if not self._floors.is_plain:
            # Each fitting takes pieces of two components.
            pieces = builder.rows(-np.inf, np.zeros(count))
            builder.terms(pieces, [fittings, fittings + count])
            builder.terms(pieces[cells[1]], columns, -self._floors.fittings[joined.parts["line"]] / 2)

        self._add_tails(has)

    def _add_tails(self, has: Flags) -> None:
        """A product's components are cut into stretches of growing length, each with a count of the stems up to it."""
        builder, sizes = self._builder, has.sum(axis=0)
        # For each component, the stretch of the first from there on that the product holds.
        places = np.pad(has.cumsum(axis=0), ((1, 0), (0, 0)))
        stretches = (np.log(places + 1) / np.log(tuning.STRETCH_GROWTH)).astype(int)
        stretches = np.searchsorted(np.unique(stretches), stretches)
        is_used = np.arange(stretches.max() + 2)[:, None] <= np.where(has, stretches[:-1], 0).max(axis=0)
        rows, counts = np.full((2, *is_used.shape), NONE)
        rows[is_used] = builder.rows(np.zeros(is_used.sum()), 0)
        counts[is_used] = builder.columns(0, sizes[np.nonzero(is_used)[1]])
        builder.terms(rows, counts, -1)
        builder.terms(rows[1:], counts[:-1])
        builder.terms(self.held[has], builder.columns(0, cap=np.take_along_axis(counts, stretches[:-1], 0)[has]))
        self.tails = np.where(places < sizes, np.take_along_axis(rows, stretches, 0), NONE)
        self._tail_rows = rows

    def _add_rank_rows(self, counting: Counting, modules: Integers, first_lines: Integers, keys: Integers) -> None:
        """Components are cut into bands. The modules that start in a band, or before it, are at least its rank."""
        data, builder = self._data, self._builder
        ranks = counting.ranks[np.unique(data.lines["siblings_from"], return_inverse=True)[1]]
        _, bands = np.unique(-(-ranks * tuning.RANK_BANDS // max(ranks[-1], 1)), return_inverse=True)
        needed = ranks[np.flatnonzero(np.diff(bands, append=-1))]
        needed[-1] = counting.fewest_modules
        self._ranks = builder.rows(np.diff(needed, prepend=0), np.inf)
        self.rank_rows = self._ranks[bands[self.components]]
        builder.terms(self._ranks[bands[first_lines]], modules)
        surpluses = builder.columns(0, np.full(len(needed) - 1, needed[-1]))
        builder.terms(self._ranks[:-1], surpluses, -1)
        builder.terms(self._ranks[1:], surpluses)
        # Modules of other products, and those that share a stem, count too. Cheap ones are taken to start anywhere.
        builder.terms(self._ranks, builder.columns(data.settings[0].fee, np.full(len(needed), needed[-1])))
        others, places = np.unique(np.append(loose_keys(data), data.listed["key"]), return_index=True)
        fees = np.append(data.sources["loose_fee"], data.listed["fee"])[places]
        builder.terms(self._ranks[0], builder.columns(fees[~np.isin(others, keys) & (fees < data.settings[0].fee)]))
