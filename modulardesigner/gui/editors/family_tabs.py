"""The tabs of the Family page. An optional one is built when it first shows, so a family without it is no slower."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QTabBar, QTabWidget, QWidget

from modulardesigner.gui.document import Document
from modulardesigner.gui.editors.extras import Extra, Extras
from modulardesigner.gui.editors.grid_editors import JoinsEditor, TodayEditor
from modulardesigner.gui.editors.more_button import MoreButton
from modulardesigner.gui.editors.settings_form import SettingsForm
from modulardesigner.gui.editors.suppliers_tab import SuppliersTab
from modulardesigner.gui.editors.table_editor import TableEditor
from modulardesigner.gui.editors.table_editors import ComponentsEditor, ModulesEditor, ProductsEditor, RulesEditor
from modulardesigner.gui.tables.entry_model import EntryModel
from modulardesigner.gui.theme import icon
from modulardesigner.gui.widgets import add_tab_keys
from modulardesigner.model.family import Family
from modulardesigner.model.problem import Problem

_TITLES = {
    "components": "Components",
    "products": "Products",
    "settings": "Settings",
    "rules": "Rules",
    "modules": "Listed modules",
    "today": "Today's design",
    "joins": "Joins",
    "suppliers": "Suppliers",
}
_OPTIONAL: dict[str, Extra] = {"today": "today", "joins": "joins", "suppliers": "suppliers"}
# The problems of these fields are put right in another table than that of their section.
_TABLES_BY_FIELD = {"only_listed_modules": "modules", "today": "today", "offers": "offers"}


class FamilyTabs(QTabWidget):
    """A section is a tab. Each but Settings has a table of the same name in `editors`, and Suppliers has offers too."""

    import_requested = Signal()
    # These come from whichever table or form is typed in.
    drafted = Signal(object)
    unread_changed = Signal()

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.extras = Extras(document, self)
        self.editors: dict[str, TableEditor] = {}
        self.settings = SettingsForm(document, self.extras)
        self.settings.drafted.connect(self.drafted)
        self.settings.unread_changed.connect(self.unread_changed)
        self._panes: dict[str, QWidget] = {}
        self._show_tabs()
        self.more = MoreButton(self.extras, self)
        self.tabBar().setAccessibleName("Parts of the family")
        add_tab_keys(self)
        for section in ("components", "products"):
            self.editors[section].empty.clicked.connect(self.import_requested)
        self.extras.changed.connect(self._show_tabs)
        self.more.chosen.connect(self._show_extra)
        self.currentChanged.connect(self.commit_pending_edit)
        self.currentChanged.connect(self.focus_tab)

    @property
    def section(self) -> str:
        return next(section for section, pane in self._panes.items() if pane is self.currentWidget())

    @property
    def readers(self) -> list[SettingsForm | EntryModel]:
        return [*(editor.model for editor in self.editors.values()), self.settings]

    def show_section(self, section: str) -> None:
        section = _section_of(section)
        if section in _OPTIONAL:
            self.extras.show(_OPTIONAL[section])
        self.setCurrentWidget(self._panes[section])

    def show_setting(self, key: str) -> None:
        self.show_problem(Problem("settings", None, key, ""))

    def show_problem(self, problem: Problem) -> None:
        """Go to its place."""
        unread = (table for table, editor in self.editors.items() if problem in editor.model.unread.values())
        table = next(unread, _table_of(problem))
        self.show_section(table)
        self.editors.get(table, self.settings).show_problem(problem)

    def mark_problems(self, problems: list[Problem]) -> None:
        by_table: dict[str, list[Problem]] = {}
        for problem in problems:
            by_table.setdefault(_table_of(problem), []).append(problem)
        self.settings.show_problems(by_table.get("settings", []))
        for table, editor in self.editors.items():
            editor.model.show_problems(by_table.get(table, []))
        faulty = {_section_of(t) for t, own in by_table.items() if any(p.severity == "error" and p.field for p in own)}
        for section, pane in self._panes.items():
            self.setTabIcon(self.indexOf(pane), icon("error", "bad") if section in faulty else QIcon())

    def commit_pending_edit(self) -> None:
        self.settings.commit_pending_edit()
        for editor in list(self.editors.values()):
            editor.commit_pending_edit()

    def focus_tab(self) -> None:
        """Typing goes straight into the tab, unless the user is stepping along the tabs with the arrow keys."""
        if not self.isVisible() or isinstance(self.window().focusWidget(), QTabBar):
            return
        if self.currentWidget() is self.settings:
            self.settings.focus_first()
        else:
            self.currentWidget().setFocus(Qt.FocusReason.OtherFocusReason)

    def start_afresh(self) -> None:
        self.extras.start_afresh()
        for editor in self.editors.values():
            editor.start_afresh()
        self.settings.forget_unread()
        self.count_entries()
        self.show_section("products" if self._document.family.products else "components")
        self.focus_tab()

    def count_entries(self) -> None:
        for section, pane in self._panes.items():
            editor = self.editors.get(section)
            count = editor.model.size() if editor and editor.model.grows else 0
            tab, title = self.indexOf(pane), _TITLES[section] + (f" ({count:,})" if count else "")
            # Setting it lays out and repaints the whole page.
            if title != self.tabText(tab):
                self.setTabText(tab, title)

    def reveal_change(self, before: Family) -> None:
        """Go to what has changed since `before`, on this tab if some of it shows here."""
        after = self._document.family.settings
        cells = {table: cell for table, editor in self.editors.items() if (cell := editor.model.first_change(before))}
        changed = [_section_of(table) for table in cells]
        changed += ["modules"] * (before.settings.only_listed_modules != after.only_listed_modules)
        changed += ["settings"] * (replace(before.settings, only_listed_modules=after.only_listed_modules) != after)
        if changed and self.section not in changed:
            self.show_section(changed[0])
        for table, cell in cells.items():
            if _section_of(table) == self.section:
                self.editors[table].show_change(*cell)

    def _show_extra(self, extra: Extra) -> None:
        self.extras.show(extra)
        if extra == "costs":
            self.show_setting("fitting_cost")
        elif extra == "effort":
            self.show_problem(Problem("components", 0, "effort", ""))
        else:
            self.show_section(extra)

    def _show_tabs(self) -> None:
        wanted = [each for each in _TITLES if each not in _OPTIONAL or _OPTIONAL[each] in self.extras.shown]
        for section in self._panes.keys() - wanted:
            self.editors = {table: editor for table, editor in self.editors.items() if _section_of(table) != section}
            pane = self._panes.pop(section)
            self.removeTab(self.indexOf(pane))
            pane.deleteLater()
        for place, section in enumerate(wanted):
            if section not in self._panes:
                self._panes[section] = self._build(section)
                self.insertTab(place, self._panes[section], _TITLES[section])
        self.count_entries()

    def _build(self, section: str) -> QWidget:
        document = self._document
        match section:
            case "settings":
                return self.settings
            case "suppliers":
                tab = SuppliersTab(document)
                self._adopt("offers", tab.offers)
                self._adopt("suppliers", tab.suppliers)
                return tab
            case "components":
                return self._adopt(section, ComponentsEditor(document, self.extras))
            case "modules":
                return self._adopt(section, ModulesEditor(document, self.extras))
        make = {"products": ProductsEditor, "rules": RulesEditor, "today": TodayEditor, "joins": JoinsEditor}[section]
        return self._adopt(section, make(document))

    def _adopt(self, table: str, editor: TableEditor) -> TableEditor:
        self.editors[table] = editor
        editor.view.drafted.connect(self.drafted)
        editor.model.unread_changed.connect(self.unread_changed)
        return editor


def _table_of(problem: Problem) -> str:
    return _TABLES_BY_FIELD.get(problem.field or "", problem.section)


def _section_of(table: str) -> str:
    return "suppliers" if table == "offers" else table
