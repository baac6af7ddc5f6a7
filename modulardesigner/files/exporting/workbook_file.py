"""A workbook being written. openpyxl makes all of it but the rows, whose XML is written here.

Its own cells are several times slower, keep 16 digits where some numbers need 17, and take text for formulas.
"""

import io
import math
import re
import shutil
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import lru_cache
from pathlib import Path
from tempfile import SpooledTemporaryFile
from typing import IO, Any
from xml.sax.saxutils import escape

import openpyxl
from openpyxl.utils import get_column_letter

from modulardesigner.analysis.table import Cell
from modulardesigner.files.atomic import replacing
from modulardesigner.files.exporting.workbook_cells import FONT, Style, styled_cell
from modulardesigner.files.numbers import exact_text

LONGEST_TEXT = 32_767
_TALLEST_ROW = 409
_MOST_BYTES_IN_MEMORY = 8_000_000
# What XML cannot hold is spelled _x0001_ in a workbook, so text that looks like that needs the same treatment.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_ROWS_ELEMENT = re.compile(rb"<sheetData\s*/>|<sheetData>.*</sheetData>", re.DOTALL)
# Columns are measured in the workbook's first font, which openpyxl has no way to set.
_FONT_ELEMENT = re.compile(rb"<font>.*?</font>", re.DOTALL)
_BASE_FONT = f'<font><sz val="10"/><name val="{FONT}"/><family val="2"/></font>'.encode()


class Sheet:
    """`frame` is openpyxl's sheet, for everything but the cells. `row` is the last one written, counted from 1."""

    def __init__(self, frame: Any, rows_xml: IO[bytes]) -> None:
        self.frame, self.rows_xml, self.row, self.columns = frame, rows_xml, 0, 1
        self._style_ids: dict[Style, int] = {}

    def append(self, cells: Iterable[tuple[int, Cell, Style]], height: float | None = None) -> None:
        """Each cell has its column, counted from 1, and they come in that order."""
        self.row += 1
        sized = f' ht="{min(height, _TALLEST_ROW):g}" customHeight="1"' if height else ""
        parts, column = [f'<row r="{self.row}"{sized}>'], 1
        for column, value, style in cells:
            if (style_id := self._style_ids.get(style)) is None:
                style_id = self._style_ids[style] = styled_cell(self.frame, style).style_id
            parts.append(f'<c r="{get_column_letter(column)}{self.row}" s="{style_id}"{_content(value)}')
        self.columns = max(self.columns, column)
        self.rows_xml.write(f"{''.join(parts)}</row>".encode())


class Workbook:
    def __init__(self, files: ExitStack) -> None:
        self.sheets: list[Sheet] = []
        self._files, self._frame = files, openpyxl.Workbook()
        self._frame.remove(self._frame.worksheets[0])
        self._frame.properties.creator = "Modular Designer"

    def add_sheet(self, name: str) -> Sheet:
        """Under the nearest name that Excel allows."""
        rows_xml = self._files.enter_context(SpooledTemporaryFile(_MOST_BYTES_IN_MEMORY))  # noqa: SIM115
        self.sheets.append(Sheet(self._frame.create_sheet(_free_name(name, self._frame.sheetnames)), rows_xml))
        return self.sheets[-1]

    def remove(self, sheet: Sheet) -> None:
        self.sheets.remove(sheet)
        self._frame.remove(sheet.frame)

    def save(self, path: Path) -> None:
        for sheet in self.sheets:
            # Some readers trust the size that a sheet declares, which openpyxl takes from its corners.
            sheet.frame.cell(1, 1)
            sheet.frame.cell(max(sheet.row, 1), sheet.columns)
        self._frame.save(frames := io.BytesIO())
        rows = {sheet.frame.path.lstrip("/"): sheet.rows_xml for sheet in self.sheets}
        with zipfile.ZipFile(frames) as source, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as target:
            for name in source.namelist():
                xml = source.read(name)
                if name not in rows:
                    target.writestr(name, _FONT_ELEMENT.sub(_BASE_FONT, xml, 1) if name == "xl/styles.xml" else xml)
                    continue
                before, after = _ROWS_ELEMENT.split(xml)
                with target.open(name, "w") as part:
                    part.write(before + b"<sheetData>")
                    rows[name].seek(0)
                    shutil.copyfileobj(rows[name], part)
                    part.write(b"</sheetData>" + after)


@contextmanager
def writing_workbook(path: Path) -> Iterator[Workbook]:
    """Yields an empty workbook, and saves it in one step unless the block raises."""
    with replacing(path) as temporary, ExitStack() as files:
        yield (workbook := Workbook(files))
        workbook.save(temporary)


@lru_cache(maxsize=4096)
def _content(value: Cell) -> str:
    """The rest of a cell's element. Text stays text, whatever it starts with."""
    if value is None or value == "":
        return "/>"
    if not isinstance(value, str) and math.isfinite(value):
        return f"><v>{exact_text(value)}</v></c>"
    text = _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", str(value)[:LONGEST_TEXT])
    return f' t="inlineStr"><is><t xml:space="preserve">{escape(text)}</t></is></c>'


def _free_name(wanted: str, names: list[str]) -> str:
    """Excel allows 31 characters, without []:*?/\\, and no name twice."""
    allowed = re.sub(r"[\[\]:*?/\\\x00-\x1f]", " ", wanted).strip(" '")
    stem = f"{allowed[:30].rstrip()}…" if len(allowed) > 31 else allowed or "Sheet"
    taken = {name.casefold() for name in names}
    name, number = stem, 1
    while name.casefold() in taken:
        number += 1
        name = f"{stem[:27]} {number}"
    return name
