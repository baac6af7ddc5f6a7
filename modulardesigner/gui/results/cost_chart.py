"""Bars that lead from the baseline's total, through each kind of cost, to the design's."""

import pyqtgraph as pg
from PySide6.QtCore import Qt

from modulardesigner.analysis.design.cost_split import CostStep, cost_steps
from modulardesigner.analysis.design.summary import Summary
from modulardesigner.gui.theme import colors
from modulardesigner.gui.widgets.plot import Plot, totals_label
from modulardesigner.model.wording import money

_BAR_WIDTH = 0.6
# Shares of the span of the steps: the least that shows of a total's bar, and the room for the figures above.
_STUMP, _HEADROOM = 0.4, 0.25


class CostChart(Plot):
    """The changes are small beside the totals, so the axis need not start at zero. Each bar carries its figure."""

    def __init__(self, summary: Summary) -> None:
        super().__init__("Where the saving comes from")
        self.setFrameShape(self.Shape.NoFrame)
        self.figures: list[pg.TextItem] = []
        self.show_summary(summary)

    def show_summary(self, summary: Summary) -> None:
        self._summary = summary
        self.recolor()

    def recolor(self) -> None:
        steps, theme, settings = cost_steps(self._summary), colors(), self._summary.result.family.settings
        low, high = min(step.end for step in steps), max(step.end for step in steps)
        span = high - low or high or 1
        floor = max(low - span * _STUMP, 0)
        self.plotItem.clear()
        self.figures = []
        for place, step in enumerate(steps):
            color = theme.series[0 if step.is_total else 2 if step.end < step.start else 1]
            bottom, top = sorted((max(step.start, floor), step.end))
            self.addItem(pg.BarGraphItem(x=[place], width=_BAR_WIDTH, y0=bottom, y1=top, brush=color, pen=color))
            if place < len(steps) - 1:
                ends = [place + _BAR_WIDTH / 2, place + 1 - _BAR_WIDTH / 2]
                self.addItem(pg.PlotCurveItem(ends, [step.end] * 2, pen=self.pen(theme.muted, 1, Qt.PenStyle.DotLine)))
            self.figures.append(figure := pg.TextItem(_figure(step, settings.currency), theme.text, anchor=(0.5, 1)))
            figure.setPos(place, top)
            self.addItem(figure)
        self.plotItem.getAxis("bottom").setTicks([[(place, step.label) for place, step in enumerate(steps)]])
        self.set_axis_label("left", totals_label(settings))
        self.set_axis_label("bottom", "The scale does not start at zero." * (floor > 0))
        self.setRange(xRange=(-0.6, len(steps) - 0.4), yRange=(floor, high + span * _HEADROOM), padding=0)


def _figure(step: CostStep, currency: str) -> str:
    sign = "" if step.is_total else "+" if step.end > step.start else "−"
    return sign + money(abs(step.end - step.start), currency)
