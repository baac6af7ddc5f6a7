"""The first sheet of the report, which answers the question for one design."""

from collections.abc import Sequence
from datetime import datetime

from openpyxl.worksheet.hyperlink import Hyperlink

from modulardesigner.analysis.design.advice import advice
from modulardesigner.analysis.design.cost_split import cost_steps, cost_table
from modulardesigner.analysis.design.margins import Margins
from modulardesigner.analysis.design.module_changes import module_changes
from modulardesigner.analysis.design.summary import Summary, provenance, quality, quality_detail
from modulardesigner.analysis.table import Cell
from modulardesigner.files.exporting.column_styles import line_count
from modulardesigner.files.exporting.page import LINE_HEIGHT, PORTRAIT_WIDTH, Page
from modulardesigner.files.exporting.report_charts import cost_steps_chart
from modulardesigner.files.exporting.workbook_cells import Look, Style, number_format
from modulardesigner.files.exporting.workbook_file import Sheet, Workbook
from modulardesigner.model.result import Result
from modulardesigner.model.wording import with_unit
from modulardesigner.version import __version__

_COLUMNS = 4
_COLUMN_WIDTH = PORTRAIT_WIDTH // _COLUMNS
_MISSES_SHOWN, _CHART_LINES = 10, 16
_TONES = {"neutral": "1F3A5F", "good": "1B6B3A", "warning": "855700", "bad": "B3261E"}


def fill_summary(workbook: Workbook, sheet: Sheet, summary: Summary, contents: dict[str, str]) -> None:
    """`sheet` is empty. `contents` says what is on the other sheets."""
    result, page = summary.result, Page(sheet, [_COLUMN_WIDTH] * _COLUMNS)
    page.title(result.family.name or "Product family")
    page.prose(summary.headline)
    page.gap()
    _add_cards(page, summary)
    _caption(page, quality(result))
    page.prose(quality_detail(result))
    if line := advice(result):
        page.prose(line)
    if result.family.has_limits:
        _caption(page, "Limits")
        page.prose(summary.limits_sentence)
    for sentence in Margins(result).missed_sentences(_MISSES_SHOWN):
        page.prose(sentence, "missed")
    _add_comparison(page, summary)
    if not all(step.is_total for step in cost_steps(summary)):
        page.place([cost_steps_chart(workbook, summary)], page.reserve(_CHART_LINES), _COLUMNS * _COLUMN_WIDTH + 1)
    if result.family.notes.strip():
        _caption(page, "Notes")
        page.prose(result.family.notes)
    _caption(page, "In this workbook", len(contents) + 2)
    for name, content in contents.items():
        _add_link(page, name, content)
    page.gap()
    written = f"Written on {datetime.now():%Y-%m-%d at %H:%M} by Modular Designer {__version__}."
    page.prose(f"{provenance(result)}. {written}", "note")


def _caption(page: Page, text: str, lines_below: int = 2) -> None:
    page.gap()
    page.keep_together((lines_below + 1.5) * (LINE_HEIGHT + 1))
    page.prose(text, "caption")


def _add_cards(page: Page, summary: Summary) -> None:
    result, figures, settings = summary.result, summary.figures, summary.result.family.settings
    modules = sum(len(module.components) > 1 for module in result.modules)
    values: tuple[Cell, ...] = (result.total_cost, abs(summary.saving), modules, figures[3].value)
    money = number_format("money", 2, settings.currency, settings.quantity_unit)
    formats = (money, money, number_format("count", 0), "General")
    # Long amounts get a smaller type, because Excel shows #### for a number that does not fit.
    size = max(8, min(18, 280 // max(len(figure.value) for figure in figures)))
    styles = [
        Style("figure", "center", shown, ink=_TONES[each.tone], size=size)
        for shown, each in zip(formats, figures, strict=True)
    ]
    small = Style("card", "center")
    page.append([(column, figure.label, small) for column, figure in enumerate(figures, 1)], 24)
    page.append(zip(range(1, _COLUMNS + 1), values, styles, strict=True), 30)
    page.append([(column, figure.detail, small) for column, figure in enumerate(figures, 1)], 28)


def _add_comparison(page: Page, summary: Summary) -> None:
    result, baseline, costs = summary.result, summary.baseline, cost_table(summary)
    settings = result.family.settings
    meaning = "" if result.family.has_today else ", which uses loose parts only"
    _caption(page, f"Against {summary.baseline_name}{meaning}", len(costs.rows) + 4)
    headings = ("This design", summary.baseline_name.capitalize(), "Change")
    header = [(column, text, Style("header", "right")) for column, text in enumerate(headings, 2)]
    page.append([(1, "Figure", Style("header")), *header], 20)
    money = number_format("money", 2, settings.currency)
    for row in costs.rows:
        look: Look = "strong" if row is costs.rows[-1] else "body"
        _add_figures(page, with_unit(str(row[0]), settings), row[1:], money, look)
    counts = zip(
        ("Modules", "Loose parts", "Products missing a limit"), _counts(result), _counts(baseline), strict=True
    )
    for label, own, before in counts:
        if own or before:
            _add_figures(page, label, (own, before, own - before), number_format("count", 0))


def _counts(result: Result) -> tuple[int, int, int]:
    loose = len(module_changes(result).loose)
    return len(result.modules) - loose, loose, len(result.missed)


def _add_figures(page: Page, label: str, figures: Sequence[Cell], shown: str, look: Look = "body") -> None:
    """The last is a change, and shows its sign."""
    own, before, change = figures
    plain, signed = Style(look, "right", shown), Style(look, "right", f"+{shown};-{shown};{shown}")
    page.append([(1, label, Style(look)), (2, own, plain), (3, before, plain), (4, change, signed)], LINE_HEIGHT + 1)


def _add_link(page: Page, sheet_name: str, content: str) -> None:
    lines = line_count(content, (_COLUMNS - 1) * _COLUMN_WIDTH)
    cells = [(1, sheet_name, Style("link")), (2, content, Style("body", "wrap")), (3, "", Style()), (4, "", Style())]
    page.append(cells, lines * LINE_HEIGHT + 1)
    page.merge(2, _COLUMNS)
    cell = page.sheet.frame.cell(page.sheet.row, 1)
    cell.hyperlink = Hyperlink(cell.coordinate, location="'{}'!A1".format(sheet_name.replace("'", "''")))
