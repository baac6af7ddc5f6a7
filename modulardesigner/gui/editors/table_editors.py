"""The four tables that the Family page always has, with their words of guidance."""

from PySide6.QtWidgets import QCheckBox

from modulardesigner.gui.document import Document
from modulardesigner.gui.editors.components_model import ComponentsModel
from modulardesigner.gui.editors.extras import Extras
from modulardesigner.gui.editors.modules_model import ModulesModel
from modulardesigner.gui.editors.pick_dialogs import ModuleDialog, RuleDialog
from modulardesigner.gui.editors.products_model import ProductsModel
from modulardesigner.gui.editors.rules_model import RulesModel
from modulardesigner.gui.editors.table_editor import TableEditor
from modulardesigner.gui.widgets import EmptyState
from modulardesigner.model.edits import with_settings
from modulardesigner.model.problem import Problem
from modulardesigner.model.settings import SETTINGS

_IMPORT = "Import a spreadsheet…"


class ComponentsEditor(TableEditor):
    def __init__(self, document: Document, extras: Extras) -> None:
        empty = EmptyState(
            "Start with the parts that your products are made of",
            "Type a name in the first row, then Tab to its cost and failure rate. Or paste rows from Excel.",
            _IMPORT,
            "table",
        )
        advice = "Type to edit, or paste from Excel. Renaming or deleting a component carries through the whole family."
        super().__init__(ComponentsModel(document, extras), advice, empty)


class ProductsEditor(TableEditor):
    def __init__(self, document: Document) -> None:
        empty = EmptyState(
            "Add the products of the family",
            "Type a name in the first row, Tab to its quantity and limits, and tick its components with Space.",
            _IMPORT,
            "table",
        )
        advice = (
            "Click a box or press Space to tick a component, or type a count. An empty limit is no limit. "
            "The grey figures are before any change; ✗ marks where they miss a limit."
        )
        super().__init__(ProductsModel(document), advice, empty)


class RulesEditor(TableEditor):
    def __init__(self, document: Document) -> None:
        empty = EmptyState(
            "Rules are optional",
            "They catch products that cannot exist, and say which components may share a module.",
            "Add a rule…",
        )
        advice = "Double-click a rule to change it. Products are checked against the rules as you edit."
        super().__init__(RulesModel(document), advice, empty, RuleDialog)
        empty.clicked.connect(self.view.add_row)


class ModulesEditor(TableEditor):
    def __init__(self, document: Document, extras: Extras) -> None:
        empty = EmptyState(
            "Listed modules are optional",
            "Run finds modules by itself. List one to name it, enter a supplier's quote, require it or forbid it.",
            "List a module…",
        )
        advice = (
            "A quote replaces the calculated figure, and 0 is a real quote. Double-click the components to pick them."
        )
        super().__init__(ModulesModel(document, extras), advice, empty, ModuleDialog)
        empty.clicked.connect(self.view.add_row)
        setting = SETTINGS["only_listed_modules"]
        self.only_listed = QCheckBox(setting.label)
        self.only_listed.setToolTip(setting.help)
        self.add_beside_buttons(self.only_listed)
        self.setTabOrder(self.row_buttons[-1], self.only_listed)
        self.only_listed.clicked.connect(self._set_only_listed)
        document.family_changed.connect(self._show_only_listed)
        self._show_only_listed()

    def show_problem(self, problem: Problem) -> None:
        if problem.field == "only_listed_modules":
            self.only_listed.setFocus()
        else:
            super().show_problem(problem)

    def _set_only_listed(self, only: bool) -> None:
        step = "Use only listed modules" if only else "Use any module"
        self.model.apply(step, with_settings(self.model.document.family, only_listed_modules=only))

    def _show_only_listed(self) -> None:
        self.only_listed.setChecked(self.model.document.family.settings.only_listed_modules)
