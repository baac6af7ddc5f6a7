"""The application as a process of its own."""

import os
import subprocess
import sys
import time

import pytest

from modulardesigner.gui.window.drafts import abandoned_drafts
from modulardesigner.locations import state_folder

# Only Linux has a choice of Qt platforms that can fail.
FAILING_PLATFORMS = ["xcb", "unknown"] if sys.platform == "linux" else []

# Runs the real application, and does ACTIONS once its window has begun.
APPLICATION = """
import sys
from dataclasses import replace
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from modulardesigner.gui.app import run_window
from modulardesigner.gui.window.main_window import MainWindow

def begin(window, path):
    document, family = window.document, window.document.family
    ACTIONS

MainWindow.begin = begin
sys.exit(run_window())
"""


def application(*actions):
    return [sys.executable, "-c", APPLICATION.replace("ACTIONS", "\n    ".join(actions))]


def finished(command, **variables):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {key: value for key, value in os.environ.items() if key not in hidden} | variables
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=60)


def test_edits_come_back_after_the_application_is_killed(window, user):
    edit = "document.edit('Rename', family=replace(family, name='Killed', products=family.products[:3]))"
    with subprocess.Popen(application(edit)) as process:
        try:
            deadline = time.monotonic() + 60
            while not list(state_folder().glob("unsaved/[!.]*.label")):
                assert process.poll() is None and time.monotonic() < deadline
                time.sleep(0.02)
            assert abandoned_drafts() == [], "the work of a window that is still open was offered"
        finally:
            process.kill()
    user.answers = ["Recover"]
    assert window.recover()
    assert "Killed" in user.read[0]
    assert [product.name for product in window.document.family.products] == ["P1", "P2", "P3"]
    assert window.document.is_modified


def test_an_unexpected_exception_is_shown_and_logged_and_the_work_can_be_saved(tmp_path):
    ended = finished(
        application(
            "print('heavy:', sorted({'numba', 'numpy', 'openpyxl', 'pyqtgraph'} & set(sys.modules)))",
            "def carry_on():",
            "    if not (box := QApplication.activeModalWidget()):",
            "        return QTimer.singleShot(10, carry_on)",
            "    print(box.text())",
            "    box.close()",
            f"    window.files.save_to(__import__('pathlib').Path({str(tmp_path / 'kept.family')!r}))",
            "    window.close()",
            "QTimer.singleShot(0, carry_on)",
            "raise RuntimeError('a fault of ours')",
        ),
        QT_QPA_PLATFORM="offscreen",
    )
    assert (ended.returncode, ended.stdout.splitlines()) == (0, ["heavy: []", "Something went wrong"])
    assert "RuntimeError: a fault of ours" in (state_folder() / "modulardesigner.log").read_text()
    assert (tmp_path / "kept.family").exists()


@pytest.mark.parametrize("platform", ["", *FAILING_PLATFORMS])
def test_without_a_display_it_points_to_solve(platform):
    on_linux = "import sys; from modulardesigner.gui import app; sys.platform = 'linux'; sys.exit(app.run_window())"
    ended = finished([sys.executable, "-c", on_linux], QT_QPA_PLATFORM=platform)
    assert ended.returncode == 2
    assert "modulardesigner solve" in ended.stderr
    assert "Traceback" not in ended.stderr


def test_a_missing_system_library_is_named(tmp_path):
    (tmp_path / "PySide6.py").write_text("raise ImportError('libEGL.so.1: cannot open shared object file')")
    ended = finished([sys.executable, "-m", "modulardesigner"], PYTHONPATH=str(tmp_path), QT_QPA_PLATFORM="offscreen")
    assert ended.returncode == 2
    assert "needs the system library libEGL.so.1" in ended.stderr
