import pytest
from PySide6.QtCore import Qt

from modulardesigner.files.project import Project
from modulardesigner.gui.document import Document
from modulardesigner.gui.results.results_page import ResultsPage
from tests.kits import QUICK, cart_family, redesigned_carts


@pytest.fixture
def document(published):
    document = Document()
    document.open(Project(published.family, QUICK, published))
    return document


@pytest.fixture
def page(qtbot, document):
    page = ResultsPage(document)
    qtbot.addWidget(page, before_close_func=lambda page: page.why.abandon_work())
    page.resize(1366, 620)
    page.show()
    return page


@pytest.fixture
def show(document, page):
    """Opens another result on the page."""
    return lambda result: document.open(Project(result.family, QUICK, result))


@pytest.fixture
def carts(show):
    show(result := redesigned_carts(cart_family()))
    return result


@pytest.fixture
def click_row(qtbot):
    def click(table, key):
        row, column = [cells[0] for cells in table.table.rows].index(key), 0
        center = table.visualRect(table.model().index(row, column)).center()
        qtbot.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=center)

    return click
