"""The manager's last word on a module of the result: name it, require it, forbid it, or give a supplier's quote."""

from dataclasses import replace
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMenu, QWidget

from modulardesigner.analysis.why.explain import module_named
from modulardesigner.gui.document import Document
from modulardesigner.gui.results.module_dialogs import NameDialog, QuoteDialog
from modulardesigner.gui.results.selection import Selection
from modulardesigner.gui.widgets import menu_text, shortened
from modulardesigner.model.edits import listed_row, with_listed_module
from modulardesigner.model.family import ListedModule, ModuleStatus
from modulardesigner.model.module import module_of
from modulardesigner.model.result import ModuleResult

_LONGEST_NAME = 32


class ModuleActions(QObject):
    # The module of this name has been selected, and the best design without it is wanted.
    without_requested = Signal()

    def __init__(self, document: Document, selection: Selection, page: QWidget) -> None:
        super().__init__(page)
        self._document, self._selection, self._page = document, selection, page

    def add_entries(self, menu: QMenu, name: str) -> None:
        assert self._selection.result is not None
        module, shown = module_named(self._selection.result, name), menu_text(shortened(name, _LONGEST_NAME))
        is_loose, listed = len(module.components) == 1, self._listed(module)
        edits = [menu.addAction(f"&Name {shown}…", partial(self._ask_name, module))]
        statuses: tuple[tuple[ModuleStatus, str], ...] = (("required", "&Require"), ("forbidden", "For&bid"))
        for status, verb in statuses[: 1 if is_loose else 2]:
            action = menu.addAction(f"{verb} {shown}", partial(self._toggle, module, status))
            action.setCheckable(True)
            action.setChecked(listed.status == status)
            edits.append(action)
        edits.append(menu.addAction(f"Enter a &quote for {shown}…", partial(self._ask_quote, module)))
        # An out-of-date result may hold components that the family no longer has.
        known = {component.name for component in self._document.family.components}
        for action in edits:
            action.setEnabled(known.issuperset(module.components))
        if not is_loose:
            menu.addAction(f"Find the best design &without {shown}", partial(self._ask_without, name))

    def _listed(self, module: ModuleResult) -> ListedModule:
        row = listed_row(self._document.family, module_of(module))
        return ListedModule(module.components) if row is None else self._document.family.modules[row]

    def _toggle(self, module: ModuleResult, status: ModuleStatus) -> None:
        if self._listed(module).status == status:
            self._edit(f"Leave {module.name} to the search", module, {"status": None})
        else:
            self._edit(f"{'Require' if status == 'required' else 'Forbid'} {module.name}", module, {"status": status})

    def _ask_name(self, module: ModuleResult) -> None:
        assert self._selection.result is not None
        listed = self._listed(module)
        taken = {other.name for other in self._selection.result.modules}
        taken |= {other.name for other in self._document.family.modules}
        dialog = NameDialog(module, listed.name, taken - {module.name, listed.name}, self._page)
        self._open(dialog, f"Name {module.name}", module)

    def _ask_quote(self, module: ModuleResult) -> None:
        dialog = QuoteDialog(module, self._listed(module), self._document.family, self._page)
        self._open(dialog, f"Quote {module.name}", module)

    def _open(self, dialog: NameDialog | QuoteDialog, step: str, module: ModuleResult) -> None:
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.entered.connect(partial(self._edit, step, module))
        dialog.open()

    def _ask_without(self, name: str) -> None:
        self._selection.choose_module(name)
        self.without_requested.emit()

    def _edit(self, step: str, module: ModuleResult, fields: dict[str, Any]) -> None:
        before = self._document.family
        family = with_listed_module(before, module_of(module), **fields)
        row = listed_row(family, module_of(module)) or 0
        # A listed module that says nothing any more is clutter, unless being listed is what allows it.
        says_nothing = family.modules[row] == ListedModule(family.modules[row].components)
        if says_nothing and not family.settings.only_listed_modules:
            family = replace(family, modules=family.modules[:row] + family.modules[row + 1 :])
        self._document.edit(step, family=family)
