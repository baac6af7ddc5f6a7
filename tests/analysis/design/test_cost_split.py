from itertools import pairwise

import pytest

from modulardesigner.analysis.design.cost_split import cost_split, cost_steps, cost_table
from modulardesigner.analysis.design.summary import summarize
from tests.kits import cart_family, redesigned_carts


def test_the_five_kinds_of_cost_of_the_carts():
    assert cost_split(summarize(redesigned_carts(cart_family()))) == [
        ("Parts", 100 * (20 + 12 + 4 + 0.75) + 10 * (25 + 8), 100 * 37.5 + 10 * 33),
        ("Assembly", 100 * (5 + 16 * 0.25) + 10 * 4, 100 * (8 + 12 * 0.25) + 10 * (3 + 8 * 0.25)),
        ("Management", 5 * 100 + 2 * 50, 4 * 100),
        ("Sourcing", 200 + 70 + 30, 200),
        ("Failures", 39.3, 37.8),
    ]


def test_costs_that_a_family_does_not_have_are_left_out(published):
    assert cost_table(summarize(published)).rows == [
        ("Parts", 104_097.75, 109_005, -4_907.25),
        ("Management", 18 * 300, 14 * 300, 1_200),
        ("Total cost", 109_497.75, 113_205, -3_707.25),
    ]


def test_the_steps_lead_from_the_baseline_to_the_design():
    first, *steps, last = cost_steps(summarize(redesigned_carts(cart_family())))
    assert (first.label, first.end, last.end) == ("Today's design", 5_867.8, 5_884.3)
    assert all(one.end == other.start for one, other in pairwise([first, *steps]))
    assert steps[-1].end == pytest.approx(last.end)
