"""Writes a family as one CSV file: its tables one under another, each below a line such as `[Products]`."""

import csv
import re
from decimal import Decimal
from pathlib import Path

from modulardesigner.analysis.table import Cell
from modulardesigner.files.atomic import replacing
from modulardesigner.files.exporting.family_tables import SETTINGS, family_tables
from modulardesigner.files.numbers import DecimalMark, exact_text, reads_either_way
from modulardesigner.model import settings
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError
from modulardesigner.model.family import Family

GUARD = "'"
_PERCENTAGES = {setting.sheet_key for setting in settings.SETTINGS.values() if setting.kind == "percent"}
_MONTHS = "jan|feb|fév|mar|mär|apr|avr|may|mai|jun|jui|jul|aug|aoû|sep|oct|okt|nov|dec|déc|dez"
_FORMULA_START = re.compile(r"[\s\x00-\x1f=+\-@＝＋－＠']")
# Text that Excel would take for a formula, a number, a date or a truth value, or the importer for a table's title.
_NEEDS_GUARD = re.compile(
    rf"""[\s\x00-\x1f=+\-@＝＋－＠'\[#]
    | [$€£(.,]*\d[\d\s.,:/%$€£)+-]*(e[-+]?\d+|[ap]m?)?$
    | (\d+[\s./-]*({_MONTHS})[a-z]*[\s\d./-]* | ({_MONTHS})[a-z]*[\s./-]*\d[\s\d,./-]*)$
    | (true|false|vrai|faux|wahr|falsch)$""",
    re.IGNORECASE | re.VERBOSE,
)
# Excel splits a line at the separator of its own country, so a formula could start after one that is not ours.
_INNER_FORMULA = re.compile(r"""([;,\t\r\n])(?=['"\s]*[=+@-])""")
_INNER_GUARD = re.compile(r"""([;,\t\r\n])'(?=['"\s]*[=+@-])""")


def write_family_csv(
    family: Family, path: Path, decimal_mark: DecimalMark, should_stop: ShouldStop, on_step: OnStep
) -> None:
    delimiter = "\t" if path.suffix.lower() == ".tsv" else ";" if decimal_mark == "," else ","
    # The byte-order mark is how Excel knows that the file is UTF-8.
    with replacing(path) as temporary, temporary.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        writer = csv.writer(file, delimiter=delimiter)
        for table in family_tables(family):
            writer.writerow([f"[{table.title}]"])
            writer.writerow([guarded(column.heading) for column in table.columns])
            for index, row in enumerate(table.rows):
                if should_stop():
                    raise StoppedError
                on_step(index / len(table.rows), f"Writing {table.title}")
                cells = [_text(cell, decimal_mark) if cell is not None else "" for cell in row]
                if table.title == SETTINGS and row[0] in _PERCENTAGES:
                    cells[1] = f"{Decimal(str(row[1])).scaleb(2):f}%".replace(".", decimal_mark)
                writer.writerow(cells)
            writer.writerow([])


def guarded(text: str, needs_guard: re.Pattern[str] = _NEEDS_GUARD) -> str:
    text = _INNER_FORMULA.sub(rf"\1{GUARD}", text)
    return GUARD + text if needs_guard.match(text) else text


def formula_guarded(text: str) -> str:
    return guarded(text, _FORMULA_START)


def unguarded(text: str) -> str:
    return _INNER_GUARD.sub(r"\1", text.removeprefix(GUARD)) if GUARD in text else text


def _text(cell: Cell, decimal_mark: DecimalMark) -> str:
    if isinstance(cell, str):
        return cell if len(cell) == 1 and cell.isalpha() else guarded(cell)
    text = exact_text(cell or 0, decimal_mark)
    # A fourth decimal shows that the comma does not mark thousands.
    return f"{text}0" if decimal_mark == "," and reads_either_way(text) else text
