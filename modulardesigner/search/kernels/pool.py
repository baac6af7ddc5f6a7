"""The annealer's state: a pool of modules, each with the set of products that use it.

Holding users as sets lets one rewrite serve 64 products at a stroke.
"""

from typing import NamedTuple

import numpy as np

from modulardesigner.search.kernels import bits, chance
from modulardesigner.search.kernels.jit import inline, kernel
from modulardesigner.search.kernels.offers import offer
from modulardesigner.search.problem.arrays import Array, Tables, record

# The most modules on one side of a rewrite, and the most rewrites in one move.
RULE_SIZE = 24
LOG_SIZE = 256
_SPARE_ROWS = 2 * LOG_SIZE
_MOST_WORDS = 12_000_000

MODULE = record("extra risk fee", "user_count size place")
LOAD = record("extra risk count")
# Rows `order[:alive]` are in the pool: first the `pinned` catalogue, which stays when unused, then the inventions.
# `settled` is what `alive` was before the current move. `spread` follows the sum of the logarithms of the user counts.
STATUS = record("cost best_cost spread", "pinned alive settled used logged best_used")
# A rewrite: these modules leave a group of products, and those take their place.
RULE = np.dtype(
    [("removed", "i8", RULE_SIZE), ("added", "i8", RULE_SIZE), ("removed_count", "i8"), ("added_count", "i8")]
)
# One level of the search for a new cover.
FRAME = record("fees", "component cursor left removed_count added_count")


class Pool(NamedTuple):
    status: Array
    modules: Array
    masks: Array
    users: Array
    order: Array
    # For each component, the modules in the pool that hold it: `holders[holder_spans[c, 0] : holder_spans[c, 1]]`.
    holders: Array
    holder_spans: Array
    loads: Array
    # The current move's rewrites, and the products of each. Row `logged` is the one being drafted.
    rules: Array
    groups: Array
    # The products that the current move has yet to visit.
    waiting: Array
    frames: Array
    spare_masks: Array
    rng: Array


def new_pool(tables: Tables, rng: Array, roominess: int = 1) -> Pool:
    """Rows that are never used take no memory, except on Windows: hence a cap, which `roominess` multiplies."""
    mask_words, user_words = tables.apart.shape[1], tables.columns.shape[1]
    rows = len(tables.catalogue) + min(len(tables.entries) // 2, roominess * _MOST_WORDS // user_words) + _SPARE_ROWS
    room = np.bincount(tables.entries) + len(tables.catalogue) - len(tables.components) + _SPARE_ROWS + 1
    starts = room.cumsum() - room
    return Pool(
        status=np.zeros(1, STATUS),
        modules=np.zeros(rows, MODULE),
        masks=np.zeros((rows, mask_words), np.int64),
        users=np.zeros((rows, user_words), np.int64),
        order=np.arange(rows),
        holders=np.zeros(room.sum(), np.int32),
        holder_spans=np.stack([starts, starts], axis=1),
        loads=np.zeros(len(tables.products), LOAD),
        rules=np.zeros(LOG_SIZE + 2, RULE),
        groups=np.zeros((LOG_SIZE + 2, user_words), np.int64),
        waiting=np.zeros(user_words, np.int64),
        frames=np.zeros(RULE_SIZE + 1, FRAME),
        spare_masks=np.zeros((2 * RULE_SIZE + 2, mask_words), np.int64),
        rng=rng,
    )


@kernel
def obtain(tables: Tables, pool: Pool, mask: Array) -> int:
    """The module with these components, added to the pool if need be; -1 if it is not allowed or finds no room."""
    component, status = bits.first(mask), pool.status[0]
    for index in range(pool.holder_spans[component, 0], pool.holder_spans[component, 1]):
        if bits.equal(pool.masks[pool.holders[index]], mask):
            return int(pool.holders[index])
    allowed, extra, risk, fee = offer(tables, mask)
    if not allowed or status.alive == len(pool.order) or status.alive - status.settled == _SPARE_ROWS:
        return -1
    module = pool.order[status.alive]
    entry = pool.modules[module]
    entry.extra, entry.risk, entry.fee, entry.size, entry.place = extra, risk, fee, bits.size(mask), status.alive
    status.alive += 1
    bits.copy(pool.masks[module], mask)
    while component >= 0:
        pool.holders[pool.holder_spans[component, 1]] = module
        pool.holder_spans[component, 1] += 1
        component = bits.after(mask, component)
    return module


@kernel
def discard_if_unused(pool: Pool, module: int) -> None:
    entry, status = pool.modules[module], pool.status[0]
    if entry.user_count > 0 or not status.pinned <= entry.place < status.alive:
        return
    status.alive -= 1
    last = pool.order[status.alive]
    pool.order[entry.place], pool.order[status.alive] = last, module
    pool.modules[last].place, entry.place = entry.place, status.alive
    component = bits.first(pool.masks[module])
    while component >= 0:
        pool.holder_spans[component, 1] -= 1
        index = end = pool.holder_spans[component, 1]
        while pool.holders[index] != module:
            index -= 1
        pool.holders[index] = pool.holders[end]
        component = bits.after(pool.masks[module], component)


@inline
def owner(pool: Pool, product: int, component: int) -> int:
    """The module that brings this component into this product."""
    index = pool.holder_spans[component, 0]
    while not bits.has(pool.users[pool.holders[index]], product):
        index += 1
    return int(pool.holders[index])


@inline
def any_holder(pool: Pool, component: int) -> int:
    start, end = pool.holder_spans[component, 0], pool.holder_spans[component, 1]
    return int(pool.holders[start + chance.below(pool.rng, end - start)])


@inline
def any_used(pool: Pool) -> int:
    while True:
        module = pool.order[chance.below(pool.rng, pool.status[0].alive)]
        if pool.modules[module].user_count > 0:
            return module


@inline
def opening_fee(pool: Pool, module: int) -> float:
    return pool.modules[module].fee if pool.modules[module].user_count == 0 else 0.0


@inline
def can_take(tables: Tables, pool: Pool, product: int, extra: float, risk: float, count: float) -> bool:
    """Whether the product still meets its limits after this change."""
    limits, load = tables.products[product], pool.loads[product]
    return (
        load.extra + extra <= limits.max_extra
        and load.risk + risk <= limits.max_risk
        and load.count + count <= limits.max_count
    )
