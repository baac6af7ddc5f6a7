"""The report's native charts. Each carries a copy of its figures, for viewers that do not calculate."""

import math
from typing import Any

from openpyxl.chart import LineChart, Reference, ScatterChart, Series
from openpyxl.chart.axis import ChartLines
from openpyxl.chart.data_source import NumData, NumVal
from openpyxl.chart.shapes import GraphicalProperties
from openpyxl.drawing.line import LineProperties
from openpyxl.drawing.spreadsheet_drawing import AnchorMarker, TwoCellAnchor
from openpyxl.drawing.text import CharacterProperties, ParagraphProperties
from openpyxl.utils import get_column_letter

from modulardesigner.analysis.design.summary import Summary
from modulardesigner.analysis.table import Chart, Section, Table
from modulardesigner.files.exporting.workbook_cells import number_format
from modulardesigner.files.exporting.workbook_style import WrittenSheet

# Okabe and Ito's colours. The dashes also tell the lines apart on a grey print.
_LINES = (("0072B2", "solid"), ("D55E00", "dash"), ("009E73", "sysDot"), ("CC79A7", "dashDot"), ("E69F00", "lgDash"))
_FAINT = "C3CAD4"
_ROWS_HIGH, _COLUMNS_WIDE = 20, 10
_MOST_ROWS_ABOVE, _MOST_MARKERS = 30, 40
_POINT = 12_700


def add_section_charts(written: WrittenSheet, section: Section) -> None:
    """Under a short sheet and beside a long one, so that they are found without scrolling far."""
    if not section.charts or not section.tables[0].rows:
        return
    charts = [_chart(written, section.tables[0], wanted) for wanted in section.charts]
    columns = max(len(table.columns) for table in section.tables)
    if written.last_row > _MOST_ROWS_ABOVE:
        _stack(written, charts, columns + 1, written.header_rows[0], _COLUMNS_WIDE)
    else:
        _stack(written, charts, 0, written.last_row + 1, columns if columns > 4 else _COLUMNS_WIDE)
        _print_on_one_page(written)


def add_convergence_charts(written: WrittenSheet, table: Table, summary: Summary) -> None:
    """The costs, and the paper's Figure 6. Only the charts print: their figures would fill many pages."""
    iteration, seconds, current_cost, best_cost, baseline, bound, modules, misses = range(len(table.columns))
    along = iteration if summary.result.method == "paper" else seconds
    lines = (best_cost, baseline, bound)
    costs = _chart(written, table, Chart("Total cost during the search", along, lines))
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

    written.sheet.print_area = _stack(
        written, [costs, counts], len(table.columns) + 1, written.header_rows[0], _COLUMNS_WIDE
    )
    _print_on_one_page(written)


def _stack(written: WrittenSheet, charts: list[Any], left: int, top: int, width: int) -> str:
    """Places charts one under another, with `left` columns and `top` rows before them. Gives the range they cover."""
    for index, chart in enumerate(charts):
        row = top + index * _ROWS_HIGH
        corners = AnchorMarker(col=left, row=row), AnchorMarker(col=left + width, row=row + _ROWS_HIGH - 1)
        chart.anchor = TwoCellAnchor("oneCell", *corners)
        written.sheet.add_chart(chart)
    return (
        f"{get_column_letter(left + 1)}{top + 1}:{get_column_letter(left + width + 1)}{top + len(charts) * _ROWS_HIGH}"
    )


def _print_on_one_page(written: WrittenSheet) -> None:
    """A page break must not cut a chart."""
    written.sheet.page_setup.orientation, written.sheet.page_setup.fitToHeight = "portrait", 1


def _frame(axis: Any, summary: Summary, costs: list[float]) -> None:
    """Keeps the result, the bound and the baseline apart. A wild first design may leave the chart."""
    result = summary.result
    marks = [summary.baseline.total_cost, result.total_cost, result.lower_bound or result.total_cost]
    low, high = min(marks + costs), max(marks + costs)
    if max(marks) > low:
        high = min(high, max(marks) + 3 * (max(marks) - low))
    if high > low:
        power = 10.0 ** math.floor(math.log10((high - low) / 5))
        step = next(power * factor for factor in (1, 2, 5, 10) if (high - low) / (power * factor) <= 6)
        axis.majorUnit = step
        axis.scaling.min, axis.scaling.max = max(0, step * (math.ceil(low / step) - 1)), step * (high // step + 1)


def _chart(written: WrittenSheet, table: Table, wanted: Chart, first_line: int = 0) -> Any:
    is_numeric = len(_numbers(table, wanted.x_column)) == len(table.rows)
    chart: Any = ScatterChart(scatterStyle="lineMarker") if is_numeric else LineChart()
    chart.roundedCorners = chart.varyColors = False
    shown = [column for column in wanted.y_columns if _numbers(table, column)]
    for index, column in enumerate(shown, first_line):
        x_column = wanted.x_column if is_numeric else None
        chart.series.append(_series(written, table, x_column, column, _LINES[index % len(_LINES)]))
    if not is_numeric:
        chart.set_categories(_reference(written, table, wanted.x_column))
    _set_title(chart, wanted.title, 12)
    _style_axis(chart.x_axis, table, wanted.x_column, titled=True)
    _style_axis(chart.y_axis, table, wanted.y_columns[0], titled=len(wanted.y_columns) == 1)
    chart.x_axis.majorGridlines, chart.x_axis.axPos = None, "b"
    chart.legend.position, chart.legend.overlay = "b", False
    if len(wanted.y_columns) == 1:
        chart.legend = None
    return chart


def _series(written: WrittenSheet, table: Table, x_column: int | None, column: int, line: tuple[str, str]) -> Any:
    x_values = None if x_column is None else _reference(written, table, x_column)
    series: Any = Series(_reference(written, table, column), x_values, title=table.columns[column].heading)
    if x_column is None:
        series.val.numRef.numCache = _cache(table, column)
    else:
        series.xVal.numRef.numCache, series.yVal.numRef.numCache = _cache(table, x_column), _cache(table, column)
    color, dash = line
    series.smooth = False
    stroke = series.graphicalProperties.line
    stroke.width, stroke.solidFill, stroke.dashStyle = 2 * _POINT, color, dash
    series.marker.symbol = "circle" if len(table.rows) <= _MOST_MARKERS else "none"
    series.marker.size = 5
    series.marker.graphicalProperties = GraphicalProperties(solidFill=color, ln=LineProperties(solidFill=color))
    return series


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
        owner.title = text
        owner.title.overlay = False
        look = CharacterProperties(sz=size * 100, b=size > 10, solidFill="1F3A5F")
        for paragraph in owner.title.tx.rich.p:
            paragraph.pPr, paragraph.r[0].rPr = ParagraphProperties(defRPr=look), look


def _reference(written: WrittenSheet, table: Table, column: int) -> Reference:
    header = written.header_rows[0]
    return Reference(written.sheet, min_col=column + 1, min_row=header + 1, max_row=header + len(table.rows))


def _cache(table: Table, column: int) -> NumData:
    cells = enumerate(row[column] for row in table.rows)
    points = [NumVal(idx=index, v=repr(value)) for index, value in cells if isinstance(value, int | float)]
    return NumData(ptCount=len(table.rows), pt=points)


def _numbers(table: Table, column: int) -> list[float]:
    return [value for row in table.rows if isinstance(value := row[column], int | float)]
