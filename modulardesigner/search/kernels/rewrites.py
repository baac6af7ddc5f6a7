"""Every move is a series of rewrites, each over a set of products, that is then kept or undone as a whole."""

import math

from modulardesigner.search.kernels import bits
from modulardesigner.search.kernels.jit import inline, kernel
from modulardesigner.search.kernels.pool import LOG_SIZE, Pool, Rewrite, add_users, can_take, discard_if_unused
from modulardesigner.search.kernels.pricing import product_cost
from modulardesigner.search.problem.arrays import ProblemData

EVERY_PRODUCT = -1


@inline
def draft(pool: Pool) -> Rewrite:
    """The next rewrite, emptied."""
    rewrite = pool.rewrites[pool.status[0].logged]
    rewrite.removed_count = rewrite.added_count = 0
    return rewrite


@inline
def take_out(rewrite: Rewrite, module: int) -> None:
    rewrite.removed[rewrite.removed_count] = module
    rewrite.removed_count += 1


@inline
def put_in(rewrite: Rewrite, module: int) -> None:
    rewrite.added[rewrite.added_count] = module
    rewrite.added_count += 1


@kernel
def change(data: ProblemData, pool: Pool, rewrite: Rewrite) -> tuple[float, float, float]:
    """What the rewrite does to a product's extra, risk and, where it is limited, module count."""
    extra = risk = 0.0
    for index in range(rewrite.added_count):
        extra += pool.modules[rewrite.added[index]].extra
        risk += pool.modules[rewrite.added[index]].risk
    for index in range(rewrite.removed_count):
        extra -= pool.modules[rewrite.removed[index]].extra
        risk -= pool.modules[rewrite.removed[index]].risk
    return extra, risk, float((rewrite.added_count - rewrite.removed_count) * data.settings[0].limits_count)


@inline
def cost_change(data: ProblemData, pool: Pool, product: int, extra: float, risk: float) -> float:
    own, before = data.products[product], pool.loads[product].risk
    return product_cost(own, extra, before + risk) - product_cost(own, 0.0, before)


@kernel
def apply_draft(data: ProblemData, pool: Pool, only: int) -> bool:
    """Apply the draft to product `only`, or to EVERY_PRODUCT that it fits, as far as their limits allow."""
    status = pool.status[0]
    if status.logged == LOG_SIZE:
        return False
    rewrite, products = pool.rewrites[status.logged], pool.rewritten[status.logged]
    if only >= 0:
        bits.only(products, only)
    else:
        bits.copy(products, pool.users[rewrite.removed[0]])
        for index in range(1, rewrite.removed_count):
            bits.keep(products, pool.users[rewrite.removed[index]])
    extra, risk, count = change(data, pool, rewrite)
    if extra > 0 or risk > 0 or count > 0:
        product = bits.first(products)
        while product >= 0:
            if not can_take(data, pool, product, extra, risk, count):
                bits.flip(products, product)
            product = bits.after(products, product)
    if bits.first(products) < 0:
        return False
    _apply(data, pool, status.logged, 1)
    status.logged += 1
    return True


@kernel
def finish(data: ProblemData, pool: Pool, keep: bool) -> None:
    """Keep the move or undo it, and clear unused modules out of the pool."""
    status = pool.status[0]
    if not keep:
        for logged in range(status.logged - 1, -1, -1):
            _apply(data, pool, logged, -1)
    for place in range(status.alive - 1, status.settled - 1, -1):
        discard_if_unused(pool, pool.order[place])
    for logged in range(status.logged if keep else 0):
        for index in range(pool.rewrites[logged].removed_count):
            discard_if_unused(pool, pool.rewrites[logged].removed[index])
    status.logged, status.settled = 0, status.alive


@kernel
def _apply(data: ProblemData, pool: Pool, logged: int, direction: int) -> None:
    status, rewrite, products = pool.status[0], pool.rewrites[logged], pool.rewritten[logged]
    moving = direction * bits.size(products)
    for index in range(rewrite.removed_count + rewrite.added_count):
        leaves = index < rewrite.removed_count
        module = rewrite.removed[index] if leaves else rewrite.added[index - rewrite.removed_count]
        for word in range(len(products)):
            pool.users[module, word] ^= products[word]
        before = pool.modules[module].user_count
        add_users(data, pool, module, -moving if leaves else moving)
        status.spread += math.log(max(pool.modules[module].user_count, 1) / max(before, 1))

    extra, risk, count = change(data, pool, rewrite)
    if extra != 0 or risk != 0 or count != 0:
        extra, risk, count, cost = direction * extra, direction * risk, direction * count, 0.0
        product = bits.first(products)
        while product >= 0:
            cost += cost_change(data, pool, product, extra, risk)
            load = pool.loads[product]
            load.extra, load.risk, load.count = load.extra + extra, load.risk + risk, load.count + count
            product = bits.after(products, product)
        status.cost += cost
