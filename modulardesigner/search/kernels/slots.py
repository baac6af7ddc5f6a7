"""Anneals an assignment of components to slots, where a product's modules are its components in each slot.

One move reshapes the whole family at once, which a large family needs before single modules are worth moving.
Missed limits are penalised here, and mended afterwards.
"""

import math
from typing import NamedTuple

import numpy as np

from modulardesigner.search.kernels import bits, chance
from modulardesigner.search.kernels.jit import by_reference, entry, inline, kernel
from modulardesigner.search.kernels.offers import offer_or_loose, overshoot
from modulardesigner.search.problem.arrays import Array, Tables, record

# A slot is cut into its variants: the different modules that it gives. One with more than this is never worth having.
MOST_VARIANTS = 400
# A move cuts four slots: the two that it makes, then the two that they replace.
_CUTS = 4

SLOT_STATUS = record("cost overshoot", "variants missed")


class Slots(NamedTuple):
    status: Array
    slot_of: Array
    # Components with the same number here never occur together: the variants of one option.
    option_of: Array
    masks: Array
    fees: Array
    # Extra, risk and count of each product: now, and after the move on trial.
    loads: Array
    trial_loads: Array
    trial_masks: Array
    variant_masks: Array
    variant_users: Array
    variant_figures: Array
    rng: Array


def new_slots(tables: Tables, rng: Array) -> Slots:
    (count, mask_words), user_words = tables.apart.shape, tables.columns.shape[1]
    return Slots(
        status=np.zeros(1, SLOT_STATUS),
        slot_of=np.zeros(count, np.int32),
        option_of=np.zeros(count, np.int32),
        masks=np.zeros((count, mask_words), np.int64),
        fees=np.zeros(count),
        loads=np.zeros((len(tables.products), 3)),
        trial_loads=np.zeros((len(tables.products), 3)),
        trial_masks=np.zeros((4, mask_words), np.int64),
        variant_masks=np.zeros((_CUTS * MOST_VARIANTS, mask_words), np.int64),
        variant_users=np.zeros((_CUTS * MOST_VARIANTS, user_words), np.int64),
        variant_figures=np.zeros((_CUTS * MOST_VARIANTS, 3)),
        rng=rng,
    )


@entry
def anneal_slots(tables: Tables, slots: Slots, moves: int, temperature: float, penalty: float) -> None:
    """With no moves, take up `slot_of` as the new state. `penalty` is the price of one step of overshoot."""
    tables, slots = by_reference(tables), by_reference(slots)
    if moves == 0:
        _take_up(tables, slots)
    for _ in range(moves):
        source, target = _propose(tables, slots)
        if source != target:
            _try(tables, slots, source, target, chance.tolerated_rise(slots.rng, temperature), penalty)


@kernel
def _take_up(tables: Tables, slots: Slots) -> None:
    status = slots.status[0]
    status.cost, status.variants = 0.0, 0
    for slot in range(len(slots.masks)):
        bits.clear(slots.masks[slot])
    for component in range(len(slots.slot_of)):
        bits.flip(slots.masks[slots.slot_of[component]], component)
    for product in range(len(slots.loads)):
        for figure in range(3):
            slots.loads[product, figure] = 0.0
    for slot in range(len(slots.masks)):
        end, slots.fees[slot] = _cut(tables, slots, slots.masks[slot], 0, 1.0, math.inf)
        status.cost, status.variants = status.cost + slots.fees[slot], status.variants + end
        for word in range(tables.columns.shape[1]):
            cost, _, _ = _try_word(tables, slots, end, word)
            status.cost += cost
        _accept_loads(slots)
    status.overshoot, status.missed = 0.0, 0
    for product in range(len(slots.loads)):
        steps = _overshoot(tables, slots.loads, product)
        status.overshoot, status.missed = status.overshoot + steps, status.missed + (steps > 0)


@kernel
def _propose(tables: Tables, slots: Slots) -> tuple[int, int]:
    """Choose two slots, and put their new contents in the first two trial masks."""
    component, other = _any_component(tables, slots), _any_component(tables, slots)
    source, target = int(slots.slot_of[component]), int(slots.slot_of[other])
    going, coming, kind = slots.trial_masks[2], slots.trial_masks[3], chance.uniform(slots.rng)
    with_variants = chance.uniform(slots.rng) < 0.7
    _gather(slots, component, going, with_variants)
    bits.clear(coming)
    if kind < 0.05:
        bits.copy(going, slots.masks[source])
    elif kind < 0.18:
        target = 0
        while target < len(slots.masks) - 1 and bits.first(slots.masks[target]) >= 0:
            target += 1
    elif kind < 0.62:
        _gather(slots, other, coming, with_variants)
    for word in range(len(going)):
        slots.trial_masks[0, word] = slots.masks[source, word] & ~going[word] | coming[word]
        slots.trial_masks[1, word] = slots.masks[target, word] & ~coming[word] | going[word]
    return source, target


@kernel
def _any_component(tables: Tables, slots: Slots) -> int:
    """Mostly in proportion to use, so that an option with many variants is not picked more often."""
    if chance.uniform(slots.rng) < 0.7:
        return int(tables.entries[chance.below(slots.rng, len(tables.entries))])
    return chance.below(slots.rng, len(slots.slot_of))


@kernel
def _gather(slots: Slots, component: int, group: Array, with_variants: bool) -> None:
    """The component, and perhaps the other variants of its option that share its slot."""
    mask = slots.masks[slots.slot_of[component]]
    bits.clear(group)
    other = bits.first(mask)
    while other >= 0:
        if other == component or (with_variants and slots.option_of[other] == slots.option_of[component]):
            bits.flip(group, other)
        other = bits.after(mask, other)


@kernel
def _try(tables: Tables, slots: Slots, source: int, target: int, tolerated: float, penalty: float) -> None:
    status = slots.status[0]
    old_fees = slots.fees[source] + slots.fees[target]
    # A guess at the most that the move could win back besides fees, so that most moves end before any product is read.
    hope = penalty * status.overshoot + 0.5 * tables.settings[0].fee
    hope = min(hope, 8 * tables.settings[0].fee + 0.2 * hope)
    end, source_fees = _cut(tables, slots, slots.trial_masks[0], 0, 1.0, old_fees + tolerated + hope)
    end, target_fees = _cut(tables, slots, slots.trial_masks[1], end, 1.0, old_fees + tolerated + hope - source_fees)
    cost, made = source_fees + target_fees - old_fees, end
    if cost > tolerated + hope:
        return
    end, _ = _cut(tables, slots, slots.masks[source], end, -1.0, math.inf)
    end, _ = _cut(tables, slots, slots.masks[target], end, -1.0, math.inf)
    steps, missed, words = 0.0, 0, tables.columns.shape[1]
    for word in range(words):
        word_cost, word_steps, word_missed = _try_word(tables, slots, end, word)
        cost, steps, missed = cost + word_cost, steps + word_steps, missed + word_missed
        if cost + penalty * steps > tolerated + hope * (words - 1 - word) / words:
            return
    _accept_loads(slots)
    status.cost, status.overshoot = status.cost + cost, max(status.overshoot + steps, 0.0)
    status.variants, status.missed = status.variants + 2 * made - end, status.missed + missed
    slots.fees[source], slots.fees[target] = source_fees, target_fees
    for side in range(2):
        slot = target if side else source
        bits.copy(slots.masks[slot], slots.trial_masks[side])
        component = bits.first(slots.masks[slot])
        while component >= 0:
            slots.slot_of[component] = slot
            component = bits.after(slots.masks[slot], component)


@kernel
def _cut(tables: Tables, slots: Slots, mask: Array, start: int, sign: float, budget: float) -> tuple[int, float]:
    """List the slot's variants from row `start`. Returns the end row and their fees: infinite if over `budget`."""
    masks, users, end = slots.variant_masks, slots.variant_users, start
    fee = tables.settings[0].fee if len(tables.catalogue) == len(tables.components) else 0.0
    component = bits.first(mask)
    while component >= 0:
        column, listed = tables.columns[component], end
        # The slot's last spare row takes the products that had nothing in this slot so far.
        fresh = slots.variant_users[start + MOST_VARIANTS - 1]
        bits.copy(fresh, column)
        for row in range(start, listed):
            inside = outside = 0
            for word in range(len(column)):
                inside |= users[row, word] & column[word]
                outside |= users[row, word] & ~column[word]
            if inside == 0:
                continue
            if end - start >= MOST_VARIANTS - 2:
                return start, math.inf
            bits.remove(fresh, users[row])
            if outside:
                bits.copy(masks[end], masks[row])
                for word in range(len(column)):
                    users[end, word] = users[row, word] & ~column[word]
                    users[row, word] &= column[word]
                end += 1
            bits.flip(masks[row], component)
        if bits.first(fresh) >= 0:
            bits.clear(masks[end])
            bits.flip(masks[end], component)
            bits.copy(users[end], fresh)
            end += 1
        if (end - start) * fee > budget or end - start >= MOST_VARIANTS - 1:
            return start, math.inf
        component = bits.after(mask, component)

    fees = 0.0
    for row in range(start, end):
        figures = offer_or_loose(tables, masks[row])
        fees += figures[3]
        for figure in range(3):
            slots.variant_figures[row, figure] = sign * figures[figure]
    return end, fees


@kernel
def _try_word(tables: Tables, slots: Slots, end: int, word: int) -> tuple[float, float, int]:
    """Fill in the trial loads of 64 products. Returns the change in production cost, overshoot and misses."""
    first, last = word << 6, min((word + 1) << 6, len(slots.loads))
    loads, trial = slots.loads, slots.trial_loads
    for product in range(first, last):
        for figure in range(3):
            trial[product, figure] = loads[product, figure]
    for row in range(end):
        users = slots.variant_users[row, word]
        extra, risk, count = slots.variant_figures[row, 0], slots.variant_figures[row, 1], slots.variant_figures[row, 2]
        while users:
            bit = bits.lowest_bit(users)
            users ^= 1 << bit
            trial[first + bit, 0] += extra
            trial[first + bit, 1] += risk
            trial[first + bit, 2] += count
    cost, steps, missed = 0.0, 0.0, 0
    for product in range(first, last):
        before, after = _overshoot(tables, loads, product), _overshoot(tables, trial, product)
        cost += tables.products[product].weight * (trial[product, 0] - loads[product, 0])
        steps, missed = steps + after - before, missed + int(after > 0) - int(before > 0)
    return cost, steps, missed


@inline
def _overshoot(tables: Tables, loads: Array, product: int) -> float:
    limits = tables.products[product]
    return overshoot(tables.settings[0], limits, loads[product, 0], loads[product, 1], loads[product, 2])


@inline
def _accept_loads(slots: Slots) -> None:
    for product in range(len(slots.loads)):
        for figure in range(3):
            slots.loads[product, figure] = slots.trial_loads[product, figure]
