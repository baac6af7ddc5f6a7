"""A finished test against demand: its conclusion, three figures and two tables."""

from PySide6.QtWidgets import QHBoxLayout, QTabWidget, QWidget

from modulardesigner.analysis.what_if.stability import DemandStability
from modulardesigner.gui.explore.parts import Conclusion, column
from modulardesigner.gui.tables.report_table import ReportTableView
from modulardesigner.gui.widgets import Banner, Card
from modulardesigner.model.wording import total


class DemandView(QWidget):
    """A click in `better_banner` asks for the improved design."""

    def __init__(self) -> None:
        super().__init__()
        self._study: DemandStability | None = None
        self.conclusion, self.better_banner = Conclusion(), Banner()
        self.tables = (ReportTableView(), ReportTableView())
        self.steady = Card("Modules and loose parts that always stay")
        self.average, self.worst = Card("Extra cost of keeping, on average"), Card("Extra cost of keeping, at worst")
        self._tabs = QTabWidget()
        self._tabs.setAccessibleName("Findings")
        for table in self.tables:
            self._tabs.addTab(table, "")
        cards = QWidget()
        stacked = column(cards)
        for card in (self.steady, self.average, self.worst):
            stacked.addWidget(card)
        stacked.addStretch(1)
        evidence = QHBoxLayout()
        evidence.setSpacing(16)
        evidence.addWidget(cards)
        evidence.addWidget(self._tabs, 1)
        layout = column(self)
        layout.addWidget(self.conclusion)
        layout.addWidget(self.better_banner)
        layout.addLayout(evidence, 1)

    def show_study(self, study: DemandStability) -> None:
        if study is self._study:
            return
        self._study, section, settings = study, study.section(), study.current.family.settings
        self.conclusion.show_sentences(section.conclusion)
        self.steady.show_figure(f"{study.steady_count:,} of {len(study.shares):,}")
        self.average.show_figure(total(study.average_extra_cost, settings))
        self.worst.show_figure(total(study.worst_extra_cost, settings))
        for index, table in enumerate(section.tables):
            self.tables[index].set_table(table)
            self._tabs.setTabText(index, table.title)
        self.better_banner.hide()
        if study.found_better:
            message = (
                "The test found a design that beats yours at the forecast quantities. The figures below are for it."
            )
            self.better_banner.show_message(message, "good", "Use the improved design")
