import pytest

from modulardesigner.gui.run.cost_scale import cost_range
from modulardesigner.gui.run.plots import CostPlot
from modulardesigner.gui.run.time_axis import TimeAxis
from modulardesigner.model.result import Progress
from tests.kits import cart_family


def history(costs, bound=None):
    return [Progress(second, 0, cost, 1, 0, cost, 1, 0, bound) for second, cost in costs.items()]


SEARCH = history({0: 9000, 1: 1400, 4: 1110, 10: 1100}, bound=1000)


def test_it_runs_from_the_bound_to_the_baseline_and_a_close_up_shows_the_last_gains():
    assert cost_range(SEARCH, 2000) == pytest.approx((920, 2080))
    assert cost_range(SEARCH, 2000, close_up=True) == pytest.approx((1099.2, 1110.8))


@pytest.mark.parametrize("cost", [0, 0.02, 5, 1e15])
def test_a_search_that_stands_still_has_a_range_too(cost):
    low, high = cost_range(history({0: cost}), cost)
    assert 0 <= low <= cost < high


def test_a_curve_stands_at_its_cost_and_the_baseline_is_named(qtbot):
    qtbot.addWidget(plot := CostPlot())
    plot.show_family(cart_family())
    plot.show_history(SEARCH, 2000, TimeAxis(False, 10))
    assert set(plot.best.getData()[1]) == {9000, 1400, 1110, 1100} and set(plot.baseline.getData()[1]) == {2000}
    assert plot._legend.getLabel(plot.baseline).text == "Today's design"
