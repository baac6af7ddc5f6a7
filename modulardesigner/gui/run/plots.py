"""The two live charts."""

from collections.abc import Sequence

import pyqtgraph as pg
from PySide6.QtCore import Qt

from modulardesigner.analysis.design.summary import baseline_name
from modulardesigner.gui.run.cost_scale import cost_range
from modulardesigner.gui.run.time_axis import TimeAxis
from modulardesigner.gui.theme import colors
from modulardesigner.gui.widgets.plot import Plot, totals_label
from modulardesigner.model.family import Family
from modulardesigner.model.result import Progress

_RIGHT_AXIS_WIDTH = 58


class _RunPlot(Plot):
    """Its title and legend are part of the chart, so that a copied picture explains itself."""

    def __init__(self, name: str, y_label: str) -> None:
        super().__init__(name, y_label=y_label)
        self.setFrameShape(self.Shape.NoFrame)
        self.plotItem.disableAutoRange()
        self.plotItem.showAxis("right")
        self.plotItem.getAxis("right").setWidth(_RIGHT_AXIS_WIDTH)
        self.plotItem.getAxis("right").setGrid(False)
        self.plotItem.setTitle(name, justify="left")
        self._legend = pg.LegendItem(colCount=4, horSpacing=6, verSpacing=0, frame=False)
        self._legend.setParentItem(self.plotItem)
        self._legend.anchor((1, 0), (1, 0), (-_RIGHT_AXIS_WIDTH, 2))
        self._legend.setEnabled(False)
        self._x_label = ""

    def recolor(self) -> None:
        self.plotItem.setTitle(self.accessibleName(), justify="left", color=colors().text, bold=True, size="10pt")
        for _, text in self._legend.items:
            text.setText(text.text, color=colors().text)
        self._legend.update()

    def _curve(self, name: str, view: pg.ViewBox | None = None) -> pg.PlotCurveItem:
        curve = pg.PlotCurveItem()
        curve.setSegmentedLineMode("on")  # Qt takes very long over a wide, jagged line drawn as one path.
        (view or self.plotItem.vb).addItem(curve)
        self._legend.addItem(curve, name)
        return curve

    def _show_time(self, history: Sequence[Progress], baseline_cost: float, axis: TimeAxis) -> list[float]:
        # Both charts leave room for the widest cost, so that their time axes line up.
        widest = f"{max(baseline_cost, history[-1].best_cost) * 2:,.2f}"
        self.plotItem.getAxis("left").setWidth(self.fontMetrics().horizontalAdvance(widest) + 30)
        if axis.label != self._x_label:
            self._x_label = axis.label
            self.set_axis_label("bottom", axis.label)
            self.plotItem.getAxis("bottom").whole = axis.by_iteration
        self.plotItem.setXRange(0, axis.end, padding=0.005)
        return list(map(axis.place, history))


class CostPlot(_RunPlot):
    def __init__(self) -> None:
        super().__init__("Total cost", "Cost")
        self.plotItem.getAxis("right").setStyle(showValues=False)
        self.baseline, self.current = self._curve("Baseline"), self._curve("Being tried")
        self.bound, self.best = self._curve("Lowest possible"), self._curve("Best so far")
        self.close_up = False
        self.recolor()

    def show_family(self, family: Family) -> None:
        self._legend.getLabel(self.baseline).setText(baseline_name(family).capitalize())
        self.set_axis_label("left", totals_label(family.settings))

    def recolor(self) -> None:
        theme = colors()
        self.baseline.setPen(self.pen(theme.muted, 1.5, Qt.PenStyle.DashLine))
        self.current.setPen(self.pen(theme.series[4], 1))
        self.bound.setPen(self.pen(theme.series[2], 2, Qt.PenStyle.DotLine))
        self.best.setPen(self.pen(theme.series[0], 2.2))
        super().recolor()

    def show_history(self, history: Sequence[Progress], baseline_cost: float, axis: TimeAxis) -> None:
        times = self._show_time(history, baseline_cost, axis)
        self.baseline.setData([0, axis.end], [baseline_cost] * 2)
        self.current.setData(times, [moment.cost for moment in history])
        self.best.setData(*_steps(times, [moment.best_cost for moment in history]))
        bounds = ((time, moment.lower_bound) for time, moment in zip(times, history, strict=True))
        known = [(time, bound) for time, bound in bounds if bound is not None]
        self.bound.setData(*_steps([time for time, _ in known], [bound for _, bound in known]))
        self.plotItem.setYRange(*cost_range(history, baseline_cost, close_up=self.close_up), padding=0)


class DesignPlot(_RunPlot):
    """The paper's Figure 6."""

    def __init__(self) -> None:
        super().__init__("The design being tried", "Items")
        self._right = pg.ViewBox(enableMenu=False, enableMouse=False)
        self._right.disableAutoRange()
        self.plotItem.scene().addItem(self._right)
        self.plotItem.getAxis("right").linkToView(self._right)
        self.plotItem.vb.sigResized.connect(self._align_views)
        self.set_axis_label("right", "Products")
        for side in ("left", "right"):
            self.plotItem.getAxis(side).whole = True
        self.modules = self._curve("Modules and loose parts (left)")
        self.missed = self._curve("Products missing a limit (right)", self._right)
        self.recolor()

    def recolor(self) -> None:
        self.modules.setPen(self.pen(colors().series[0], 1.5))
        self.missed.setPen(self.pen(colors().series[1], 1.5))
        self.plotItem.getAxis("left").setTextPen(colors().series[0])
        self.plotItem.getAxis("right").setTextPen(colors().series[1])
        super().recolor()

    def show_history(self, history: Sequence[Progress], baseline_cost: float, axis: TimeAxis) -> None:
        times = self._show_time(history, baseline_cost, axis)
        modules, missed = [each.module_count for each in history], [each.missed_count for each in history]
        self.modules.setData(times, modules)
        self.missed.setData(times, missed)
        self.plotItem.setYRange(max(min(modules) - 1, 0), max(modules) + 1, padding=0.09)
        self._right.setRange(xRange=self.plotItem.vb.viewRange()[0], padding=0)
        self._right.setYRange(0, max(missed) + 1, padding=0.09)

    def _align_views(self) -> None:
        self._right.setGeometry(self.plotItem.vb.sceneBoundingRect())


def _steps(times: list[float], values: list[float]) -> tuple[list[float], list[float]]:
    """A value holds until the next one. Only the corners are kept, since a wide line is slow to draw."""
    xs, ys = times[:1], values[:1]
    for time, value in zip(times, values, strict=True):
        if value != ys[-1]:
            xs += [time, time]
            ys += [ys[-1], value]
    return xs + times[-1:], ys + values[-1:]
