"""Moves that change where components come from."""

import math

from modulardesigner.search import tuning
from modulardesigner.search.kernels import bits, rng
from modulardesigner.search.kernels.jit import kernel
from modulardesigner.search.kernels.pool import Pool, any_used, draft_sources_from, obtain, owner
from modulardesigner.search.kernels.pricing import product_cost, source_of
from modulardesigner.search.kernels.rewrites import EVERY_PRODUCT, apply_draft, draft, put_in, take_out
from modulardesigner.search.problem.arrays import NONE, ProblemData

_LINE_TRIES = 8


@kernel
def switch_source(data: ProblemData, pool: Pool) -> bool:
    """Take a component from another source: in one product, one module or all, or leave its supplier altogether."""
    scope = rng.choose(pool.rng, tuning.SWITCH_SCOPES)
    # A more reliable source for one component often pays only with a cheaper one for another.
    switches = 2 if rng.happens(pool.rng, tuning.SECOND_SWITCH_CHANCE) else 1
    module = any_used(pool)
    product = rng.member(pool.rng, pool.users[module])
    for _ in range(switches):
        line = _line_with_a_choice(data, pool, product, module)
        if line == NONE:
            break
        module = owner(pool, product, line)
        count, old = data.lines[line].source_count, pool.sources[module, line]
        new = (old + 1 + rng.below(pool.rng, count - 1)) % count
        if scope <= 1:
            _switch(data, pool, module, line, new, product if scope == 0 else EVERY_PRODUCT)
        elif scope == 2:
            _switch_everywhere(data, pool, line, old, new)
        else:
            _leave_supplier(data, pool, source_of(data, line, pool.sources[module]).supplier_charge)
        module = NONE
    return pool.status[0].logged > 0


@kernel
def _line_with_a_choice(data: ProblemData, pool: Pool, product: int, module: int) -> int:
    """Of the module or, without one, of the product."""
    for _ in range(_LINE_TRIES):
        line = rng.member(pool.rng, data.product_lines[product] if module == NONE else pool.groups[module])
        if data.lines[line].source_count > 1:
            return line
    return NONE


@kernel
def _switch(data: ProblemData, pool: Pool, module: int, line: int, source: int, only: int) -> None:
    """Products whose limits do not allow it keep the module as it is. A bought module is made instead."""
    draft_sources_from(data, pool, pool.groups[module], pool.sources[module])
    for sibling in range(data.lines[line].siblings_from, data.lines[line].siblings_to):
        pool.draft_sources[sibling] = source
    listed = pool.modules[module].listed
    switched = obtain(
        data, pool, pool.groups[module], NONE if listed == NONE or data.listed[listed].is_bought else listed
    )
    if switched not in (NONE, module):
        rewrite = draft(pool)
        take_out(rewrite, module)
        put_in(rewrite, switched)
        apply_draft(data, pool, only)


@kernel
def _switch_everywhere(data: ProblemData, pool: Pool, line: int, old: int, new: int) -> None:
    for sibling in range(data.lines[line].siblings_from, data.lines[line].siblings_to):
        for index in range(pool.holder_spans[sibling, 0], pool.holder_spans[sibling, 1]):
            module = pool.holders[index]
            listed = pool.modules[module].listed
            is_made = listed == NONE or not data.listed[listed].is_bought
            if is_made and pool.modules[module].user_count > 0 and pool.sources[module, sibling] == old:
                _switch(data, pool, module, sibling, new, EVERY_PRODUCT)


@kernel
def _leave_supplier(data: ProblemData, pool: Pool, supplier: int) -> None:
    """Each of its components goes to another source: mostly the cheapest among the suppliers that are in use."""
    line = 0
    while supplier != NONE and line < len(data.lines):
        held = data.lines[line]
        for old in range(held.source_count if held.source_count > 1 else 0):
            if data.sources[held.sources_from + old].supplier_charge == supplier:
                new = _other_source(data, pool, line, supplier)
                if new != NONE:
                    _switch_everywhere(data, pool, line, old, new)
        line = held.siblings_to


@kernel
def _other_source(data: ProblemData, pool: Pool, line: int, left: int) -> int:
    held, buyer = data.lines[line], data.products[rng.member(pool.rng, data.line_products[line])]
    at_random = rng.happens(pool.rng, tuning.ANY_SOURCE_CHANCE)
    best, least = NONE, math.inf
    for place in range(held.source_count):
        source = data.sources[held.sources_from + place]
        cost = product_cost(buyer, source.joined_extra, source.joined_risk) * bits.size(data.line_products[line])
        for charge in (source.supplier_charge, source.offer_charge):
            cost += data.charges[charge] if charge != NONE and pool.charge_uses[charge] == 0 else 0.0
        cost = rng.uniform(pool.rng) if at_random else cost
        if source.supplier_charge != left and cost < least:
            best, least = place, cost
    return best
