from dataclasses import replace

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import read_project, write_project
from modulardesigner.gui import preferences
from modulardesigner.search.options import SearchOptions


def rename(window, name):
    window.document.edit("Rename", family=replace(window.document.family, name=name))


@pytest.fixture
def path(tmp_path, headlamp):
    write_project(Project(replace(headlamp, name="On disk")), tmp_path / "R&D.family")
    return tmp_path / "R&D.family"


def test_saving_keeps_the_result_and_adds_the_suffix(window, user, tmp_path, published):
    window.document.set_result(published)
    assert window.isWindowModified()
    user.file = tmp_path / "lamps v1.2"
    window.commands.save.trigger()
    assert read_project(tmp_path / "lamps v1.2.family") == window.document.project
    assert not window.isWindowModified()


def test_new_asks_and_keeps_the_work_unless_it_is_saved_or_let_go(window, user, tmp_path):
    rename(window, "Mine")
    for user.answers, user.file in [
        (["Cancel"], None),
        (["Save"], None),
        (["Save"], tmp_path / "missing" / "a.family"),
    ]:
        window.commands.new.trigger()
        assert window.document.family.name == "Mine"
    user.answers = ["OK"]
    user.answer()
    assert "the folder does not exist" in user.read[-1]
    user.answers, user.file = ["Save"], tmp_path / "a.family"
    window.commands.new.trigger()
    assert (window.document.family.products, read_project(user.file).family.name) == ((), "Mine")


@pytest.mark.parametrize("command", ["quit", "new"])
def test_a_first_run_is_not_thrown_away_unasked(qtbot, window, user, tmp_path, headlamp, command):
    window.document.open(Project(headlamp, SearchOptions("paper", 600, 10**9)))
    window.run()
    qtbot.waitUntil(lambda: window.control.live.history.latest is not None)
    user.answers = ["Cancel"]
    getattr(window.commands, command).trigger()
    assert window.isVisible() and window.control.is_running
    user.answers, user.file = ["Stop and save"], tmp_path / "kept.family"
    getattr(window.commands, command).trigger()
    assert read_project(user.file).result.family == headlamp
    assert not window.isVisible() or window.document.family != headlamp


def test_a_file_that_cannot_be_read_leaves_the_open_family(qtbot, window, user, path, headlamp):
    path.write_text(path.read_text().replace('"version": 1', '"version": 7'))
    user.answers, user.file = ["OK"], path
    window.commands.open.trigger()
    qtbot.waitUntil(lambda: bool(user.read))
    assert "newer version" in user.read[0]
    assert window.document.family == headlamp


def test_a_file_saved_by_another_window_is_not_overwritten_unasked(window, new_window, user, path):
    other = new_window()
    for each, name in ((window, "First"), (other, "The second")):
        each.files.open(path)
        rename(each, name)
    assert other.files.save()
    user.answers = ["Cancel"]
    assert not window.files.save()
    assert read_project(path).family.name == "The second"


def test_examples_open_with_no_path(window):
    window.menus.examples.aboutToShow.emit()
    first = window.menus.examples.actions()[0]
    window.commands.new.trigger()
    first.trigger()
    assert (first.text(), window.document.family.name, window.document.path) == ("Headlamps", "Headlamps", None)
    assert preferences.recent_files() == []


def test_a_dropped_file_opens_and_is_remembered(qtbot, window, new_window, path):
    dragged = QMimeData()
    dragged.setUrls([QUrl.fromLocalFile(str(path))])
    held = (Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier)
    window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, dragged, *held))
    qtbot.waitUntil(lambda: window.document.path == path)
    window.close()

    later = new_window()
    later.warm_up.start = lambda: None
    later.begin(None)
    later.menus.file.aboutToShow.emit()
    assert later.document.family.name == "On disk"
    assert "R&&D.family" in later.menus.recent.actions()[0].text()
