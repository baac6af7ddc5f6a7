"""Calls every entry point on a tiny family, which compiles it or loads it from the cache."""

import numpy as np

from modulardesigner.model.family import Component, Family, Product
from modulardesigner.search.kernels import annealing, itemising, pool, primal_dual, repair, rng, separation, slots, uses
from modulardesigner.search.problem.arrays import ProblemData, new_records, new_solution, new_sources
from modulardesigner.search.problem.instance import Instance


def warm_up_annealer() -> None:
    data = _tiny()
    state = pool.new_pool(data, rng.new_state(0))
    annealing.anneal(data, state, annealing.new_snapshot(state), annealing.move_chances(data), 0, 1.0, 0.0)


def warm_up_rest() -> None:
    data = _tiny()
    state, solution = pool.new_pool(data, rng.new_state(0)), new_solution(data)
    best, scratch = annealing.new_snapshot(state), np.zeros((3, 1), np.int64)
    annealing.load(data, state, best, solution)
    annealing.save(data, best, 0, solution)
    repair.repair(data, repair.new_workbench(data, 0), solution, np.arange(0), 0, 0, np.zeros((1, 3)))
    itemising.itemise(data, solution, new_records(itemising.Item, 1), new_sources(data), scratch)
    itemising.connect(np.arange(0), np.arange(0), np.arange(0))
    slots.anneal_slots(data, slots.new_slots(data, rng.new_state(0)), 0, 1.0, 1.0, 0.0)
    uses.price_uses(data, new_records(uses.UseData, 0), new_records(uses.PartData, 0), new_sources(data), scratch)
    separation.explore(separation.new_tree(np.zeros((1, 1)), np.arange(1), np.zeros(1), data.apart, data.apart, 2), 0)
    places, figures = np.zeros(1, np.uint32), np.zeros(0, np.float32)
    matrix = primal_dual.Matrix(places, places, places, figures, figures, figures, figures, figures, figures)
    variables = primal_dual.Variables(figures, figures, figures, figures)
    primal_dual.iterate(matrix, variables, variables, 0, 0)


def _tiny() -> ProblemData:
    return Instance(Family(components=(Component("A"),), products=(Product("P", ("A",)),))).data
