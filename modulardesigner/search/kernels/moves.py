"""Moves that rebuild products from the pool. Each makes its rewrites, and says whether it came to an end.

`ceiling` is the highest cost that would be accepted, so a move gives up once that is out of reach.
"""

import math

from modulardesigner.search.kernels import bits, chance
from modulardesigner.search.kernels.covering import NO_MODULE, cover_by_invention, cover_from_pool
from modulardesigner.search.kernels.jit import kernel
from modulardesigner.search.kernels.pool import Pool, any_used, owner
from modulardesigner.search.kernels.rewrites import EVERY_PRODUCT, rewrite
from modulardesigner.search.problem.arrays import Tables


@kernel
def drop(tables: Tables, pool: Pool, ceiling: float) -> bool:
    """Take a module out of all its users."""
    module, status, fee = any_used(pool), pool.status[0], tables.settings[0].fee
    ceiling += pool.modules[module].fee
    # Now and then, count on a second module falling out of use on the way.
    if chance.uniform(pool.rng) < 0.3:
        ceiling += fee
    # Inventing is usually a better way to spend a fee than opening something from the catalogue.
    most_spent = math.inf if tables.settings[0].only_listed or chance.uniform(pool.rng) < 0.05 else 0.999 * fee
    product = chance.member(pool.rng, pool.users[module])
    while product >= 0:
        budget = ceiling - status.cost
        covered = cover_from_pool(tables, pool, product, module, NO_MODULE, min(budget, most_spent)) or (
            budget >= 0.9 * fee and cover_by_invention(tables, pool, product, module, NO_MODULE)
        )
        if not (covered and rewrite(tables, pool, EVERY_PRODUCT)):
            return False
        product = bits.first(pool.users[module])
        if product >= 0 and status.cost > ceiling + 0.5 * fee:
            return False
    return True


@kernel
def reroute(tables: Tables, pool: Pool, ceiling: float) -> bool:
    """Build one product, or all that are alike in that place, from other modules of the pool."""
    module = any_used(pool)
    product = chance.member(pool.rng, pool.users[module])
    budget = ceiling - pool.status[0].cost + (pool.modules[module].fee if chance.uniform(pool.rng) < 0.05 else 0.0)
    if not cover_from_pool(tables, pool, product, module, NO_MODULE, budget):
        return False
    return rewrite(tables, pool, product if chance.uniform(pool.rng) < 0.3 else EVERY_PRODUCT)


@kernel
def adopt(tables: Tables, pool: Pool, ceiling: float) -> bool:
    """Put a listed module into the products that it fits: a quote may pay only when many use it."""
    status, loose, waiting = pool.status[0], len(tables.components), pool.waiting
    module = pool.order[loose + chance.below(pool.rng, status.pinned - loose)]
    leader = component = bits.first(pool.masks[module])
    bits.copy(waiting, tables.columns[leader])
    while component >= 0:
        bits.keep(waiting, tables.columns[component])
        component = bits.after(pool.masks[module], component)
    bits.remove(waiting, pool.users[module])
    may_invent, goes_on = chance.uniform(pool.rng) < 0.5, chance.uniform(pool.rng) < 0.7
    fees = pool.modules[module].fee + tables.settings[0].fee * chance.below(pool.rng, 3)

    product = chance.member(pool.rng, waiting) if bits.first(waiting) >= 0 else -1
    while product >= 0:
        replaced = owner(pool, product, leader)
        budget = (0.0 if status.logged else fees) + 0.5 * tables.settings[0].fee
        covered = cover_from_pool(tables, pool, product, replaced, module, budget) or (
            may_invent and cover_by_invention(tables, pool, product, replaced, module)
        )
        bits.flip(waiting, product)
        if covered and rewrite(tables, pool, EVERY_PRODUCT):
            bits.remove(waiting, pool.users[module])
        elif status.logged == 0:
            return False
        if not goes_on or status.cost > ceiling + fees + 3 * tables.settings[0].fee:
            break
        product = bits.first(waiting)
    return status.logged > 0
