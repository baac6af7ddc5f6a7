"""Cells of a written workbook: text stays text, and numbers keep every digit behind a display format."""

import math
import re
from collections.abc import Iterable
from typing import Any, Literal, NamedTuple

from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side

from modulardesigner.analysis.table import Cell, ColumnKind
from modulardesigner.files.numbers import exact_text
from modulardesigner.model.wording import currency_leads

LONGEST_TEXT = 32_767
Look = Literal["title", "caption", "line", "note", "header", "body", "strong", "met", "missed"]
Placing = Literal["left", "right", "center", "wrap", "upright", "shrunk"]

_INK, _MUTED, _NAVY = "1F2933", "5F6B7A", "1F3A5F"
_FONTS: dict[Look, Font] = {
    "title": Font(name="Calibri", size=16, bold=True, color=_NAVY),
    "caption": Font(name="Calibri", size=12, bold=True, color=_NAVY),
    "line": Font(name="Calibri", size=11, color=_INK),
    "note": Font(name="Calibri", size=10, italic=True, color=_MUTED),
    "header": Font(name="Calibri", size=11, bold=True, color="FFFFFF"),
    "body": Font(name="Calibri", size=11, color=_INK),
    "strong": Font(name="Calibri", size=11, bold=True, color=_INK),
    "met": Font(name="Calibri", size=11, color="1B6B3A"),
    "missed": Font(name="Calibri", size=11, bold=True, color="B3261E"),
}
_FILLS = {"header": PatternFill("solid", fgColor=_NAVY), "missed": PatternFill("solid", fgColor="FCE8E6")}
_RULED = Border(bottom=Side(style="thin", color="DDE2E8"))
# What XML cannot hold is spelled _x0001_ in a workbook, so text that looks like that needs the same treatment.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")


class Figure(NamedTuple):
    """A number with a format of its own, for a column that mixes kinds."""

    value: float
    kind: ColumnKind


class CellMaker:
    """Styling a cell is slow in openpyxl, so each style is worked out once and shared."""

    def __init__(self, sheet: Any) -> None:
        self._sheet = sheet
        self._styles: dict[tuple[Look, Placing, str], Any] = {}

    def make(self, value: Cell, look: Look = "body", placing: Placing = "left", number_format: str = "General") -> Any:
        cell: Any = WriteOnlyCell(self._sheet)
        if isinstance(value, str) or (value is not None and not math.isfinite(value)):
            cell._value, cell.data_type = writable(str(value)[:LONGEST_TEXT]) or None, "s"
        elif value is not None:
            # Given a float, openpyxl writes 16 digits, and some need 17.
            cell._value, cell.data_type = exact_text(value), "n"
        key = (look, placing, number_format)
        if key not in self._styles:
            self._styles[key] = self._style(*key)
        cell._style = self._styles[key]
        return cell

    def _style(self, look: Look, placing: Placing, number_format: str) -> Any:
        model: Any = WriteOnlyCell(self._sheet)
        # LibreOffice indents only some of the numbers in a row, so their format leaves the gap.
        is_figure = placing == "right" and number_format not in ("General", "@")
        model.font = _FONTS[look]
        model.number_format = (
            ";".join(f"{part}_)_)" for part in _sections(number_format)) if is_figure else number_format
        )
        model.alignment = Alignment(
            horizontal={"wrap": "left", "upright": "center", "shrunk": "center"}.get(placing, placing),
            vertical="bottom" if look == "header" else "top",
            wrap_text=placing == "wrap" or look == "header",
            shrink_to_fit=placing == "shrunk",
            text_rotation=90 if placing == "upright" else 0,
            indent=1 if placing in ("left", "wrap", "right") and not is_figure else 0,
        )
        if look in _FILLS:
            model.fill = _FILLS[look]
        if look in ("body", "strong", "met", "missed"):
            model.border = _RULED
        return model._style


def _sections(number_format: str) -> list[str]:
    return re.findall(r'(?:"[^"]*"|[^;"])+', number_format)


def writable(text: str) -> str:
    return _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", text)


def decimals_for(kind: ColumnKind, values: Iterable[float]) -> int:
    """As few as show these values, within reason; more where a small figure would read as zero."""
    sizes = {abs(value) * (100 if kind == "percent" else 1) for value in values if value and math.isfinite(value)}
    fewest, most = (2, 2) if kind == "money" else (1, 2) if kind == "percent" else (0, 2)
    if sizes and 1e-9 < min(sizes) < 0.1:
        most = min(6, 1 - math.floor(math.log10(min(sizes))))
    enough = (count for count in range(fewest, most) if all(abs(round(size, count) - size) < 1e-9 for size in sizes))
    return next(enough, most)


def number_format(kind: ColumnKind, decimals: int, currency: str = "") -> str:
    digits = "#,##0" + ("." + "0" * decimals if decimals else "")
    sign = "".join(letter for letter in currency[:12] if letter.isprintable() and letter not in '"\\')
    if kind == "money" and sign:
        return f'"{sign}"{digits}' if currency_leads(sign) else f'{digits}" {sign}"'
    return f"{digits}%" if kind == "percent" else digits
