import time
from dataclasses import replace

import pytest

from modulardesigner.gui.run import control
from modulardesigner.gui.window.pages import Page
from modulardesigner.model.control import StoppedError
from modulardesigner.search.options import SearchOptions
from modulardesigner.search.run import compilation


@pytest.fixture
def running(qtbot, window):
    window.document.edit("Search for long", options=SearchOptions("paper", iterations=10**9))
    window.commands.run.trigger()
    qtbot.waitUntil(lambda: window.control.live.history.latest is not None)
    return window


def test_a_result_belongs_to_the_family_as_it_was_when_run_was_clicked(qtbot, running, headlamp):
    running.pages.show_family()
    running.document.edit("Delete", family=replace(headlamp, products=headlamp.products[1:]))
    with qtbot.waitSignal(running.control.finished):
        running.commands.stop.trigger()
    assert running.document.result.family == headlamp
    assert not running.document.result_is_current
    assert running.pages.current == Page.FAMILY
    running.commands.undo.trigger()
    assert running.document.result_is_current


def test_no_result_arrives_after_another_family_is_opened(qtbot, running, user):
    user.answers = ["Don't save"]
    running.commands.new.trigger()
    qtbot.wait(50)
    assert running.document.result is None
    assert (running.commands.run.isEnabled(), running.commands.stop.isEnabled()) == (True, False)


def test_closing_during_a_run_is_clean_and_can_be_cancelled(running, user):
    user.answers = ["Cancel", "Don't save"]
    assert not running.close()
    assert running.control.is_running
    assert running.close()


@pytest.mark.parametrize("checked_at_once", [0, 300])
def test_an_error_blocks_run_with_its_reason(qtbot, window, headlamp, monkeypatch, checked_at_once):
    monkeypatch.setattr(control, "_CHECKED_AT_ONCE", checked_at_once)
    broken = (replace(headlamp.components[0], cost=-1), *headlamp.components[1:])
    window.document.edit("Break", family=replace(headlamp, components=broken))
    with qtbot.waitSignal(window.control.blocked, timeout=30_000):
        window.commands.run.trigger()
    assert "F1: the cost cannot be negative" in window.pages.banner.text()
    assert (window.pages.current, window.document.result) == (Page.FAMILY, None)
    assert window.commands.run.isEnabled() and window.commands.save.isEnabled()
    window.commands.undo.trigger()
    assert not window.pages.banner.isVisible()


def test_keep_searching_never_gives_a_worse_design_and_ends_with_a_proof(qtbot, window, published):
    assert not window.commands.keep_searching.isEnabled()
    window.document.set_result(published)
    with qtbot.waitSignal(window.control.finished, timeout=30_000):
        window.commands.keep_searching.trigger()
    assert window.document.result.ranking <= published.ranking
    window.document.set_result(replace(published, status="optimal", lower_bound=published.total_cost))
    assert not window.commands.keep_searching.isEnabled()


def test_stopping_while_the_search_is_prepared_keeps_the_last_result(qtbot, window, published, monkeypatch):
    def compile_for_ever(should_stop):
        while not should_stop():
            time.sleep(0.001)
        raise StoppedError

    monkeypatch.setattr(compilation, "is_compiled", lambda: False)
    monkeypatch.setattr(compilation, "prepare", compile_for_ever)
    window.document.set_result(published)
    window.document.edit("Change the method", options=SearchOptions())
    window.commands.run.trigger()
    qtbot.waitUntil(lambda: "Preparing the search" in window.pages.run.empty.title.text())
    window.commands.stop.trigger()
    qtbot.waitUntil(window.commands.run.isEnabled)
    assert window.document.result is published


def test_both_live_charts_always_have_the_same_time_axis(qtbot, running):
    page, ranges = running.pages.run, set()

    def note_ranges():
        ranges.add(tuple(tuple(plot.viewRange()[0]) for plot in (page.cost_plot, page.design_plot)))

    running.control.advanced.connect(note_ranges)
    qtbot.waitUntil(lambda: len(ranges) >= 3, timeout=30_000)
    assert all(upper == lower for upper, lower in ranges)
