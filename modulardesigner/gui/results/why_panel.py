"""The panel beside the tables, which explains the selected module or product."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFrame, QMenu, QPushButton, QStackedLayout, QVBoxLayout

from modulardesigner.analysis.why.explain import ModuleExplainer, explain_product, module_named
from modulardesigner.analysis.why.nearest_limit import NearestLimits, Relaxation, find_nearest_limits
from modulardesigner.analysis.why.without_module import WithoutModule, solve_without_module
from modulardesigner.gui.document import Document
from modulardesigner.gui.results.answers_kept import AnswersKept
from modulardesigner.gui.results.module_actions import ModuleActions
from modulardesigner.gui.results.selection import Selection
from modulardesigner.gui.results.why_text import WhyText
from modulardesigner.gui.widgets import EmptyState, TaskBar, button, label, menu_text
from modulardesigner.model.control import OnStep, ShouldStop
from modulardesigner.model.decision_edits import without_requirement
from modulardesigner.model.module import module_of
from modulardesigner.model.result import ModuleResult, Result


class WhyPanel(QFrame):
    def __init__(self, document: Document, selection: Selection, actions: ModuleActions) -> None:
        super().__init__()
        self._document, self._selection, self._actions = document, selection, actions
        self._kept = AnswersKept(document)
        self._explainer: ModuleExplainer | None = None
        self.setProperty("role", "card")
        self.setAccessibleName("Why")
        self.setMinimumWidth(300)
        self._empty = EmptyState("Why?", "Select a module to see what it saves, or a product to see how it is built.")
        self.text = WhyText()
        self.without_button = button("Find the best design without it", "find")
        self.take_button = button("Take the better design", "check", primary=True)
        self.part_button = button("These cannot be joined…")
        self.decide_button = button("Name, require, forbid or quote")
        self.decide_menu = QMenu(self)
        self.decide_button.setMenu(self.decide_menu)
        self.raise_buttons = [QPushButton() for _ in range(3)]
        self.notice = label(wrap=True)
        self.searching, self.finding_limits = TaskBar(), TaskBar()
        self._lay_out()

        selection.changed.connect(self._follow_selection)
        document.family_changed.connect(self._show_buttons)
        actions.without_requested.connect(self.find_design_without)
        self.text.picked.connect(selection.choose)
        self.without_button.clicked.connect(self.find_design_without)
        self.take_button.clicked.connect(self._take_better)
        self.part_button.clicked.connect(lambda: actions.ask_to_part(selection.module or ""))
        self.decide_menu.aboutToShow.connect(self._fill_menu)
        self.searching.succeeded.connect(self._keep_without)
        self.searching.ended.connect(self._show)
        self.finding_limits.succeeded.connect(self._keep_nearest)
        for index, relaxation in enumerate(self.raise_buttons):
            relaxation.setProperty("role", "primary")
            relaxation.clicked.connect(partial(self._relax, index))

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
        for part in (self.notice, *self.raise_buttons, self.finding_limits, self.searching):
            column.addWidget(part)
        for choice in (self.take_button, self.without_button, self.part_button, self.decide_button):
            column.addWidget(choice)
        self.notice.setContentsMargins(6, 0, 6, 0)
        self.notice.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._stack = QStackedLayout(self)
        self._stack.addWidget(self._empty)
        self._stack.addWidget(self._content)

    def _follow_selection(self) -> None:
        result, name = self._selection.result, self._selection.product
        self._kept.set_result(result)
        if self._explainer and self._explainer.result is not result:
            self._explainer = None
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
            self._explainer = self._explainer or ModuleExplainer(result)
            self.text.show_module(self._explainer.explain(module_named(result, pick.name)), result, self._without())
        else:
            self.text.show_product(explain_product(result, pick.name))
        self._stack.setCurrentWidget(self._content if pick or self.searching.is_running else self._empty)
        self._show_buttons()

    def _show_buttons(self) -> None:
        module, without = self._module(), self._without()
        is_assembled = module is not None and len(module.components) > 1
        self.take_button.setVisible(bool(without and without.better and self._document.result_is_current))
        self.without_button.setVisible(is_assembled and self.take_button.isHidden() and not self.searching.is_running)
        self.part_button.setVisible(is_assembled and self._document.family.has_joins)
        self.part_button.setEnabled(module is not None and self._actions.can_edit(module))
        self.decide_button.setVisible(module is not None)
        self._show_relaxations()

    def _module(self) -> ModuleResult | None:
        result, name = self._selection.result, self._selection.module
        return module_named(result, name) if result and name else None

    def _without(self) -> WithoutModule | None:
        return self._kept.without.get(module_of(module)) if (module := self._module()) else None

    def _take_better(self) -> None:
        without = self._without()
        if without and (better := without.better):
            family = self._document.family
            if without.improved is None:
                family = without_requirement(family, module_of(without.module))
            self._document.edit("Take the better design", family=family, result=better)

    def _nearest(self) -> NearestLimits | None:
        return self._kept.nearest.get(self._selection.product or "")

    def _show_relaxations(self) -> None:
        nearest, family = self._nearest(), self._document.family
        relaxations: tuple[Relaxation, ...] = ()
        if nearest and nearest.holds_for(family):
            relaxations = nearest.offers
            self.notice.setText(" ".join(nearest.sentences()))
        elif nearest and any(relaxation.is_applied_to(family) for relaxation in nearest.offers):
            self.notice.setText("The limit has been raised. Run again for a design that meets it.")
        else:
            self.notice.setText("This product's inputs have changed since. Run again to see where it stands.")
        self.notice.setVisible(nearest is not None)
        for index, raise_button in enumerate(self.raise_buttons):
            raise_button.setVisible(index < len(relaxations))
            if index < len(relaxations):
                phrase = menu_text(relaxations[index].phrase(family.settings.currency))
                raise_button.setText(phrase.replace(" and the ", "\nand the ").replace(" of every", "\nof every"))

    def _relax(self, index: int) -> None:
        if nearest := self._nearest():
            relaxation = nearest.offers[index]
            self._document.edit(
                f"Raise the limit of {relaxation.product}", family=relaxation.apply(self._document.family)
            )

    def _fill_menu(self) -> None:
        self.decide_menu.clear()
        if name := self._selection.module:
            self._actions.add_entries(self.decide_menu, name)

    def _keep_without(self, outcome: WithoutModule) -> None:
        self._kept.add_without(outcome)
        self._selection.choose_module(outcome.module.name)

    def _keep_nearest(self, outcome: NearestLimits) -> None:
        self._kept.add_nearest(outcome)
        self._show_relaxations()


def _find_limits(result: Result, name: str, should_stop: ShouldStop, on_step: OnStep) -> NearestLimits:
    return find_nearest_limits(result, name, should_stop=should_stop)
