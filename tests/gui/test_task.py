import time

import pytest
from PySide6.QtCore import QObject

from modulardesigner.gui.task import Task, abandon_tasks
from modulardesigner.model.control import StoppedError


def until_stopped(should_stop, on_step):
    on_step(0.5, "Halfway")
    while not should_stop():
        time.sleep(0.001)
    raise StoppedError


@pytest.fixture
def owner():
    return QObject()


def outcomes_of(task):
    seen = []
    for name in ("succeeded", "failed", "stopped", "ended"):
        getattr(task, name).connect(lambda *arguments, name=name: seen.append(name))
    return seen


@pytest.mark.parametrize(
    ("work", "outcome"),
    [(lambda *control: 1, "succeeded"), (lambda *control: 1 / 0, "failed"), (until_stopped, "stopped")],
)
def test_one_outcome_then_the_end(qtbot, owner, work, outcome):
    task = Task(work, owner)
    seen = outcomes_of(task)
    task.start()
    task.stop()
    qtbot.waitUntil(lambda: "ended" in seen)
    assert seen == [outcome, "ended"]


def test_an_abandoned_task_delivers_nothing(qtbot, owner):
    task = Task(until_stopped, owner)
    seen = outcomes_of(task)
    with qtbot.waitSignal(task.stepped, check_params_cb=lambda share, step: step == "Halfway"):
        task.start()
    abandon_tasks(owner)
    qtbot.wait(20)
    assert seen == []
