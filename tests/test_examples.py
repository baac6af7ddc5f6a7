import pytest

from modulardesigner.analysis.what_if.demand import demand_stability
from modulardesigner.analysis.what_if.sweep import sweep_setting
from modulardesigner.files.saving.family_file import read_project
from modulardesigner.locations import RESOURCES
from modulardesigner.model.checks import check_family
from modulardesigner.search.options import SearchOptions

EXAMPLES = RESOURCES / "examples"


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.family")), ids=lambda path: path.stem)
def test_example_has_no_problem(path):
    assert check_family(read_project(path).family) == []


def test_e_bikes_have_a_real_trade_off():
    family, options = read_project(EXAMPLES / "e-bikes.family").family, SearchOptions("anneal", iterations=20_000)
    sweep = sweep_setting(family, "management_cost", [1500, 15_000, 150_000], options)
    low, today, high = (point.result for point in sweep.points)
    assert len(low.modules) > len(today.modules) > len(high.modules)
    assert today.missed == ()
    assert demand_stability(today, samples=4, options=options).worst_extra_cost > 0
