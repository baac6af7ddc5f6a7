"""Calls every entry point on a tiny family, which compiles it or loads it from the cache."""

import numpy as np

from modulardesigner.model.family import Component, Family, Product
from modulardesigner.search.kernels import annealing, itemising, pool, relaxation, repair, rng, slots
from modulardesigner.search.problem.arrays import ProblemData, new_records, new_solution, new_sources
from modulardesigner.search.problem.instance import Instance


def warm_up_annealer() -> None:
    data = _tiny()
    state = pool.new_pool(data, rng.new_state(0))
    annealing.anneal(data, state, annealing.new_snapshot(state), annealing.move_chances(data), 0, 1.0, 0.0)


def warm_up_rest() -> None:
    data = _tiny()
    state, solution = pool.new_pool(data, rng.new_state(0)), new_solution(data)
    best = annealing.new_snapshot(state)
    annealing.load(data, state, best, solution)
    annealing.save(data, best, 0, solution)
    repair.repair(data, repair.new_workbench(data, 0), solution, np.arange(0), 0, 0, np.zeros((1, 3)))
    itemising.itemise(data, solution, new_records(itemising.Item, 1), new_sources(data), np.zeros((3, 1), np.int64))
    itemising.connect(np.arange(0), np.arange(0), np.arange(0))
    slots.anneal_slots(data, slots.new_slots(data, rng.new_state(0)), 0, 1.0, 1.0, 0.0)
    market = relaxation.new_market(data, np.arange(1), np.ones(1, np.int64))
    relaxation.describe(data, market, np.zeros(1), np.zeros(1, np.int64), 0)
    relaxation.cheapest(market, 0)
    relaxation.demand(market, 0, 1.0)
    relaxation.reprice(market, np.arange(0), np.arange(0), 1.0, 0.0)


def _tiny() -> ProblemData:
    return Instance(Family(components=(Component("A"),), products=(Product("P", ("A",)),))).data
