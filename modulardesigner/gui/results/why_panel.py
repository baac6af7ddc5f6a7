"""The panel beside the tables, which explains the selected module or product."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QMenu, QPushButton, QStackedLayout, QVBoxLayout

from modulardesigner.analysis.why.explain import ModuleExplanation, ProductExplanation, explain_module, explain_product
from modulardesigner.analysis.why.nearest_limit import NearestLimits, Relaxation, find_nearest_limits
from modulardesigner.analysis.why.without_module import WithoutModule, solve_without_module
from modulardesigner.gui.document import Document
from modulardesigner.gui.results.answers_kept import AnswersKept
from modulardesigner.gui.results.module_actions import ModuleActions
from modulardesigner.gui.results.selection import Selection
from modulardesigner.gui.results.why_text import WhyText
from modulardesigner.gui.widgets import EmptyState, TaskBar, button, label, menu_text
from modulardesigner.model.control import OnStep, ShouldStop
from modulardesigner.model.result import Result


class WhyPanel(QFrame):
    def __init__(self, document: Document, selection: Selection, actions: ModuleActions) -> None:
        super().__init__()
        self._document, self._selection, self._actions = document, selection, actions
        self._kept = AnswersKept(document)
        self.setProperty("role", "card")
        self.setAccessibleName("Why")
        self.setMinimumWidth(300)
        self._empty = EmptyState("Why?", "Select a module to see what it saves, or a product to see how it is built.")
        self.text = WhyText()
        self.without_button = button("Find the best design without it", "find")
        self.decide_button = button("Name, require, forbid or quote")
        self.decide_menu = QMenu(self)
        self.decide_button.setMenu(self.decide_menu)
        self.offer_buttons = [QPushButton() for _ in range(3)]
        self.notice = label(wrap=True)
        self.searching, self.finding_limits = TaskBar(), TaskBar()
        self._lay_out()

        selection.changed.connect(self._follow_selection)
        document.family_changed.connect(self._show_offers)
        actions.without_requested.connect(self.find_design_without)
        self.text.picked.connect(selection.choose)
        self.without_button.clicked.connect(self.find_design_without)
        self.decide_menu.aboutToShow.connect(self._fill_menu)
        self.searching.succeeded.connect(self._keep_without)
        self.searching.ended.connect(self._show)
        self.finding_limits.succeeded.connect(self._keep_nearest)
        for index, offer in enumerate(self.offer_buttons):
            offer.setProperty("role", "primary")
            offer.clicked.connect(partial(self._apply_offer, index))

    def abandon_work(self) -> None:
        """Its answer would be about a result that has gone."""
        self.searching.abandon()
        self.finding_limits.abandon()

    def find_design_without(self) -> None:
        result, name, options = self._selection.result, self._selection.module, self._document.options
        if result is None or name is None:
            return
        if options.method == "paper":
            # The paper's annealer is too weak for its answer to say anything about the module.
            options = replace(options, method="auto", iterations=None)

        def work(should_stop: ShouldStop, on_step: OnStep) -> WithoutModule:
            return solve_without_module(result, name, options, should_stop=should_stop, on_step=on_step)

        self.searching.start(work, f"Searching without {name}", "The search could not run")
        self.text.setFocus()
        self._show()

    def _lay_out(self) -> None:
        self._content = QFrame()
        column = QVBoxLayout(self._content)
        column.setContentsMargins(8, 6, 8, 10)
        column.addWidget(self.text, 1)
        for part in (self.notice, *self.offer_buttons, self.finding_limits, self.searching):
            column.addWidget(part)
        column.addWidget(self.without_button)
        column.addWidget(self.decide_button)
        self.notice.setContentsMargins(6, 0, 6, 0)
        self.notice.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self._empty)
        self._stack.addWidget(self._content)

    def _follow_selection(self) -> None:
        result, name = self._selection.result, self._selection.product
        self._kept.set_result(result)
        self.finding_limits.abandon()
        if result and name in result.missed and name not in self._kept.nearest:
            self.finding_limits.start(partial(_find_limits, result, name), "Finding the nearest limit")
        self._show()

    def _show(self) -> None:
        result, pick = self._selection.result, self._selection.pick
        if result is None or pick is None:
            # The bar of a search that is still running must stay in view.
            self.text.clear()
        elif pick.kind == "module":
            self._show_module(explain_module(result, pick.name))
        else:
            self._show_product(explain_product(result, pick.name))
        self._stack.setCurrentWidget(self._content if pick or self.searching.is_running else self._empty)
        self.decide_button.setVisible(self._selection.module is not None)
        if self._selection.module is None:
            self.without_button.hide()
        self._show_offers()

    def _show_module(self, explanation: ModuleExplanation) -> None:
        module = explanation.module
        assert self._selection.result is not None
        self.text.show_module(explanation, self._selection.result.family, self._kept.without.get(module.components))
        self.without_button.setVisible(len(module.components) > 1 and not self.searching.is_running)
        self._kept.add_module(explanation)

    def _show_product(self, explanation: ProductExplanation) -> None:
        self.text.show_product(explanation)
        self._kept.add_product(explanation)

    def _nearest(self) -> NearestLimits | None:
        return self._kept.nearest.get(self._selection.product or "")

    def _show_offers(self) -> None:
        nearest, family = self._nearest(), self._document.family
        offers: tuple[Relaxation, ...] = ()
        if nearest and nearest.holds_for(family):
            offers = nearest.offers
            self.notice.setText(" ".join(nearest.sentences()))
        elif nearest and any(offer.is_applied_to(family) for offer in nearest.offers):
            self.notice.setText("The limit has been raised. Run again for a design that meets it.")
        else:
            self.notice.setText("This product's inputs have changed since. Run again to see where it stands.")
        self.notice.setVisible(nearest is not None)
        for index, offer_button in enumerate(self.offer_buttons):
            offer_button.setVisible(index < len(offers))
            if index < len(offers):
                phrase = menu_text(offers[index].phrase(family.settings.currency))
                offer_button.setText(phrase.replace(" and ", "\nand ").replace(" of every", "\nof every"))

    def _apply_offer(self, index: int) -> None:
        if nearest := self._nearest():
            offer = nearest.offers[index]
            self._document.edit(f"Raise the limit of {offer.product}", family=offer.apply(self._document.family))

    def _fill_menu(self) -> None:
        self.decide_menu.clear()
        if name := self._selection.module:
            self._actions.add_entries(self.decide_menu, name)

    def _keep_without(self, outcome: WithoutModule) -> None:
        self._kept.add_without(outcome)
        self._selection.choose_module(outcome.module.name)

    def _keep_nearest(self, outcome: NearestLimits) -> None:
        self._kept.add_nearest(outcome)
        self._show_offers()


def _find_limits(result: Result, name: str, should_stop: ShouldStop, on_step: OnStep) -> NearestLimits:
    return find_nearest_limits(result, name, should_stop=should_stop)
