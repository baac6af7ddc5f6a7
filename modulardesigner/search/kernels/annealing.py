"""The annealing loop, and the way of a design into the pool and out of it."""

from typing import NamedTuple

import numpy as np

from modulardesigner.search import tuning
from modulardesigner.search.kernels import bits, rng
from modulardesigner.search.kernels.jit import by_reference, entry, kernel
from modulardesigner.search.kernels.moves import adopt_listed, adopt_twin, drop, reroute
from modulardesigner.search.kernels.passing import merge, pass_on
from modulardesigner.search.kernels.pool import Pool, add_users, discard_if_unused, draft_sources_from, obtain
from modulardesigner.search.kernels.pricing import product_cost
from modulardesigner.search.kernels.rewrites import finish
from modulardesigner.search.kernels.sourcing import switch_source
from modulardesigner.search.problem.arrays import NONE, BitSets, Floats, Integers, ProblemData, Solution, SourceChoices

DROP, REROUTE, PASS_ON, MERGE, ADOPT_LISTED, ADOPT_TWIN, SWITCH_SOURCE = range(7)
# A gain below this share of the cost is rounding.
_ROUNDING = 1e-11


class Snapshot(NamedTuple):
    """The best design since the pool was loaded: its first `status.best_rows` rows."""

    groups: BitSets
    users: BitSets
    sources: SourceChoices
    listed: Integers


def new_snapshot(pool: Pool) -> Snapshot:
    groups, users, listed = (np.zeros(each.shape, np.int64) for each in (pool.groups, pool.users, pool.order))
    return Snapshot(groups, users, np.zeros(pool.sources.shape, np.int16), listed)


def move_chances(data: ProblemData) -> Floats:
    """By kind of move, leaving out those that this family has no use for."""
    weights = np.array(tuning.MOVE_WEIGHTS)
    weights[MERGE] *= data.settings[0].fitting_extra > 0
    weights[ADOPT_LISTED] *= len(data.listed_groups) > 0
    weights[ADOPT_TWIN] *= (data.lines["siblings_to"] - data.lines["siblings_from"] > 1).any()
    weights[SWITCH_SOURCE] *= data.settings[0].has_offers
    return weights / weights.sum()


@entry
def anneal(
    data: ProblemData, pool: Pool, best: Snapshot, chances: Floats, moves: int, temperature: float, pull: float
) -> None:
    """`pull` rewards gathering products on the modules that are most used, which starves the others until they drop."""
    data, pool, best = by_reference(data), by_reference(pool), by_reference(best)
    status = pool.status[0]
    for move in range(moves):
        cost, spread = status.cost, status.spread
        ceiling = cost + rng.tolerated_rise(pool.rng, temperature)
        complete = _make_move(data, pool, rng.choose(pool.rng, chances), ceiling)
        keep = complete and status.cost + pull * (status.spread - spread) <= ceiling
        finish(data, pool, keep)
        if not keep:
            status.cost = cost
        affordable = status.stocked * pool.users.shape[1] < tuning.CHEAP_SNAPSHOT_WORDS or move == moves - 1
        if status.cost < status.best_cost - _ROUNDING * abs(status.best_cost) and affordable:
            _remember(pool, best)


@entry
def load(data: ProblemData, pool: Pool, best: Snapshot, solution: Solution) -> bool:
    """Make this design the current one and the best. False if the pool cannot take one of its modules."""
    data, pool, best = by_reference(data), by_reference(pool), by_reference(best)
    status = pool.status[0]
    for place in range(status.alive - 1, -1, -1):
        module = pool.order[place]
        add_users(data, pool, module, -pool.modules[module].user_count)
        bits.clear(pool.users[module])
        discard_if_unused(pool, module)
    if status.pinned == 0:
        _pin(data, pool)
    status.cost = 0.0
    for product in range(len(data.products)):
        if not _load_product(data, pool, solution, product):
            return False
    status.settled = status.alive
    _remember(pool, best)
    return True


@entry
def save(data: ProblemData, best: Snapshot, rows: int, solution: Solution) -> None:
    """Write the snapshot as a solution."""
    for row in range(rows):
        product = bits.first(best.users[row])
        while product >= 0:
            index, label = data.products[product].start, NONE
            line = bits.first(best.groups[row])
            while line >= 0:
                while data.entries[index] != line:
                    index += 1
                label = index - data.products[product].start if label == NONE else label
                solution[index].group, solution[index].listed = label, best.listed[row]
                solution[index].source = best.sources[row, line] if data.settings[0].has_offers else 0
                line = bits.after(best.groups[row], line)
            product = bits.after(best.users[row], product)


@kernel
def _make_move(data: ProblemData, pool: Pool, kind: int, ceiling: float) -> bool:
    if kind == DROP:
        return drop(data, pool, ceiling)
    if kind == REROUTE:
        return reroute(data, pool, ceiling)
    if kind == PASS_ON:
        return pass_on(data, pool, ceiling)
    if kind == MERGE:
        return merge(data, pool)
    if kind == ADOPT_LISTED:
        return adopt_listed(data, pool, ceiling)
    if kind == ADOPT_TWIN:
        return adopt_twin(data, pool, ceiling)
    return data.settings[0].has_offers != 0 and switch_source(data, pool)


@kernel
def _pin(data: ProblemData, pool: Pool) -> None:
    status, group = pool.status[0], pool.drafts[0]
    for line in range(len(data.lines)):
        bits.only(group, line)
        for source in range(data.lines[line].source_count):
            if data.settings[0].has_offers:
                pool.draft_sources[line] = source
            status.settled = status.alive
            obtain(data, pool, group, NONE)
    for row in range(len(data.listed_groups)):
        draft_sources_from(data, pool, data.listed_groups[row], data.listed_group_sources[row])
        status.settled = status.alive
        obtain(data, pool, data.listed_groups[row], data.listed_group_rows[row])
    status.pinned = status.alive


@kernel
def _load_product(data: ProblemData, pool: Pool, solution: Solution, product: int) -> bool:
    status, own, load = pool.status[0], data.products[product], pool.loads[product]
    group, left = pool.drafts[0], pool.drafts[1]
    bits.copy(left, data.product_lines[product])
    load.extra = load.risk = load.count = 0.0
    for leader in range(own.start, own.end):
        if not bits.has(left, data.entries[leader]):
            continue
        bits.clear(group)
        for index in range(leader, own.end):
            if solution[index].group == solution[leader].group:
                bits.flip(group, data.entries[index])
                if data.settings[0].has_offers:
                    pool.draft_sources[data.entries[index]] = solution[index].source
        bits.remove(left, group)
        status.settled = status.alive
        module = obtain(data, pool, group, solution[leader].listed)
        if module == NONE:
            return False
        add_users(data, pool, module, 1)
        bits.flip(pool.users[module], product)
        used = pool.modules[module]
        load.extra, load.risk, load.count = load.extra + used.extra, load.risk + used.risk, load.count + 1
    status.cost += product_cost(own, load.extra, load.risk)
    return True


@kernel
def _remember(pool: Pool, best: Snapshot) -> None:
    status = pool.status[0]
    status.best_cost, status.best_stocked, status.best_rows = status.cost, status.stocked, 0
    for place in range(status.alive):
        module, row = pool.order[place], status.best_rows
        if pool.modules[module].user_count > 0:
            bits.copy(best.groups[row], pool.groups[module])
            bits.copy(best.users[row], pool.users[module])
            for line in range(pool.sources.shape[1]):
                best.sources[row, line] = pool.sources[module, line]
            best.listed[row] = pool.modules[module].listed
            status.best_rows += 1
