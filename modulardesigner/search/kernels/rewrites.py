"""Every move is a series of rewrites, each over a group of products, that is then kept or undone as a whole."""

import math

from modulardesigner.search.kernels import bits
from modulardesigner.search.kernels.jit import inline, kernel
from modulardesigner.search.kernels.pool import LOG_SIZE, Pool, can_take, discard_if_unused
from modulardesigner.search.problem.arrays import Record, Tables

EVERY_PRODUCT = -1


@inline
def draft(pool: Pool) -> Record:
    """The next rewrite, emptied."""
    rule = pool.rules[pool.status[0].logged]
    rule.removed_count = rule.added_count = 0
    return rule


@inline
def take_out(rule: Record, module: int) -> None:
    rule.removed[rule.removed_count] = module
    rule.removed_count += 1


@inline
def put_in(rule: Record, module: int) -> None:
    rule.added[rule.added_count] = module
    rule.added_count += 1


@kernel
def change(tables: Tables, pool: Pool, rule: Record) -> tuple[float, float, float]:
    """What the rewrite does to a product's extra, risk and, where it is limited, module count."""
    extra = risk = 0.0
    for index in range(rule.added_count):
        extra += pool.modules[rule.added[index]].extra
        risk += pool.modules[rule.added[index]].risk
    for index in range(rule.removed_count):
        extra -= pool.modules[rule.removed[index]].extra
        risk -= pool.modules[rule.removed[index]].risk
    return extra, risk, float((rule.added_count - rule.removed_count) * tables.settings[0].counts_modules)


@kernel
def rewrite(tables: Tables, pool: Pool, only: int) -> bool:
    """Apply the draft to product `only`, or to EVERY_PRODUCT that it fits, as far as their limits allow."""
    status = pool.status[0]
    if status.logged == LOG_SIZE:
        return False
    rule, group = pool.rules[status.logged], pool.groups[status.logged]
    if only >= 0:
        bits.clear(group)
        bits.flip(group, only)
    else:
        bits.copy(group, pool.users[rule.removed[0]])
        for index in range(1, rule.removed_count):
            bits.keep(group, pool.users[rule.removed[index]])
    extra, risk, count = change(tables, pool, rule)
    if extra > 0 or risk > 0 or count > 0:
        product = bits.first(group)
        while product >= 0:
            if not can_take(tables, pool, product, extra, risk, count):
                bits.flip(group, product)
            product = bits.after(group, product)
    if bits.first(group) < 0:
        return False
    _apply(tables, pool, status.logged, 1)
    status.logged += 1
    return True


@kernel
def finish(tables: Tables, pool: Pool, keep: bool) -> None:
    """Keep the move or undo it, and clear unused inventions out of the pool."""
    status = pool.status[0]
    if not keep:
        for logged in range(status.logged - 1, -1, -1):
            _apply(tables, pool, logged, -1)
    for place in range(status.alive - 1, status.settled - 1, -1):
        discard_if_unused(pool, pool.order[place])
    for logged in range(status.logged if keep else 0):
        for index in range(pool.rules[logged].removed_count):
            discard_if_unused(pool, pool.rules[logged].removed[index])
    status.logged, status.settled = 0, status.alive


@kernel
def _apply(tables: Tables, pool: Pool, logged: int, direction: int) -> None:
    status, rule, group = pool.status[0], pool.rules[logged], pool.groups[logged]
    products = direction * bits.size(group)
    for index in range(rule.removed_count + rule.added_count):
        leaves = index < rule.removed_count
        module = rule.removed[index] if leaves else rule.added[index - rule.removed_count]
        entry = pool.modules[module]
        for word in range(len(group)):
            pool.users[module, word] ^= group[word]
        before = entry.user_count
        entry.user_count += -products if leaves else products
        opened = int(entry.user_count > 0) - int(before > 0)
        status.used += opened
        status.cost += opened * entry.fee
        status.spread += math.log(max(entry.user_count, 1) / max(before, 1))

    extra, risk, count = change(tables, pool, rule)
    if extra != 0 or risk != 0 or count != 0:
        extra, risk, count, weight = direction * extra, direction * risk, direction * count, 0.0
        product = bits.first(group)
        while product >= 0:
            load = pool.loads[product]
            load.extra, load.risk, load.count = load.extra + extra, load.risk + risk, load.count + count
            weight += tables.products[product].weight
            product = bits.after(group, product)
        status.cost += weight * extra
