"""Turns a file or the clipboard's text into sheets, and refuses what cannot or should not be read."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from xml.parsers.expat import ExpatError

from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.family_tables import COMPONENTS, PRODUCTS, SETTINGS
from modulardesigner.files.importing.formats.other_workbooks import read_other_workbook
from modulardesigner.files.importing.formats.text_reader import decoded, read_text, skim_text
from modulardesigner.files.importing.formats.xlsx_package import Package, SheetEntry
from modulardesigner.files.importing.formats.xlsx_sheet import SheetReader
from modulardesigner.files.importing.recognition.blocks import split_tables
from modulardesigner.files.importing.recognition.exported import (
    export_version,
    exported_bill,
    exported_sections,
    exported_title,
)
from modulardesigner.files.importing.recognition.one_sheet import recognise
from modulardesigner.files.importing.sheet import Pace, Sheet
from modulardesigner.files.importing.size import check_plan_size
from modulardesigner.files.limits import check_size, check_unzipped_size, read_limited

CLIPBOARD = "Clipboard"
_OLD_OFFICE = b"\xd0\xcf\x11\xe0"
_CHUNKS_BEFORE_SIZE_CHECK, _LONG_TEXT = 12, 8_000_000


def read_file(path: Path, pace: Pace) -> list[Sheet]:
    """The content decides the format, since exports often have the wrong suffix."""
    file, content = path.name, read_limited(path)
    if not content.strip():
        raise FileError(f"{file} is empty.")
    if content.startswith(b"PK\x03\x04"):
        return _read_workbook(file, content, pace)
    if content.startswith(_OLD_OFFICE):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise FileError(f"{file} is protected by a password. Open it in Excel, and save a copy without one.")
        return _split(read_other_workbook(file, content, pace))
    if content.lstrip(b"\xef\xbb\xbf \r\n")[:5].lower() in (b"<?xml", b"<html", b"<!doc", b"<tabl"):
        raise FileError(f"{file} is a web page or XML, not a workbook. Open it in Excel, and save it as .xlsx.")
    if path.suffix.lower() in (".xlsx", ".xlsm") and not any(mark in content[:2000] for mark in b",;\t"):
        raise FileError(f"{file} is damaged, or is not an .xlsx workbook.")
    return _read_tables_of_text(file, *decoded(file, content), pace)


def read_clipboard(text: str, pace: Pace) -> list[Sheet]:
    if not text.strip():
        raise FileError("The clipboard holds no text. Copy a table in your spreadsheet, with its headings, first.")
    check_size("The clipboard's text", len(text))
    return _read_tables_of_text(CLIPBOARD, text, (), pace)


def _read_tables_of_text(file: str, text: str, remarks: tuple[str, ...], pace: Pace) -> list[Sheet]:
    if len(text) > _LONG_TEXT:
        _check_size_of_text(file, text, pace)
    sheet = read_text(file, text, pace, remarks)
    return exported_sections(sheet) or _tables_in(sheet)


def _check_size_of_text(file: str, text: str, pace: Pace) -> None:
    """As for a workbook, the first rows say where to count the names."""
    try:
        head = read_text(file, text[: text.rfind("\n", 0, _LONG_TEXT // 20) + 1], pace)
    except FileError:
        return  # The cut fell inside a quoted cell, or the full reading will name the fault.
    if not export_version(head) and len(split_tables(head)) == 1:
        plan = recognise(head)
        check_plan_size(plan, partial(skim_text, text, head.delimiter, first_row=plan.header_row + 1))


def _read_workbook(file: str, content: bytes, pace: Pace) -> list[Sheet]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            check_unzipped_size(file, archive)
            if {"content.xml", "xl/workbook.bin"} & set(archive.namelist()):
                return _split(read_other_workbook(file, content, pace))
            return list(_workbook_tables(Package(file, archive, pace), pace))
    except (zipfile.BadZipFile, zlib.error, ExpatError, EOFError, LookupError, ValueError, RuntimeError) as error:
        raise FileError(f"{file} is damaged. If Excel can repair it, save it again and import the copy.") from error


def _split(sheets: list[Sheet]) -> list[Sheet]:
    """An exported family is still one after it has been saved in another format."""
    version = max((export_version(sheet) for sheet in sheets if exported_title(sheet.name) == SETTINGS), default=0)
    own = [replace(sheet, exported=True) for sheet in sheets if exported_title(sheet.name, version)]
    return own or [table for sheet in sheets for table in _tables_in(sheet)]


def _tables_in(sheet: Sheet) -> list[Sheet]:
    return [own] if (own := exported_bill(sheet)) else split_tables(sheet)


def _workbook_tables(package: Package, pace: Pace) -> Iterator[Sheet]:
    titles = {exported_title(entry.name): entry for entry in package.sheets}
    version = export_version(_read_sheet(package, titles[SETTINGS], False, pace)) if SETTINGS in titles else 0
    # Beside a whole exported family, the other sheets are a report's results or the user's own sums.
    others = [entry.name for entry in package.sheets if not exported_title(entry.name, version)]
    is_whole = version and COMPONENTS in titles and PRODUCTS in titles
    for entry in package.sheets:
        if title := exported_title(entry.name, version):
            sheet = _read_sheet(package, entry, True, pace)
            if is_whole and others and title == SETTINGS:
                remark = f"{package.file}: only the family's own sheets were read, not {', '.join(others)}."
                sheet = replace(sheet, remarks=(*sheet.remarks, remark))
            yield sheet
        elif not is_whole:
            yield from _tables_in(_read_sheet(package, entry, False, pace))


def _read_sheet(package: Package, entry: SheetEntry, exported: bool, pace: Pace) -> Sheet:
    reader = SheetReader(package, entry, exported)
    for chunks, share in enumerate(reader.read()):
        pace(share, f"Reading {package.file}, sheet {entry.name}")
        if chunks == _CHUNKS_BEFORE_SIZE_CHECK and not entry.hidden:
            # A sheet that is far too long takes long to read, so its first rows say where to count its names.
            plan = recognise(replace(reader.sheet(), exported=exported))
            check_plan_size(plan, partial(reader.skim, first_row=plan.header_row + 1))
    return replace(reader.sheet(), exported=exported)
