"""Anneals an assignment of lines to slots, where a product's modules are its lines in each slot.

One move reshapes the whole family at once, which a large family needs before single modules are worth moving. Each line
has one source for all products. Missed limits are penalised here, and repaired afterwards.
"""

import math
from typing import NamedTuple

import numpy as np

from modulardesigner.search import tuning
from modulardesigner.search.kernels import bits, rng
from modulardesigner.search.kernels.jit import by_reference, entry, inline, kernel
from modulardesigner.search.kernels.pricing import overshoot, price_or_loose, product_cost, source_of
from modulardesigner.search.problem.arrays import (
    NONE,
    BitSet,
    BitSets,
    Floats,
    Integers,
    ProblemData,
    Records,
    SourceChoices,
    new_records,
    new_sources,
)

# A slot is cut into its variants: the different modules that it gives. One with more than this is never worth having.
MOST_VARIANTS = 400
# A move cuts four slots: the two that it makes, then the two that they replace.
_CUTS = 4
# The kinds of move, in the order of `tuning.SLOT_MOVES`.
_MERGE, _SPLIT, _SWAP, _JOIN = range(4)


class SlotStatus:
    cost: float
    overshoot: float
    charges: float
    variants: int
    missed: int


class Slots(NamedTuple):
    status: Records[SlotStatus]
    slot_of: Integers
    # Lines with the same number here never occur together: the variants of one option.
    option_of: Integers
    groups: BitSets
    fees: Floats
    # For each line, and for the move on trial, the span of the words that hold its products.
    word_spans: Integers
    trial_span: Integers
    # Sources, and the extra, risk and count of each product: now, and after the move on trial.
    sources: SourceChoices
    trial_sources: SourceChoices
    loads: Floats
    trial_loads: Floats
    # The two slots of the move on trial, then the lines that go from each.
    trial_groups: BitSets
    variant_groups: BitSets
    variant_users: BitSets
    variant_figures: Floats
    # The option of the line that each variant took last.
    variant_options: Integers
    is_charged: Integers
    pricing_scratch: BitSets
    rng: rng.State


def new_slots(data: ProblemData, state: rng.State) -> Slots:
    (lines, line_words), user_words = data.apart.shape, data.line_products.shape[1]
    is_used = data.line_products != 0
    return Slots(
        status=new_records(SlotStatus, 1),
        slot_of=np.zeros(lines, np.int64),
        option_of=np.zeros(lines, np.int64),
        groups=np.zeros((lines, line_words), np.int64),
        fees=np.zeros(lines),
        word_spans=np.stack([is_used.argmax(axis=1), user_words - is_used[:, ::-1].argmax(axis=1)], axis=1),
        trial_span=np.zeros(2, np.int64),
        sources=new_sources(data),
        trial_sources=new_sources(data),
        loads=np.zeros((len(data.products), 3)),
        trial_loads=np.zeros((len(data.products), 3)),
        trial_groups=np.zeros((4, line_words), np.int64),
        variant_groups=np.zeros((_CUTS * MOST_VARIANTS, line_words), np.int64),
        variant_users=np.zeros((_CUTS * MOST_VARIANTS, user_words), np.int64),
        variant_figures=np.zeros((_CUTS * MOST_VARIANTS, 3)),
        variant_options=np.zeros(_CUTS * MOST_VARIANTS, np.int64),
        is_charged=np.zeros(len(data.charges), np.int64),
        pricing_scratch=np.zeros((2, line_words), np.int64),
        rng=state,
    )


@entry
def anneal_slots(data: ProblemData, slots: Slots, moves: int, temperature: float, penalty: float, alone: float) -> None:
    """With no moves, take up `slot_of` and `sources` as the state. `penalty` is the price of a step of overshoot.

    `alone` is the chance that a line moves without the other variants of its option.
    """
    data, slots = by_reference(data), by_reference(slots)
    if moves == 0:
        _take_up(data, slots)
    for _ in range(moves):
        line, tolerated = _any_line(data, slots), rng.tolerated_rise(slots.rng, temperature)
        if data.lines[line].source_count > 1 and rng.happens(slots.rng, tuning.SLOT_SOURCE_CHANCE):
            _try_source(data, slots, line, tolerated, penalty)
        else:
            home, target = int(slots.slot_of[line]), _propose(data, slots, line, alone)
            if home != target:
                _try(data, slots, home, target, tolerated, penalty)


@kernel
def _take_up(data: ProblemData, slots: Slots) -> None:
    status = slots.status[0]
    for line in range(len(slots.sources)):
        slots.trial_sources[line] = slots.sources[line]
    status.cost = status.charges = _charges(data, slots)
    status.overshoot, status.variants, status.missed = 0.0, 0, 0
    for slot in range(len(slots.groups)):
        bits.clear(slots.groups[slot])
    for line in range(len(slots.slot_of)):
        bits.flip(slots.groups[slots.slot_of[line]], line)
    for product in range(len(slots.loads)):
        for figure in range(3):
            slots.loads[product, figure] = 0.0
    for slot in range(len(slots.groups)):
        _span(slots, slots.groups[slot], slots.groups[slot])
        end, slots.fees[slot] = _cut(data, slots, slots.groups[slot], 0, 1.0, math.inf)
        status.cost, status.variants = status.cost + slots.fees[slot], status.variants + end
        for word in range(slots.trial_span[0], slots.trial_span[1]):
            _add_loads(slots, slots.loads, end, word)
    for product in range(len(slots.loads)):
        steps = _overshoot(data, slots.loads, product)
        status.cost += product_cost(data.products[product], slots.loads[product, 0], slots.loads[product, 1])
        status.overshoot, status.missed = status.overshoot + steps, status.missed + (steps > 0)


@kernel
def _propose(data: ProblemData, slots: Slots, line: int, alone: float) -> int:
    """Choose a second slot beside the line's, and put the new contents of the two in the first trial groups."""
    going, coming, home = slots.trial_groups[2], slots.trial_groups[3], slots.slot_of[line]
    kind, with_variants = rng.choose(slots.rng, tuning.SLOT_MOVES), not rng.happens(slots.rng, alone)
    bits.copy(coming, data.product_lines[rng.member(slots.rng, data.line_products[line])])
    if kind == _SPLIT:
        bits.keep(coming, slots.groups[home])
    elif data.settings[0].has_joins and rng.happens(slots.rng, tuning.JOINED_CHANCE):
        bits.keep(coming, data.joins[line])
    is_near = kind == _SPLIT or rng.happens(slots.rng, tuning.SAME_PRODUCT_CHANCE)
    other = rng.member(slots.rng, coming) if is_near else _any_line(data, slots)
    target = slots.slot_of[other]
    _gather(slots, line, going, with_variants)
    _gather(slots, other, coming, with_variants)
    if kind == _MERGE:
        bits.copy(going, slots.groups[home])
    if kind == _SPLIT:
        bits.add(going, coming)
        target = 0
        while target < len(slots.groups) - 1 and bits.first(slots.groups[target]) >= 0:
            target += 1
    if kind != _SWAP:
        bits.clear(coming)
    for word in range(len(going)):
        slots.trial_groups[0, word] = slots.groups[home, word] & ~going[word] | coming[word]
        slots.trial_groups[1, word] = slots.groups[target, word] & ~coming[word] | going[word]
    return target


@kernel
def _any_line(data: ProblemData, slots: Slots) -> int:
    """Mostly in proportion to use, so that an option with many variants is not picked more often."""
    if rng.happens(slots.rng, tuning.BY_USE_CHANCE):
        return int(data.entries[rng.below(slots.rng, len(data.entries))])
    return rng.below(slots.rng, len(slots.slot_of))


@kernel
def _gather(slots: Slots, line: int, gathered: BitSet, with_variants: bool) -> None:
    """The line, and perhaps the other variants of its option that share its slot."""
    group = slots.groups[slots.slot_of[line]]
    bits.clear(gathered)
    other = bits.first(group)
    while other >= 0:
        if other == line or (with_variants and slots.option_of[other] == slots.option_of[line]):
            bits.flip(gathered, other)
        other = bits.after(group, other)


@kernel
def _try_source(data: ProblemData, slots: Slots, line: int, tolerated: float, penalty: float) -> None:
    status, home, count = slots.status[0], int(slots.slot_of[line]), data.lines[line].source_count
    slots.trial_sources[line] = (slots.sources[line] + 1 + rng.below(slots.rng, count - 1)) % count
    rise = _charges(data, slots) - status.charges
    bits.copy(slots.trial_groups[0], slots.groups[home])
    if _try(data, slots, home, NONE, tolerated - rise, penalty):
        status.cost, status.charges = status.cost + rise, status.charges + rise
        slots.sources[line] = slots.trial_sources[line]
    slots.trial_sources[line] = slots.sources[line]


@kernel
def _charges(data: ProblemData, slots: Slots) -> float:
    """Of the trial sources."""
    total = 0.0
    bits.clear(slots.is_charged)
    for line in range(len(data.lines) if len(data.charges) else 0):
        source = source_of(data, line, slots.trial_sources)
        for charge in (source.offer_charge, source.supplier_charge):
            if charge != NONE and not slots.is_charged[charge]:
                slots.is_charged[charge], total = 1, total + data.charges[charge]
    return total


@kernel
def _try(data: ProblemData, slots: Slots, home: int, target: int, tolerated: float, penalty: float) -> bool:
    """Put the trial groups in these two slots if that is acceptable. A change of source has NONE as its `target`."""
    status, fee, sides = slots.status[0], data.settings[0].fee, 1 if target == NONE else 2
    # With a guess at the most that the move could win back besides fees, most moves end before any product is read.
    hope = penalty * status.overshoot + tuning.LEAST_HOPE * fee
    hope = math.inf if target == NONE else min(hope, tuning.FULL_HOPE * fee + tuning.FURTHER_HOPE * hope)
    cost, end, home_fees, fees = -slots.fees[home] - (0.0 if target == NONE else slots.fees[target]), 0, 0.0, 0.0
    _span(slots, slots.trial_groups[0], slots.trial_groups[sides - 1])
    for side in range(sides):
        end, fees = _cut(data, slots, slots.trial_groups[side], end, 1.0, tolerated + hope - cost)
        cost, home_fees = cost + fees, home_fees if side else fees
        if cost > tolerated + hope:
            return False
    made = end
    for side in range(sides):
        end, _ = _cut(data, slots, slots.groups[target if side else home], end, -1.0, math.inf)
    steps, missed, low, high = 0.0, 0, slots.trial_span[0], slots.trial_span[1]
    for word in range(low, high):
        word_cost, word_steps, word_missed = _try_word(data, slots, end, word)
        cost, steps, missed = cost + word_cost, steps + word_steps, missed + word_missed
        if cost + penalty * steps > tolerated + (hope * (high - 1 - word) / (high - low) if word < high - 1 else 0.0):
            return False

    for word in range(low, high):
        _add_loads(slots, slots.loads, end, word)
    status.cost, status.overshoot = status.cost + cost, max(status.overshoot + steps, 0.0)
    status.variants, status.missed = status.variants + 2 * made - end, status.missed + missed
    for side in range(sides):
        slot = target if side else home
        slots.fees[slot] = fees if side else home_fees
        bits.copy(slots.groups[slot], slots.trial_groups[side])
        line = bits.first(slots.groups[slot])
        while line >= 0:
            slots.slot_of[line] = slot
            line = bits.after(slots.groups[slot], line)
    return True


@kernel
def _span(slots: Slots, one: BitSet, other: BitSet) -> None:
    low, high = slots.variant_users.shape[1], 0
    for group in (one, other):
        line = bits.first(group)
        while line >= 0:
            low, high = min(low, slots.word_spans[line, 0]), max(high, slots.word_spans[line, 1])
            line = bits.after(group, line)
    slots.trial_span[0], slots.trial_span[1] = low, high


@kernel
def _cut(data: ProblemData, slots: Slots, group: BitSet, start: int, sign: float, budget: float) -> tuple[int, float]:
    """List the slot's variants from row `start`. Returns the end row and their fees: infinite if over `budget`.

    A slot that is to be made has the sign 1, and one that is to go has -1.
    """
    groups, end, low, high = slots.variant_groups, start, slots.trial_span[0], slots.trial_span[1]
    line = bits.first(group)
    while line >= 0:
        holders, option, listed = data.line_products[line][low:high], slots.option_of[line], end
        # The slot's last spare row takes the products that had nothing in this slot so far.
        fresh = slots.variant_users[start + MOST_VARIANTS - 1][low:high]
        bits.copy(fresh, holders)
        for row in range(start, listed):
            if slots.variant_options[row] == option:
                continue
            users, inside, outside = slots.variant_users[row][low:high], 0, 0
            for word in range(len(holders)):
                inside |= users[word] & holders[word]
                outside |= users[word] & ~holders[word]
            if inside == 0:
                continue
            if end - start >= MOST_VARIANTS - 2:
                return start, math.inf
            bits.remove(fresh, users)
            if outside:
                bits.copy(groups[end], groups[row])
                without = slots.variant_users[end][low:high]
                for word in range(len(holders)):
                    without[word] = users[word] & ~holders[word]
                    users[word] &= holders[word]
                slots.variant_options[end], end = slots.variant_options[row], end + 1
            bits.flip(groups[row], line)
            slots.variant_options[row] = option
        if bits.first(fresh) >= 0:
            bits.only(groups[end], line)
            bits.copy(slots.variant_users[end][low:high], fresh)
            slots.variant_options[end], end = option, end + 1
        if (end - start) * data.settings[0].loose_fee > budget or end - start >= MOST_VARIANTS - 1:
            return start, math.inf
        line = bits.after(group, line)

    fees, sources = 0.0, slots.trial_sources if sign > 0 else slots.sources
    for row in range(start, end):
        extra, risk, count, fee, _ = price_or_loose(data, groups[row], sources, NONE, slots.pricing_scratch)
        figures, fees = slots.variant_figures[row], fees + fee
        figures[0], figures[1], figures[2] = sign * extra, sign * risk, sign * count
    return end, fees


@kernel
def _try_word(data: ProblemData, slots: Slots, end: int, word: int) -> tuple[float, float, int]:
    """Fill in the trial loads of 64 products. Returns the change in their cost, overshoot and misses."""
    loads, trial, touched = slots.loads, slots.trial_loads, 0
    for row in range(end):
        touched |= slots.variant_users[row, word]
    left = touched
    while left:
        product, left = (word << 6) + bits.lowest_bit(left), left & (left - 1)
        for figure in range(3):
            trial[product, figure] = loads[product, figure]
    _add_loads(slots, trial, end, word)
    cost, steps, missed = 0.0, 0.0, 0
    while touched:
        product, touched = (word << 6) + bits.lowest_bit(touched), touched & (touched - 1)
        own, before, after = data.products[product], _overshoot(data, loads, product), _overshoot(data, trial, product)
        cost += product_cost(own, trial[product, 0], trial[product, 1]) - product_cost(
            own, loads[product, 0], loads[product, 1]
        )
        steps, missed = steps + after - before, missed + int(after > 0) - int(before > 0)
    return cost, steps, missed


@kernel
def _add_loads(slots: Slots, loads: Floats, end: int, word: int) -> None:
    for row in range(end):
        users = slots.variant_users[row, word]
        extra, risk, count = slots.variant_figures[row, 0], slots.variant_figures[row, 1], slots.variant_figures[row, 2]
        while users:
            product, users = (word << 6) + bits.lowest_bit(users), users & (users - 1)
            loads[product, 0] += extra
            loads[product, 1] += risk
            loads[product, 2] += count


@inline
def _overshoot(data: ProblemData, loads: Floats, product: int) -> float:
    return overshoot(data.settings[0], data.products[product], loads[product, 0], loads[product, 1], loads[product, 2])
