import pytest

from modulardesigner.analysis.what_if.risk.outage import suppliers_used
from modulardesigner.analysis.what_if.sweep import sweep_setting
from modulardesigner.files.saving.family_file import read_project
from modulardesigner.locations import RESOURCES
from modulardesigner.model.checks import check_family
from modulardesigner.search.options import SearchOptions

EXAMPLES = RESOURCES / "examples"


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.family")), ids=lambda path: path.stem)
def test_example_has_no_problem(path):
    assert check_family(read_project(path).family) == []


@pytest.fixture(scope="module")
def bikes():
    family = read_project(EXAMPLES / "e-bikes.family").family
    sweep = sweep_setting(family, "failure_cost", [250, 2500], SearchOptions("anneal", iterations=20_000))
    return [point.result for point in sweep.points]


def test_e_bikes_beat_today_with_modules_that_a_bench_can_build(bikes):
    result = bikes[0]
    assert result.missed == ()
    assert result.total_cost < result.today_cost
    for module in result.modules:
        if len(module.components) > 1:
            assert set(module.counts) <= {"Cable brake", "Hydraulic brake"}
            assert not any("battery" in name for name in module.components)
            assert sum(name.endswith(("wheel", "frame", "fork", "Handlebar")) for name in module.components) <= 1


def test_e_bikes_trade_a_cheap_supplier_against_failures(bikes):
    assert ["Rowan Electric" in suppliers_used(result) for result in bikes] == [True, False]
