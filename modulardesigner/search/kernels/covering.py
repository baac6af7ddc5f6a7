"""Drafts a rewrite that takes one module out of one product.

A module that is put in evicts those that it overlaps, and what they leave uncovered is covered in turn. The rest of
the product stays as it is, so the effort does not grow with the product's size.
"""

import math

from modulardesigner.search import tuning
from modulardesigner.search.kernels import bits, rng
from modulardesigner.search.kernels.jit import inline, kernel
from modulardesigner.search.kernels.pool import (
    REWRITE_SIZE,
    Frame,
    Pool,
    Rewrite,
    any_holder,
    can_take,
    draft_sources_from,
    obtain,
    opening_fee,
    owner,
)
from modulardesigner.search.kernels.rewrites import change, cost_change, put_in, take_out
from modulardesigner.search.problem.arrays import NONE, BitSet, ProblemData


@kernel
def cover_from_pool(data: ProblemData, pool: Pool, product: int, module: int, forced: int, budget: float) -> bool:
    """Depth first, over the pool. Drafts the cheapest rewrite found that costs less than `budget`.

    A `forced` module, unless it is NONE, goes in first. It must overlap `module`.
    """
    best, trial = pool.rewrites[pool.status[0].logged], pool.rewrites[-1]
    uncovered, vacant = pool.uncovered, pool.vacant
    if not _begin(data, pool, product, module, forced):
        return False
    fees = opening_fee(pool, forced) if forced != NONE else 0.0
    most_removed = trial.removed_count + tuning.EVICTIONS + int(tuning.FURTHER_EVICTIONS * rng.uniform(pool.rng) ** 2)
    depth, found = -1, False
    for _ in range(tuning.PLACEMENTS):
        line = bits.first(uncovered[depth + 1])
        if line < 0:
            cost = fees + _product_change(data, pool, trial, product)
            if cost < budget:
                _copy_rewrite(best, trial)
                budget, found = cost, True
                if cost <= 0:
                    break
        elif trial.removed_count <= most_removed:
            depth += 1
            _enter(pool, pool.frames[depth], line, fees)

        placed = False
        while not placed:
            if depth < 0:
                return found
            frame = pool.frames[depth]
            candidate = _next_candidate(pool, frame, vacant[depth], module, max(budget, 0.0) - frame.fees)
            if candidate == NONE:
                depth -= 1
                continue
            fees = frame.fees + opening_fee(pool, candidate)
            trial.removed_count, trial.added_count = frame.removed_count, frame.added_count
            bits.copy(uncovered[depth + 1], uncovered[depth])
            bits.copy(vacant[depth + 1], vacant[depth])
            placed = _place(pool, product, candidate, depth + 1)
    return found


@kernel
def cover_by_invention(data: ProblemData, pool: Pool, product: int, module: int, forced: int) -> bool:
    """Put in the `forced` module, or a few of the pool at random, and invent one for the remainder.

    Of several tries, drafts the one whose invention fits the most users of `module`.
    """
    best, trial = pool.rewrites[pool.status[0].logged], pool.rewrites[-1]
    uncovered, fitting = pool.uncovered[0], pool.rewritten[-1]
    most = 0
    for attempt in range(tuning.INVENTION_TRIES):
        if not _begin(data, pool, product, module, forced) or bits.first(uncovered) < 0:
            return False
        if (forced == NONE or attempt > 0) and not _scatter(pool, product):
            continue
        bits.copy(fitting, pool.users[module])
        keep_holders(data, fitting, uncovered)
        fits = bits.size(fitting)
        if fits <= most:
            continue
        for index in range(trial.removed_count):
            draft_sources_from(data, pool, pool.groups[trial.removed[index]], pool.sources[trial.removed[index]])
        invented = obtain(data, pool, uncovered, NONE)
        if invented in (NONE, module):
            continue
        put_in(trial, invented)
        if _product_change(data, pool, trial, product) < math.inf:
            _copy_rewrite(best, trial)
            most = fits
            if most == pool.modules[module].user_count:
                break
    return most > 0


@kernel
def keep_holders(data: ProblemData, products: BitSet, group: BitSet) -> None:
    """Keep only the products that have every line of the group."""
    line = bits.first(group)
    while line >= 0:
        bits.keep(products, data.line_products[line])
        line = bits.after(group, line)


@kernel
def _begin(data: ProblemData, pool: Pool, product: int, module: int, forced: int) -> bool:
    trial = pool.rewrites[-1]
    bits.copy(pool.uncovered[0], pool.groups[module])
    bits.copy(pool.vacant[0], data.product_lines[product])
    trial.removed[0], trial.removed_count, trial.added_count = module, 1, 0
    return forced == NONE or _place(pool, product, forced, 0)


@kernel
def _scatter(pool: Pool, product: int) -> bool:
    """Place a few modules, or absorb a neighbour. False if that leaves nothing new to invent."""
    trial, uncovered, vacant = pool.rewrites[-1], pool.uncovered[0], pool.vacant[0]
    placed, wanted = 0, int(tuning.SCATTERED_MODULES * rng.uniform(pool.rng))
    for _ in range(tuning.SCATTER_TRIES * wanted):
        candidate = any_holder(pool, rng.member(pool.rng, uncovered))
        usable = candidate != trial.removed[0] and opening_fee(pool, candidate) == 0
        if usable and bits.within(pool.groups[candidate], vacant):
            if not _place(pool, product, candidate, 0) or bits.first(uncovered) < 0:
                return False
            placed += 1
            if placed == wanted:
                break
    if placed == 0 or rng.happens(pool.rng, tuning.ABSORB_CHANCE):
        line = rng.member(pool.rng, vacant)
        if bits.has(uncovered, line) or trial.removed_count == REWRITE_SIZE:
            return placed > 0
        neighbour = owner(pool, product, line)
        take_out(trial, neighbour)
        bits.add(uncovered, pool.groups[neighbour])
    return True


@kernel
def _place(pool: Pool, product: int, module: int, level: int) -> bool:
    trial, group, uncovered = pool.rewrites[-1], pool.groups[module], pool.uncovered[level]
    for word in range(len(group)):
        while group[word] & ~uncovered[word]:
            if trial.removed_count == REWRITE_SIZE:
                return False
            evicted = owner(pool, product, (word << 6) + bits.lowest_bit(group[word] & ~uncovered[word]))
            take_out(trial, evicted)
            bits.add(uncovered, pool.groups[evicted])
    bits.remove(uncovered, group)
    bits.remove(pool.vacant[level], group)
    put_in(trial, module)
    return trial.added_count < REWRITE_SIZE


@inline
def _enter(pool: Pool, frame: Frame, line: int, fees: float) -> None:
    frame.line, frame.fees = line, fees
    frame.removed_count, frame.added_count = pool.rewrites[-1].removed_count, pool.rewrites[-1].added_count
    frame.left = pool.holder_spans[line, 1] - pool.holder_spans[line, 0]
    frame.cursor = pool.holder_spans[line, 0] + rng.below(pool.rng, frame.left)


@inline
def _next_candidate(pool: Pool, frame: Frame, vacant: BitSet, banned: int, most_fee: float) -> int:
    while frame.left > 0:
        frame.left -= 1
        frame.cursor += 1
        if frame.cursor == pool.holder_spans[frame.line, 1]:
            frame.cursor = pool.holder_spans[frame.line, 0]
        candidate = pool.holders[frame.cursor]
        fits = candidate != banned and bits.within(pool.groups[candidate], vacant)
        if fits and opening_fee(pool, candidate) <= most_fee:
            return candidate
    return NONE


@kernel
def _product_change(data: ProblemData, pool: Pool, rewrite: Rewrite, product: int) -> float:
    """What the rewrite adds to this product's cost; infinite if it would miss a limit."""
    extra, risk, count = change(data, pool, rewrite)
    return (
        cost_change(data, pool, product, extra, risk) if can_take(data, pool, product, extra, risk, count) else math.inf
    )


@inline
def _copy_rewrite(rewrite: Rewrite, source: Rewrite) -> None:
    rewrite.removed_count, rewrite.added_count = source.removed_count, source.added_count
    for index in range(source.removed_count):
        rewrite.removed[index] = source.removed[index]
    for index in range(source.added_count):
        rewrite.added[index] = source.added[index]
