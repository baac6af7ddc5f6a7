"""Anneals one product at a time, regardless of cost and of the others, until it meets its limits."""

from typing import NamedTuple

import numpy as np

from modulardesigner.search import tuning
from modulardesigner.search.kernels import bits, rng
from modulardesigner.search.kernels.jit import by_reference, entry, inline, kernel
from modulardesigner.search.kernels.pricing import overshoot, price_or_loose, source_place, times_as_listed
from modulardesigner.search.problem.arrays import (
    NONE,
    BitSet,
    BitSets,
    Floats,
    Integers,
    ProblemData,
    ProductData,
    Records,
    Solution,
    SourceChoices,
    new_records,
    new_sources,
)

# Goals: meet the limits and stop, with modules that other products have or with any. Or also lower one of the three
# figures as far as it goes.
SHARE_MODULES, MEET_LIMITS, EXTRA, RISK, COUNT = -2, -1, 0, 1, 2
# A fourth figure counts the modules that no product has yet.
_NEW = 3
# The kinds of move, in the order of `tuning.REPAIR_MOVES`.
_JOIN, _SWAP, _NEW_PAIR, _LEAVE, _MERGE = range(5)
_GAIN_BY_ROUNDING = 1e-13
_KNOWN_BITS = 22


class Step:
    """One line's part in a move: where it goes or, once the move is made, where it came from."""

    line: int
    group: int
    source: int
    listed: int


class Workbench(NamedTuple):
    """Room for one product, cut into groups. A group that is not allowed as a module stands for its loose parts."""

    groups: BitSets
    # Of each group, and their sums.
    figures: Floats
    totals: Floats
    # By line, as in `arrays.Placement`.
    group_of: Integers
    sources: SourceChoices
    listed: Integers
    steps: Records[Step]
    # The key of each group, and a hashed set of those of the products that meet their limits. A clash does no harm.
    keys: Integers
    known: BitSet
    pricing_scratch: BitSets
    rng: rng.State


def new_workbench(data: ProblemData, seed: int) -> Workbench:
    lines, words = data.apart.shape
    return Workbench(
        groups=np.zeros((lines, words), np.int64),
        figures=np.zeros((lines, 4)),
        totals=np.zeros(4),
        group_of=np.zeros(lines, np.int64),
        sources=new_sources(data),
        listed=np.zeros(lines, np.int64),
        steps=new_records(Step, lines + 2),
        keys=np.zeros(lines, np.int64),
        known=np.zeros(2**_KNOWN_BITS // 64, np.int64),
        pricing_scratch=np.zeros((2, words), np.int64),
        rng=rng.new_state(seed),
    )


@entry
def repair(
    data: ProblemData, bench: Workbench, solution: Solution, products: Integers, effort: int, goal: int, reached: Floats
) -> None:
    """Improve these products in the solution, with `effort` moves a line, and write their figures to `reached`.

    The groups that come in may have any numbers below the number of lines, and need not be allowed.
    """
    data, bench = by_reference(data), by_reference(bench)
    for product in products:
        own = data.products[product]
        _load(data, bench, own, solution)
        if effort > 0 and (goal >= 0 or _overshoot(data, bench, own) > 0):
            _anneal(data, bench, product, solution, effort * (own.end - own.start), goal)
            _load(data, bench, own, solution)
        _save(data, bench, own, solution)
        for group in range(own.end - own.start if _overshoot(data, bench, own) == 0 else 0):
            if not bits.has(bench.known, _hashed(bench.keys[group])):
                bits.flip(bench.known, _hashed(bench.keys[group]))
        for figure in range(3):
            reached[product, figure] = bench.totals[figure]


@kernel
def _load(data: ProblemData, bench: Workbench, own: ProductData, solution: Solution) -> None:
    """Each group is numbered after its first line's place in the product."""
    size = own.end - own.start
    for place in range(size - 1, -1, -1):
        bench.steps[solution[own.start + place].group].group = place
        bits.clear(bench.groups[place])
    for index in range(own.start, own.end):
        line, placement = data.entries[index], solution[index]
        bench.group_of[line], bench.listed[line] = bench.steps[placement.group].group, placement.listed
        if data.lines[line].source_count > 1:
            bench.sources[line] = placement.source
        bits.flip(bench.groups[bench.group_of[line]], line)
    for figure in range(4):
        bench.totals[figure] = 0
        for group in range(size):
            bench.figures[group, figure] = 0
    for group in range(size):
        _reprice(data, bench, group)


@kernel
def _save(data: ProblemData, bench: Workbench, own: ProductData, solution: Solution) -> None:
    """A group that is not allowed falls into loose parts, which take the numbers that are free."""
    free = 0
    for index in range(own.start, own.end):
        line, placement = data.entries[index], solution[index]
        group = bench.group_of[line]
        is_module = bench.figures[group, COUNT] == 1
        placement.source = source_place(data, line, bench.sources)
        placement.listed = _listed_as(data, bench, group) if is_module else NONE
        if not is_module:
            while bench.figures[free, COUNT] == 1:
                free += 1
            group, free = free, free + 1
        placement.group = group


@kernel
def _anneal(data: ProblemData, bench: Workbench, product: int, solution: Solution, moves: int, goal: int) -> None:
    own = data.products[product]
    score = best = _score(data, bench, own, goal)
    for move in range(moves):
        tolerated = -_GAIN_BY_ROUNDING
        if move >= tuning.REPAIR_DESCENT_SHARE * moves:
            heat = tuning.REPAIR_HEAT * (1 - move / moves) ** 2
            # The goal weighs so little that it needs spells of a heat of its own size.
            is_fine_spell = goal >= 0 and move // tuning.REPAIR_SPELL % 2 == 1
            heat *= tuning.GOAL_WEIGHT if is_fine_spell else tuning.NEW_MODULE_WEIGHT if goal == SHARE_MODULES else 1.0
            tolerated = rng.tolerated_rise(bench.rng, heat)
        count = _propose(data, bench, product)
        _make(data, bench, count)
        trial = _score(data, bench, own, goal)
        if trial > score + tolerated:
            _make(data, bench, count)
            continue
        score = trial
        is_done = goal < 0 and _overshoot(data, bench, own) == 0
        if score < best or is_done:
            best = score
            _save(data, bench, own, solution)
        if is_done:
            return


@kernel
def _propose(data: ProblemData, bench: Workbench, product: int) -> int:
    """Fill in the steps of a move, and return how many."""
    own = data.products[product]
    size = own.end - own.start
    line, other = _any_line(data, bench, own), _any_line(data, bench, own)
    if data.settings[0].has_joins and rng.happens(bench.rng, tuning.JOINED_CHANCE):
        neighbours = bench.pricing_scratch[0]
        bits.copy(neighbours, data.product_lines[product])
        bits.keep(neighbours, data.joins[line])
        other = rng.member(bench.rng, neighbours)
    home, target, held = bench.group_of[line], bench.group_of[other], data.lines[line]
    if held.groups_to > held.groups_from and rng.happens(bench.rng, tuning.REPAIR_LISTED_CHANCE):
        row = held.groups_from + rng.below(bench.rng, held.groups_to - held.groups_from)
        if bits.within(data.listed_groups[row], data.product_lines[product]):
            sources, listed = data.listed_group_sources[row], data.listed_group_rows[row]
            return _send_all(data, bench, data.listed_groups[row], _empty_group(bench, size, home), sources, listed)
    if held.source_count > 1 and rng.happens(bench.rng, tuning.REPAIR_SOURCE_CHANCE):
        _send(data, bench, 0, line, home, bench.sources, NONE)
        bench.steps[0].source = rng.below(bench.rng, held.source_count)
        return 1
    kind = rng.choose(bench.rng, tuning.REPAIR_MOVES)
    if kind == _MERGE:
        return _send_all(data, bench, bench.groups[home], target, bench.sources, NONE)
    if kind in (_NEW_PAIR, _LEAVE):
        target = _empty_group(bench, size, target)
    _send(data, bench, 0, line, target, bench.sources, NONE)
    _send(data, bench, 1, other, home if kind == _SWAP else target, bench.sources, NONE)
    return 2 if other != line and kind in (_SWAP, _NEW_PAIR) else 1


@kernel
def _any_line(data: ProblemData, bench: Workbench, own: ProductData) -> int:
    seeks_unpaired = bench.totals[RISK] > own.max_risk and rng.happens(bench.rng, tuning.UNPAIRED_CHANCE)
    for _ in range(tuning.UNPAIRED_TRIES):
        line = data.entries[own.start + rng.below(bench.rng, own.end - own.start)]
        if not seeks_unpaired or bits.size(bench.groups[bench.group_of[line]]) != 2:
            break
    return line


@inline
def _empty_group(bench: Workbench, groups: int, otherwise: int) -> int:
    for group in range(groups):
        if bench.figures[group, COUNT] == 0:
            return group
    return otherwise


@kernel
def _send(
    data: ProblemData, bench: Workbench, place: int, line: int, group: int, sources: SourceChoices, listed: int
) -> None:
    step = bench.steps[place]
    step.line, step.group, step.source, step.listed = line, group, source_place(data, line, sources), listed


@kernel
def _send_all(
    data: ProblemData, bench: Workbench, lines: BitSet, group: int, sources: SourceChoices, listed: int
) -> int:
    count, line = 0, bits.first(lines)
    while line >= 0:
        _send(data, bench, count, line, group, sources, listed)
        count, line = count + 1, bits.after(lines, line)
    return count


@kernel
def _make(data: ProblemData, bench: Workbench, count: int) -> None:
    """Make the move in `steps`, and leave its inverse there."""
    for index in range(count):
        step = bench.steps[index]
        line = step.line
        bits.flip(bench.groups[bench.group_of[line]], line)
        bits.flip(bench.groups[step.group], line)
        step.group, bench.group_of[line] = bench.group_of[line], step.group
        step.listed, bench.listed[line] = bench.listed[line], step.listed
        if data.lines[line].source_count > 1:
            step.source, bench.sources[line] = bench.sources[line], step.source
    for side in range(2):
        priced = NONE
        for index in range(count):
            group = bench.steps[index].group if side else bench.group_of[bench.steps[index].line]
            if group != priced:
                _reprice(data, bench, group)
            priced = group


@kernel
def _listed_as(data: ProblemData, bench: Workbench, group: int) -> int:
    """The listed module that the group's first line points to, while the group still makes it."""
    line = bits.first(bench.groups[group])
    listed = bench.listed[line] if line >= 0 else NONE
    return listed if listed != NONE and times_as_listed(data, bench.groups[group], listed) else NONE


@kernel
def _reprice(data: ProblemData, bench: Workbench, group: int) -> None:
    listed = _listed_as(data, bench, group)
    extra, risk, count, _, key = price_or_loose(data, bench.groups[group], bench.sources, listed, bench.pricing_scratch)
    figures = (extra, risk, count, 0.0 if key == 0 or bits.has(bench.known, _hashed(key)) else 1.0)
    bench.keys[group] = key
    for figure in range(4):
        bench.totals[figure] += figures[figure] - bench.figures[group, figure]
        bench.figures[group, figure] = figures[figure]


@inline
def _hashed(key: int) -> int:
    return key >> (64 - _KNOWN_BITS) & (1 << _KNOWN_BITS) - 1


@inline
def _overshoot(data: ProblemData, bench: Workbench, own: ProductData) -> float:
    return overshoot(data.settings[0], own, bench.totals[EXTRA], bench.totals[RISK], bench.totals[COUNT])


@kernel
def _score(data: ProblemData, bench: Workbench, own: ProductData, goal: int) -> float:
    settings = data.settings[0]
    if goal >= 0:
        aside = tuning.GOAL_WEIGHT * bench.totals[goal] / (settings.extra_step, settings.risk_step, 1.0)[goal]
    else:
        aside = tuning.NEW_MODULE_WEIGHT * bench.totals[_NEW] if goal == SHARE_MODULES else 0.0
    return _overshoot(data, bench, own) + aside
