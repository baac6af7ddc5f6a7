"""The options that correct how a spreadsheet is read."""

import argparse
from datetime import date
from pathlib import Path

from modulardesigner.files.importing.choices import Choices
from modulardesigner.files.importing.plan import LAYOUT_LABELS, ROLE_LABELS, Correction, Layout, Role
from modulardesigner.files.numbers import DecimalMark

_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ",", ".": ".", ",": ","}
_LAYOUTS = [layout for layout in LAYOUT_LABELS if layout not in ("settings", "rules", "modules", "today")]


def add_import_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("spreadsheets, where they are not understood unaided").add_argument
    purpose = "another spreadsheet to import with the first, or to update a family file by name; may be repeated"
    add("--with", dest="more_files", type=Path, action="append", default=[], metavar="FILE", help=purpose)
    add("--sheet", action="append", default=[], metavar="NAME", help="read only this sheet; may be repeated")
    purpose = f"one of: {', '.join(_LAYOUTS)}; for one table of several, SHEET:LAYOUT or FILE:LAYOUT"
    add("--layout", type=_layout, action="append", default=[], metavar="LAYOUT", help=purpose)
    add("--header-row", type=int, metavar="N", help="the row of the headings; 0 for none")
    purpose = f"a column's letter or heading, and one of: {', '.join(ROLE_LABELS)}; may be repeated"
    add("--column", type=_column, action="append", default=[], metavar="COLUMN=ROLE", help=purpose)
    add("--decimal-mark", choices=_MARKS, metavar="point|comma", help="how to read 1,234 and 1.234")
    purpose = "the level of today's modules in a bill; 1 is directly under a product, and 0 is none (default: 1)"
    add("--level", dest="module_level", type=whole_number, metavar="N", help=purpose)
    add("--date", type=_date, metavar="YYYY-MM-DD", help="the day on which lines must be valid (default: today)")
    add("--bill-version", choices=("first", "last"), help="which to take of a product's several bills")
    add("--none", action="append", metavar="CODE", help="an option code that means absent; may be repeated")
    add("--merge-equal", action="store_const", const=True, help="merge rows with equal options, adding their volumes")
    purpose = "keep these options for tables with the same headings"
    add("--remember", dest="memory", action="store_const", const="remember", default="recall", help=purpose)
    add("--forget", dest="memory", action="store_const", const="forget", help="drop what was kept for these headings")


def import_choices(arguments: argparse.Namespace) -> Choices:
    layouts = dict(arguments.layout)
    return Choices(
        sheets=tuple(arguments.sheet),
        layout=layouts.pop("", None),
        layouts=layouts,
        header_row=arguments.header_row,
        columns=dict(arguments.column),
        decimal_mark=_MARKS.get(arguments.decimal_mark),
        for_all=Correction(
            level=arguments.module_level,
            date=arguments.date,
            none_codes=arguments.none and tuple(arguments.none),
            merge_equal=arguments.merge_equal,
            version=arguments.bill_version,
        ),
    )


def whole_number(text: str) -> int:
    if not text.strip().isdecimal():
        raise argparse.ArgumentTypeError(f"“{text}” is not a whole number from 0")
    return int(text)


def _layout(text: str) -> tuple[str, Layout]:
    table, _, written = text.rpartition(":")
    for layout in _LAYOUTS:
        if layout == written:
            return table, layout
    raise argparse.ArgumentTypeError(f"“{written}” is not one of: {', '.join(_LAYOUTS)}")


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"“{text}” is not a date such as 2025-12-31") from None


def _column(text: str) -> tuple[str, Role]:
    name, _, written = text.rpartition("=")
    for role in ROLE_LABELS:
        if name and role == written.strip().lower().replace("-", "_"):
            return name, role
    raise argparse.ArgumentTypeError(f"“{text}” should be like D=cost, with one of: {', '.join(ROLE_LABELS)}")
