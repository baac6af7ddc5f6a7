import pytest
from PySide6.QtCore import QPointF, Qt

from modulardesigner.model.evaluation import raw_assembly
from tests.kits import kit_family, with_kit


@pytest.fixture
def pane(page, qapp):
    page.tabs.setCurrentWidget(page.tabs.limits_tab)
    qapp.processEvents()
    return page.tabs.limits


def marks(pane, name):
    return {pane.chart.names[int(x)]: y for x, y in zip(*pane.chart.marks[name].getData(), strict=True)}


def test_raw_achieved_and_limit_are_those_of_table_6(pane):
    assert marks(pane, "Limit") == {"P2": 120, "P7": 80, "P9": 160, "P10": 150}
    assert (marks(pane, "Baseline")["P7"], marks(pane, "Achieved")["P7"]) == (83, 80)
    pane.measure.setCurrentText("Failure rate")
    assert [marks(pane, name)["P1"] for name in ("Baseline", "Achieved", "Limit")] == [17, 16, 16]


def test_misses_have_their_own_mark_and_come_first_on_the_common_scale(pane, show, headlamp):
    show(raw_assembly(headlamp))
    pane.relative.setChecked(True)
    assert marks(pane, "Missed") == pytest.approx({"P2": 103.75, "P7": 103.75, "P10": 103})
    assert pane.chart.names[-1] == "P9" and list(marks(pane, "Achieved")) == ["P9"]


def test_a_family_without_limits_still_has_a_chart(pane, show):
    pane.relative.setChecked(True)
    show(with_kit(kit_family(1)))
    assert marks(pane, "Achieved") == {"A": 10, "B": 10, "Both": 18}


def test_a_click_or_a_key_selects_a_product(page, pane, qtbot):
    point = pane.chart.mapFromScene(pane.chart.plotItem.vb.mapViewToScene(QPointF(6, 120)))
    qtbot.mouseClick(pane.chart.viewport(), Qt.MouseButton.LeftButton, pos=point)
    assert page.tabs.products.current_key() == "P7"
    qtbot.keyClick(pane.chart, Qt.Key.Key_Right)
    assert page.tabs.products.current_key() == "P8"


def test_it_measures_against_today_where_there_is_one(pane, carts):
    # A tray, 4 castors at 4.75 and 3 pins, with 8 fittings.
    assert marks(pane, "Baseline")["Cart"] == 20 + 4 * 4.75 + 3 * 0.5 + 8
    assert pane.chart._legend.getLabel(pane.chart.marks["Baseline"]).text == "Today's design"
