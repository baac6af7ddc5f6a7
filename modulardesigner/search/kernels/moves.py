"""Moves that rebuild products from the pool. Each makes its rewrites, and says whether it came to an end.

`ceiling` is the highest cost that would be accepted, so a move gives up once that is out of reach.
"""

import math

from modulardesigner.search import tuning
from modulardesigner.search.kernels import bits, rng
from modulardesigner.search.kernels.covering import cover_by_invention, cover_from_pool, keep_holders
from modulardesigner.search.kernels.jit import kernel
from modulardesigner.search.kernels.pool import Pool, any_used, obtain, owner
from modulardesigner.search.kernels.rewrites import EVERY_PRODUCT, apply_draft
from modulardesigner.search.problem.arrays import NONE, ProblemData


@kernel
def drop(data: ProblemData, pool: Pool, ceiling: float) -> bool:
    """Take a module out of all its users."""
    module, status, fee = any_used(pool), pool.status[0], data.settings[0].fee
    ceiling += pool.modules[module].fee + (fee if rng.happens(pool.rng, tuning.SECOND_DROP_CHANCE) else 0.0)
    may_open = data.settings[0].only_listed or rng.happens(pool.rng, tuning.OPENING_CHANCE)
    most_spent = math.inf if may_open else tuning.LESS_THAN_A_FEE * fee
    product = rng.member(pool.rng, pool.users[module])
    while product >= 0:
        budget = ceiling - status.cost
        covered = cover_from_pool(data, pool, product, module, NONE, min(budget, most_spent)) or (
            budget >= tuning.INVENTION_BUDGET * fee and cover_by_invention(data, pool, product, module, NONE)
        )
        if not (covered and apply_draft(data, pool, EVERY_PRODUCT)):
            return False
        product = bits.first(pool.users[module])
        if product >= 0 and status.cost > ceiling + tuning.DROP_SLACK * fee:
            return False
    return True


@kernel
def reroute(data: ProblemData, pool: Pool, ceiling: float) -> bool:
    """Build one product, or all that are alike in that place, from other modules of the pool."""
    module = any_used(pool)
    product = rng.member(pool.rng, pool.users[module])
    budget = ceiling - pool.status[0].cost
    budget += pool.modules[module].fee if rng.happens(pool.rng, tuning.OPENING_CHANCE) else 0.0
    if not cover_from_pool(data, pool, product, module, NONE, budget):
        return False
    return apply_draft(data, pool, product if rng.happens(pool.rng, tuning.ONE_PRODUCT_CHANCE) else EVERY_PRODUCT)


@kernel
def adopt_listed(data: ProblemData, pool: Pool, ceiling: float) -> bool:
    """Put a listed module into the products that it fits: a quote may pay only when many use it."""
    listed = pool.status[0].pinned - len(data.sources)
    return listed > 0 and _adopt(data, pool, pool.order[len(data.sources) + rng.below(pool.rng, listed)], ceiling)


@kernel
def adopt_twin(data: ProblemData, pool: Pool, ceiling: float) -> bool:
    """Put a module that is in use into products that hold its parts in other counts, and so on other lines."""
    module, twin = any_used(pool), pool.drafts[0]
    group = pool.groups[module]
    old = data.lines[rng.member(pool.rng, group)]
    sibling = old.siblings_from + rng.below(pool.rng, old.siblings_to - old.siblings_from)
    factor = data.lines[sibling].pieces / old.pieces
    held = data.product_lines[rng.member(pool.rng, data.line_products[sibling])]
    bits.clear(twin)
    line = bits.first(group)
    while line >= 0:
        match = data.lines[line].siblings_from
        while (
            not bits.has(held, match)
            or bits.has(twin, match)
            or data.lines[match].pieces != factor * data.lines[line].pieces
        ):
            match += 1
            if match == data.lines[line].siblings_to:
                return False
        bits.flip(twin, match)
        if data.settings[0].has_offers:
            pool.draft_sources[match] = pool.sources[module, line]
        line = bits.after(group, line)
    found = obtain(data, pool, twin, NONE)
    return found != NONE and _adopt(data, pool, found, ceiling)


@kernel
def _adopt(data: ProblemData, pool: Pool, module: int, ceiling: float) -> bool:
    status, waiting, fee = pool.status[0], pool.waiting, data.settings[0].fee
    leader = bits.first(pool.groups[module])
    bits.copy(waiting, data.line_products[leader])
    keep_holders(data, waiting, pool.groups[module])
    bits.remove(waiting, pool.users[module])
    may_invent = rng.happens(pool.rng, tuning.ADOPT_INVENTS_CHANCE)
    goes_on = rng.happens(pool.rng, tuning.ADOPT_EVERYWHERE_CHANCE)
    fees = pool.modules[module].fee + fee * rng.below(pool.rng, tuning.ADOPT_SLACK)

    product = rng.member(pool.rng, waiting) if bits.first(waiting) >= 0 else NONE
    while product >= 0:
        replaced = owner(pool, product, leader)
        budget = (0.0 if status.logged else fees) + tuning.DROP_SLACK * fee
        covered = cover_from_pool(data, pool, product, replaced, module, budget) or (
            may_invent and cover_by_invention(data, pool, product, replaced, module)
        )
        bits.flip(waiting, product)
        if covered and apply_draft(data, pool, EVERY_PRODUCT):
            bits.remove(waiting, pool.users[module])
        elif status.logged == 0:
            return False
        if not goes_on or status.cost > ceiling + fees + tuning.ADOPT_SLACK * fee:
            break
        product = bits.first(waiting)
    return status.logged > 0
