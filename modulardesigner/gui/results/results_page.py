"""The Results page."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QFocusEvent, QShowEvent
from PySide6.QtWidgets import QSplitter, QStackedLayout, QVBoxLayout, QWidget

from modulardesigner.analysis.design.margins import Margins
from modulardesigner.analysis.design.naming import same_but_for_names
from modulardesigner.gui.document import Document
from modulardesigner.gui.editors.checker import lacks_settings
from modulardesigner.gui.results.answer import Answer
from modulardesigner.gui.results.design_tabs import DesignTabs
from modulardesigner.gui.results.module_actions import ModuleActions
from modulardesigner.gui.results.prepared import Prepared, prepare
from modulardesigner.gui.results.selection import Selection
from modulardesigner.gui.results.why_panel import WhyPanel
from modulardesigner.gui.widgets import Banner, EmptyState, TaskBar
from modulardesigner.model.family import Family
from modulardesigner.model.result import Result
from modulardesigner.model.today_edits import adopt_as_today

# Up to this many components over all products, a result is prepared faster than the eye can see.
_MOST_PREPARED_AT_ONCE = 5_000


class ResultsPage(QWidget):
    run_requested = Signal()
    export_requested = Signal()
    keep_scenario_requested = Signal()
    settings_requested = Signal()
    joins_requested = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._wanted: Result | None = None
        self.selection = Selection(self)
        self.module_actions = ModuleActions(document, self.selection, self)
        self.empty = EmptyState(
            "No result yet",
            "Run finds which modules to pre-assemble, how many of each, and in which products.",
            "Run",
            "chart",
        )
        self.out_of_date, self.no_settings, self.misses, self.answer = Banner(), Banner(), Banner(), Answer()
        self.advice = Banner(closable=True)
        self._adopted: Family | None = None
        self.tabs = DesignTabs(document, self.selection, self.module_actions)
        self.why = WhyPanel(document, self.selection, self.module_actions)
        self.preparing = TaskBar()
        self._lay_out()

        self.empty.clicked.connect(self.run_requested)
        self.out_of_date.clicked.connect(self.run_requested)
        self.no_settings.clicked.connect(self.settings_requested)
        self.advice.clicked.connect(self.joins_requested)
        self.answer.adopt_button.clicked.connect(self.adopt)
        self.answer.export_button.clicked.connect(self.export_requested)
        self.answer.keep_button.clicked.connect(self.keep_scenario_requested)
        self.misses.clicked.connect(self._go_to_next_miss)
        self.preparing.succeeded.connect(self._show)
        document.changed.connect(self._refresh)

    def adopt(self) -> None:
        """The result stays as it is, so that its report can still show what changes."""
        if self._document.result and self._document.result_is_current:
            self._adopted = adopt_as_today(self._document.family, self._document.result)
            self._document.edit("Adopt the result as today's design", family=self._adopted)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def focusInEvent(self, event: QFocusEvent) -> None:
        self.tabs.focus_view()

    def _lay_out(self) -> None:
        # Containers get their parents first: a widget is styled again each time it or a container of it is adopted.
        self._content, self._waiting = QWidget(self), QWidget(self)
        splitter = QSplitter(self._content, childrenCollapsible=False, handleWidth=10)
        splitter.setObjectName("results_splitter")
        splitter.addWidget(self.tabs)
        splitter.addWidget(self.why)
        splitter.setStretchFactor(0, 1)
        splitter.setSizes([960, 370])
        column = QVBoxLayout(self._content)
        column.setContentsMargins(14, 12, 14, 10)
        column.setSpacing(8)
        for part in (self.out_of_date, self.no_settings, self.answer, self.misses, self.advice):
            column.addWidget(part)
        column.addWidget(splitter, 1)
        waiting = QVBoxLayout(self._waiting)
        waiting.setContentsMargins(200, 0, 200, 0)
        waiting.addWidget(self.preparing)
        self.preparing.stop_button.hide()
        self._stack = QStackedLayout(self)
        for page in (self.empty, self._waiting, self._content):
            self._stack.addWidget(page)

    def _refresh(self) -> None:
        result = self._document.result
        if result is not self._wanted:
            self.why.abandon_work()
            # Even while the page is hidden, the answers that it has put into the report must follow a renaming.
            if self.isVisible() or (result and self._wanted and same_but_for_names(result, self._wanted)):
                self._wanted = result
                self._load(result)
        if self.isVisible():
            self._show_cautions(result)

    def _show_cautions(self, result: Result | None) -> None:
        is_current = self._document.result_is_current
        if result and not is_current:
            message = "This result is out of date: the family has changed since. It describes the family as it was."
            if is_adopted := self._document.family is self._adopted:
                message = "This design is now today's. The figures below still compare it with what it replaced."
            self.out_of_date.show_message(message, "good" if is_adopted else "warning", "Run again")
        else:
            self.out_of_date.hide()
        self.answer.adopt_button.setEnabled(is_current)
        if is_current and lacks_settings(self._document.family):
            message = "The discount, the fitting cost and the management cost are all 0, so no module saves anything."
            self.no_settings.show_message(message, "warning", "Enter your figures")
        else:
            self.no_settings.hide()

    def _load(self, result: Result | None) -> None:
        self.preparing.abandon()
        if result is None:
            self._stack.setCurrentWidget(self.empty)
        elif sum(len(product.components) for product in result.family.products) <= _MOST_PREPARED_AT_ONCE:
            self._show(prepare(result))
        else:
            self._stack.setCurrentWidget(self._waiting)
            self.preparing.start(partial(prepare, result), "Preparing the result…")

    def _show(self, prepared: Prepared) -> None:
        result = prepared.summary.result
        self.answer.show_summary(prepared.summary)
        self._show_misses(result)
        # One thing at a time: the tables need the room.
        if prepared.advice and not result.missed and not lacks_settings(result.family):
            self.advice.show_message(prepared.advice, "accent", "Say what can be joined")
        else:
            self.advice.hide()
        self.tabs.show_design(prepared)
        self.selection.set_result(result)
        self._stack.setCurrentWidget(self._content)
        if self.hasFocus():
            self.tabs.focus_view()

    def _show_misses(self, result: Result) -> None:
        if not result.missed:
            self.misses.hide()
            return
        first, count = Margins(result).missed_sentences(1)[0], len(result.missed)
        if count == 1:
            self.misses.show_message(first, "bad", "See what to do")
        else:
            self.misses.show_message(f"{count:,} products miss a limit. {first}", "bad", "Go through them")

    def _go_to_next_miss(self) -> None:
        missed, current = self.selection.result.missed if self.selection.result else (), self.selection.product
        self.tabs.setCurrentWidget(self.tabs.products)
        self.selection.choose_product(missed[(missed.index(current) + 1) % len(missed) if current in missed else 0])
