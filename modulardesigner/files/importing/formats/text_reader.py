"""Reads CSV, TSV and the clipboard: finds the encoding and the separator."""

import codecs
import csv
import io
import re
from collections import Counter
from contextlib import suppress
from itertools import islice

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.headings import sure_kind
from modulardesigner.files.importing.sheet import Pace, Sheet

_DELIMITERS = "\t;,|"
_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SAMPLE_ROWS, _SAMPLE_CHARACTERS = 60, 500_000


def decoded(file: str, content: bytes) -> tuple[str, tuple[str, ...]]:
    """The text, and a remark if its encoding is a guess."""
    encoding = _encoding(file, content)
    try:
        return content.decode(encoding), ()
    except UnicodeDecodeError as error:
        if encoding == "utf-8" and not re.search(rb"[\xc2-\xc3][\x80-\xbf]|\xe2[\x80-\xbf]{2}", content):
            with suppress(UnicodeDecodeError):
                remark = f"{file} is not UTF-8, so it was read as Western European text (code page 1252)."
                return content.decode("cp1252"), (remark,)
        line = content.count(b"\n", 0, error.start) + 1
        cause = "the text is damaged, or in an unknown encoding. Save it from Excel as “CSV UTF-8”"
        raise FileError(f"{file}, line {line}: {cause}.") from error


def read_text(file: str, text: str, pace: Pace, remarks: tuple[str, ...] = ()) -> Sheet:
    text = text.lstrip("\ufeff").removesuffix("\x1a")
    declared = re.match(r'"?sep=([^\r\n])"?[;,\t]*(?=[\r\n])', text, re.IGNORECASE)
    if declared:
        text = text[declared.end() :]
    delimiter = declared[1] if declared and declared[1] != '"' else _delimiter(text[:_SAMPLE_CHARACTERS])
    # A line after the end shows whether a quotation mark was left open: it would swallow that line too.
    stream = io.StringIO(f"{text}\nend", newline="")
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=_pads_cells(text, delimiter))
    # Tuples of texts are smaller than lists, and the garbage collector need not go through them.
    rows: list[tuple[str, ...]] = []
    try:
        for row in reader:
            rows.append(tuple(row))
            if len(rows) % 2000 == 0:
                pace(stream.tell() / (len(text) + 4), f"Reading {file}")
    except csv.Error as error:
        cause = f"a cell is longer than the limit of {csv.field_size_limit():,} characters, or a quotation mark is open"
        raise FileError(f"{file}, line {len(rows) + 1}: {cause}.") from error
    if rows.pop() != ("end",):
        raise FileError(f"{file}, line {len(rows) + 1}: a quotation mark is opened and never closed.")
    while rows and not any(rows[-1]):
        rows.pop()
    return Sheet(file, "", rows, delimiter, remarks=remarks)


def skim_text(text: str, delimiter: str, column: int, first_row: int) -> set[str]:
    """The texts of one column. Keeping no rows, it takes a fraction of the time that `read_text` does."""
    rows = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=True)
    try:
        return {row[column] for row in islice(rows, first_row, None) if column < len(row)}
    except csv.Error:
        return set()


def _pads_cells(text: str, delimiter: str) -> bool:
    """Whether spaces after a separator are padding. If not, they may be the indents that show a bill's levels."""
    sample = text[:_SAMPLE_CHARACTERS]
    is_usual = sample.count(f"{delimiter} ") > sample.count(delimiter) / 2
    return delimiter != " " and (
        is_usual or bool(re.search(f'{re.escape(delimiter)} +"[^{re.escape(delimiter)}]', sample))
    )


def _encoding(file: str, content: bytes) -> str:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    head = content[:2000]
    if head.count(0) > len(head) / 4 and min(head[::2].count(0), head[1::2].count(0)) < len(head) / 40:
        return "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    if 0 in head or head.startswith(b"%PDF"):
        raise FileError(f"{file} is not a spreadsheet. Files in the formats .xlsx, .xls, .ods and CSV can be imported.")
    return "utf-8"


def _delimiter(sample: str) -> str:
    """The one that brings out the most known headings, and then the most rows of equal length."""

    def merit(delimiter: str) -> tuple[int, int]:
        rows: list[list[str]] = []
        with suppress(csv.Error):
            rows += islice(csv.reader(io.StringIO(sample, newline=""), delimiter=delimiter), _SAMPLE_ROWS)
        split = [row for row in rows if len(row) > 1]
        known = [{sure_kind(cell.strip()) for cell in row[:30]} - {"", "unit"} for row in split]
        lengths = Counter(map(len, split))
        return max([1, *map(len, known)]), max(lengths.values(), default=0)

    return max(_DELIMITERS, key=merit)
