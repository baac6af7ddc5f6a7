"""Takes the better part of each of two designs.

Where two designs differ, the differences fall into parts that share no module: separate ranges, or separate corners of
the same products. A round of annealing improves some parts of a large family and spoils others, so choosing part by
part gains far more than choosing the better design.
"""

import numpy as np

from modulardesigner.search.kernels import itemising
from modulardesigner.search.problem.arrays import (
    LIMITS,
    Floats,
    Integers,
    ProblemData,
    Records,
    Solution,
    new_records,
    new_sources,
    product_sizes,
)


def connected_parts(count: int, ones: Integers, others: Integers) -> Integers:
    """For each of so many things, the lowest that these pairs link it to."""
    roots = np.arange(count)
    itemising.connect(roots, np.ascontiguousarray(ones), np.ascontiguousarray(others))
    return roots


def recombined(data: ProblemData, base: Solution, donor: Solution) -> Solution | None:
    """The base, with each part of the donor that looks cheaper and keeps to the limits. None if there is none."""
    product_of = np.arange(len(data.products)).repeat(product_sizes(data))
    old, new = _Modules(data, base), _Modules(data, donor)
    part_of, gains = _parts(old, new)
    changes = new.figures - old.figures

    # A piece is the share of one part in one product.
    changed = np.flatnonzero(changes.any(axis=1))
    pieces, piece_of = np.unique(part_of[changed] * len(data.products) + product_of[changed], return_inverse=True)
    parts, products = np.divmod(pieces, len(data.products))
    changes = _sums(piece_of, changes[changed], len(pieces))
    weights = np.stack([data.products["extra_weight"], data.products["risk_weight"]], axis=1)
    np.subtract.at(gains, parts, (weights[products] * changes[:, :2]).sum(axis=1))

    limits = np.stack([data.products[limit] for limit in LIMITS], axis=1)
    room, is_taken = limits - _sums(product_of, old.figures, len(limits)), np.zeros(len(gains), bool)
    paying = np.flatnonzero(gains > 0)
    for part in paying[np.argsort(-gains[paying], kind="stable")].tolist():
        own = slice(*parts.searchsorted([part, part + 1]))
        if (changes[own] <= room[products[own]]).all():
            room[products[own]] -= changes[own]
            is_taken[part] = True
    if not is_taken.any():
        return None
    child, from_donor = base.copy(), is_taken[part_of]
    child[from_donor] = donor[from_donor]
    child["group"] = np.where(from_donor, new.items["leader"], old.items["leader"]) - data.products["start"][product_of]
    return child


class _Modules:
    def __init__(self, data: ProblemData, solution: Solution) -> None:
        self.items: Records[itemising.Item] = new_records(itemising.Item, len(solution))
        scratch = np.zeros((product_sizes(data).max() + 2, data.product_lines.shape[1]), np.int64)
        itemising.itemise(data, solution, self.items, new_sources(data), scratch)
        is_leader = self.items["leader"] == np.arange(len(solution))
        self.leaders = np.flatnonzero(is_leader)
        # Extra, risk and module count, by entry.
        self.figures = np.stack([self.items["extra"], self.items["risk"], is_leader], axis=1)
        self.keys, firsts, self.module_of = np.unique(self.items["key"][self.leaders], True, True)
        # For each module, the first entry that has it.
        self.firsts = self.leaders[firsts]


def _parts(old: _Modules, new: _Modules) -> tuple[Integers, Floats]:
    """For each entry its part, and for each part the fees that taking it from the new design would save."""
    count = len(old.items)
    ones, others = [np.arange(count)] * 2, [old.items["leader"], new.items["leader"]]
    gains = np.zeros(count)
    for design, other, sign in ((old, new, 1), (new, old, -1)):
        is_own = ~np.isin(design.keys, other.keys)
        ones.append(design.leaders[is_own[design.module_of]])
        others.append(design.firsts[design.module_of[is_own[design.module_of]]])
        gains[design.firsts[is_own]] += sign * design.items["fee"][design.firsts[is_own]]
    part_of = connected_parts(count, np.concatenate(ones), np.concatenate(others))
    return part_of, np.bincount(part_of, gains, count).astype(float)


def _sums(rows: Integers, figures: Floats, count: int) -> Floats:
    return np.stack([np.bincount(rows, column, count) for column in figures.T], axis=1)
