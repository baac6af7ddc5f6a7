"""One figure of a sweep, plotted against the setting."""

import math
from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import Qt, Signal

from modulardesigner.analysis.what_if.sweep import Sweep
from modulardesigner.analysis.what_if.sweep_settings import SETTING_KINDS, is_wide
from modulardesigner.gui.theme import colors
from modulardesigner.gui.widgets.plot import Plot
from modulardesigner.model.wording import number

_MOST_TICKS = 5


class SweepPlot(Plot):
    """A hollow point is not proven optimal."""

    point_clicked = Signal(int)

    def __init__(self, name: str, series: int, *, counts: bool) -> None:
        super().__init__(name)
        self._name, self._series, self._counts = name, series, counts
        self._proven: list[bool] = []
        self._places: list[float] = []
        self.plotItem.getAxis("left").whole = counts
        self._marker = pg.InfiniteLine(angle=90)
        self.curve, self._points = pg.PlotCurveItem(), pg.ScatterPlotItem(size=9)
        self.plotItem.addItem(self._marker, ignoreBounds=True)
        self.plotItem.addItem(self.curve)
        self.plotItem.addItem(self._points)
        self._points.sigClicked.connect(self._announce)

    def show_sweep(self, sweep: Sweep, figures: Sequence[float]) -> None:
        kind = SETTING_KINDS[sweep.setting]
        values = [point.value * (100 if kind == "percent" else 1) for point in sweep.points]
        wide = is_wide(values[0], values[-1])
        self._places = [math.log10(value) for value in values] if wide else values
        self._proven = [point.result.status == "optimal" for point in sweep.points]
        unit = {"money": sweep.currency, "percent": "%", "rate": "ppm"}.get(kind, "")
        self.set_axis_label("bottom", _with_unit(sweep.label, unit) + (", log scale" if wide else ""))
        self.set_axis_label("left", _with_unit(self._name, "" if self._counts else sweep.currency))
        ticks = [(place, number(value, 4)) for place, value in zip(self._places, values, strict=True)]
        self.plotItem.getAxis("bottom").whole = kind == "count"
        self.plotItem.getAxis("bottom").setTicks([ticks[:: math.ceil(len(ticks) / _MOST_TICKS)]] if wide else None)
        self.curve.setData(self._places, list(figures))
        self._points.setData(self._places, list(figures))
        low, high = min(figures), max(figures)
        if high - low < (2 if self._counts else 0.01):
            low, high = max(low - 1, 0), high + 1
        self.plotItem.setYRange(low, high, padding=0.08)
        self.plotItem.setXRange(self._places[0], self._places[-1], padding=0.09)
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


def _with_unit(name: str, unit: str) -> str:
    return f"{name} ({unit})" if unit else name
