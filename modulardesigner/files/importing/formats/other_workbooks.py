"""Reads .xls, .xlsb and .ods workbooks, with calamine.

It does not read .xlsx for us, since it tells neither number formats nor an error or unsaved formula from an empty cell.
"""

import datetime
import io
from typing import Any

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.formats.xlsx_formats import as_shown, date_cell
from modulardesigner.files.importing.formats.xlsx_sheet import MAX_CELLS, spreads_across
from modulardesigner.files.importing.sheet import Cell, Pace, Sheet


def read_other_workbook(file: str, content: bytes, pace: Pace) -> list[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, PasswordError, SheetTypeEnum, SheetVisibleEnum

    remark = f"{file}: in this format a cell with an error reads as empty, and signs such as % and € are not seen."
    sheets = []
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(content))
        entries = [entry for entry in book.sheets_metadata if entry.typ == SheetTypeEnum.WorkSheet]
        for index, entry in enumerate(entries):
            pace(index / len(entries), f"Reading {file}, sheet {entry.name}")
            rows = _rows(f"{file}, sheet “{entry.name}”", book.get_sheet_by_name(entry.name))
            hidden = entry.visible != SheetVisibleEnum.Visible
            sheets.append(Sheet(file, entry.name, rows, hidden=hidden, remarks=(remark,), shows_formats=False))
    except PasswordError as error:
        raise FileError(f"{file} is protected by a password. Open it, and save a copy without one.") from error
    except BaseException as error:
        # A fault inside the library arrives as a PanicException, which cannot be imported and is no Exception.
        if not isinstance(error, CalamineError) and type(error).__name__ != "PanicException":
            raise
        raise FileError(f"{file} is damaged, or is no workbook. If Excel can open it, save it as .xlsx.") from error
    return sheets


def _rows(title: str, sheet: Any) -> list[list[Cell]]:
    bottom, right = sheet.end or (0, 0)
    if bottom * right > MAX_CELLS:
        raise FileError(f"{title} is too large: the limit is {MAX_CELLS:,} cells.")
    rows = [list(map(_cell, row)) for row in sheet.to_python(skip_empty_area=False)]
    for (top, left), (last_row, last_column) in sheet.merged_cell_ranges or ():
        if top < len(rows) and left <= right:
            cell = rows[top][left]
            width = min(last_column, right) + 1 - left if spreads_across(cell) else 1
            for row in rows[top : last_row + 1]:
                row[left : left + width] = [cell] * width
    return rows


def _cell(value: object) -> Cell:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return as_shown(float(value))
    return date_cell(value.isoformat()[:10] if isinstance(value, datetime.date) else "a time")
