"""A finished sweep: its conclusion, its plots and the table of points. It needs pyqtgraph, so it is built late."""

from itertools import zip_longest

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QHBoxLayout, QVBoxLayout, QWidget

from modulardesigner.analysis.what_if.sweep import Sweep
from modulardesigner.gui.explore.parts import Conclusion, column
from modulardesigner.gui.explore.sweep_plot import SweepPlot
from modulardesigner.gui.tables.report_table import ReportTableView
from modulardesigner.gui.widgets import button, hint
from modulardesigner.model.result import Scenario


class SweepView(QWidget):
    point_opened = Signal(Scenario)

    def __init__(self) -> None:
        super().__init__()
        self._sweep: Sweep | None = None
        self._selected = 0
        self.conclusion, self.table = Conclusion(), ReportTableView()
        # Only a sweep of the failure cost has the first.
        self.plots = [SweepPlot(series) for series in (3, 0, 2, 1)]
        plots = QHBoxLayout()
        for plot, width in zip(self.plots, (7, 5, 4, 4), strict=True):
            plot.setMinimumHeight(150)
            plot.point_clicked.connect(self.select)
            plots.addWidget(plot, width)
        self.open_button = button("Open as scenario", "open")
        self.open_button.clicked.connect(self._open_selected)
        self.table.doubleClicked.connect(self._open_selected)
        self.table.key_selected.connect(self._follow_table)
        self._advice = hint()
        side = QVBoxLayout()
        side.addWidget(self.open_button)
        side.addWidget(self._advice)
        side.addStretch()
        points = QHBoxLayout()
        points.setSpacing(12)
        points.addWidget(self.table, 4)
        points.addLayout(side, 1)
        layout = column(self)
        layout.addWidget(self.conclusion)
        layout.addLayout(plots, 1)
        layout.addLayout(points, 1)

    def show_sweep(self, sweep: Sweep, own_value: float | None) -> None:
        if sweep is self._sweep:
            return
        self._sweep, section = sweep, sweep.section()
        self.conclusion.show_sentences(section.conclusion)
        self.table.set_table(section.tables[0])
        results = [point.result for point in sweep.points]
        for plot, chart in zip_longest(reversed(self.plots), reversed(section.charts)):
            plot.setVisible(chart is not None)
            if chart is not None:
                plot.show_chart(chart, section.tables[0], [result.status == "optimal" for result in results])
        hollow = "\n\nHollow points are not proven optimal." * any(result.status != "optimal" for result in results)
        self._advice.setText(f"Keeps the selected row's design and compares it with your result.{hollow}")
        self.select(next((index for index, point in enumerate(sweep.points) if point.value == own_value), 0))

    def select(self, index: int) -> None:
        if (line := self.table.grid.line_of(index)) is not None:
            self.table.go_to(line, 0)
        self._mark(index)

    def _follow_table(self) -> None:
        self._mark(self.table.grid.lines[self.table.currentIndex().row()])

    def _mark(self, index: int) -> None:
        self._selected = index
        self.table.highlighted_rows = {index}
        for plot in self.plots:
            if not plot.isHidden():
                plot.mark(index)

    def _open_selected(self) -> None:
        if self._sweep:
            self.point_opened.emit(self._sweep.scenario(self._sweep.points[self._selected]))
