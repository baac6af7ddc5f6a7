"""The annealing loop, and the way of a design into the pool and out of it."""

from typing import NamedTuple

import numpy as np

from modulardesigner.search.kernels import bits, chance
from modulardesigner.search.kernels.jit import by_reference, entry, kernel
from modulardesigner.search.kernels.moves import adopt, drop, reroute
from modulardesigner.search.kernels.passing import pass_on
from modulardesigner.search.kernels.pool import Pool, discard_if_unused, obtain
from modulardesigner.search.kernels.rewrites import finish
from modulardesigner.search.problem.arrays import Array, Tables

# A snapshot of more words than this waits for the end of the batch.
_CHEAP_SNAPSHOT = 20_000


class Snapshot(NamedTuple):
    """The best design since the pool was loaded: its first `status.best_used` rows."""

    masks: Array
    users: Array


def new_snapshot(pool: Pool) -> Snapshot:
    return Snapshot(np.zeros(pool.masks.shape, np.int64), np.zeros(pool.users.shape, np.int64))


@entry
def anneal(tables: Tables, pool: Pool, best: Snapshot, moves: int, temperature: float, pull: float) -> None:
    """`pull` rewards gathering products on the modules that are most used, which starves the others until they drop."""
    tables, pool, best = by_reference(tables), by_reference(pool), by_reference(best)
    status = pool.status[0]
    for move in range(moves):
        cost, spread = status.cost, status.spread
        ceiling = cost + chance.tolerated_rise(pool.rng, temperature)
        kind = chance.uniform(pool.rng)
        if kind < 0.4:
            complete = drop(tables, pool, ceiling)
        elif kind < 0.7:
            complete = reroute(tables, pool, ceiling)
        elif kind < 0.75 and status.pinned > len(tables.components):
            complete = adopt(tables, pool, ceiling)
        else:
            complete = pass_on(tables, pool, ceiling)
        keep = complete and status.cost + pull * (status.spread - spread) <= ceiling
        finish(tables, pool, keep)
        if not keep:
            status.cost = cost
        affordable = status.used * pool.users.shape[1] < _CHEAP_SNAPSHOT or move == moves - 1
        if status.cost < status.best_cost - 1e-11 * abs(status.best_cost) and affordable:
            _remember(pool, best)


@entry
def load(tables: Tables, pool: Pool, best: Snapshot, labels: Array) -> bool:
    """Make this design the current one and the best. False if the pool cannot take one of its modules."""
    tables, pool, best = by_reference(tables), by_reference(pool), by_reference(best)
    status = pool.status[0]
    for place in range(status.alive - 1, -1, -1):
        module = pool.order[place]
        pool.modules[module].user_count = 0
        bits.clear(pool.users[module])
        discard_if_unused(pool, module)
    if status.pinned == 0:
        for row in range(len(tables.catalogue)):
            status.settled = status.alive
            obtain(tables, pool, tables.catalogue_masks[row])
        status.pinned = status.alive
    status.cost, status.used = 0.0, 0
    for product in range(len(tables.products)):
        if not _load_product(tables, pool, labels, product):
            return False
    status.settled = status.alive
    _remember(pool, best)
    return True


@entry
def save(tables: Tables, best: Snapshot, count: int, labels: Array) -> None:
    """Write the snapshot as labels."""
    for row in range(count):
        product = bits.first(best.users[row])
        while product >= 0:
            start, label = tables.products[product].start, -1
            for index in range(tables.products[product].end - start):
                if bits.has(best.masks[row], tables.entries[start + index]):
                    label = index if label < 0 else label
                    labels[start + index] = label
            product = bits.after(best.users[row], product)


@kernel
def _load_product(tables: Tables, pool: Pool, labels: Array, product: int) -> bool:
    status, limits, load = pool.status[0], tables.products[product], pool.loads[product]
    mask, left = pool.spare_masks[0], pool.spare_masks[1]
    bits.copy(left, tables.product_masks[product])
    load.extra = load.risk = load.count = 0.0
    for leader in range(limits.start, limits.end):
        if not bits.has(left, tables.entries[leader]):
            continue
        bits.clear(mask)
        for index in range(leader, limits.end):
            if labels[index] == labels[leader]:
                bits.flip(mask, tables.entries[index])
        bits.remove(left, mask)
        status.settled = status.alive
        module = obtain(tables, pool, mask)
        if module < 0:
            return False
        used = pool.modules[module]
        if used.user_count == 0:
            status.cost, status.used = status.cost + used.fee, status.used + 1
        used.user_count += 1
        bits.flip(pool.users[module], product)
        load.extra, load.risk, load.count = load.extra + used.extra, load.risk + used.risk, load.count + 1
    status.cost += limits.weight * load.extra
    return True


@kernel
def _remember(pool: Pool, best: Snapshot) -> None:
    status = pool.status[0]
    status.best_cost, status.best_used = status.cost, 0
    for place in range(status.alive):
        module = pool.order[place]
        if pool.modules[module].user_count > 0:
            bits.copy(best.masks[status.best_used], pool.masks[module])
            bits.copy(best.users[status.best_used], pool.users[module])
            status.best_used += 1
