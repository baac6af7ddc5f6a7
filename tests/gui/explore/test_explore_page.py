import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QInputDialog

from modulardesigner.analysis.what_if import search_series
from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import read_project, write_project
from modulardesigner.gui.document import Document
from modulardesigner.gui.explore import scenario_shelf
from modulardesigner.gui.explore.explore_page import ExplorePage
from modulardesigner.model.evaluation import baseline
from modulardesigner.search.solve import solve
from tests.analysis.what_if.pumps import pump_family
from tests.kits import QUICK, kit_family, with_kit, without_kit


def best(family, *_, **__):
    return replace(min(with_kit(family), without_kit(family), key=lambda result: result.ranking), status="optimal")


@pytest.fixture
def document():
    made = Document()
    made.open(Project(kit_family(110), result=best(kit_family(110))))
    return made


@pytest.fixture
def page(qtbot, document, monkeypatch):
    monkeypatch.setattr(search_series, "solve", best)
    made = ExplorePage(document)
    qtbot.addWidget(made)
    made.show()
    yield made
    document.open(Project())


@pytest.fixture
def type_name(monkeypatch):
    return lambda name: monkeypatch.setattr(QInputDialog, "exec", lambda dialog: dialog.setTextValue(name) or 1)


def run_with_volume(document, volume):
    document.edit("Change quantity", family=kit_family(volume))
    document.set_result(best(document.family))


def finish(qtbot, task_bar):
    qtbot.waitUntil(lambda: not task_bar.is_running)


def run_sweep(qtbot, page, low="100", high="400"):
    page.tabs.setCurrentWidget(page.sweep)
    page.sweep.form.low.setText(low)
    page.sweep.form.high.setText(high)
    page.sweep.form.steps.setValue(4)
    qtbot.keyClick(page.sweep.form.high, Qt.Key.Key_Return)
    finish(qtbot, page.sweep.task_bar)


def titles(document):
    return [analysis.section().title for analysis in document.analyses]


def names(document):
    return [scenario.name for scenario in document.project.scenarios]


def test_scenario_is_compared_saved_and_restored(qtbot, page, document, type_name, tmp_path):
    type_name("<b>R&D</b>")
    page.scenarios.empty.button.click()
    run_with_volume(document, 50)
    comparison = page.scenarios.comparison
    finish(qtbot, comparison.task_bar)
    assert "“Current result” (B) costs $1,180.00 (44%) less than “<b>R&D</b>” (A)" in comparison.conclusion.text()
    assert titles(document) == ["Scenario comparison"]

    write_project(document.project, tmp_path / "kept.family")
    document.open(read_project(tmp_path / "kept.family"))
    page.scenarios.shelf.restore_button.click()
    assert (document.family, document.result.total_cost) == (kit_family(110), 2680)
    document.undo_stack.undo()
    assert (document.family, document.result.total_cost) == (kit_family(50), 1500)

    finish(qtbot, comparison.task_bar)
    page.scenarios.shelf.delete_button.click()
    assert (names(document), titles(document)) == ([], [])
    document.undo_stack.undo()
    assert names(document) == ["<b>R&D</b>"]


def test_out_of_date_result_is_kept_with_its_own_inputs(page, document, type_name):
    document.edit("Change quantity", family=kit_family(7))
    type_name("Before")
    page.keep_scenario()
    assert document.project.scenarios[0].result.family == kit_family(110)


def test_taken_name_replaces_only_on_request(page, document, type_name, monkeypatch):
    questions = []
    monkeypatch.setattr(scenario_shelf, "ask", lambda _, question, *__: questions.append(question) or "Replace")
    for name, volume in (("One", 1), ("Two", 2), ("One", 3)):
        run_with_volume(document, volume)
        type_name(name)
        page.keep_scenario()
    assert questions == ["Replace the scenario “One”?"]
    type_name("Three")
    page.scenarios.shelf.rename_button.click()
    assert names(document) == ["Three", "Two"]
    assert document.project.scenarios[0].result.family == kit_family(3)


def test_sweep_is_plotted_and_a_point_opens_as_a_scenario(qtbot, page, document):
    run_sweep(qtbot, page)
    view = page.sweep.view
    assert [list(plot.curve.getData()[1]) for plot in view.plots if plot.isVisible()] == [
        [2380, 2680, 2900, 3100],
        [3, 3, 2, 2],
        [0] * 4,
    ]
    view.table.setFocus()
    qtbot.keyClick(view.table, Qt.Key.Key_Down)
    view.open_button.click()
    finish(qtbot, page.scenarios.comparison.task_bar)
    assert names(document) == ["Management cost $300.00"]
    assert page.scenarios.comparison.details[0].table.rows == (("Settings", "Management cost", "$200.00", "$300.00"),)
    assert document.family == kit_family(110)


def test_report_takes_a_sweep_only_of_the_family_that_was_solved(qtbot, page, document):
    document.edit("Change quantity", family=kit_family(50))
    run_sweep(qtbot, page)
    assert titles(document) == []
    document.set_result(best(document.family))
    assert titles(document) == ["Sweep of management cost"]
    run_with_volume(document, 60)
    assert titles(document) == []
    assert page.sweep.banner.isVisible()


def test_unreadable_value_is_pointed_out(qtbot, page):
    run_sweep(qtbot, page, high="lots")
    assert page.sweep.banner.text() == "In “to”, “lots” is not a number."


def test_stop_shows_the_finished_values(qtbot, page, monkeypatch):
    waiting = threading.Event()

    def slow_from_300(family, *_, should_stop, **__):
        if family.settings.management_cost >= 300:
            waiting.set()
            while not should_stop():
                threading.Event().wait(0.005)
        return with_kit(family)

    monkeypatch.setattr(search_series, "solve", slow_from_300)
    page.tabs.setCurrentWidget(page.sweep)
    page.sweep.form.start_button.click()
    qtbot.waitUntil(waiting.is_set)
    assert not page.sweep.form.isEnabled()
    page.sweep.task_bar.stop_button.click()
    finish(qtbot, page.sweep.task_bar)
    assert "stopped after 4 of 7" in page.sweep.view.conclusion.text()
    assert page.sweep.form.isEnabled()


def test_demand_test_reaches_the_report_until_the_design_changes(qtbot, page, document):
    page.tabs.setCurrentWidget(page.demand)
    page.demand.start_button.click()
    finish(qtbot, page.demand.task_bar)
    assert "sensitive to demand" in page.demand.view.conclusion.text()
    assert titles(document) == ["Demand stability"]
    document.edit("Change quantity", family=kit_family(7))
    assert not page.demand.start_button.isEnabled()
    with qtbot.waitSignal(page.run_requested):
        page.demand.stale_banner.button.click()
    document.set_result(best(document.family))
    assert titles(document) == []
    assert not page.demand.view.conclusion.isVisible()


def test_improved_design_is_adopted_undoably(qtbot, page, document):
    document.open(Project(kit_family(1000), result=without_kit(kit_family(1000))))
    page.tabs.setCurrentWidget(page.demand)
    page.demand.start_button.click()
    finish(qtbot, page.demand.task_bar)
    page.demand.view.better_banner.button.click()
    assert document.result.total_cost == 18_700
    assert document.analyses[0].conclusion()[0].startswith("The design is stable")
    document.undo_stack.undo()
    assert document.result.total_cost == 20_500
    assert page.demand.view.better_banner.isVisible()


def offered_settings(page):
    box = page.sweep.form.setting_box
    return [box.itemText(index) for index in range(box.count())]


def test_unused_features_stay_out_of_sight_until_asked_for(qtbot, page, document):
    page.tabs.setCurrentWidget(page.sweep)
    assert not page.tabs.isTabVisible(page.tabs.indexOf(page.risk))
    assert offered_settings(page)[6:] == ["More settings…"]
    qtbot.keyClick(page.sweep.form.setting_box, Qt.Key.Key_End)
    assert "Failure cost" in offered_settings(page)
    assert page.sweep.form.setting_box.currentText() == "Management cost"

    document.open(Project(pump_family(fitting_cost=1)))
    assert page.tabs.isTabVisible(page.tabs.indexOf(page.risk))
    assert {"Fitting cost", "Failure cost"} & set(offered_settings(page)) == {"Fitting cost"}


def test_sweep_of_the_failure_cost_plots_cost_against_failures(qtbot, page):
    page.tabs.setCurrentWidget(page.sweep)
    for choice in ("More settings…", "Failure cost"):
        page.sweep.form.setting_box.setCurrentText(choice)
    run_sweep(qtbot, page)
    failures, costs = page.sweep.view.plots[0].curve.getData()
    assert list(failures) == pytest.approx([(5 * 3 + 5 * 4 + 110 * 7) / 120] * 4)
    assert list(costs) == [2680] * 4


def test_supplier_risk_is_charted_and_reaches_the_report(qtbot, page, document, monkeypatch):
    monkeypatch.setattr(search_series, "solve", lambda family, _, **named: solve(family, QUICK, **named))
    document.open(Project(pump_family(), result=baseline(pump_family())))
    page.tabs.setCurrentWidget(page.risk)
    page.risk.start_button.click()
    qtbot.waitUntil(lambda: not page.risk.task_bar.is_running, timeout=120_000)
    view = page.risk.view
    assert view.conclusion.text().startswith("Losing Cedar would stop 1 of the 2 products")
    assert [plot.bars.opts["width"] for plot in view.plots] == [[pytest.approx(100 / 11)], [190, 125]]
    assert titles(document) == ["Supplier risk"]
    qtbot.keyClick(view.tables[0], Qt.Key.Key_Down)
    view.open_button.click()
    finish(qtbot, page.scenarios.comparison.task_bar)
    assert names(document) == ["Without Birch"]
    assert page.scenarios.comparison.details[0].table.rows == (("Supplier Birch", "Excluded", "No", "Yes"),)
    document.set_result(baseline(pump_family(management_cost=1)))
    assert "Supplier risk" not in titles(document)
