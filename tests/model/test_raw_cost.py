from dataclasses import replace

import pytest

from modulardesigner.model.family import ListedModule
from modulardesigner.model.raw_cost import raw_total_cost


def test_the_headlamps_cost_what_the_paper_says(headlamp):
    assert raw_total_cost(headlamp) == pytest.approx(113205)


def test_a_quote_for_a_loose_component_counts(headlamp):
    quoted = replace(headlamp, modules=(ListedModule(("F4",), cost=26, management_cost=0),))
    assert raw_total_cost(quoted) == pytest.approx(113205 - 140 - 300)
