"""The ways in which products can use modules, priced, as arrays."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple, Self

import numpy as np

from modulardesigner.search.bounds.floors import Floors, entry_places, per_product
from modulardesigner.search.kernels.uses import PartData, UseData, price_uses
from modulardesigner.search.problem.arrays import (
    Flags,
    Floats,
    Integers,
    ProblemData,
    Records,
    concatenated,
    new_records,
    new_sources,
)
from modulardesigner.search.problem.instance import Group
from modulardesigner.search.problem.numbering import members


class Uses(NamedTuple):
    rows: Records[UseData]
    parts: Records[PartData]

    def total(self, of_lines: Floats | Integers) -> Floats:
        """For each use, the sum of its lines' values."""
        return np.bincount(self.parts["use"], of_lines[self.parts["line"]], len(self.rows)).astype(float)

    def where(self, kept: Flags) -> Self:
        parts = self.parts[kept[self.parts["use"]]]
        parts["use"] = (kept.cumsum() - 1)[parts["use"]]
        return self._replace(rows=self.rows[kept], parts=parts)

    def followed_by(self, other: Self) -> Self:
        rows, parts = concatenated([self.rows, other.rows]), concatenated([self.parts, other.parts])
        parts["use"][len(self.parts) :] += len(self.rows)
        return self._replace(rows=rows, parts=parts)


def priced_uses(data: ProblemData, floors: Floors, products: Integers, groups: Sequence[Sequence[Group]]) -> Uses:
    """A use for each group of each product. `most` is 0 where the product could then not meet its limits."""
    flat = list(chain.from_iterable(groups))
    lines = {mask: list(members(mask)) for mask in {group.mask for group in flat}}
    rows = new_records(UseData, len(flat))
    rows["product"] = products.repeat(list(map(len, groups)))
    rows["listed"], rows["size"] = [group.listed for group in flat], [len(lines[group.mask]) for group in flat]
    parts = new_records(PartData, rows["size"].sum())
    parts["use"] = np.arange(len(flat)).repeat(rows["size"])
    parts["line"] = list(chain.from_iterable(lines[group.mask] for group in flat))
    parts["source"] = list(chain.from_iterable(group.sources or [0] * len(lines[group.mask]) for group in flat))
    parts["entry"] = entry_places(data, rows["product"][parts["use"]], parts["line"])
    price_uses(data, rows, parts, new_sources(data), np.zeros((3, data.apart.shape[1]), np.int64))

    uses, ends = Uses(rows, parts), rows["size"].cumsum()
    components = data.lines["siblings_from"][parts["line"]]
    is_loose = components[ends - rows["size"]] == components[ends - 1]
    # No component goes into more fittings than it has pieces for.
    starts = np.flatnonzero(np.diff(parts["use"] * len(data.lines) + components, prepend=-1))
    pieces = np.add.reduceat(floors.fittings[parts["line"]], starts)
    rows["fittings"] = np.minimum.reduceat(pieces, np.searchsorted(starts, ends - rows["size"])) * ~is_loose
    rows["modules"] = 1
    rows["most"] &= _leaves_room(data, floors, uses)
    return uses


def _leaves_room(data: ProblemData, floors: Floors, uses: Uses) -> Flags:
    rows, limits = uses.rows, data.products[uses.rows["product"]]

    def rest(of_lines: Floats | Integers) -> Floats:
        return per_product(data, of_lines)[rows["product"]] - uses.total(of_lines)

    fittings = rest(floors.fittings) // 2
    fittings = np.minimum(fittings, limits["max_count"] - 1) if floors.is_plain else fittings
    risk = np.maximum(rest(floors.risks), -floors.gain * fittings - rest(floors.loose_gains))
    lines = rest(np.ones(len(data.lines)))
    modules = np.ceil(lines / floors.largest) if floors.is_plain else lines > 0
    return (
        (rows["extra"] + rest(floors.extras) <= limits["max_extra"])
        & (rows["risk"] + risk <= limits["max_risk"])
        & (modules < limits["max_count"])
    )
