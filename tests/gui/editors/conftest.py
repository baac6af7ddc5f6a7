import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from modulardesigner.files.project import Project
from modulardesigner.gui.document import Document
from modulardesigner.gui.editors.family_page import FamilyPage
from tests.carts import CARTS


class User:
    """Works the Family page with keys, clicks and the clipboard."""

    def __init__(self, qtbot, family):
        self.qtbot, self.document = qtbot, Document()
        self.document.open(Project(family))
        self.page = FamilyPage(self.document)
        qtbot.addWidget(self.page)
        self.page.resize(1366, 620)
        self._table, self.asked = None, []
        with qtbot.waitActive(self.page):
            self.page.show()
            self.page.activateWindow()

    @property
    def family(self):
        return self.document.family

    @property
    def editor(self):
        section = self.page.section
        return self.page.editors["offers" if (section, self._table) == ("suppliers", "offers") else section]

    @property
    def view(self):
        return self.editor.view

    @property
    def notice(self):
        return self.editor.notice.text() if self.editor.notice.isVisible() else ""

    @property
    def steps(self):
        stack = self.document.undo_stack
        return [stack.text(step) for step in range(stack.index())]

    def column(self, title):
        return [field.title for field in self.editor.model.fields].index(title)

    def show(self, table):
        self._table = table
        self.page.show_section(table)

    def go(self, table, line, title="Name"):
        self.show(table)
        self.view.setFocus()
        self.view.go_to(line, self.column(title))

    def press(self, *keys):
        for key in keys:
            combination = QKeySequence(key)[0]
            QTest.keyClick(self.page.focusWidget(), combination.key(), combination.keyboardModifiers())

    def type(self, text):
        for character in text:
            if character in "\t\n":
                self.press("Tab" if character == "\t" else "Return")
            else:
                QTest.keyClicks(self.page.focusWidget(), character)

    def click(self, widget, point=None):
        QTest.mouseClick(widget, Qt.MouseButton.LeftButton, pos=point or widget.rect().center())

    def paste(self, text=None, answer="Cancel"):
        """If a question comes, its words go to `asked`, and it gets this answer or, failing that, the first."""
        if text is not None:
            QGuiApplication.clipboard().setText(text)
        timer = QTimer(interval=0)
        timer.timeout.connect(lambda: self._answer(answer))
        timer.start()
        self.press("Ctrl+V")
        timer.stop()

    def _answer(self, answer):
        if box := QApplication.activeModalWidget():
            buttons = {button.text().replace("&", ""): button for button in box.buttons()}
            self.asked.append((box.informativeText(), sorted(buttons)))
            buttons.get(answer, box.defaultButton()).click()

    def look(self, row, title):
        return self.editor.model.look(row, self.column(title))

    def problems(self):
        """Once the check that is due has been made."""
        self.qtbot.waitUntil(lambda: not self.page.checker.is_behind)
        return [problem.message for problem in self.page.problem_list.problems]

    def click_problem(self, line):
        listing = self.page.problem_list.list
        self.qtbot.waitUntil(lambda: listing.visualRect(listing.model().index(line)).isValid())
        self.click(listing.viewport(), listing.visualRect(listing.model().index(line)).center())


@pytest.fixture
def open_family(qtbot):
    yield lambda family: User(qtbot, family)
    QGuiApplication.clipboard().clear()


@pytest.fixture
def carts(open_family):
    return open_family(CARTS)


@pytest.fixture
def user(open_family, headlamp):
    return open_family(headlamp)
