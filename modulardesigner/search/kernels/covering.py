"""Drafts a rewrite that takes one module out of one product.

A module that is put in evicts those that it overlaps, and what they leave uncovered is covered in turn. The rest of
the product stays as it is, so the effort does not grow with the product's size.
"""

import math

from modulardesigner.search.kernels import bits, chance
from modulardesigner.search.kernels.jit import inline, kernel
from modulardesigner.search.kernels.pool import RULE_SIZE, Pool, any_holder, can_take, obtain, opening_fee, owner
from modulardesigner.search.kernels.rewrites import change, put_in, take_out
from modulardesigner.search.problem.arrays import Array, Record, Tables

NO_MODULE = -1
_MOST_PLACEMENTS = 25
_INVENTION_TRIES = 3


@kernel
def cover_from_pool(tables: Tables, pool: Pool, product: int, module: int, forced: int, budget: float) -> bool:
    """Depth first, over the pool. Drafts the cheapest rewrite found that costs less than `budget`.

    A `forced` module goes in first. It must overlap `module`.
    """
    best, rule = pool.rules[pool.status[0].logged], pool.rules[-1]
    uncovered, vacant = pool.spare_masks[: RULE_SIZE + 1], pool.spare_masks[RULE_SIZE + 1 :]
    if not _begin(tables, pool, product, module, forced, uncovered[0], vacant[0]):
        return False
    fees = opening_fee(pool, forced) if forced >= 0 else 0.0
    # Without a cap, the search would spend itself on one long chain of evictions.
    most_removed = rule.removed_count + 3 + int(5 * chance.uniform(pool.rng) ** 2)
    depth, found = -1, False
    for _ in range(_MOST_PLACEMENTS):
        component = bits.first(uncovered[depth + 1])
        if component < 0:
            cost = fees + _running_cost(tables, pool, rule, product)
            if cost < budget:
                _copy_rule(best, rule)
                budget, found = cost, True
                if cost <= 0:
                    break
        elif rule.removed_count <= most_removed:
            depth += 1
            _enter(pool, pool.frames[depth], component, fees)

        placed = False
        while not placed:
            if depth < 0:
                return found
            frame = pool.frames[depth]
            candidate = _next_candidate(pool, frame, vacant[depth], module, max(budget, 0.0) - frame.fees)
            if candidate < 0:
                depth -= 1
                continue
            fees = frame.fees + opening_fee(pool, candidate)
            rule.removed_count, rule.added_count = frame.removed_count, frame.added_count
            bits.copy(uncovered[depth + 1], uncovered[depth])
            bits.copy(vacant[depth + 1], vacant[depth])
            placed = _place(pool, rule, product, candidate, uncovered[depth + 1], vacant[depth + 1])
    return found


@kernel
def cover_by_invention(tables: Tables, pool: Pool, product: int, module: int, forced: int) -> bool:
    """Put in the `forced` module, or a few of the pool at random, and invent one for the remainder.

    Of several tries, drafts the one whose invention fits the most users of `module`.
    """
    best, rule = pool.rules[pool.status[0].logged], pool.rules[-1]
    uncovered, vacant, fitting = pool.spare_masks[0], pool.spare_masks[1], pool.groups[-1]
    most = 0
    for attempt in range(_INVENTION_TRIES):
        if not _begin(tables, pool, product, module, forced, uncovered, vacant) or bits.first(uncovered) < 0:
            return False
        if (forced < 0 or attempt > 0) and not _scatter(pool, rule, product, uncovered, vacant):
            continue
        bits.copy(fitting, pool.users[module])
        component = bits.first(uncovered)
        while component >= 0:
            bits.keep(fitting, tables.columns[component])
            component = bits.after(uncovered, component)
        fits = bits.size(fitting)
        invented = obtain(tables, pool, uncovered) if fits > most else -1
        if invented < 0 or invented == module:
            continue
        put_in(rule, invented)
        if _running_cost(tables, pool, rule, product) < math.inf:
            _copy_rule(best, rule)
            most = fits
            if most == pool.modules[module].user_count:
                break
    return most > 0


@inline
def _begin(tables: Tables, pool: Pool, product: int, module: int, forced: int, uncovered: Array, vacant: Array) -> bool:
    """`uncovered` is what has lost its module, and `vacant` what no newly placed module holds."""
    rule = pool.rules[-1]
    bits.copy(uncovered, pool.masks[module])
    bits.copy(vacant, tables.product_masks[product])
    rule.removed[0], rule.removed_count, rule.added_count = module, 1, 0
    return forced < 0 or _place(pool, rule, product, forced, uncovered, vacant)


@kernel
def _scatter(pool: Pool, rule: Record, product: int, uncovered: Array, vacant: Array) -> bool:
    """Place up to three modules, or absorb a neighbour. False if that leaves nothing new to invent."""
    placed = 0
    wanted = int(3.5 * chance.uniform(pool.rng))
    for _ in range(4 * wanted):
        candidate = any_holder(pool, chance.member(pool.rng, uncovered))
        usable = candidate != rule.removed[0] and opening_fee(pool, candidate) == 0
        if usable and bits.within(pool.masks[candidate], vacant):
            if not _place(pool, rule, product, candidate, uncovered, vacant) or bits.first(uncovered) < 0:
                return False
            placed += 1
            if placed == wanted:
                break
    if placed == 0 or chance.uniform(pool.rng) < 0.15:
        component = chance.member(pool.rng, vacant)
        if bits.has(uncovered, component) or rule.removed_count == RULE_SIZE:
            return placed > 0
        neighbour = owner(pool, product, component)
        take_out(rule, neighbour)
        bits.add(uncovered, pool.masks[neighbour])
    return True


@kernel
def _place(pool: Pool, rule: Record, product: int, module: int, uncovered: Array, vacant: Array) -> bool:
    mask = pool.masks[module]
    for word in range(len(mask)):
        while mask[word] & ~uncovered[word]:
            if rule.removed_count == RULE_SIZE:
                return False
            evicted = owner(pool, product, (word << 6) + bits.lowest_bit(mask[word] & ~uncovered[word]))
            take_out(rule, evicted)
            bits.add(uncovered, pool.masks[evicted])
    bits.remove(uncovered, mask)
    bits.remove(vacant, mask)
    put_in(rule, module)
    return rule.added_count < RULE_SIZE


@inline
def _enter(pool: Pool, frame: Record, component: int, fees: float) -> None:
    frame.component, frame.fees = component, fees
    frame.removed_count, frame.added_count = pool.rules[-1].removed_count, pool.rules[-1].added_count
    frame.left = pool.holder_spans[component, 1] - pool.holder_spans[component, 0]
    frame.cursor = pool.holder_spans[component, 0] + chance.below(pool.rng, frame.left)


@inline
def _next_candidate(pool: Pool, frame: Record, vacant: Array, banned: int, most_fee: float) -> int:
    while frame.left > 0:
        frame.left -= 1
        frame.cursor += 1
        if frame.cursor == pool.holder_spans[frame.component, 1]:
            frame.cursor = pool.holder_spans[frame.component, 0]
        candidate = pool.holders[frame.cursor]
        if (
            candidate != banned
            and bits.within(pool.masks[candidate], vacant)
            and opening_fee(pool, candidate) <= most_fee
        ):
            return int(candidate)
    return -1


@kernel
def _running_cost(tables: Tables, pool: Pool, rule: Record, product: int) -> float:
    """What the rewrite adds to this product's production cost; infinite if it would miss a limit."""
    extra, risk, count = change(tables, pool, rule)
    return tables.products[product].weight * extra if can_take(tables, pool, product, extra, risk, count) else math.inf


@inline
def _copy_rule(rule: Record, source: Record) -> None:
    rule.removed_count, rule.added_count = source.removed_count, source.added_count
    for index in range(source.removed_count):
        rule.removed[index] = source.removed[index]
    for index in range(source.added_count):
        rule.added[index] = source.added[index]
