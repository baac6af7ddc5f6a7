"""Remembers what the user has asked about the current design, and puts it into the report."""

from dataclasses import replace

from modulardesigner.analysis.design.naming import same_but_for_names
from modulardesigner.analysis.why.dossier import Dossier
from modulardesigner.analysis.why.explain import ModuleExplanation, ProductExplanation, explain_module, explain_product
from modulardesigner.analysis.why.nearest_limit import NearestLimits
from modulardesigner.analysis.why.without_module import WithoutModule
from modulardesigner.gui.document import Document
from modulardesigner.model.result import Result

Components = tuple[str, ...]
# Arrowing down a long table must not fill the report.
_MOST_EXPLANATIONS = 20


class AnswersKept:
    def __init__(self, document: Document) -> None:
        self._document = document
        self._result: Result | None = None
        self._modules: dict[Components, ModuleExplanation] = {}
        self._products: dict[str, ProductExplanation] = {}
        self.without: dict[Components, WithoutModule] = {}
        self.nearest: dict[str, NearestLimits] = {}

    def set_result(self, result: Result | None) -> None:
        """The answers outlast the naming of a module, and take on the new name."""
        before, self._result = self._result, result
        if result is before:
            return
        modules, products, without, nearest = self._modules, self._products, self.without, self.nearest
        self._modules, self._products, self.without, self.nearest = {}, {}, {}, {}
        if result is None or before is None or not same_but_for_names(result, before):
            return
        renamed = {module.components: module for module in result.modules}
        for components in modules:
            self.add_module(explain_module(result, renamed[components].name))
        for name in products:
            self.add_product(explain_product(result, name))
        for components, outcome in without.items():
            self.add_without(replace(outcome, result=result, module=renamed[components]))
        for limits in nearest.values():
            self.add_nearest(limits)

    def add_module(self, explanation: ModuleExplanation) -> None:
        self._modules = _with_latest(self._modules, explanation.module.components, explanation)
        self._keep("Why these modules", "What each module saves against its loose components.", self._modules)

    def add_product(self, explanation: ProductExplanation) -> None:
        self._products = _with_latest(self._products, explanation.product.name, explanation)
        self._keep("Build sheets", "How each product is built, and its margin to each limit.", self._products)

    def add_without(self, outcome: WithoutModule) -> None:
        self.without[outcome.module.components] = outcome
        self._document.keep_analysis(f"without {outcome.module.components}", outcome)

    def add_nearest(self, outcome: NearestLimits) -> None:
        self.nearest[outcome.alone.products[0].name] = outcome
        self._keep("Nearest limits", "The limits that would have to give for a product to meet them.", self.nearest)

    def _keep(self, title: str, introduction: str, answers: dict) -> None:
        if self._result is self._document.result:
            self._document.keep_analysis(title, Dossier(title, introduction, tuple(answers.values())))


def _with_latest(answers: dict, key: object, answer: object) -> dict:
    others = [item for item in answers.items() if item[0] != key]
    return dict([*others, (key, answer)][-_MOST_EXPLANATIONS:])
