import pytest

from modulardesigner.gui.run.cost_scale import CostScale


def test_a_gain_of_one_percent_of_the_range_is_visible():
    scale = CostScale(1100, [1000, 2000])
    bottom, top = scale.range
    assert bottom < scale.height(1000) < scale.height(2000) < top
    assert (scale.height(1110) - scale.height(1100)) / (top - bottom) > 0.05


@pytest.mark.parametrize(
    ("best", "costs"), [(106854.75, [113205]), (0, [0]), (5, [5]), (0.02, [0.01, 0.3]), (1e15, [2e15])]
)
def test_each_mark_stands_where_its_label_says(best, costs):
    scale = CostScale(best, costs)
    marks = scale.ticks(6)
    assert len(marks) >= 3
    for height, text in marks:
        assert scale.range[0] < height < scale.range[1]
        assert scale.height(float(text.replace(",", ""))) == pytest.approx(height)
