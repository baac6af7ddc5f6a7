"""Remembers the searches that the user has asked for about the current design, and puts them into the report."""

from dataclasses import replace

from modulardesigner.analysis.design.naming import same_but_for_names
from modulardesigner.analysis.why.dossier import Dossier
from modulardesigner.analysis.why.nearest_limit import NearestLimits
from modulardesigner.analysis.why.without_module import WithoutModule
from modulardesigner.gui.document import Document
from modulardesigner.model.module import Module, module_of
from modulardesigner.model.result import Result


class AnswersKept:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._result: Result | None = None
        self.without: dict[Module, WithoutModule] = {}
        self.nearest: dict[str, NearestLimits] = {}

    def set_result(self, result: Result | None) -> None:
        """The answers outlast the naming of a module, and take on the new name."""
        before, self._result = self._result, result
        if result is before:
            return
        without, nearest, self.without, self.nearest = self.without, self.nearest, {}, {}
        if not (without or nearest) or result is None or before is None or not same_but_for_names(result, before):
            return
        renamed = {module_of(module): module for module in result.modules}
        for module, outcome in without.items():
            self.add_without(replace(outcome, result=result, module=renamed[module]))
        for limits in nearest.values():
            self.add_nearest(limits)

    def add_without(self, outcome: WithoutModule) -> None:
        module = module_of(outcome.module)
        self.without[module] = outcome
        self._document.keep_analysis(f"without {module}", outcome)

    def add_nearest(self, outcome: NearestLimits) -> None:
        self.nearest[outcome.alone.products[0].name] = outcome
        if self._result is self._document.result:
            title, introduction = "Nearest limits", "The limits that would have to give for a product to meet them."
            self._document.keep_analysis(title, Dossier(title, introduction, tuple(self.nearest.values())))
