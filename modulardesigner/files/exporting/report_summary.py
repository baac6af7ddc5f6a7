"""The first sheet of the report: one printed page that answers the question."""

import math
from copy import copy
from datetime import datetime
from typing import Any

from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.worksheet.hyperlink import Hyperlink
from openpyxl.worksheet.properties import PageSetupProperties

from modulardesigner.analysis.design.margins import Margins
from modulardesigner.analysis.design.summary import Summary, cost_difference, quality, quality_detail
from modulardesigner.analysis.table import Cell, ColumnKind
from modulardesigner.files.exporting.workbook_cells import CellMaker, Look, Placing, number_format
from modulardesigner.version import __version__

_COLUMNS, _COLUMN_WIDTH, _LINE_HEIGHT = "ABCD", 28, 15
_MISSES_SHOWN = 10
_TONES = {"neutral": "1F3A5F", "good": "1B6B3A", "warning": "855700", "bad": "B3261E"}
_CARD = PatternFill("solid", fgColor="F0F4F9")
_GUTTER = Side(style="thick", color="FFFFFF")


def fill_summary(sheet: Any, summary: Summary, contents: dict[str, str]) -> None:
    """`sheet` is empty and write-only. `contents` says what is on the other sheets."""
    result, page = summary.result, _Page(sheet, summary.result.family.settings.currency)
    page.prose(result.family.name or "Product family", "title")
    page.prose(summary.headline)
    page.gap()
    _add_cards(page, summary)
    page.caption(quality(result))
    page.prose(quality_detail(result))
    page.caption("Limits")
    page.prose(summary.limits_sentence)
    for sentence in Margins(result).missed_sentences(_MISSES_SHOWN):
        page.prose(sentence, "missed")
    page.caption("Against raw assembly, which uses loose components only")
    _add_comparison(page, summary)
    if result.family.notes.strip():
        page.caption("Notes")
        page.prose(result.family.notes)
    page.caption("In this workbook")
    for name, content in contents.items():
        page.link(name, content)
    page.caption("How it was found")
    page.fact("Method", result.method)
    page.fact("Seed", result.seed, "0")
    page.fact("Search time in seconds", result.seconds, "#,##0.0")
    page.fact("Lower bound", result.lower_bound, page.format("money"))
    page.fact("Modular Designer version", __version__)
    page.fact("Written", datetime.now().strftime("%Y-%m-%d %H:%M"))


def _add_cards(page: "_Page", summary: Summary) -> None:
    result, figures = summary.result, summary.figures
    values: tuple[Cell, ...] = (result.total_cost, abs(summary.saving), len(result.modules), figures[3].value)
    formats = (page.format("money"), page.format("money"), page.format("count"), "General")
    # Long amounts get a smaller type, because Excel shows #### for a number that does not fit.
    size = max(8, min(20, 260 // max(len(figure.value) for figure in figures)))
    page.append([page.card(figure.label, 10, "5F6B7A") for figure in figures], 24)
    cards = zip(values, figures, formats, strict=True)
    page.append([page.card(value, size, _TONES[each.tone], shown, bold=True) for value, each, shown in cards], 30)
    page.append([page.card(figure.detail, 9, "5F6B7A") for figure in figures], 26)


def _add_comparison(page: "_Page", summary: Summary) -> None:
    result, raw = summary.result, summary.raw
    headings = [page.cell(text, "header", "right") for text in ("This design", "Raw assembly", "Difference")]
    page.append([page.cell("Figure", "header"), *headings], 20)
    rows: list[tuple[str, float, float, ColumnKind, Look]] = [
        ("Production cost", result.production_cost, raw.production_cost, "money", "body"),
        ("Management cost", result.management_cost, raw.management_cost, "money", "body"),
        ("Total cost", result.total_cost, raw.total_cost, "money", "strong"),
        ("Modules", len(result.modules), len(raw.modules), "count", "body"),
        ("Products missing a limit", len(result.missed), len(raw.missed), "count", "body"),
    ]
    for label, own, baseline, kind, look in rows:
        shown = page.format(kind)
        figures = [page.cell(value, look, "right", shown) for value in (own, baseline)]
        difference = page.cell(cost_difference(own, baseline), look, "right", f"+{shown};-{shown};{shown}")
        page.append([page.cell(label, look), *figures, difference])


class _Page:
    """Four equal columns, written from the top down."""

    def __init__(self, sheet: Any, currency: str) -> None:
        self._sheet, self._currency, self._row = sheet, currency, 0
        self._cells = CellMaker(sheet)
        for column in _COLUMNS:
            sheet.column_dimensions[column].width = _COLUMN_WIDTH
        sheet.sheet_view.showGridLines = False
        sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)
        sheet.page_setup.orientation, sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = "portrait", 1, 0
        sheet.page_margins.left = sheet.page_margins.right = 0.6
        sheet.oddFooter.left.text, sheet.oddFooter.right.text = "&A", "Page &P of &N"

    def format(self, kind: ColumnKind) -> str:
        return number_format(kind, 2 if kind == "money" else 0, self._currency)

    def cell(self, value: Cell, look: Look = "body", placing: Placing = "left", shown: str = "General") -> Any:
        cell = self._cells.make(value, look, placing, shown)
        # The maker shares one style among its cells, and some of these are restyled.
        cell._style = copy(cell._style)
        return cell

    def card(self, value: Cell, size: float, color: str, shown: str = "General", bold: bool = False) -> Any:
        cell = self.cell(value, shown=shown)
        cell.font, cell.fill = Font(name="Calibri", size=size, bold=bold, color=color), _CARD
        cell.alignment = Alignment(horizontal="center", vertical="center", wrap_text=not bold)
        cell.border = Border(left=_GUTTER, right=_GUTTER)
        return cell

    def append(self, cells: list[Any], height: float = _LINE_HEIGHT + 1) -> None:
        self._row += 1
        self._sheet.row_dimensions[self._row].height = min(height, 409)
        self._sheet.append(cells)

    def gap(self) -> None:
        self.append([], 10)

    def caption(self, text: str) -> None:
        self.gap()
        self.prose(text, "caption")

    def prose(self, text: str, look: Look = "line") -> None:
        scale = {"title": 1.6, "caption": 1.2}.get(look, 1)
        self.append([self.cell(text, look, "wrap")], _height(text, len(_COLUMNS) / scale) * scale)
        self._merge_from("A")

    def fact(self, label: str, value: Cell, shown: str = "General") -> None:
        if value is not None:
            self.append([self.cell(label), self.cell(value, shown=shown), self.cell(None), self.cell(None)])

    def link(self, sheet_name: str, content: str) -> None:
        name = self.cell(sheet_name)
        name.font = Font(name="Calibri", size=11, color="1A62C7", underline="single")
        name.hyperlink = Hyperlink("", location="'{}'!A1".format(sheet_name.replace("'", "''")))
        name.hyperlink.ref = f"A{self._row + 1}"
        self.append([name, self.cell(content, placing="wrap"), self.cell(None), self.cell(None)], _height(content, 3))
        self._merge_from("B")

    def _merge_from(self, column: str) -> None:
        self._sheet.merged_cells.add(f"{column}{self._row}:{_COLUMNS[-1]}{self._row}")


def _height(text: str, columns: float) -> float:
    """Excel never fits the height of a merged cell itself."""
    lines = sum(max(1, math.ceil(len(line) / (columns * _COLUMN_WIDTH))) for line in text.split("\n"))
    return lines * _LINE_HEIGHT + 2
