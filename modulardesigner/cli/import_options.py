"""The options that correct how a spreadsheet is read."""

import argparse
from pathlib import Path

from modulardesigner.files.importing.choices import Choices
from modulardesigner.files.importing.plan import LAYOUT_LABELS, ROLE_LABELS, Role
from modulardesigner.files.numbers import DecimalMark

_MARKS: dict[str, DecimalMark] = {"point": ".", "comma": ",", ".": ".", ",": ","}
_LAYOUTS = [layout for layout in LAYOUT_LABELS if layout not in ("settings", "rules", "modules", "skip")]


def add_import_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("spreadsheets, where they are not understood unaided").add_argument
    purpose = "another spreadsheet to import with the first, or to update a family file by name; may be repeated"
    add("--with", dest="more_files", type=Path, action="append", default=[], metavar="FILE", help=purpose)
    add("--sheet", action="append", default=[], metavar="NAME", help="read only this sheet; may be repeated")
    add("--layout", choices=_LAYOUTS, metavar="LAYOUT", help=", ".join(_LAYOUTS))
    add("--header-row", type=int, metavar="N", help="the row of the headings; 0 for none")
    purpose = f"a column's letter or heading, and one of: {', '.join(ROLE_LABELS)}; may be repeated"
    add("--column", type=_column, action="append", default=[], metavar="COLUMN=ROLE", help=purpose)
    add("--decimal-mark", choices=_MARKS, metavar="point|comma", help="how to read 1,234 and 1.234")


def import_choices(arguments: argparse.Namespace) -> Choices:
    mark = _MARKS.get(arguments.decimal_mark)
    return Choices(tuple(arguments.sheet), arguments.layout, arguments.header_row, dict(arguments.column), mark)


def _column(text: str) -> tuple[str, Role]:
    name, _, written = text.rpartition("=")
    for role in ROLE_LABELS:
        if name and role == written.strip().lower().replace("-", "_"):
            return name, role
    raise argparse.ArgumentTypeError(f"“{text}” should be like D=cost, with one of: {', '.join(ROLE_LABELS)}")
