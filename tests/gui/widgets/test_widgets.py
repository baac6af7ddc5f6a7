import time

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QImage, QTextDocumentFragment
from PySide6.QtWidgets import QApplication, QLabel, QWidget

from modulardesigner.gui.widgets import ask, show_error, tooltip, waiting
from modulardesigner.gui.widgets.plot import NumberAxis, Plot
from modulardesigner.model.control import StoppedError

MARKUP = "<b>x</b> & y"


@pytest.fixture
def parent(qtbot):
    qtbot.addWidget(widget := QWidget())
    return widget


def test_users_text_stays_text(parent):
    assert QTextDocumentFragment.fromHtml(tooltip(MARKUP)).toPlainText() == MARKUP
    box = show_error(parent, MARKUP, MARKUP)
    formats = [line.textFormat().name for line in box.findChildren(QLabel) if line.text() == MARKUP]
    box.close()
    assert formats == ["PlainText"] * 2


def test_a_long_wait_shows_a_dialog_that_stops_the_work(parent, monkeypatch):
    def work(should_stop):
        while not should_stop():
            time.sleep(0.001)
        raise StoppedError

    monkeypatch.setattr(waiting, "_QUIET_MS", 0)
    timer = QTimer(parent, interval=5)
    timer.timeout.connect(lambda: QApplication.activeModalWidget() and QApplication.activeModalWidget().close())
    timer.start()
    with pytest.raises(StoppedError):
        waiting.wait_for(parent, "Working…", work)
    timer.stop()


def test_a_chart_is_saved_at_twice_its_size(parent, tmp_path):
    plot = Plot("Cost", parent=parent)
    plot.resize(300, 200)
    parent.show()
    plot.image_menu.save(tmp_path / "cost.png")
    assert QImage(str(tmp_path / "cost.png")).size().toTuple() == (600, 400)


def test_axes_write_numbers_in_full():
    assert NumberAxis("left").tickStrings([110000.0, 2e7], 1, 5000) == ["110,000", "20,000,000"]
    assert NumberAxis("left").tickStrings([0.1 + 0.2], 1, 0.05) == ["0.30"]


def test_each_answer_to_a_question_has_a_key_of_its_own(parent):
    keys = {}

    def read_and_close():
        box = QApplication.activeModalWidget()
        keys.update({each.text().replace("&", ""): each.text().partition("&")[2][0] for each in box.buttons()})
        box.escapeButton().click()

    QTimer.singleShot(0, parent, read_and_close)
    assert ask(parent, "Save?", "", ["Save", "Don't save", "Stay", "Cancel"]) == "Cancel"
    assert keys == {"Save": "S", "Don't save": "n", "Stay": "t", "Cancel": "C"}
