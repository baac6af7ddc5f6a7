import json
import os
from dataclasses import replace

import pytest

from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import read_project, write_project
from modulardesigner.gui.window.drafts import Draft, DraftLabel, abandoned_drafts
from modulardesigner.locations import state_folder
from modulardesigner.model.control import never_stop


def left_by_a_crash(family, name, written):
    draft = Draft()
    draft.claim()
    draft.write(Project(replace(family, name=name)), DraftLabel(name, None, ""), never_stop)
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


@pytest.mark.parametrize("other_saves", ["never", "before the edit", "before the crash", "after the recovery"])
def test_saving_recovered_work_asks_if_another_window_has_saved(
    qtbot, new_window, user, headlamp, tmp_path, other_saves
):
    def other_window_saves(moment):
        if moment == other_saves:
            write_project(Project(replace(headlamp, name="Newer work")), path)

    path = tmp_path / "lamps.family"
    write_project(Project(headlamp), path)
    first = new_window()
    first.files.open(path)
    other_window_saves("before the edit")
    first.document.edit("Rename", family=replace(headlamp, name="Recovered"))
    qtbot.waitUntil(lambda: any(state_folder().glob("unsaved/[!.]*.label")) and first.recovery._task is None)
    other_window_saves("before the crash")
    first.recovery._draft.release()

    later = new_window()
    user.answers = ["Recover"]
    later.recover()
    other_window_saves("after the recovery")
    user.answers = [] if other_saves == "never" else ["Cancel"]
    later.files.save()
    assert read_project(path).family.name == ("Recovered" if other_saves == "never" else "Newer work")


def test_a_draft_of_the_first_release_is_recovered_and_asks_before_it_replaces(window, user, headlamp, tmp_path):
    write_project(Project(headlamp), path := tmp_path / "lamps.family")
    draft = left_by_a_crash(headlamp, "Old", 1e9)
    draft.path.with_suffix(".label").write_text(json.dumps({"title": "Old", "origin": str(path)}))
    user.answers = ["Recover", "Replace"]
    assert window.recover() and window.files.save()
    assert read_project(path).family.name == "Old"


def test_the_user_is_told_when_no_draft_can_be_written(qtbot, window, headlamp):
    (state_folder() / "unsaved").touch()
    window.document.edit("Rename", family=replace(headlamp, name="Edited"))
    qtbot.waitUntil(lambda: "Save often" in window.pages.banner.text())
