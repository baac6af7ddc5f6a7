"""The move that passes components from one module to a neighbour, in every product that has both."""

from modulardesigner.search.kernels import bits, chance
from modulardesigner.search.kernels.jit import kernel
from modulardesigner.search.kernels.pool import Pool, any_holder, any_used, obtain, owner
from modulardesigner.search.kernels.rewrites import EVERY_PRODUCT, draft, put_in, rewrite, take_out
from modulardesigner.search.problem.arrays import Array, Tables

_ALONE = -1


@kernel
def pass_on(tables: Tables, pool: Pool, ceiling: float) -> bool:
    """Part of a module goes to the module of an anchor component, which may come back in exchange, or stands alone.

    This splits, merges and re-pairs modules. It covers one neighbour, all users of the module, or every product that
    has the part's leading component.
    """
    source, part = any_used(pool), pool.spare_masks[0]
    product = chance.member(pool.rng, pool.users[source])
    _choose_part(pool, source, part)
    leader = chance.member(pool.rng, part)
    anchor = chance.member(pool.rng, tables.product_masks[product])
    if bits.has(pool.masks[source], anchor) or chance.uniform(pool.rng) < 0.25:
        anchor = _ALONE
    exchange, scope = chance.uniform(pool.rng) < 0.5, chance.uniform(pool.rng)
    bits.copy(pool.waiting, tables.columns[leader] if scope < 0.2 else pool.users[source])
    while True:
        source = owner(pool, product, leader)
        if anchor != _ALONE:
            anchor = _anchor_in(tables, pool, product, anchor)
            if anchor < 0 or bits.has(pool.masks[source], anchor):
                return pool.status[0].logged > 0
        if not (_draft_pass(tables, pool, product, source, anchor, exchange) and rewrite(tables, pool, EVERY_PRODUCT)):
            return False
        bits.remove(pool.waiting, pool.groups[pool.status[0].logged - 1])
        product = bits.first(pool.waiting)
        if product < 0 or scope > 0.5:
            return True
        if pool.status[0].cost > ceiling + 2 * tables.settings[0].fee:
            return False


@kernel
def _draft_pass(tables: Tables, pool: Pool, product: int, source: int, anchor: int, exchange: bool) -> bool:
    """False if the pass changes nothing, or needs a module that is not allowed."""
    part, rest, joined, rule = pool.spare_masks[0], pool.spare_masks[1], pool.spare_masks[2], draft(pool)
    take_out(rule, source)
    for word in range(len(part)):
        joined[word], rest[word] = pool.masks[source, word] & part[word], pool.masks[source, word] & ~part[word]
    if anchor != _ALONE:
        neighbour = owner(pool, product, anchor)
        take_out(rule, neighbour)
        bits.add(joined, pool.masks[neighbour])
        if exchange:
            bits.flip(joined, anchor)
            bits.flip(rest, anchor)
    if bits.equal(joined, pool.masks[source]):
        return False
    for side in range(1 + (bits.first(rest) >= 0)):
        module = obtain(tables, pool, rest if side else joined)
        if module < 0:
            return False
        put_in(rule, module)
    return True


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
        other_mask = pool.masks[any_holder(pool, component)]
        if kind < 0.85 or bits.within(mask, other_mask):
            bits.keep(part, other_mask)
        else:
            bits.remove(part, other_mask)


@kernel
def _anchor_in(tables: Tables, pool: Pool, product: int, anchor: int) -> int:
    """The anchor, or a component of this product that never occurs with it: likely its variant. -1 if there is none."""
    if bits.has(tables.product_masks[product], anchor):
        return anchor
    start, count = tables.products[product].start, tables.products[product].end - tables.products[product].start
    offset = chance.below(pool.rng, count)
    for index in range(count):
        other = tables.entries[start + (offset + index) % count]
        if bits.disjoint(tables.columns[other], tables.columns[anchor]):
            return int(other)
    return -1
