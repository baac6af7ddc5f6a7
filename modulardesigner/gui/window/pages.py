"""The four pages and the strip that leads through them. All but the first are built when first needed."""

from enum import IntEnum
from functools import partial
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QStackedWidget, QTabBar, QVBoxLayout, QWidget

from modulardesigner.analysis.design.summary import quality
from modulardesigner.analysis.why.phrases import modules_and_parts
from modulardesigner.gui.document import Document
from modulardesigner.gui.editors.family_page import FamilyPage
from modulardesigner.gui.later import later
from modulardesigner.gui.run.control import RunControl
from modulardesigner.gui.widgets import Banner, hint, set_tone
from modulardesigner.model.wording import counted, total

if TYPE_CHECKING:
    from modulardesigner.gui.explore.explore_page import ExplorePage
    from modulardesigner.gui.results.results_page import ResultsPage
    from modulardesigner.gui.run.run_page import RunPage


class Page(IntEnum):
    FAMILY, RUN, RESULTS, EXPLORE = range(4)


_BETWEEN_PAGES_MS = 50
_TABS = {
    Page.FAMILY: ("1   Family", "Describe the components, the products and their limits"),
    Page.RUN: ("2   Run", "Search for the best design, and watch it improve"),
    Page.RESULTS: ("3   Results", "Which modules to make, how many, and for which products"),
    Page.EXPLORE: ("Explore", "Optional: compare scenarios, vary a setting, or test demand and suppliers"),
}


class Pages(QWidget):
    run_requested = Signal()
    export_requested = Signal()

    def __init__(self, document: Document, control: RunControl, parent: QWidget) -> None:
        super().__init__(parent)
        self._document, self._control = document, control
        self.family = FamilyPage(document)
        self._built: dict[Page, Any] = {Page.FAMILY: self.family}
        self._stack = QStackedWidget()
        self._stack.addWidget(self.family)
        self.banner = Banner(closable=True)
        self.tabs = QTabBar(expanding=False)
        self.tabs.setAccessibleName("Pages")
        for page, (title, purpose) in _TABS.items():
            self.tabs.setTabToolTip(self.tabs.addTab(title), f"{purpose} (Ctrl+{page + 1})")
        self.tabs.currentChanged.connect(self._switch)
        self._standing = hint(wrap=False)
        self._lay_out()
        for signal in (document.changed, control.running_changed):
            signal.connect(self._show_standing)
        document.opened.connect(self.show_family)
        control.started.connect(self._show_run)
        control.finished.connect(self._show_outcome)
        self._show_standing()

    @property
    def current(self) -> Page:
        return Page(self.tabs.currentIndex())

    @property
    def run(self) -> "RunPage":
        return self._page(Page.RUN)

    @property
    def results(self) -> "ResultsPage":
        return self._page(Page.RESULTS)

    @property
    def explore(self) -> "ExplorePage":
        return self._page(Page.EXPLORE)

    def show_page(self, page: Page) -> None:
        self.tabs.setCurrentIndex(page)

    def show_family(self) -> None:
        self.show_page(Page.FAMILY)

    def show_section(self, section: str) -> None:
        self.show_family()
        self.family.show_section(section)

    def commit_pending_edits(self) -> None:
        self.family.commit_pending_edit()
        if Page.RUN in self._built:
            self.run.options.commit()

    def option_fault(self) -> str:
        """Why what is typed in the search settings cannot be used; empty if it can."""
        return self.run.options.fault if Page.RUN in self._built else ""

    def build_ahead(self) -> None:
        """One page at a time, before the first run, which would otherwise stall on them."""
        if missing := [page for page in (Page.RUN, Page.RESULTS) if page not in self._built]:
            self._page(missing[0])
            later(self, self.build_ahead, _BETWEEN_PAGES_MS)

    def _lay_out(self) -> None:
        strip = QFrame()
        strip.setProperty("role", "navigation")
        row = QHBoxLayout(strip)
        row.setContentsMargins(8, 0, 16, 0)
        row.addWidget(self.tabs)
        row.addStretch()
        row.addWidget(self._standing)
        self.banner.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Maximum)
        self.banner.setProperty("flush", True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(strip)
        layout.addWidget(self.banner)
        layout.addWidget(self._stack, 1)

    def _show_run(self) -> None:
        self.show_page(Page.RUN)

    def _show_settings(self) -> None:
        self.show_section("settings")

    def _show_join(self, one: str, other: str) -> None:
        self.show_family()
        self.family.show_join(one, other)

    def _show_outcome(self) -> None:
        """Someone who has gone to another page is left there."""
        if self.current == Page.RUN:
            self.show_page(Page.RESULTS)

    def _switch(self, index: int) -> None:
        self.family.commit_pending_edit()
        by_tabs, page = self.tabs.hasFocus(), self._page(Page(index))
        self._stack.setCurrentWidget(page)
        if not by_tabs and index != Page.FAMILY:
            page.setFocus()  # Not its first button, which a stray key would press.

    def _page(self, page: Page) -> Any:
        if page not in self._built:
            build = {Page.RUN: self._build_run, Page.RESULTS: self._build_results, Page.EXPLORE: self._build_explore}
            self._built[page] = build[page]()
            self._stack.addWidget(self._built[page])
        return self._built[page]

    def _build_run(self) -> QWidget:
        from modulardesigner.gui.run.run_page import RunPage

        page = RunPage(self._document, self._control, self._stack)
        page.run_requested.connect(self.run_requested)
        return page

    def _build_results(self) -> QWidget:
        from modulardesigner.gui.results.results_page import ResultsPage

        page = ResultsPage(self._document, self._stack)
        page.run_requested.connect(self.run_requested)
        page.export_requested.connect(self.export_requested)
        page.settings_requested.connect(self._show_settings)
        page.joins_requested.connect(partial(self.show_section, "joins"))
        page.module_actions.parted.connect(self._show_join)
        page.keep_scenario_requested.connect(self._keep_scenario)
        return page

    def _build_explore(self) -> QWidget:
        from modulardesigner.gui.explore.explore_page import ExplorePage

        page = ExplorePage(self._document, self._stack)
        page.run_requested.connect(self.run_requested)
        return page

    def _keep_scenario(self) -> None:
        self.explore.keep_scenario()

    def _show_standing(self) -> None:
        """Where the work stands, in view on every page."""
        result, stale = self._document.result, False
        if self._control.is_running:
            text = "Searching…"
        elif result is None:
            text = "No result yet: Run finds the best design"
        elif stale := not self._document.result_is_current:
            text = "The result is out of date: run again"
        else:
            parts = [total(result.total_cost, result.family.settings), modules_and_parts(result.modules)]
            verdict = f"{counted(len(result.missed), 'product')} over a limit" if result.missed else quality(result)
            text = "  ·  ".join([*parts, verdict])
        self._standing.setText(text)
        set_tone(self._standing, "warning" if stale else "plain")
