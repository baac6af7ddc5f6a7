"""Picks two scenarios, and shows them side by side."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QComboBox, QStackedWidget, QTabWidget, QWidget

from modulardesigner.analysis.table import Section
from modulardesigner.analysis.what_if.comparison import Comparison, compare_scenarios
from modulardesigner.gui.document import Document
from modulardesigner.gui.explore.parts import Conclusion, column, sentence
from modulardesigner.gui.tables.report_table import ReportTableView
from modulardesigner.gui.widgets import EmptyState, TaskBar
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError
from modulardesigner.model.result import Scenario

_CURRENT = "Current result"
_REPORT_KEY = "comparison"


class ComparisonView(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._comparison: Comparison | None = None
        self.first, self.second = self._picker("Scenario A"), self._picker("Scenario B")
        self.conclusion, self.task_bar, self._stack = Conclusion(), TaskBar(), QStackedWidget()
        self.totals, *self.details = (ReportTableView() for _ in range(4))
        self._tabs = QTabWidget()
        self._tabs.setAccessibleName("Differences")
        for table in self.details:
            self._tabs.addTab(table, "")
        findings = QWidget()
        inner = column(findings)
        inner.addWidget(self.conclusion)
        inner.addWidget(self.totals)
        inner.addWidget(self._tabs, 1)
        advice = "Change something in the family and run again, or choose two different scenarios above."
        self._stack.addWidget(EmptyState("Nothing to compare yet", advice, icon="table"))
        self._stack.addWidget(findings)
        row = sentence("Compare A:", self.first, "with B:", self.second)
        row.addStretch()
        layout = column(self)
        layout.addLayout(row)
        layout.addWidget(self._stack, 1)
        layout.addWidget(self.task_bar)
        self.task_bar.succeeded.connect(self._show)
        self.task_bar.stopped.connect(self._clear)
        for signal in (document.scenarios_changed, document.result_changed):
            signal.connect(self._follow_document)
        self._follow_document()

    def compare_with(self, name: str) -> None:
        """Put the scenario beside the current result or, if it is that result, beside the one kept before it."""
        chosen = next(each for each in self._document.project.scenarios if each.name == name)
        rivals = [each for each in self._choices() if each.result != chosen.result]
        current = [each for each in rivals if each.result is self._document.result]
        rival = (current or rivals or [chosen])[-1]
        self._fill_pickers(rival.name, name)
        self._compare()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._compare()

    def _picker(self, name: str) -> QComboBox:
        box = QComboBox(minimumContentsLength=26)
        box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        box.setAccessibleName(name)
        box.activated.connect(self._compare)
        return box

    def _choices(self) -> list[Scenario]:
        scenarios, result = list(self._document.project.scenarios), self._document.result
        name = _CURRENT
        while any(scenario.name == name for scenario in scenarios):
            name += " (not kept)"
        return scenarios if result is None else [*scenarios, Scenario(name, result)]

    def _fill_pickers(self, first: str, second: str) -> None:
        """What is missing or doubled gives way to the oldest scenario for A, and the newest for B."""
        names = [scenario.name for scenario in self._choices()]
        if first not in names:
            first = next((name for name in names if name != second), second)
        if second not in names or second == first:
            second = next((name for name in reversed(names) if name != first), first)
        for box, name in ((self.first, first), (self.second, second)):
            box.clear()
            box.addItems(names)
            box.setCurrentText(name)

    def _follow_document(self) -> None:
        self._fill_pickers(self.first.currentText(), self.second.currentText())
        choices, shown = self._choices(), self._comparison
        if shown and shown.first in choices and shown.second in choices:
            self._document.keep_analysis(_REPORT_KEY, shown)
        else:
            self._clear()
        self._compare()

    def _clear(self) -> None:
        self.task_bar.abandon()
        self._comparison = None
        self._document.drop_analysis(_REPORT_KEY)
        self._stack.setCurrentIndex(0)

    def _compare(self) -> None:
        if not self.isVisible() or not (choices := self._choices()):
            return
        first, second = choices[self.first.currentIndex()], choices[self.second.currentIndex()]
        if first is second or (first.result is second.result and choices[-1] in (first, second)):
            self._clear()
        elif self._comparison and (self._comparison.first, self._comparison.second) == (first, second):
            self.task_bar.abandon()
        else:

            def work(should_stop: ShouldStop, _: OnStep) -> tuple[Comparison, Section]:
                comparison = compare_scenarios(first, second)
                if should_stop():
                    raise StoppedError
                return comparison, comparison.section()

            self.task_bar.start(work, "Comparing…")

    def _show(self, outcome: tuple[Comparison, Section]) -> None:
        self._comparison, section = outcome
        self._document.keep_analysis(_REPORT_KEY, self._comparison)
        self.conclusion.show_sentences(section.conclusion)
        totals, *details = section.tables
        self.totals.set_table(totals)
        rows = self.totals.verticalHeader().length() + self.totals.horizontalHeader().sizeHint().height()
        self.totals.setFixedHeight(rows + self.totals.horizontalScrollBar().sizeHint().height() + 4)
        added, dropped = len(self._comparison.added), len(self._comparison.dropped)
        counts = (f" ({len(self._comparison.inputs) or 'none'})", f" ({added:,} added, {dropped:,} dropped)", "")
        for index, (table, count) in enumerate(zip(details, counts, strict=True)):
            self.details[index].set_table(table)
            self._tabs.setTabText(index, table.title + count)
        if not self._comparison.inputs and self._tabs.currentIndex() == 0:
            self._tabs.setCurrentIndex(1)
        self._tabs.setTabEnabled(0, bool(self._comparison.inputs))
        self._stack.setCurrentIndex(1)
