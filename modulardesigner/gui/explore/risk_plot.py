"""One figure of the supplier risk analysis, as a bar for each of the suppliers that it is highest for."""

import pyqtgraph as pg
from PySide6.QtCore import Qt

from modulardesigner.analysis.table import Chart, Table
from modulardesigner.gui.explore.parts import axis_label
from modulardesigner.gui.theme import colors
from modulardesigner.gui.widgets.plot import Plot

_MOST_BARS = 7
_WIDEST_NAME = 130


class RiskPlot(Plot):
    def __init__(self, series: int) -> None:
        super().__init__("Supplier risk")
        self._series = series
        self.bars = pg.BarGraphItem(x0=0, y=[], height=0.6, width=[])
        self.plotItem.addItem(self.bars)
        self.plotItem.invertY(True)
        self.plotItem.showGrid(x=True, y=False)

    def show_chart(self, chart: Chart, table: Table) -> None:
        (place,) = chart.y_columns
        ranked = chart.bars(table)
        names, values = zip(*ranked[:_MOST_BARS], strict=True)
        lengths = [value * 100 for value in values] if table.columns[place].kind == "percent" else values
        cut = f", top {_MOST_BARS}" * (len(ranked) > _MOST_BARS)
        self.setAccessibleName(chart.title)
        self.set_axis_label("bottom", axis_label(table.columns[place], table) + cut)
        shortened = (self.fontMetrics().elidedText(name, Qt.TextElideMode.ElideRight, _WIDEST_NAME) for name in names)
        self.plotItem.getAxis("left").setTicks([list(enumerate(shortened))])
        self.bars.setOpts(y=list(range(len(names))), width=list(lengths))
        self.plotItem.setXRange(0, max(lengths), padding=0.08)
        self.plotItem.setYRange(-0.6, max(len(names), 3) - 0.4, padding=0)
        self.recolor()

    def recolor(self) -> None:
        self.bars.setOpts(brush=colors().series[self._series], pen=pg.mkPen(None))
