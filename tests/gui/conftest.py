import gc
import os
import threading
import time

import pytest
from PySide6.QtCore import QCoreApplication, QEvent, QTimer
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox

from modulardesigner.gui import task
from modulardesigner.gui.theme import apply_theme
from modulardesigner.search.options import SearchOptions

WIND_DOWN_SECONDS = 2

if os.name == "nt":
    # There the offscreen platform finds no fonts by itself, and would draw every letter as a box.
    os.environ.setdefault("QT_QPA_FONTDIR", os.path.expandvars(r"%WINDIR%\Fonts"))


@pytest.fixture(autouse=True)
def no_thread_left_running(qapp, monkeypatch):
    """Also gives the tests the application's conditions: its theme, and no collection inside a worker."""
    workers, run = {}, task._WorkThread.run

    def watched_run(thread):
        workers[thread] = done = threading.Event()
        try:
            run(thread)
        finally:
            done.set()

    monkeypatch.setattr(task._WorkThread, "run", watched_run)
    threads_before = set(threading.enumerate())
    apply_theme(dark=False)
    gc.disable()
    yield
    deadline = time.monotonic() + WIND_DOWN_SECONDS
    left = [thread for thread, done in list(workers.items()) if not done.wait(max(deadline - time.monotonic(), 0))]
    for thread in left:
        thread.stop_request.set()
        thread.wait()
    left += [thread for thread in set(threading.enumerate()) - threads_before if not thread.daemon]
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    qapp.clipboard().clear()  # The offscreen clipboard would outlive Python, and crash the process at exit.
    gc.enable()
    assert not left, "The test left a thread running."


@pytest.fixture
def new_window(qtbot):
    """Makes main windows, on the headlamps, with a method that needs no compilation."""
    from modulardesigner.files.project import Project
    from modulardesigner.gui.window.main_window import MainWindow

    def let_go(window):
        window.files.confirm_discard = window.report.confirm_interruption = lambda: True

    def make():
        window = MainWindow()
        qtbot.addWidget(window, before_close_func=let_go)
        window.document.open(Project(window.document.family, SearchOptions("paper", iterations=30)))
        window.resize(1366, 740)
        window.show()
        return window

    return make


@pytest.fixture
def window(new_window):
    return new_window()


@pytest.fixture
def user(qapp, monkeypatch):
    person = User()
    monkeypatch.setattr(QFileDialog, "getSaveFileName", person.choose_file)
    monkeypatch.setattr(QFileDialog, "getOpenFileName", person.choose_file)
    yield person
    person.timer.stop()
    assert not person.answers, "A question that the test expected was never asked."


class User:
    """Clicks `answers` in message boxes, whose words go to `read`, and chooses `file` in file dialogs."""

    def __init__(self):
        self.answers, self.read, self.file = [], [], None
        self.timer = QTimer(interval=5)
        self.timer.timeout.connect(self.answer)
        self.timer.start()

    def choose_file(self, *arguments):
        return str(self.file or ""), ""

    def answer(self):
        box = QApplication.activeModalWidget()
        if isinstance(box, QMessageBox):
            self.read.append(f"{box.text()} {box.informativeText()}")
            wanted = self.answers.pop(0) if self.answers else None
            chosen = [button for button in box.buttons() if button.text().replace("&", "") == wanted]
            (chosen or [box.escapeButton()])[0].click()
            assert chosen, f"Unexpected message: {self.read[-1]}"
