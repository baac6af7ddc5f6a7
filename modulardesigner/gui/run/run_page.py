"""The Run page: the search settings, and the search as it goes or as it went."""

import itertools
import math
import time

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QFrame,
    QHBoxLayout,
    QProgressBar,
    QScrollArea,
    QStackedWidget,
    QVBoxLayout,
    QWidget,
)

from modulardesigner.analysis.design.summary import quality, room_for_improvement
from modulardesigner.analysis.why.phrases import modules_and_parts
from modulardesigner.gui.document import Document
from modulardesigner.gui.run.control import RunControl
from modulardesigner.gui.run.live_run import LiveRun
from modulardesigner.gui.run.options_form import OptionsForm
from modulardesigner.gui.run.plots import CostPlot, DesignPlot
from modulardesigner.gui.run.time_axis import TimeAxis
from modulardesigner.gui.widgets import Card, EmptyState, heading, hint, panel
from modulardesigner.model.evaluation import baseline_costs
from modulardesigner.model.family import Family
from modulardesigner.model.pricing import Pricing
from modulardesigner.model.result import Progress, Result
from modulardesigner.model.wording import counted, number, total

_STEPS = 1000
_RUSH_SECONDS = 2


class RunPage(QWidget):
    run_requested = Signal()

    def __init__(self, document: Document, control: RunControl, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._control = document, control
        self._baseline: tuple[Family | None, float] = (None, 0.0)
        self._drawn: object = None
        self._axis: TimeAxis | None = None
        self.options = OptionsForm(document)
        self.status, self._detail = heading(), hint()
        self._bar = QProgressBar(textVisible=False)
        self._bar.setAccessibleName("Progress of the search")
        self.cost, self.modules, self.limits = (
            Card("Best total cost"),
            Card("Modules and loose parts"),
            Card("Products within their limits"),
        )
        self.room = Card("Room for improvement")
        self.cost_plot, self.design_plot = CostPlot(), DesignPlot()
        self._plots, self._ticks = (self.cost_plot, self.design_plot), itertools.count()
        self.close_up = QCheckBox("Close up on the last gains")
        self.close_up.toggled.connect(self._set_close_up)
        self.empty = EmptyState("", icon="chart")
        self.empty.clicked.connect(self.run_requested)
        self._stack = QStackedWidget(self)
        self._stack.addWidget(self.empty)
        self._stack.addWidget(self._progress_pane())
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 12, 12, 4)
        layout.setSpacing(12)
        layout.addWidget(self._options_pane())
        layout.addWidget(self._stack, 1)
        for signal in (control.advanced, control.running_changed, document.changed):
            signal.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _options_pane(self) -> QWidget:
        pane = panel()
        inner = QVBoxLayout(pane)
        inner.setContentsMargins(4, 4, 4, 4)
        inner.addWidget(self.options)
        inner.addStretch()
        scroller = QScrollArea(widgetResizable=True)
        scroller.setFrameShape(QFrame.Shape.NoFrame)
        scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        scroller.setFixedWidth(self.fontMetrics().averageCharWidth() * 44)
        scroller.setWidget(pane)
        return scroller

    def _progress_pane(self) -> QWidget:
        pane, cards, charts = QWidget(), QHBoxLayout(), panel()
        for card in (self.cost, self.modules, self.limits, self.room):
            cards.addWidget(card, 1)
        stacked = QVBoxLayout(charts)
        stacked.setContentsMargins(4, 4, 4, 4)
        stacked.addWidget(self.cost_plot, 6)
        stacked.addLayout(between := QHBoxLayout())
        between.setContentsMargins(12, 0, 12, 0)
        between.addWidget(hint("A cheaper design is no better if it misses more limits."), 1)
        between.addWidget(self.close_up)
        stacked.addWidget(self.design_plot, 5)
        top = QHBoxLayout()
        top.setSpacing(14)
        top.addWidget(self.status)
        top.addWidget(self._detail, 3)
        top.addWidget(self._bar, 2)
        layout = QVBoxLayout(pane)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(10)
        layout.addLayout(top)
        layout.addLayout(cards)
        layout.addWidget(charts, 1)
        return pane

    def _set_close_up(self, is_on: bool) -> None:
        self.cost_plot.close_up, self._drawn = is_on, None
        self._refresh()

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        if self._control.live:
            self._show_live(self._control.live)
        elif self._document.result:
            self._show_result(self._document.result)
        elif not self._document.family.products:
            self._show_empty("Nothing to search yet", "Add components and products on the Family page, or import them.")
        else:
            family = self._document.family
            size = f"{counted(len(family.products), 'product')} of {counted(len(family.components), 'component')}"
            invitation = f"Run looks for the cheapest way to build {size} within their limits."
            self._show_empty("Ready to search", invitation, "Run")

    def _show_empty(self, title: str, text: str, button: str = "") -> None:
        self.empty.set_text(title, text, button)
        self._stack.setCurrentIndex(0)

    def _show_live(self, live: LiveRun) -> None:
        history = live.history.points
        if not history:
            wait = "This happens once, takes about half a minute, and does not count against the time limit."
            wait += f"\n{time.monotonic() - live.started:.0f} s so far"
            title = "Preparing the search for this computer…" if live.compiling else "Starting the search…"
            self._show_empty("Stopping…" if live.stopping else title, wait if live.compiling else "")
            return
        limit = f" of at most {number(live.options.seconds)} s" if math.isfinite(live.options.seconds) else ""
        self.status.setText("Stopping…" if live.stopping else "Searching…")
        self._detail.setText(f"{history[-1].seconds:,.1f} s{limit}. Stop keeps the best design so far.")
        self._bar.setRange(0, _STEPS)
        self._bar.setValue(round(live.share_done * _STEPS))
        self._bar.show()
        self._baseline = live.family, live.baseline_cost
        self._show_figures(live.family, history[-1], proven=False)
        # Drawing takes processor time from the search. So the charts take turns, and rest once the early rush is over.
        turn = next(self._ticks) % (2 if history[-1].seconds < _RUSH_SECONDS else 6)
        axis = TimeAxis.up_to(history[-1], live.options.method).with_room_to_grow()
        is_same_frame = self._drawn is live and axis == self._axis
        if self._drawn is not live:
            self.cost_plot.show_family(live.family)
        for plot in self._plots[turn : turn + 1] if is_same_frame else self._plots:
            plot.show_history(history, live.baseline_cost, axis)
        self._drawn, self._axis = live, axis

    def _show_result(self, result: Result) -> None:
        proven = result.status == "optimal"
        if self._document.result_is_current:
            self.status.setText(quality(result))
            took = "" if result.seconds is None else f"Searched for {number(result.seconds, 1)} s."
            prospect = "" if proven else "“Keep searching” may find a better design."
            self._detail.setText(f"{took} {prospect}".strip())
        else:
            self.status.setText("Out of date")
            self._detail.setText("The family has changed since this search. Run again.")
        self._bar.hide()
        history = _ending_with_result(result)
        self._show_figures(result.family, history[-1], proven, modules_and_parts(result.modules))
        if self._drawn is not result:
            self._drawn = result
            self.cost_plot.show_family(result.family)
            for plot in self._plots:
                plot.show_history(
                    history, self._baseline_cost(result.family), TimeAxis.up_to(history[-1], result.method)
                )

    def _baseline_cost(self, family: Family) -> float:
        if self._baseline[0] is not family:
            self._baseline = family, float(baseline_costs(Pricing(family)).total)
        return self._baseline[1]

    def _show_figures(self, family: Family, last: Progress, proven: bool, stock: str = "") -> None:
        settings, count = family.settings, len(family.products)
        before = f"{'today' if family.has_today else 'raw assembly'}: {total(self._baseline_cost(family), settings)}"
        self.cost.show_figure(total(last.best_cost, settings), before, unit=settings.quantity_unit)
        self.modules.show_figure(f"{last.best_module_count:,}", stock or "different items to stock")
        missed = last.best_missed_count
        verdict = "every limit is met" if family.has_limits else "no product has a limit"
        verdict = f"{missed:,} miss{'es' * (missed == 1)} a limit" if missed else verdict
        self.limits.show_figure(f"{count - missed:,} of {count:,}", verdict, "bad" if missed else "good")
        if proven:
            self.room.show_figure("None", "this design is proven optimal", "good")
        elif last.lower_bound is None:
            self.room.show_figure("Unknown", "no lowest possible cost is known")
        else:
            gap = room_for_improvement(last.best_cost, last.lower_bound)
            self.room.show_figure(total(gap, settings), "at most, and maybe none", unit=settings.quantity_unit)
        # Last: each card that grew in plain sight would lay out both charts again.
        self._stack.setCurrentIndex(1)


def _ending_with_result(result: Result) -> list[Progress]:
    """The last moment of a search may come before its last improvement or its proof."""
    figures = (result.total_cost, len(result.modules), len(result.missed))
    last = result.history[-1] if result.history else Progress(result.seconds or 0, 0, *figures, *figures, None)
    tried = (last.cost, last.module_count, last.missed_count)
    return [*result.history, Progress(last.seconds, last.iteration, *tried, *figures, result.lower_bound)]
