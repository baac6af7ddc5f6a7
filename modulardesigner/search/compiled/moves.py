"""The annealer's moves. Each makes its rewrites, and says whether it came to an end that can be judged."""

from modulardesigner.search.compiled import bits, chance
from modulardesigner.search.compiled.covering import cover_by_invention, cover_from_pool
from modulardesigner.search.compiled.jit import kernel
from modulardesigner.search.compiled.pool import Pool, any_holder, any_used, obtain, owner
from modulardesigner.search.compiled.rewrites import draft, put_in, rewrite, take_out
from modulardesigner.search.tables import Array, Tables


@kernel
def drop(tables: Tables, pool: Pool, ceiling: float, P: Array) -> bool:
    """Take a module out of all its users. Gives up once the cost cannot end below `ceiling`."""
    module, rival = pick(pool, P), pick(pool, P)
    if pool.modules[rival].user_count < pool.modules[module].user_count and chance.uniform(pool.rng) < P[3]:
        module = rival
    status, fee = pool.status[0], tables.settings[0].fee
    ceiling += pool.modules[module].fee
    if chance.uniform(pool.rng) < P[4]:
        ceiling += fee
    product = chance.member(pool.rng, pool.users[module])
    while product >= 0:
        budget = ceiling - status.cost
        covered = cover_from_pool(tables, pool, product, module, min(budget, 0.999 * fee)) or (
            budget >= fee * P[8] and cover_by_invention(tables, pool, product, module, int(P[5]))
        )
        if not (covered and rewrite(tables, pool, -1)):
            return False
        product = bits.first(pool.users[module])
        if product >= 0 and status.cost > ceiling + P[9] * fee:
            return False
    return True


@kernel
def reroute(tables: Tables, pool: Pool, ceiling: float) -> bool:
    """Build one product, or all that are alike in that place, from other modules of the pool."""
    module = any_used(pool)
    product = chance.member(pool.rng, pool.users[module])
    budget = ceiling - pool.status[0].cost
    if chance.uniform(pool.rng) < 0.05:
        budget += pool.modules[module].fee
    if not cover_from_pool(tables, pool, product, module, budget):
        return False
    return rewrite(tables, pool, product if chance.uniform(pool.rng) < 0.3 else -1)


@kernel
def pass_on(tables: Tables, pool: Pool, ceiling: float, P: Array) -> bool:
    """Pass part of a module, or all of it, to a neighbour or to a module of its own, in its users."""
    source = pick(pool, P)
    part, rest, joined, waiting = pool.spare_masks[0], pool.spare_masks[1], pool.spare_masks[2], pool.groups[-1]
    product = chance.member(pool.rng, pool.users[source])
    _choose_part(pool, source, part)
    leader = chance.member(pool.rng, part)
    anchor = chance.member(pool.rng, tables.product_masks[product])
    alone = bits.has(pool.masks[source], anchor) or chance.uniform(pool.rng) < P[6]
    swap = not alone and chance.uniform(pool.rng) < P[11]
    whole = chance.uniform(pool.rng) < P[7]
    bits.copy(waiting, tables.columns[leader] if whole and chance.uniform(pool.rng) < P[12] else pool.users[source])
    while True:
        source = owner(pool, product, leader)
        rule = draft(pool)
        take_out(rule, source)
        bits.copy(joined, part)
        bits.keep(joined, pool.masks[source])
        bits.copy(rest, pool.masks[source])
        bits.remove(rest, part)
        if alone and bits.first(rest) < 0:
            return False
        if not alone:
            if not bits.has(tables.product_masks[product], anchor):
                anchor = _stand_in(tables, pool, product, anchor)
            if anchor < 0 or bits.has(pool.masks[source], anchor):
                return pool.status[0].logged > 0
            neighbour = owner(pool, product, anchor)
            take_out(rule, neighbour)
            bits.add(joined, pool.masks[neighbour])
            if swap:
                bits.flip(joined, anchor)
                bits.flip(rest, anchor)
        if bits.equal(joined, pool.masks[source]) or (not alone and bits.equal(rest, pool.masks[neighbour])):
            return False
        receiver = obtain(tables, pool, joined)
        if receiver < 0:
            return False
        put_in(rule, receiver)
        if bits.first(rest) >= 0:
            remainder = obtain(tables, pool, rest)
            if remainder < 0:
                return False
            put_in(rule, remainder)
        if not rewrite(tables, pool, -1):
            return False
        bits.remove(waiting, pool.groups[pool.status[0].logged - 1])
        product = bits.first(waiting)
        if product < 0 or not whole:
            return True
        if pool.status[0].cost > ceiling + P[13] * tables.settings[0].fee:
            return False


@kernel
def pick(pool: Pool, P: Array) -> int:
    if chance.uniform(pool.rng) < P[14]:
        for _ in range(3):
            module = any_holder(pool, pool.recent[chance.below(pool.rng, int(P[15]))])
            if pool.modules[module].user_count > 0:
                return module
    return any_used(pool)


@kernel
def _choose_part(pool: Pool, module: int, part: Array) -> None:
    """The whole module, one component, a random share, or what it has in common with another module or lacks."""
    mask, kind = pool.masks[module], chance.uniform(pool.rng)
    bits.copy(part, mask)
    if kind < 0.25:
        return
    component = chance.member(pool.rng, mask)
    if kind < 0.6:
        bits.clear(part)
        bits.flip(part, component)
    elif kind < 0.7:
        other = bits.first(mask)
        while other >= 0:
            if other != component and chance.uniform(pool.rng) < 0.5:
                bits.flip(part, other)
            other = bits.after(mask, other)
    else:
        start, end = pool.holder_spans[component, 0], pool.holder_spans[component, 1]
        other_mask = pool.masks[pool.holders[start + chance.below(pool.rng, end - start)]]
        if kind < 0.85 or bits.within(mask, other_mask):
            bits.keep(part, other_mask)
        else:
            bits.remove(part, other_mask)


@kernel
def _stand_in(tables: Tables, pool: Pool, product: int, component: int) -> int:
    """A component of this product that never occurs with the given one: likely its variant. -1 if none is found."""
    limits = tables.products[product]
    count = limits.end - limits.start
    offset = chance.below(pool.rng, count)
    for index in range(count):
        other = tables.entries[limits.start + (offset + index) % count]
        if bits.disjoint(tables.columns[other], tables.columns[component]):
            return int(other)
    return -1
