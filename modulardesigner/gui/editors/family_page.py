"""The page on which the family is edited."""

from dataclasses import replace

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QHideEvent, QIcon, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QTabBar, QTabWidget, QVBoxLayout, QWidget

from modulardesigner.gui.document import Document
from modulardesigner.gui.editors.checker import Checker, Findings
from modulardesigner.gui.editors.problem_list import ProblemList
from modulardesigner.gui.editors.settings_form import SettingsForm
from modulardesigner.gui.editors.table_editor import TableEditor
from modulardesigner.gui.editors.table_editors import ComponentsEditor, ModulesEditor, ProductsEditor, RulesEditor
from modulardesigner.gui.editors.title_form import TitleForm
from modulardesigner.gui.tables.entry_model import EntryModel
from modulardesigner.gui.theme import icon
from modulardesigner.gui.widgets import add_tab_keys
from modulardesigner.model.family import Family
from modulardesigner.model.join_edits import apart_row
from modulardesigner.model.problem import Problem
from modulardesigner.model.wording import counted

_TITLES = {
    "components": "Components",
    "products": "Products",
    "settings": "Settings",
    "rules": "Rules",
    "modules": "Listed modules",
}
_SECTIONS = list(_TITLES)


class FamilyPage(QWidget):
    import_requested = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document = document
        self._findings: Findings | None = None
        self.title = TitleForm(document)
        self.editors: dict[str, TableEditor] = {
            "components": ComponentsEditor(document),
            "products": ProductsEditor(document),
            "rules": RulesEditor(document),
            "modules": ModulesEditor(document),
        }
        self.settings = SettingsForm(document)
        self._readers: list[SettingsForm | EntryModel] = [editor.model for editor in self.editors.values()]
        self._readers.append(self.settings)
        self.tabs = QTabWidget()
        self.tabs.tabBar().setAccessibleName("Parts of the family")
        for section, title in _TITLES.items():
            self.tabs.addTab(self.editors.get(section, self.settings), title)
        self.problem_list = ProblemList()
        self.checker = Checker(document, self)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(14, 10, 14, 8)
        layout.addWidget(self.title)
        layout.addWidget(self.tabs, 1)
        layout.addWidget(self.problem_list)
        add_tab_keys(self.tabs)
        QShortcut(QKeySequence("F8"), self).activated.connect(self.problem_list.choose_next)
        for editor in self.editors.values():
            editor.view.drafted.connect(self.checker.set_draft)
        for reader in self._readers:
            reader.unread_changed.connect(self._list_problems)
            self.problem_list.dismiss_button.clicked.connect(reader.forget_unread)
        for section in ("components", "products"):
            self.editors[section].empty.clicked.connect(self.import_requested)
        self.settings.drafted.connect(self.checker.set_draft)
        self.tabs.currentChanged.connect(self.commit_pending_edit)
        self.tabs.currentChanged.connect(self._focus_tab)
        self.problem_list.chosen.connect(self.show_problem)
        self.checker.checked.connect(self._show_findings)
        document.family_changed.connect(self._follow_family)
        document.opened.connect(self._start_afresh)
        self._start_afresh()

    @property
    def section(self) -> str:
        return _SECTIONS[self.tabs.currentIndex()]

    def show_section(self, section: str) -> None:
        self.tabs.setCurrentIndex(_SECTIONS.index(section))

    def show_rule(self, row: int) -> None:
        self.show_problem(Problem("rules", row, None, ""))

    def show_join(self, one: str, other: str) -> None:
        """Go to the place that says whether these two components may be joined."""
        self.show_rule(apart_row(self._document.family, one, other) or 0)

    def show_problem(self, problem: Problem) -> None:
        self.commit_pending_edit()
        self.show_section("modules" if problem.field == "only_listed_modules" else problem.section)
        self.editors.get(self.section, self.settings).show_problem(problem)

    def commit_pending_edit(self) -> None:
        """Take whatever is still being typed. Call this before the family is saved or solved."""
        self.title.commit_pending_edit()
        self.settings.commit_pending_edit()
        for editor in self.editors.values():
            editor.commit_pending_edit()

    def showEvent(self, event: QShowEvent) -> None:
        self.checker.set_active(True)
        if not event.spontaneous():
            self._focus_tab()

    def hideEvent(self, event: QHideEvent) -> None:
        self.checker.set_active(False)

    def _focus_tab(self) -> None:
        """Typing goes straight into the tab, unless the user is stepping along the tabs with the arrow keys."""
        if not self.isVisible() or isinstance(self.window().focusWidget(), QTabBar):
            return
        if editor := self.editors.get(self.section):
            editor.view.setFocus(Qt.FocusReason.OtherFocusReason)
        else:
            self.settings.focus_first()

    def _start_afresh(self) -> None:
        for editor in self.editors.values():
            editor.start_afresh()
        self.settings.forget_unread()
        self._show_findings(None)
        self.checker.set_draft(None)
        self._count_entries()
        self.show_section("products" if self._document.family.products else "components")
        self._focus_tab()

    def _follow_family(self, before: Family) -> None:
        self._count_entries()
        if self.isVisible() and not any(reader.editing for reader in self._readers):
            self._reveal_change(before, self._document.family)

    def _reveal_change(self, before: Family, after: Family) -> None:
        """Undo and Redo show what they have changed."""
        only_listed = after.settings.only_listed_modules
        changed = [section for section in self.editors if getattr(before, section) != getattr(after, section)]
        changed += ["modules"] * (before.settings.only_listed_modules != only_listed)
        changed += ["settings"] * (replace(before.settings, only_listed_modules=only_listed) != after.settings)
        if changed and self.section not in changed:
            self.show_section(changed[0])
        if changed and (editor := self.editors.get(self.section)):
            editor.show_change(getattr(before, self.section))

    def _count_entries(self) -> None:
        for section, editor in self.editors.items():
            count = editor.model.size()
            tab, title = _SECTIONS.index(section), _TITLES[section] + (f" ({count:,})" if count else "")
            # Setting it lays out and repaints the whole page.
            if title != self.tabs.tabText(tab):
                self.tabs.setTabText(tab, title)

    def _show_findings(self, findings: Findings | None) -> None:
        self._findings = findings
        found = findings.problems if findings else []
        self.settings.show_problems(found)
        for editor in self.editors.values():
            editor.model.show_problems(found)
        faulty = {problem.section for problem in found if problem.severity == "error" and problem.field}
        for index, section in enumerate(_SECTIONS):
            self.tabs.setTabIcon(index, icon("error", "bad") if section in faulty else QIcon())
        self._list_problems()

    def _list_problems(self) -> None:
        unread = [problem for reader in self._readers for problem in reader.unread.values()]
        self.problem_list.dismiss_button.setVisible(bool(unread))
        if self._findings is None:
            self.problem_list.show_checking()
        else:
            self.problem_list.show_problems([*unread, *self._findings.problems], _outlook(self._findings))


def _outlook(findings: Findings) -> str:
    products = counted(len(findings.family.products), "product")
    if not findings.raw_misses:
        return "No product misses a limit when built from loose components. Run looks for modules that cost less."
    verb = "misses" if findings.raw_misses == 1 else "miss"
    return (
        f"Built from loose components, {findings.raw_misses:,} of {products} {verb} a limit. "
        "Run looks for the modules that meet the limits at the lowest total cost."
    )
