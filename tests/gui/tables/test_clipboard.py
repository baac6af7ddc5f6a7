import pytest
from PySide6.QtGui import QGuiApplication

from modulardesigner.gui.tables.clipboard import split_cells, write_block


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        ("a\tb\r\n\t\r\n", [["a", "b"], ["", ""]]),
        ("1\n\n2\n", [["1"], [""], ["2"]]),
        ('"two\nlines"\t"say ""hi"""\n', [["two\nlines", 'say "hi"']]),
        ('"Pro" lamp\t5" pipe\n', [['"Pro" lamp', '5" pipe']]),
        ('"open\t1\nnext\t2\n', [['"open', "1"], ["next", "2"]]),
        ("", []),
    ],
)
def test_cells_are_split_as_spreadsheets_write_them(text, rows):
    assert split_cells(text) == rows


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", " =1"])
def test_copied_text_cannot_become_a_formula_and_comes_back_whole(qapp, text):
    write_block([[text, -2.0, "<b>"]]).copy()
    data = QGuiApplication.clipboard().mimeData()
    assert data.text() == f"'{text}\t-2\t<b>\n"
    assert "&lt;b&gt;" in data.html()
    assert split_cells(data.text()) == [[text, "-2", "<b>"]]
    QGuiApplication.clipboard().clear()
