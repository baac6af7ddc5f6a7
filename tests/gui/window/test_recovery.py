import os
from dataclasses import replace

from modulardesigner.files.project import Project
from modulardesigner.gui.window.drafts import Draft, abandoned_drafts
from modulardesigner.locations import state_folder
from modulardesigner.model.control import never_stop


def left_by_a_crash(family, name, written, origin=None):
    draft = Draft()
    draft.claim()
    draft.write(Project(replace(family, name=name)), name, origin, never_stop)
    draft.release()
    os.utime(draft.path, (written, written))
    return draft


def drafts():
    return list(state_folder().glob("unsaved/[!.]*.family"))


def test_two_open_windows_keep_a_draft_each_until_the_work_is_saved_or_let_go(qtbot, new_window, user, tmp_path):
    one, other = new_window(), new_window()
    for window in (one, other):
        window.document.edit("Rename", family=replace(window.document.family, name="Edited"))
    qtbot.waitUntil(lambda: len(drafts()) == 2)
    assert abandoned_drafts() == []
    one.files.save_to(tmp_path / "one.family")
    qtbot.waitUntil(lambda: len(drafts()) == 1)
    user.answers = ["Don't save"]
    other.close()
    assert list((state_folder() / "unsaved").glob("*.family")) == []


def test_each_of_several_drafts_is_offered_and_none_is_lost(window, user, headlamp):
    for age, name in enumerate(["Oldest", "Wanted", "Unwanted", "Newest"]):
        left_by_a_crash(headlamp, name, 1e9 + age)
    user.answers = ["Not now", "Delete it", "Recover"]
    window.recover()
    assert window.document.family.name == "Wanted"
    assert [draft.label().title for draft in abandoned_drafts()] == ["Newest", "Oldest"]
    assert len(drafts()) == 3
    assert window.pages.banner.isVisible()


def test_recovered_work_belongs_to_its_file_unless_that_was_saved_since(headlamp, tmp_path):
    origin = tmp_path / "lamps.family"
    origin.touch()
    os.utime(origin, (1e9, 1e9))
    assert left_by_a_crash(headlamp, "After", 1e9 + 1, origin).label().origin == origin
    assert left_by_a_crash(headlamp, "Before", 1e9 - 1, origin).label().origin is None


def test_the_user_is_told_when_no_draft_can_be_written(qtbot, window, headlamp):
    (state_folder() / "unsaved").touch()
    window.document.edit("Rename", family=replace(headlamp, name="Edited"))
    qtbot.waitUntil(lambda: "Save often" in window.pages.banner.text())
