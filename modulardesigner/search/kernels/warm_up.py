"""Calls every entry point on a tiny family, which compiles it or loads it from the cache."""

import numpy as np

from modulardesigner.model.family import Component, Family, Product
from modulardesigner.search.kernels import annealing, chance, fitting, pool, relaxation, slots
from modulardesigner.search.problem.arrays import Array, Tables
from modulardesigner.search.problem.instance import Instance


def warm_up_annealer() -> None:
    tables, _ = _tiny()
    state = pool.new_pool(tables, chance.new_state(0))
    annealing.anneal(tables, state, annealing.new_snapshot(state), 0, 1.0, 0.0)


def warm_up_rest() -> None:
    tables, labels = _tiny()
    state = pool.new_pool(tables, chance.new_state(0))
    best = annealing.new_snapshot(state)
    annealing.load(tables, state, best, labels)
    annealing.save(tables, best, 0, labels)
    fitting.fit(tables, fitting.new_bench(tables, 0), labels, np.arange(0), 0, 0, np.zeros((1, 3)))
    slots.anneal_slots(tables, slots.new_slots(tables, chance.new_state(0)), 0, 1.0, 1.0)
    market = relaxation.new_market(tables, np.arange(1), np.ones(1, np.int64))
    relaxation.describe(tables, market, np.zeros(1), np.zeros(1, np.int64), 0)
    relaxation.cheapest(market, 0)
    relaxation.demand(market, 0, 1.0)
    relaxation.reprice(market, np.arange(0), np.arange(0), 1.0, 0.0)


def _tiny() -> tuple[Tables, Array]:
    family = Family(components=(Component("A"),), products=(Product("P", ("A",)),))
    return Instance(family).tables, np.zeros(1, np.int32)
