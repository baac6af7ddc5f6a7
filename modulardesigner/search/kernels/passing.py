"""Moves that make new modules out of neighbours in a product, wherever those stand together."""

from modulardesigner.search import tuning
from modulardesigner.search.kernels import bits, rng
from modulardesigner.search.kernels.jit import kernel
from modulardesigner.search.kernels.pool import (
    REWRITE_SIZE,
    Pool,
    any_holder,
    any_used,
    draft_sources_from,
    obtain,
    owner,
)
from modulardesigner.search.kernels.pricing import joined_piece
from modulardesigner.search.kernels.rewrites import EVERY_PRODUCT, apply_draft, draft, put_in, take_out
from modulardesigner.search.problem.arrays import NONE, BitSet, ProblemData

_MOST_PIECES = 8


@kernel
def pass_on(data: ProblemData, pool: Pool, ceiling: float) -> bool:
    """Part of a module goes to the module of an anchor line, which may come back in exchange, or stands alone.

    This splits, merges and re-pairs modules. It covers one neighbour, all users of the module, or every product that
    has the part's leading line.
    """
    giver, part = any_used(pool), pool.drafts[0]
    product = rng.member(pool.rng, pool.users[giver])
    _choose_part(pool, giver, part)
    leader = rng.member(pool.rng, part)
    anchor = _choose_anchor(data, pool, product, leader)
    if bits.has(pool.groups[giver], anchor) or rng.happens(pool.rng, tuning.STAND_ALONE_CHANCE):
        anchor = NONE
    exchange, scope = rng.happens(pool.rng, tuning.EXCHANGE_CHANCE), rng.choose(pool.rng, tuning.PASS_SCOPES)
    bits.copy(pool.waiting, data.line_products[leader] if scope == 2 else pool.users[giver])
    while True:
        giver = owner(pool, product, leader)
        if anchor != NONE:
            anchor = _anchor_in(data, pool, product, anchor)
            if anchor == NONE or bits.has(pool.groups[giver], anchor):
                return pool.status[0].logged > 0
        if not (
            _draft_pass(data, pool, product, giver, part, anchor, exchange) and apply_draft(data, pool, EVERY_PRODUCT)
        ):
            return False
        bits.remove(pool.waiting, pool.rewritten[pool.status[0].logged - 1])
        product = bits.first(pool.waiting)
        if product < 0 or scope == 0:
            return True
        if pool.status[0].cost > ceiling + tuning.PASS_SLACK * data.settings[0].fee:
            return False


@kernel
def merge(data: ProblemData, pool: Pool) -> bool:
    """Make one module of several, or of a whole product: that saves a best seller fittings, and no half way does."""
    product = rng.below(pool.rng, len(data.products))
    for _ in range(tuning.BEST_SELLER_DRAWS):
        other = rng.below(pool.rng, len(data.products))
        product = other if data.products[other].extra_weight > data.products[product].extra_weight else product
    merged, reachable, rewrite = pool.drafts[0], pool.drafts[1], draft(pool)
    most = (
        REWRITE_SIZE
        if rng.happens(pool.rng, tuning.WHOLE_PRODUCT_CHANCE)
        else 3 + rng.below(pool.rng, tuning.FURTHER_MERGED)
    )
    bits.clear(merged)
    bits.only(reachable, rng.member(pool.rng, data.product_lines[product]))
    while rewrite.removed_count < most and bits.first(reachable) >= 0:
        module = owner(pool, product, rng.member(pool.rng, reachable))
        take_out(rewrite, module)
        draft_sources_from(data, pool, pool.groups[module], pool.sources[module])
        bits.add(merged, pool.groups[module])
        line = bits.first(pool.groups[module])
        while line >= 0:
            bits.add(reachable, data.joins[line] if data.settings[0].has_joins else data.product_lines[product])
            line = bits.after(pool.groups[module], line)
        bits.keep(reachable, data.product_lines[product])
        bits.remove(reachable, merged)
    module = obtain(data, pool, merged, NONE) if rewrite.removed_count > 1 else NONE
    if module == NONE:
        return False
    put_in(rewrite, module)
    return apply_draft(data, pool, EVERY_PRODUCT)


@kernel
def _draft_pass(
    data: ProblemData, pool: Pool, product: int, giver: int, part: BitSet, anchor: int, exchange: bool
) -> bool:
    """False if the pass changes nothing, or needs a module that is not allowed."""
    rest, joined, rewrite = pool.drafts[1], pool.drafts[2], draft(pool)
    take_out(rewrite, giver)
    draft_sources_from(data, pool, pool.groups[giver], pool.sources[giver])
    for word in range(len(part)):
        joined[word], rest[word] = pool.groups[giver, word] & part[word], pool.groups[giver, word] & ~part[word]
    if anchor != NONE:
        neighbour = owner(pool, product, anchor)
        take_out(rewrite, neighbour)
        draft_sources_from(data, pool, pool.groups[neighbour], pool.sources[neighbour])
        bits.add(joined, pool.groups[neighbour])
        if exchange:
            bits.flip(joined, anchor)
            bits.flip(rest, anchor)
    if bits.equal(joined, pool.groups[giver]):
        return False
    module = obtain(data, pool, joined, NONE)
    # What stays behind may fall into pieces that no longer hang together.
    while module != NONE and rewrite.added_count < _MOST_PIECES:
        put_in(rewrite, module)
        if bits.first(rest) < 0:
            return True
        if data.settings[0].has_joins:
            joined_piece(data, rest, pool.pricing_scratch)
        bits.copy(joined, pool.pricing_scratch[0] if data.settings[0].has_joins else rest)
        bits.remove(rest, joined)
        module = obtain(data, pool, joined, NONE)
    return False


@kernel
def _choose_part(pool: Pool, module: int, part: BitSet) -> None:
    group, kind = pool.groups[module], rng.choose(pool.rng, tuning.PASSED_PARTS)
    bits.copy(part, group)
    if kind == 0:
        return
    line = rng.member(pool.rng, group)
    if kind == 1:
        bits.only(part, line)
    elif kind == 2:
        other = bits.first(group)
        while other >= 0:
            if other != line and rng.happens(pool.rng, 0.5):
                bits.flip(part, other)
            other = bits.after(group, other)
    else:
        other_group = pool.groups[any_holder(pool, line)]
        if kind == 3 or bits.within(group, other_group):
            bits.keep(part, other_group)
        else:
            bits.remove(part, other_group)


@kernel
def _choose_anchor(data: ProblemData, pool: Pool, product: int, leader: int) -> int:
    """A line of the product. Where rules say what joins, it is one that joins the leader."""
    choices = pool.drafts[1]
    bits.copy(choices, data.product_lines[product])
    if data.settings[0].has_joins:
        bits.keep(choices, data.joins[leader])
    return rng.member(pool.rng, choices)


@kernel
def _anchor_in(data: ProblemData, pool: Pool, product: int, anchor: int) -> int:
    """The anchor, or a line of this product that never occurs with it: likely its variant. NONE if there is none."""
    if bits.has(data.product_lines[product], anchor):
        return anchor
    start, count = data.products[product].start, data.products[product].end - data.products[product].start
    offset = rng.below(pool.rng, count)
    for index in range(count):
        other = data.entries[start + (offset + index) % count]
        if bits.disjoint(data.line_products[other], data.line_products[anchor]):
            return other
    return NONE
