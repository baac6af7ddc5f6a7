"""Each product's cost or failure rate, in the baseline and in the design, against its limit."""

from typing import Any, Literal

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QKeyEvent, QPainterPath
from PySide6.QtWidgets import QCheckBox, QComboBox

from modulardesigner.analysis.design.summary import Summary
from modulardesigner.gui.results.picture_pane import PicturePane
from modulardesigner.gui.results.selection import Selection
from modulardesigner.gui.theme import colors
from modulardesigner.gui.widgets import hint, shortened
from modulardesigner.gui.widgets.plot import Plot

Measure = Literal["cost", "failure_rate"]
_MEASURES: dict[Measure, str] = {"cost": "Cost", "failure_rate": "Failure rate"}
_LONGEST_NAME = 16
_MOST_LARGE_MARKS = 60


class LimitsPane(PicturePane):
    def __init__(self, selection: Selection, summary: Summary) -> None:
        chart, measure, relative = LimitsChart(selection), QComboBox(), QCheckBox("As % of the limit")
        measure.addItems(list(_MEASURES.values()))
        measure.setAccessibleName("Figure to show")
        super().__init__(chart, chart.image_menu, [hint("Click a product. Scroll to zoom."), measure, relative])
        self.chart, self.measure, self.relative = chart, measure, relative
        products = summary.result.family.products
        # A figure whose limit is missed comes first, then one that has a limit at all.
        missed = {limit for product in summary.result.products for limit in product.missed_limits}
        interest = [
            (f"max_{figure}" in missed, any(getattr(product, f"max_{figure}") for product in products))
            for figure in _MEASURES
        ]
        measure.setCurrentIndex(interest.index(max(interest)))
        # Among hundreds of products, only a common scale shows which are near their limits.
        relative.setChecked(len(products) > _MOST_LARGE_MARKS)
        self.show_summary(summary)
        measure.currentIndexChanged.connect(self._draw)
        relative.toggled.connect(self._draw)

    def show_summary(self, summary: Summary) -> None:
        self._summary = summary
        self._draw()

    def _draw(self) -> None:
        measure = list(_MEASURES)[self.measure.currentIndex()]
        has_limits = any(getattr(product, f"max_{measure}") for product in self._summary.result.family.products)
        self.relative.setEnabled(has_limits)
        self.chart.show_products(self._summary, measure, has_limits and self.relative.isChecked())


class LimitsChart(Plot):
    """Shapes, and not only colours, tell the marks apart. `names` are the products from left to right."""

    def __init__(self, selection: Selection) -> None:
        super().__init__("Limits")
        self._selection = selection
        self.names: list[str] = []
        self._shown: tuple[Summary, Measure, bool] | None = None
        self._stems = pg.PlotCurveItem(connect="pairs")
        self._band = pg.BarGraphItem(x=[], width=1, y0=0, y1=0)
        self._legend = pg.LegendItem(colCount=4, horSpacing=6)
        self.plotItem.layout.removeItem(self.plotItem.titleLabel)
        self.plotItem.layout.addItem(self._legend, 0, 1, Qt.AlignmentFlag.AlignHCenter)
        self._legend.setMaximumWidth(520)
        self.plotItem.layout.setRowFixedHeight(0, 34)
        self.marks = {name: pg.ScatterPlotItem() for name in ("Limit", "Baseline", "Achieved", "Missed")}
        for item in (self._band, self._stems, *self.marks.values()):
            self.addItem(item, ignoreBounds=True)
        for name, item in self.marks.items():
            self._legend.addItem(item, name)
        self.plotItem.setMouseEnabled(x=True, y=False)
        self.plotItem.vb.sigXRangeChanged.connect(self._name_products)
        self.plotItem.vb.sigResized.connect(self._name_products)
        self.scene().sigMouseClicked.connect(self._pick)
        selection.changed.connect(self._show_selection)

    def show_products(self, summary: Summary, measure: Measure, relative: bool) -> None:
        """`relative` shows only the products that have this limit, the furthest above it first."""
        self._shown, result = (summary, measure, relative), summary.result
        limit = np.array([getattr(product, f"max_{measure}") or np.nan for product in result.family.products], float)
        before, achieved = (
            np.array([getattr(p, measure) for p in each.products]) for each in (summary.baseline, result)
        )
        missed = np.array([f"max_{measure}" in product.missed_limits for product in result.products])
        order = np.arange(len(limit))
        if relative:
            before, achieved, limit = (100 * values / limit for values in (before, achieved, limit))
            order = np.lexsort((-before, -achieved))[: np.isfinite(limit).sum()]
        self.names = [result.products[row].name for row in order]
        self._legend.getLabel(self.marks["Baseline"]).setText(summary.baseline_name.capitalize())
        self._plot(before[order], achieved[order], limit[order], missed[order])
        unit = "% of the limit" if relative else result.family.settings.currency if measure == "cost" else "ppm"
        self.set_axis_label("left", f"{_MEASURES[measure]} ({unit})" if unit else _MEASURES[measure])
        self._name_products()
        self._show_selection()

    def recolor(self) -> None:
        if self._shown:
            self.show_products(*self._shown)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key())):
            current = self._selection.product
            place = self.names.index(current) + step if current in self.names else 0
            self._selection.choose_product(self.names[place % len(self.names)])
        else:
            event.ignore()

    def _plot(self, before: np.ndarray, achieved: np.ndarray, limit: np.ndarray, missed: np.ndarray) -> None:
        theme, x = colors(), np.arange(len(before))
        size = 11 if len(x) <= _MOST_LARGE_MARKS else 6 if len(x) <= 400 else 4
        dash = QPainterPath()
        dash.addRect(-0.5, -0.045, 1, 0.09)
        everyone = np.ones(len(x), bool)
        for name, shown, values, symbol, scale, brush, pen in (
            ("Limit", np.isfinite(limit), limit, dash, 2.4, theme.text, None),
            ("Baseline", everyone, before, "o", 1, theme.surface, self.pen(theme.muted)),
            ("Achieved", ~missed, achieved, "o", 1, theme.series[0], None),
            ("Missed", missed, achieved, "x", 1.5, theme.series[1], None),
        ):
            self.marks[name].setData(x[shown], values[shown], symbol=symbol, size=size * scale, brush=brush, pen=pen)
        ends = np.column_stack([before, achieved]).ravel()
        self._stems.setData(np.repeat(x, 2), ends, connect="pairs", pen=self.pen(theme.border))
        self._legend.setLabelTextColor(theme.text)
        for _, text in self._legend.items:
            text.setText(text.text)
        values = np.concatenate([before, achieved, limit[np.isfinite(limit)]])
        low, high = values.min(), values.max()
        room = (high - low or high or 1) * 0.06
        self._heights = (low - room, high + room)
        self.plotItem.setLimits(xMin=-0.6, xMax=len(x) - 0.4, minXRange=min(len(x), 4))
        self.setRange(xRange=(-0.6, len(x) - 0.4), yRange=self._heights, padding=0)

    def _name_products(self) -> None:
        (left, right), metrics = self.plotItem.vb.viewRange()[0], self.fontMetrics()
        places = range(max(0, round(left)), min(len(self.names), round(right) + 1))
        if not places:
            return
        longest = max((self.names[place] for place in places), key=len)[:_LONGEST_NAME]
        fitting = max(self.plotItem.vb.width() / (metrics.horizontalAdvance(longest) + 12), 1)
        ticks = [
            (place, shortened(self.names[place], _LONGEST_NAME)) for place in places[:: int(len(places) / fitting) + 1]
        ]
        self.plotItem.getAxis("bottom").setTicks([ticks])

    def _pick(self, click: Any) -> None:
        point: QPointF = self.plotItem.vb.mapSceneToView(click.scenePos())
        if click.button() == Qt.MouseButton.LeftButton and 0 <= round(point.x()) < len(self.names):
            self._selection.choose_product(self.names[round(point.x())])

    def _show_selection(self) -> None:
        places = [place for place, name in enumerate(self.names) if name in self._selection.products]
        self._band.setVisible(bool(places))
        if places:
            tint, (low, high) = colors().accent_tint, self._heights
            self._band.setOpts(x=places, width=1, y0=low, y1=high, brush=tint, pen=pg.mkPen(tint))
