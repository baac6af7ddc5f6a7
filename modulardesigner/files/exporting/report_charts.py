"""The report's native charts. Each carries a copy of its figures, for viewers that do not calculate."""

import math
from collections.abc import Sequence
from typing import Any

from openpyxl.chart import BarChart, LineChart, Reference, ScatterChart, Series
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.data_source import AxDataSource, NumData, NumVal, StrData, StrRef, StrVal
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.text import CharacterProperties, ParagraphProperties

from modulardesigner.analysis.design.cost_split import cost_steps
from modulardesigner.analysis.design.summary import Summary
from modulardesigner.analysis.table import Cell, Chart, Column, Section, Table
from modulardesigner.files.exporting.workbook_cells import number_format
from modulardesigner.files.exporting.workbook_file import Workbook
from modulardesigner.files.exporting.workbook_style import WrittenSheet, write_sheet
from modulardesigner.files.numbers import exact_text
from modulardesigner.model.wording import money, with_unit

# Okabe and Ito's colours. The dashes also tell the lines apart on a grey print.
_LINES = (("0072B2", "solid"), ("D55E00", "dash"), ("009E73", "sysDot"), ("CC79A7", "dashDot"), ("E69F00", "lgDash"))
_FAINT, _NAVY, _GREEN, _ORANGE = "C3CAD4", "1F3A5F", "009E73", "D55E00"
CHART_LINES = 22
_CHARTS_ACROSS, _HALF_PAGE = 2, 80
_MOST_MARKERS, _MOST_BARS = 40, 12
_POINT = 12_700
_CHART_DATA = "Chart data"


def chart_lines(section: Section) -> list[int]:
    """The height of each row of charts."""
    count = len(section.charts) if section.charts and section.tables[0].rows else 0
    return [CHART_LINES] * math.ceil(count / _CHARTS_ACROSS)


def add_section_charts(workbook: Workbook, written: WrittenSheet, section: Section) -> None:
    for band, rows in enumerate(written.chart_rows):
        wanted = section.charts[band * _CHARTS_ACROSS :][:_CHARTS_ACROSS]
        table = section.tables[0]
        charts = [_bars(workbook, table, c) if c.kind == "bars" else _chart(written, table, c) for c in wanted]
        written.page.place(charts, rows, _HALF_PAGE if len(section.charts) > 1 else 1.3 * _HALF_PAGE)


def add_convergence_charts(written: WrittenSheet, table: Table, summary: Summary) -> None:
    """The costs, and the paper's Figure 6. Only the charts print: their figures would fill many pages."""
    iteration, seconds, current_cost, best_cost, baseline, bound, modules, misses = range(len(table.columns))
    along = iteration if summary.result.method == "paper" else seconds
    title = with_unit("Total cost during the search", summary.result.family.settings)
    costs = _chart(written, table, Chart(title, along, (best_cost, baseline, bound)))
    current = _series(written, table, along, current_cost, (_FAINT, "solid"))
    current.graphicalProperties.line.width = _POINT
    costs.series.insert(0, current)
    _frame(costs.y_axis, summary, _numbers(table, current_cost) + _numbers(table, best_cost))

    counts = _chart(written, table, Chart("Modules and missed limits during the search", along, (modules,)))
    missed = _chart(written, table, Chart("", along, (misses,)), first_line=1)
    missed.y_axis.axId, missed.y_axis.crosses, missed.y_axis.majorGridlines = 200, "max", None
    missed.y_axis.axPos, missed.y_axis.tickLblPos = "r", "nextTo"
    missed.x_axis.axId, missed.x_axis.delete = 201, True
    missed.x_axis.crossAx, missed.y_axis.crossAx, missed.x_axis.title = 200, 201, None
    counts += missed
    counts.legend = costs.legend

    (rows,) = written.chart_rows
    written.page.place([costs, counts], rows, _HALF_PAGE)
    written.page.print_down_to(rows.stop)


def cost_steps_chart(workbook: Workbook, summary: Summary) -> Any:
    """Leads from the baseline to the design. Each change floats on an unseen bar."""
    steps, settings = cost_steps(summary), summary.result.family.settings
    columns = (Column("Step"), *(Column(heading, "money") for heading in ("Below", "Total", "Saves", "Adds")))
    rows: list[tuple[Cell, ...]] = []
    for label, start, end, is_total in steps:
        sign = "" if is_total else "+" if end > start else "−"
        named, size = f"{label}\n{sign}{money(abs(end - start), settings.currency)}", abs(end - start)
        heights = (size if sign == wanted else None for wanted in ("", "−", "+"))
        rows.append((named, min(start, end), *heights))
    table = Table(_CHART_DATA, columns, rows, settings.currency)
    chart = _bar_chart(workbook, table, Chart("", 0, (1, 2, 3, 4)), (None, _NAVY, _GREEN, _ORANGE))
    chart.grouping, chart.overlap, chart.legend = "stacked", 100, None
    levels = [step.end for step in steps]
    low, high = min(levels), max(levels)
    _span(chart.y_axis, low - (high - low) / 4, high)
    chart.y_axis.number_format = number_format("money", 0 if high - low > 20 else 2, settings.currency)
    title = with_unit(f"From {summary.baseline_name} to this design", settings)
    _set_title(chart, title, 12)
    if chart.y_axis.scaling.min:
        _set_title(chart.y_axis, "The axis does not start at 0", 9)
    return chart


def _bars(workbook: Workbook, table: Table, wanted: Chart) -> Any:
    bars, columns = wanted.bars(table), tuple(table.columns[place] for place in (wanted.x_column, *wanted.y_columns))
    title = wanted.title + f": the top {_MOST_BARS} of {len(bars):,}" * (len(bars) > _MOST_BARS)
    ranked = Table(_CHART_DATA, columns, bars[:_MOST_BARS], table.currency)
    chart = _bar_chart(workbook, ranked, Chart(title, 0, (1,)), [_LINES[0][0]])
    chart.type, chart.x_axis.scaling.orientation, chart.x_axis.tickLblSkip = "bar", "maxMin", 1
    chart.x_axis.axPos, chart.y_axis.axPos, chart.y_axis.tickLblPos = "l", "t", "high"
    # A bar's length must be its figure.
    step = _round_step(longest := bars[0][1], 5)
    chart.y_axis.majorUnit, chart.y_axis.scaling.min = step, 0
    chart.y_axis.scaling.max = step * math.ceil(round(longest / step, 6))
    return chart


def _bar_chart(workbook: Workbook, table: Table, wanted: Chart, colors: Sequence[str | None]) -> Any:
    """Its figures go on a hidden sheet. A bar without a colour is not seen."""
    written = write_sheet(workbook, table.title, [table])
    written.sheet.sheet_state = "hidden"
    chart: Any = BarChart(gapWidth=50)
    for column, color in zip(wanted.y_columns, colors, strict=True):
        series = _bare_series(written, table, None, column)
        series.graphicalProperties = GraphicalProperties(solidFill=color, noFill=color is None)
        series.graphicalProperties.line.noFill, series.invertIfNegative = True, False
        chart.series.append(series)
    _name_categories(chart, written, table, wanted.x_column)
    _dress(chart, table, wanted, titled=False)
    return chart


def _frame(axis: Any, summary: Summary, costs: list[float]) -> None:
    """Keeps the result, the bound and the baseline apart. A wild first design may leave the chart."""
    result = summary.result
    marks = [summary.baseline.total_cost, result.total_cost, result.lower_bound or result.total_cost]
    low, high = min(marks + costs), max(marks + costs)
    if max(marks) > low:
        high = min(high, max(marks) + 3 * (max(marks) - low))
    _span(axis, low, high)


def _span(axis: Any, low: float, high: float) -> None:
    """In a few round steps."""
    if high > low:
        axis.majorUnit = step = _round_step(high - low, 6)
        axis.scaling.min, axis.scaling.max = max(0, step * (math.ceil(low / step) - 1)), step * (high // step + 1)


def _space_labels(axis: Any, values: list[float]) -> None:
    """On a level axis, long figures would run together. Excel starts it at 0 unless the values lie close."""
    if values:
        low, high = min(values), max(values)
        if spread := high - low if low > high * 5 / 6 > 0 else max(high, 0) - min(low, 0):
            axis.majorUnit = axis.majorUnit or _round_step(spread, 4)


def _round_step(spread: float, most_steps: int) -> float:
    power = 10.0 ** math.floor(math.log10(spread / most_steps))
    return next(power * factor for factor in (1, 2, 5, 10, 20) if spread / (power * factor) <= most_steps)


def _chart(written: WrittenSheet, table: Table, wanted: Chart, first_line: int = 0) -> Any:
    is_numeric = len(_numbers(table, wanted.x_column)) == len(table.rows)
    chart: Any = ScatterChart(scatterStyle="lineMarker") if is_numeric else LineChart()
    shown = [column for column in wanted.y_columns if _numbers(table, column)]
    for index, column in enumerate(shown, first_line):
        x_column = wanted.x_column if is_numeric else None
        chart.series.append(_series(written, table, x_column, column, _LINES[index % len(_LINES)]))
    if not is_numeric:
        _name_categories(chart, written, table, wanted.x_column)
    _dress(chart, table, wanted, titled=True)
    if is_numeric:
        _space_labels(chart.x_axis, _numbers(table, wanted.x_column))
    return chart


def _dress(chart: Any, table: Table, wanted: Chart, titled: bool) -> None:
    """`titled` is for the x axis: the names of bars need no title."""
    chart.roundedCorners = chart.varyColors = False
    _set_title(chart, wanted.title, 12)
    _style_axis(chart.x_axis, table, wanted.x_column, titled)
    _style_axis(chart.y_axis, table, wanted.y_columns[0], titled=len(wanted.y_columns) == 1)
    chart.x_axis.majorGridlines, chart.x_axis.axPos = None, "b"
    chart.legend.position, chart.legend.overlay = "b", False
    if len(wanted.y_columns) == 1:
        chart.legend = None


def _name_categories(chart: Any, written: WrittenSheet, table: Table, column: int) -> None:
    names = [StrVal(index, _printable(str(row[column] or ""))) for index, row in enumerate(table.rows)]
    cells = StrRef(str(_reference(written, table, column)), StrData(len(names), names))
    for series in chart.series:
        series.cat = AxDataSource(strRef=cells)


def _bare_series(written: WrittenSheet, table: Table, x_column: int | None, column: int) -> Any:
    x_values = None if x_column is None else _reference(written, table, x_column)
    series: Any = Series(_reference(written, table, column), x_values, title=_printable(table.columns[column].heading))
    if x_column is None:
        series.val.numRef.numCache = _cache(table, column)
    else:
        series.xVal.numRef.numCache, series.yVal.numRef.numCache = _cache(table, x_column), _cache(table, column)
    return series


def _series(written: WrittenSheet, table: Table, x_column: int | None, column: int, line: tuple[str, str]) -> Any:
    series, (color, dash) = _bare_series(written, table, x_column, column), line
    series.smooth = False
    stroke = series.graphicalProperties.line
    stroke.width, stroke.solidFill, stroke.dashStyle = 2 * _POINT, color, dash
    series.marker.symbol = "circle" if len(table.rows) <= _MOST_MARKERS else "none"
    series.marker.size = 5
    series.marker.graphicalProperties = GraphicalProperties(solidFill=color, ln=LineProperties(solidFill=color))
    return series


def _printable(text: str) -> str:
    """A control character in a name would make the chart's XML unreadable."""
    return "".join(letter if letter.isprintable() or letter == "\n" else " " for letter in text)


def _style_axis(axis: Any, table: Table, column: int, titled: bool) -> None:
    kind, values = table.columns[column].kind, _numbers(table, column)
    axis.delete, axis.tickLblPos = False, "low"
    axis.graphicalProperties = GraphicalProperties(ln=LineProperties(solidFill=_FAINT))
    axis.majorGridlines = ChartLines(GraphicalProperties(ln=LineProperties(solidFill="E6E9EE")))
    if titled:
        _set_title(axis, table.columns[column].heading, 10)
    if values:
        spread = (max(values) - min(values) or abs(values[0])) * (100 if kind == "percent" else 1)
        decimals = 0 if kind == "count" or not spread else min(6, max(0, 1 - math.floor(math.log10(spread))))
        axis.number_format = number_format(kind, decimals, table.currency)
        axis.numFmt.sourceLinked = False
        if kind == "count" and max(values) < 10:
            axis.majorUnit = 1


def _set_title(owner: Any, text: str, size: int) -> None:
    if text:
        owner.title = _printable(text)
        owner.title.overlay = False
        look = CharacterProperties(sz=size * 100, b=size > 10, solidFill=_NAVY)
        for paragraph in owner.title.tx.rich.p:
            paragraph.pPr, paragraph.r[0].rPr = ParagraphProperties(defRPr=look), look


def _reference(written: WrittenSheet, table: Table, column: int) -> Reference:
    header = written.header_rows[0]
    return Reference(written.sheet, min_col=column + 1, min_row=header + 1, max_row=header + len(table.rows))


def _cache(table: Table, column: int) -> NumData:
    cells = enumerate(row[column] for row in table.rows)
    points = [NumVal(idx=index, v=exact_text(value)) for index, value in cells if isinstance(value, int | float)]
    return NumData(ptCount=len(table.rows), pt=points)


def _numbers(table: Table, column: int) -> list[float]:
    return [value for row in table.rows if isinstance(value := row[column], int | float)]
