"""Holds each compiled move to the model's own pricing."""

from collections import Counter

import numpy as np
import pytest

from modulardesigner.model.evaluation import evaluate
from modulardesigner.search.bounds.floors import Floors
from modulardesigner.search.problem.arrays import new_solution
from modulardesigner.search.problem.instance import Instance
from modulardesigner.search.run.compilation import prepare
from tests.search.tiny import tiny_family

SEEDS = range(80)
MOVES = ("DROP", "REROUTE", "PASS_ON", "MERGE", "ADOPT_LISTED", "ADOPT_TWIN", "SWITCH_SOURCE")
HOT = 1e4


@pytest.fixture(scope="module")
def starts():
    prepare()
    from modulardesigner.search.limits.first_design import FirstDesign

    instances = [Instance(tiny_family(seed)) for seed in SEEDS]
    return [(each, FirstDesign(each, Floors(each), None, 1, lambda: False)) for each in instances]


def priced(instance, solution):
    return evaluate(instance.family, instance.design(instance.groups(solution)))


def assert_as_the_model_says(instance, first, solution, cost):
    result = priced(instance, solution)
    assert instance.base_cost + cost == pytest.approx(result.total_cost, abs=1e-7)
    assert set(result.missed) <= {instance.products[number].name for number in first.missing}
    return result


def test_the_kernels_check_their_bounds_here():
    from modulardesigner.search.kernels.cache import BOUNDS_CHECKS

    assert BOUNDS_CHECKS


@pytest.mark.parametrize("move", MOVES)
def test_a_move_changes_the_cost_as_the_model_does(starts, move):
    from modulardesigner.search.kernels import annealing, rng
    from modulardesigner.search.kernels.pool import new_pool

    changed, only_this = 0, np.eye(len(MOVES))[getattr(annealing, move)]
    for instance, first in starts:
        data, pool = first.data, new_pool(first.data, rng.new_state(1))
        best, status, solution = annealing.new_snapshot(pool), pool.status[0], new_solution(data)
        assert annealing.load(data, pool, best, first.candidates()[0])
        for _ in range(3):
            annealing.anneal(data, pool, best, annealing.move_chances(data), 20, HOT, 0.0)
            # Whatever comes next is then remembered as the best.
            before, status.best_cost = status.cost, 1e300
            annealing.anneal(data, pool, best, only_this, 5, HOT, 0.0)
            annealing.save(data, best, int(status.best_rows), solution)
            result = assert_as_the_model_says(instance, first, solution, status.best_cost)
            assert status.best_stocked == len({name for each in result.products for name in each.modules})
            changed += status.cost != before
    assert changed >= 10


def test_every_group_is_priced_as_the_model_does(starts):
    from modulardesigner.search.anneal.pool_annealer import PoolAnnealer
    from modulardesigner.search.problem.arrays import without_limits
    from modulardesigner.search.problem.instance import Group
    from modulardesigner.search.problem.numbering import members

    verdicts = Counter()
    for instance, _ in starts:
        annealer = PoolAnnealer(without_limits(instance.data, slice(None)), 0)
        loose = [[Group(1 << line) for line in members(mask)] for mask in instance.masks]
        whole = instance.masks[-1]
        for mask in (mask for mask in range(1, whole + 1) if mask & whole == mask):
            for group in list(instance.variants(mask))[-2:] or [Group(mask)]:
                solution = instance.solution(
                    [*loose[:-1], [group, *(each for each in loose[-1] if not each.mask & mask)]]
                )
                verdicts[is_allowed := instance.figures(group) is not None] += 1
                if is_allowed:
                    cost = instance.base_cost + annealer.priced(solution).cost
                    assert cost == pytest.approx(priced(instance, solution).total_cost, abs=1e-7)
                else:
                    with pytest.raises(ValueError, match="not allowed"):
                        annealer.priced(solution)
    assert min(verdicts[True], verdicts[False]) > 100


def test_slots_keep_count_of_their_cost(starts):
    from modulardesigner.search.kernels import rng, slots

    for _, first in starts:
        state = slots.new_slots(first.data, rng.new_state(1))
        state.slot_of[:] = state.option_of[:] = np.arange(len(first.data.lines))
        figures = []
        for moves in (0, 300, 0):
            slots.anneal_slots(first.data, state, moves, HOT, 1.0, 0.5)
            figures.append(state.status[0].tolist())
        assert figures[1] == pytest.approx(figures[2], abs=1e-6)


def test_recombining_two_designs_gives_a_valid_one(starts):
    from modulardesigner.search.anneal.pool_annealer import PoolAnnealer
    from modulardesigner.search.anneal.recombination import recombined

    children = 0
    for instance, first in starts:
        annealer, parents = PoolAnnealer(first.data, 0), []
        for start in (first.candidates()[0], first.whole_products()):
            annealer.load(start)
            annealer.anneal(3, HOT, 0.0)
            parents.append(annealer.best().solution)
        for child in (recombined(first.data, *parents), recombined(first.data, *parents[::-1])):
            if child is not None:
                children += 1
                assert_as_the_model_says(instance, first, child, annealer.priced(child).cost)
    assert children >= 20


def test_recombination_takes_the_better_half_of_each_design():
    from modulardesigner import Component, Family, Product, Settings
    from modulardesigner.search.anneal.recombination import recombined

    prepare()
    products = [Product("P", "AB"), Product("Q", "CD")]
    instance = Instance(Family("", "", Settings(management_cost=10), [Component(name) for name in "ABCD"], products))
    one, other = (new_solution(instance.data, np.array(groups)) for groups in ([0, 0, 0, 1], [0, 1, 0, 0]))
    assert [priced(instance, each).total_cost for each in (one, other)] == [30, 30]
    assert priced(instance, recombined(instance.data, one, other)).total_cost == 20
