"""One chart of a sweep."""

import math
from collections.abc import Sequence
from typing import cast

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from modulardesigner.analysis.table import Chart, Table
from modulardesigner.analysis.what_if.sweep_settings import is_wide
from modulardesigner.gui.explore.parts import axis_label
from modulardesigner.gui.theme import colors
from modulardesigner.gui.widgets.plot import Plot
from modulardesigner.model.wording import number

_MOST_TICKS = 5


class SweepPlot(Plot):
    """A hollow point is not proven optimal."""

    point_clicked = Signal(int)

    def __init__(self, series: int) -> None:
        super().__init__("Sweep")
        self._series = series
        self._proven: list[bool] = []
        self._places: list[float] = []
        self._marker = pg.InfiniteLine(angle=90)
        self.curve, self._points = pg.PlotCurveItem(), pg.ScatterPlotItem(size=9)
        self.plotItem.addItem(self._marker, ignoreBounds=True)
        self.plotItem.addItem(self.curve)
        self.plotItem.addItem(self._points)
        self._points.sigClicked.connect(self._announce)

    def show_chart(self, chart: Chart, table: Table, proven: list[bool]) -> None:
        self._proven = proven
        across, up = table.columns[chart.x_column], table.columns[chart.y_columns[0]]
        scale = 100 if across.kind == "percent" else 1
        values = [cast(float, row[chart.x_column]) * scale for row in table.rows]
        figures = [cast(float, row[chart.y_columns[0]]) for row in table.rows]
        wide = is_wide(values[0], values[-1])
        self._places = [math.log10(value) for value in values] if wide else values
        self.setAccessibleName(chart.title)
        self.set_axis_label("bottom", axis_label(across, table) + (", log scale" if wide else ""))
        self.set_axis_label("left", axis_label(up, table))
        ticks = [(place, number(value, 4)) for place, value in zip(self._places, values, strict=True)]
        self.plotItem.getAxis("left").whole = up.kind == "count"
        self.plotItem.getAxis("bottom").whole = across.kind == "count"
        self.plotItem.getAxis("bottom").setTicks([ticks[:: math.ceil(len(ticks) / _MOST_TICKS)]] if wide else None)
        self.curve.setData(self._places, figures)
        self._points.setData(self._places, figures)
        low, high = min(figures), max(figures)
        if high - low < (2 if up.kind == "count" else 0.01):
            low, high = max(low - 1, 0), high + 1
        self.plotItem.setYRange(low, high, padding=0.08)
        self.plotItem.setXRange(min(self._places), max(self._places), padding=0.09)
        self.recolor()

    def mark(self, index: int) -> None:
        self._marker.setValue(self._places[index])

    def recolor(self) -> None:
        theme = colors()
        color = theme.series[self._series]
        self.curve.setPen(self.pen(color, width=2))
        self._marker.setPen(self.pen(theme.muted, style=Qt.PenStyle.DashLine))
        self._points.setPen(self.pen(color, width=2))
        self._points.setBrush([pg.mkBrush(color if proven else theme.surface) for proven in self._proven])

    def _announce(self, _: pg.ScatterPlotItem, points: Sequence[pg.SpotItem]) -> None:
        self.point_clicked.emit(int(points[0].index()))
