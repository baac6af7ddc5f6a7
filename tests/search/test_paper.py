from collections import Counter
from random import Random
from statistics import median

import pytest

from modulardesigner.model.family import Component, Family, Product
from modulardesigner.search.options import SearchOptions
from modulardesigner.search.paper.candidates import Candidates
from modulardesigner.search.problem.instance import Instance
from modulardesigner.search.solve import solve


def test_it_does_about_as_well_as_the_paper_says(headlamp):
    results = [solve(headlamp, SearchOptions("paper", seed=seed)) for seed in range(30)]
    meeting = [result.total_cost for result in results if not result.missed]
    assert len(meeting) >= 15
    assert median(meeting) == pytest.approx(109_497.75, rel=0.01)


def test_candidates_are_drawn_in_proportion_to_the_products_that_contain_them():
    products = (Product("P", "ABC"), Product("Q", "AB"))
    instance = Instance(Family(components=[Component(name) for name in "ABC"], products=products))
    candidates = Candidates(instance, Random(0))
    drawn = Counter("".join(candidates.draw(()).components) for _ in range(10_000))
    weights = {"A": 2, "B": 2, "AB": 2, "C": 1, "AC": 1, "BC": 1, "ABC": 1}
    assert drawn == pytest.approx({module: 1000 * weight for module, weight in weights.items()}, rel=0.1)
