"""The manager's last word on a module of the result: a name, a requirement, a ban, a quote, or a join that is none."""

from collections.abc import Callable
from functools import partial
from typing import Any

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QMenu, QWidget

from modulardesigner.analysis.why.explain import module_named
from modulardesigner.gui.document import Document
from modulardesigner.gui.results.module_dialogs import ModuleDialog, NameDialog, PartDialog, QuoteDialog
from modulardesigner.gui.results.selection import Selection
from modulardesigner.gui.widgets import menu_text, shortened
from modulardesigner.model.decision_edits import status_of, with_decision, with_module_parted, with_status
from modulardesigner.model.edits import listed_row
from modulardesigner.model.family import ListedModule, ModuleStatus
from modulardesigner.model.module import Module, module_of
from modulardesigner.model.result import ModuleResult
from modulardesigner.model.today_edits import today_names

_LONGEST_NAME = 32


class ModuleActions(QObject):
    # The module of this name has been selected, and the best design without it is wanted.
    without_requested = Signal()
    # A rule now says that these two components cannot be joined.
    parted = Signal(str, str)

    def __init__(self, document: Document, selection: Selection, page: QWidget) -> None:
        super().__init__(page)
        self._document, self._selection, self._page = document, selection, page

    def add_entries(self, menu: QMenu, name: str) -> None:
        assert self._selection.result is not None
        module, shown = module_named(self._selection.result, name), menu_text(shortened(name, _LONGEST_NAME))
        is_loose = len(module.components) == 1
        edits = [menu.addAction(f"&Name {shown}…", partial(self._ask_name, module))]
        statuses: tuple[tuple[ModuleStatus, str], ...] = (("required", "&Require"), ("forbidden", "For&bid"))
        for status, verb in statuses[: 1 if is_loose else 2]:
            action = menu.addAction(f"{verb} {shown}", partial(self._toggle, module, status))
            action.setCheckable(True)
            action.setChecked(status_of(self._document.family, module_of(module)) == status)
            edits.append(action)
        edits.append(menu.addAction(f"Enter a &quote for {shown}…", partial(self._ask_quote, module)))
        if not is_loose:
            edits.append(menu.addAction("These cannot be &joined…", partial(self.ask_to_part, name)))
            menu.addAction(f"Find the best design &without {shown}", partial(self._ask_without, name))
        for action in edits:
            action.setEnabled(self.can_edit(module))

    def can_edit(self, module: ModuleResult) -> bool:
        """An out-of-date result may hold components, offers or quotes that the family no longer has."""
        family = self._document.family
        offers = {each.name: {None, *(offer.source for offer in each.offers)} for each in family.components}
        is_quoted = not module.supplier or listed_row(family, module_of(module)) is not None
        return is_quoted and all(module.sources.get(name) in offers.get(name, ()) for name in module.components)

    def ask_to_part(self, name: str) -> None:
        assert self._selection.result is not None
        module = module_named(self._selection.result, name)
        if len(module.components) == 2:
            self._part(module, dict(zip(("one", "other"), module.components, strict=True)))
        else:
            self._open(PartDialog(module, self._document.family, self._page), partial(self._part, module))

    def _part(self, module: ModuleResult, pair: dict[str, str]) -> None:
        family = with_module_parted(self._document.family, module_of(module), **pair)
        self._document.edit("{one} and {other} cannot be joined".format_map(pair), family=family)
        self.parted.emit(pair["one"], pair["other"])

    def _listed(self, module: ModuleResult) -> ListedModule:
        row = listed_row(self._document.family, module_of(module))
        return ListedModule(module.components) if row is None else self._document.family.modules[row]

    def _toggle(self, module: ModuleResult, status: ModuleStatus) -> None:
        family, content = self._document.family, module_of(module)
        if status_of(family, content) == status:
            self._document.edit(f"Leave {module.name} to the search", family=with_status(family, content, None))
        else:
            step = f"{'Require' if status == 'required' else 'Forbid'} {module.name}"
            self._document.edit(step, family=with_status(family, content, status))

    def _ask_name(self, module: ModuleResult) -> None:
        assert self._selection.result is not None
        family, name = self._document.family, self._listed(module).name
        numbers = self._document.project.module_numbers
        taken = {other.name for other in self._selection.result.modules} | {other.name for other in family.modules}
        taken |= today_names(family)
        taken |= {f"M{number}" for number in set(numbers.values()) - {numbers.get(module_of(module))}}
        dialog = NameDialog(module, name, taken - {module.name, name}, name in today_names(family), self._page)
        self._open(dialog, partial(self._edit, f"Name {module.name}", module))

    def _ask_quote(self, module: ModuleResult) -> None:
        dialog = QuoteDialog(module, self._listed(module), self._document.family, self._page)
        self._open(dialog, partial(self._edit, f"Quote {module.name}", module))

    def _open(self, dialog: ModuleDialog, on_entered: Callable[[dict[str, Any]], None]) -> None:
        dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        dialog.entered.connect(on_entered)
        dialog.open()

    def _ask_without(self, name: str) -> None:
        self._selection.choose_module(name)
        self.without_requested.emit()

    def _edit(self, step: str, module: ModuleResult, fields: dict[str, Any]) -> None:
        """A supplier's quote for the whole module stands beside the made one."""
        content = Module.of(module.contents, supplier=fields["supplier"]) if "supplier" in fields else module_of(module)
        self._document.edit(step, family=with_decision(self._document.family, content, **fields))
