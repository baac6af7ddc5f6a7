"""How the cells of a written workbook look. A number keeps every digit behind its display format."""

import math
import re
from collections.abc import Iterable
from copy import copy
from typing import Any, Literal, NamedTuple

from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from modulardesigner.analysis.table import ColumnKind
from modulardesigner.model.wording import currency_leads

Look = Literal[
    "title", "caption", "line", "note", "header", "body", "grid", "strong", "met", "missed", "link", "card", "figure"
]
Placing = Literal["left", "right", "center", "wrap", "upright"]

# Every system has it, or a twin of the same widths, so a page breaks in the same places everywhere.
FONT = "Arial"
_INK, _MUTED, _NAVY = "1F2933", "5F6B7A", "1F3A5F"
_FONTS: dict[Look, Font] = {
    "title": Font(name=FONT, size=15, bold=True, color=_NAVY),
    "caption": Font(name=FONT, size=12, bold=True, color=_NAVY),
    "line": Font(name=FONT, size=10, color=_INK),
    "note": Font(name=FONT, size=9, italic=True, color=_MUTED),
    "header": Font(name=FONT, size=10, bold=True, color="FFFFFF"),
    "body": Font(name=FONT, size=10, color=_INK),
    "strong": Font(name=FONT, size=10, bold=True, color=_INK),
    "met": Font(name=FONT, size=10, color="1B6B3A"),
    "missed": Font(name=FONT, size=10, bold=True, color="B3261E"),
    "grid": Font(name=FONT, size=10, color=_INK),
    "link": Font(name=FONT, size=10, color="1A62C7", underline="single"),
    "card": Font(name=FONT, size=9, color=_MUTED),
    "figure": Font(name=FONT, size=20, bold=True, color=_NAVY),
}
_FILLS = {"header": _NAVY, "missed": "FCE8E6", "card": "F0F4F9", "figure": "F0F4F9"}
_RULE, _GUTTER = Side(style="thin", color="DDE2E8"), Side(style="thick", color="FFFFFF")
_BORDERS = {
    **dict.fromkeys(("body", "strong", "met", "missed", "link"), Border(bottom=_RULE)),
    **dict.fromkeys(("card", "figure"), Border(left=_GUTTER, right=_GUTTER)),
    "grid": Border(bottom=_RULE, right=_RULE),
}


class Style(NamedTuple):
    """`fill`, `ink` and `size`, where given, replace those of the look."""

    look: Look = "body"
    placing: Placing = "left"
    number_format: str = "General"
    fill: str = ""
    ink: str = ""
    size: float = 0


class Figure(NamedTuple):
    """A number with a format of its own, for a column that mixes kinds."""

    value: float
    kind: ColumnKind


def styled_cell(sheet: Any, style: Style) -> Any:
    """A cell of openpyxl's that stands nowhere in the sheet, and only lends its style."""
    look, placing, shown = style[:3]
    cell: Any = Cell(sheet, 1, 1)
    font = copy(_FONTS[look])
    font.color, font.size = style.ink or font.color, style.size or font.size
    cell.font = font
    # LibreOffice indents only some of the numbers in a row, so their format leaves the gap.
    is_figure = placing == "right" and shown not in ("General", "@")
    cell.number_format = ";".join(f"{part}_)_)" for part in _sections(shown)) if is_figure else shown
    cell.alignment = Alignment(
        horizontal={"wrap": "left", "upright": "center"}.get(placing, placing),
        vertical={"header": "bottom", "card": "center", "figure": "center"}.get(look, "top"),
        wrap_text=placing == "wrap" or look in ("header", "grid", "card"),
        text_rotation=90 if placing == "upright" else 0,
        indent=1 if placing in ("left", "wrap", "right") and not is_figure else 0,
    )
    if fill := style.fill or _FILLS.get(look):
        cell.fill = PatternFill("solid", fgColor=fill)
    if look in _BORDERS:
        cell.border = _BORDERS[look]
    return cell


def _sections(number_format: str) -> list[str]:
    return re.findall(r'(?:"[^"]*"|[^;"])+', number_format)


def decimals_for(kind: ColumnKind, values: Iterable[float]) -> int:
    """As few as show these values, within reason; more where a small figure would read as zero."""
    sizes = {abs(value) * (100 if kind == "percent" else 1) for value in values if value and math.isfinite(value)}
    fewest, most = (2, 2) if kind == "money" else (1, 2) if kind == "percent" else (0, 2)
    # Beside a large share, a tiny one may well read as nothing.
    smallest = (max if kind == "percent" else min)(sizes, default=1)
    if 1e-9 < smallest < 0.1:
        most = min(6, 1 - math.floor(math.log10(smallest)))
    enough = (count for count in range(fewest, most) if all(abs(round(size, count) - size) < 1e-9 for size in sizes))
    return next(enough, most)


def number_format(kind: ColumnKind, decimals: int, currency: str = "", unit: str = "") -> str:
    shown = "#,##0" + ("." + "0" * decimals if decimals else "") + "%" * (kind == "percent")
    if kind == "money" and (sign := _literal(currency[:12])):
        shown = f'"{sign}"{shown}' if currency_leads(sign) else f'{shown}" {sign}"'
    return f'{shown}" {_literal(unit[:40])}"' if unit else shown


def _literal(text: str) -> str:
    return "".join(letter for letter in text if letter.isprintable() and letter not in '"\\')
