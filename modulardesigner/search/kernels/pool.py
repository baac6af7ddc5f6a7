"""The annealer's state: a pool of modules, each with the set of products that use it.

Holding users as sets lets one rewrite serve 64 products at a stroke. A module here is one group of lines, fitted in one
way. Twins are different groups that make the same stock item, and share its fee.
"""

from typing import Annotated, NamedTuple

import numpy as np

from modulardesigner.search import tuning
from modulardesigner.search.kernels import bits, rng
from modulardesigner.search.kernels.jit import inline, kernel
from modulardesigner.search.kernels.pricing import price_group, source_of
from modulardesigner.search.problem.arrays import (
    NONE,
    BitSet,
    BitSets,
    Integers,
    ProblemData,
    Records,
    SourceChoices,
    new_records,
    new_sources,
)

# The most modules on one side of a rewrite, and the most rewrites in one move.
REWRITE_SIZE = 24
LOG_SIZE = 256
_SPARE_ROWS = 2 * LOG_SIZE


class PoolModule:
    extra: float
    risk: float
    fee: float
    key: int
    listed: int
    user_count: int
    # Its place in `order`.
    place: int
    # Twins form a ring.
    next_twin: int


class Load:
    """The sums over one product's modules."""

    extra: float
    risk: float
    count: float


class Status:
    cost: float
    best_cost: float
    # Follows the sum of the logarithms of the user counts.
    spread: float
    # Rows `order[:alive]` are in the pool. The first `pinned` stay when unused: loose parts, then listed modules.
    alive: int
    pinned: int
    # What `alive` was before the current move.
    settled: int
    # The modules in use, twins counted once.
    stocked: int
    # The rewrites of the current move.
    logged: int
    # The rows of the best design's snapshot, and its `stocked`.
    best_rows: int
    best_stocked: int


class Rewrite:
    """These modules leave a set of products, and those take their place."""

    removed: Annotated[Integers, "i8", REWRITE_SIZE]
    added: Annotated[Integers, "i8", REWRITE_SIZE]
    removed_count: int
    added_count: int


class Frame:
    """One level of the search for a new cover."""

    fees: float
    line: int
    cursor: int
    left: int
    removed_count: int
    added_count: int


class Pool(NamedTuple):
    status: Records[Status]
    modules: Records[PoolModule]
    groups: BitSets
    sources: SourceChoices
    users: BitSets
    order: Integers
    # For each line, the modules in the pool that hold it: `holders[holder_spans[line, 0] : holder_spans[line, 1]]`.
    holders: Integers
    holder_spans: Integers
    loads: Records[Load]
    # For each charge, how often the modules in use bring it in.
    charge_uses: Integers
    # The current move's rewrites, and the products of each. Row `logged` is being drafted, and the last is on trial.
    rewrites: Records[Rewrite]
    rewritten: BitSets
    # The products that the current move has yet to visit.
    waiting: BitSet
    # For each level of the search for a cover: the lines that have lost their module, and those that no new one holds.
    frames: Records[Frame]
    uncovered: BitSets
    vacant: BitSets
    # Groups and sources of the modules that a move is making. The next move overwrites them.
    drafts: BitSets
    draft_sources: SourceChoices
    pricing_scratch: BitSets
    rng: rng.State


def new_pool(data: ProblemData, state: rng.State, roominess: int = 1) -> Pool:
    """Rows that are never used take no memory, except on Windows: hence a cap, which `roominess` multiplies."""
    line_words, user_words = data.product_lines.shape[1], data.line_products.shape[1]
    row_words = line_words + user_words + data.listed_group_sources.shape[1] // 4
    pinned = len(data.sources) + len(data.listed_groups)
    rows = pinned + min(len(data.entries), roominess * tuning.POOL_WORDS // row_words) + _SPARE_ROWS
    room = np.bincount(data.entries) + data.lines["source_count"] + len(data.listed_groups) + _SPARE_ROWS
    starts = room.cumsum() - room
    return Pool(
        status=new_records(Status, 1),
        modules=new_records(PoolModule, rows),
        groups=np.zeros((rows, line_words), np.int64),
        sources=new_sources(data, rows),
        users=np.zeros((rows, user_words), np.int64),
        order=np.arange(rows),
        holders=np.zeros(room.sum(), np.int64),
        holder_spans=np.stack([starts, starts], axis=1),
        loads=new_records(Load, len(data.products)),
        charge_uses=np.zeros(len(data.charges), np.int64),
        rewrites=new_records(Rewrite, LOG_SIZE + 2),
        rewritten=np.zeros((LOG_SIZE + 2, user_words), np.int64),
        waiting=np.zeros(user_words, np.int64),
        frames=new_records(Frame, REWRITE_SIZE + 1),
        uncovered=np.zeros((REWRITE_SIZE + 1, line_words), np.int64),
        vacant=np.zeros((REWRITE_SIZE + 1, line_words), np.int64),
        drafts=np.zeros((3, line_words), np.int64),
        draft_sources=new_sources(data),
        pricing_scratch=np.zeros((2, line_words), np.int64),
        rng=state,
    )


@kernel
def obtain(data: ProblemData, pool: Pool, group: BitSet, listed: int) -> int:
    """The module of this group and the draft sources, added if need be. NONE if it is not allowed or finds no room."""
    line, status, settings = bits.first(group), pool.status[0], data.settings[0]
    module = _find(pool, group, line, 0, False)
    if module != NONE and not settings.has_variants:
        return module
    allowed, extra, risk, fee, key = price_group(data, group, pool.draft_sources, listed, pool.pricing_scratch)
    if module != NONE and allowed:
        module = _find(pool, group, line, key, True)
        if module != NONE:
            return module
    if not allowed or status.alive == len(pool.order) or status.alive - status.settled == _SPARE_ROWS:
        return NONE

    module = pool.order[status.alive]
    entry = pool.modules[module]
    entry.extra, entry.risk, entry.fee, entry.key = extra, risk, fee, key
    entry.listed, entry.place, entry.next_twin = listed, status.alive, module
    status.alive += 1
    if settings.has_counts:
        _join_twins(data, pool, module, line)
    bits.copy(pool.groups[module], group)
    leader = line
    while line >= 0:
        if settings.has_offers:
            leader = leader if line < data.lines[leader].siblings_to else line
            pool.sources[module, line] = pool.draft_sources[leader]
        pool.holders[pool.holder_spans[line, 1]] = module
        pool.holder_spans[line, 1] += 1
        line = bits.after(group, line)
    return module


@kernel
def draft_sources_from(data: ProblemData, pool: Pool, group: BitSet, sources: SourceChoices) -> None:
    """A module that a move makes of these lines will take them from these sources."""
    line = bits.first(group) if data.settings[0].has_offers else NONE
    while line >= 0:
        pool.draft_sources[line] = sources[line]
        line = bits.after(group, line)


@kernel
def discard_if_unused(pool: Pool, module: int) -> None:
    entry, status = pool.modules[module], pool.status[0]
    if entry.user_count > 0 or not status.pinned <= entry.place < status.alive:
        return
    status.alive -= 1
    last = pool.order[status.alive]
    pool.order[entry.place], pool.order[status.alive] = last, module
    pool.modules[last].place, entry.place = entry.place, status.alive
    twin = module
    while pool.modules[twin].next_twin != module:
        twin = pool.modules[twin].next_twin
    pool.modules[twin].next_twin = entry.next_twin
    line = bits.first(pool.groups[module])
    while line >= 0:
        pool.holder_spans[line, 1] -= 1
        index = end = pool.holder_spans[line, 1]
        while pool.holders[index] != module:
            index -= 1
        pool.holders[index] = pool.holders[end]
        line = bits.after(pool.groups[module], line)


@inline
def add_users(data: ProblemData, pool: Pool, module: int, count: int) -> None:
    """The count may be negative. The first user pays the module's fee and charges, and the last one frees them."""
    entry, status = pool.modules[module], pool.status[0]
    opened = int(entry.user_count + count > 0) - int(entry.user_count > 0)
    entry.user_count += count
    if opened and not _has_used_twin(pool, module):
        status.stocked += opened
        status.cost += opened * entry.fee
    if opened and len(data.charges):
        _bring_charges(data, pool, module, opened)


@inline
def owner(pool: Pool, product: int, line: int) -> int:
    """The module that brings this line into this product."""
    index = pool.holder_spans[line, 0]
    while not bits.has(pool.users[pool.holders[index]], product):
        index += 1
    return pool.holders[index]


@inline
def any_holder(pool: Pool, line: int) -> int:
    start, end = pool.holder_spans[line, 0], pool.holder_spans[line, 1]
    return pool.holders[start + rng.below(pool.rng, end - start)]


@inline
def any_used(pool: Pool) -> int:
    while True:
        module = pool.order[rng.below(pool.rng, pool.status[0].alive)]
        if pool.modules[module].user_count > 0:
            return module


@inline
def opening_fee(pool: Pool, module: int) -> float:
    is_stocked = pool.modules[module].user_count > 0 or _has_used_twin(pool, module)
    return 0.0 if is_stocked else pool.modules[module].fee


@inline
def can_take(data: ProblemData, pool: Pool, product: int, extra: float, risk: float, count: float) -> bool:
    """Whether the product still meets its limits after this change."""
    limits, load = data.products[product], pool.loads[product]
    return (
        load.extra + extra <= limits.max_extra
        and load.risk + risk <= limits.max_risk
        and load.count + count <= limits.max_count
    )


@kernel
def _find(pool: Pool, group: BitSet, line: int, key: int, needs_key: bool) -> int:
    for index in range(pool.holder_spans[line, 0], pool.holder_spans[line, 1]):
        module = pool.holders[index]
        if bits.equal(pool.groups[module], group) and (not needs_key or pool.modules[module].key == key):
            return module
    return NONE


@kernel
def _join_twins(data: ProblemData, pool: Pool, module: int, first_line: int) -> None:
    entry = pool.modules[module]
    for line in range(data.lines[first_line].siblings_from, data.lines[first_line].siblings_to):
        for index in range(pool.holder_spans[line, 0], pool.holder_spans[line, 1]):
            twin = pool.modules[pool.holders[index]]
            if twin.key == entry.key:
                entry.next_twin, twin.next_twin = twin.next_twin, module
                return


@inline
def _has_used_twin(pool: Pool, module: int) -> bool:
    twin = pool.modules[module].next_twin
    while twin != module and pool.modules[twin].user_count == 0:
        twin = pool.modules[twin].next_twin
    return twin != module


@kernel
def _bring_charges(data: ProblemData, pool: Pool, module: int, change: int) -> None:
    listed = pool.modules[module].listed
    if listed != NONE and data.listed[listed].is_bought:
        _bring_charge(data, pool, data.listed[listed].supplier_charge, change)
        return
    line = bits.first(pool.groups[module])
    while line >= 0:
        source = source_of(data, line, pool.sources[module])
        _bring_charge(data, pool, source.offer_charge, change)
        _bring_charge(data, pool, source.supplier_charge, change)
        line = bits.after(pool.groups[module], line)


@kernel
def _bring_charge(data: ProblemData, pool: Pool, charge: int, change: int) -> None:
    if charge != NONE:
        before = pool.charge_uses[charge]
        pool.charge_uses[charge] += change
        pool.status[0].cost += (int(before + change > 0) - int(before > 0)) * data.charges[charge]
