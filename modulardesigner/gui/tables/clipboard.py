"""Blocks of cells on the clipboard, in the forms that Excel and LibreOffice read and write."""

import csv
import html
import io
import json
import re
from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from typing import NamedTuple

from PySide6.QtCore import QLocale, QMimeData
from PySide6.QtGui import QGuiApplication

from modulardesigner.files.numbers import DecimalMark, exact_text
from modulardesigner.gui.tables.cells import Value
from modulardesigner.gui.tables.hidden_digits import with_hidden_digits
from modulardesigner.model.control import ShouldStop, StoppedError, never_stop

_OWN_FORMAT = "application/x-modulardesigner-cells"
_FORMULA = re.compile(r"\s*[=+\-@]")
_LINE_END = re.compile(r"\r\n|\r|\n")
# A spreadsheet takes seconds to write more than this as HTML.
_MOST_HTML_CELLS = 50_000
# The attributes with which LibreOffice and Excel take a cell as text, whatever it looks like.
_TEXT_CELL = """<td sdnum="1033;0;@" style='mso-number-format:"\\@"'>"""


class Block(NamedTuple):
    """`own` says that it was copied in this application, so its numbers have a decimal point."""

    rows: list[list[str]]
    own: bool = False


def cell_text(value: Value, decimal_mark: DecimalMark = ".") -> str:
    """Text that reads back as the very same value."""
    if value is None or isinstance(value, str):
        return value or ""
    if isinstance(value, bool):
        return "1" if value else ""
    return exact_text(value, decimal_mark)


def local_decimal_mark() -> DecimalMark:
    return "," if QLocale().decimalPoint() == "," else "."


class CopiedBlock(NamedTuple):
    """The forms in which cells go to the clipboard."""

    text: str
    html: str
    own: bytes

    def copy(self) -> None:
        data = QMimeData()
        data.setText(self.text)
        data.setHtml(self.html)
        data.setData(_OWN_FORMAT, self.own)
        QGuiApplication.clipboard().setMimeData(data)


def write_block(rows: Iterable[Sequence[Value]], should_stop: ShouldStop = never_stop) -> CopiedBlock:
    """It may run in a thread. Most cells of a large block repeat, so each value is written once."""
    mark = local_decimal_mark()
    writers = (partial(_plain_cell, mark=mark), partial(_html_cell, mark=mark), cell_text)
    plain, marked_up, exact = (lru_cache(maxsize=None, typed=True)(write) for write in writers)
    lines, table, own = [], [], []
    for row in rows:
        if should_stop():
            raise StoppedError
        lines.append("\t".join(map(plain, row)) + "\n")
        table.append(f"<tr>{''.join(map(marked_up, row))}</tr>")
        own.append(json.dumps(list(map(exact, row))))
    page = f'<html><head><meta charset="utf-8"></head><body><table>{"".join(table)}</table></body></html>'
    return CopiedBlock("".join(lines), page, f"[{','.join(own)}]".encode())


def pasted_block() -> Block:
    data = QGuiApplication.clipboard().mimeData()
    if data is None:
        return Block([])
    if data.hasFormat(_OWN_FORMAT):
        return Block(json.loads(bytes(data.data(_OWN_FORMAT).data())), own=True)
    rows = split_cells(data.text())
    if data.hasHtml() and sum(map(len, rows)) <= _MOST_HTML_CELLS:
        rows = with_hidden_digits(rows, data.html())
    return Block(rows)


def split_cells(text: str) -> list[list[str]]:
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), delimiter="\t", strict=True))
    except csv.Error:
        # The quotation marks are part of the text, as in: "Pro" lamp.
        rows = [line.split("\t") for line in _LINE_END.split(text.rstrip("\r\n"))]
    return [[_unguarded(cell) for cell in row] or [""] for row in rows]


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell, 1) else cell


def _plain_cell(value: Value, mark: DecimalMark) -> str:
    if not isinstance(value, str):
        return cell_text(value, mark)
    text = f"'{value}" if _FORMULA.match(value) else value
    return '"' + text.replace('"', '""') + '"' if any(sign in text for sign in '\t\r\n"') else text


def _html_cell(value: Value, mark: DecimalMark) -> str:
    if isinstance(value, str):
        return _TEXT_CELL + html.escape(value).replace("\n", '<br style="mso-data-placement:same-cell">') + "</td>"
    if value is None or isinstance(value, bool):
        return "<td>1</td>" if value else "<td></td>"
    return f'<td sdval="{cell_text(value)}" sdnum="1033;" x:num="{cell_text(value)}">{cell_text(value, mark)}</td>'
