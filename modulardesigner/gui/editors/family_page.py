"""The page on which the family is edited."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QHideEvent, QKeySequence, QShortcut, QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from modulardesigner.gui.document import Document
from modulardesigner.gui.editors.checker import Check, Checker
from modulardesigner.gui.editors.family_tabs import FamilyTabs
from modulardesigner.gui.editors.grid_editors import JoinsEditor
from modulardesigner.gui.editors.multiples_offer import MultiplesOffer
from modulardesigner.gui.editors.problem_list import ProblemList
from modulardesigner.gui.editors.table_editor import TableEditor
from modulardesigner.gui.editors.title_form import TitleForm
from modulardesigner.gui.tables.listing import first_sentences
from modulardesigner.model.join_edits import apart_row, unjoinable
from modulardesigner.model.problem import Problem
from modulardesigner.model.today_edits import with_today_repaired
from modulardesigner.model.wording import counted, total


class FamilyPage(QWidget):
    import_requested = Signal()

    def __init__(self, document: Document, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._document, self._family = document, document.family
        self._check: Check | None = None
        self.title = TitleForm(document)
        self.multiples_offer = MultiplesOffer(document)
        self.tabs = FamilyTabs(document)
        self.settings = self.tabs.settings
        self.problem_list = ProblemList()
        self.checker = Checker(document, self)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(14, 10, 14, 8)
        layout.addWidget(self.title)
        layout.addWidget(self.multiples_offer)
        layout.addWidget(self.tabs, 1)
        layout.addWidget(self.problem_list)
        QShortcut(QKeySequence("F8"), self).activated.connect(self.problem_list.choose_next)
        self.tabs.import_requested.connect(self.import_requested)
        self.tabs.drafted.connect(self.checker.set_draft)
        self.tabs.unread_changed.connect(self._list_problems)
        self.tabs.currentChanged.connect(self.title.commit_pending_edit)
        self.multiples_offer.about_to_edit.connect(self.commit_pending_edit)
        self.problem_list.chosen.connect(self.show_problem)
        self.problem_list.dismiss_button.clicked.connect(self._forget_unread)
        self.problem_list.repair_button.clicked.connect(self._repair_today)
        self.checker.checked.connect(self._show_check)
        # Not `family_changed`: by now every table has the new family, even one that was built after this page.
        document.changed.connect(self._follow_family)
        document.opened.connect(self._start_afresh)
        self._start_afresh()

    @property
    def section(self) -> str:
        return self.tabs.section

    @property
    def editors(self) -> dict[str, TableEditor]:
        return self.tabs.editors

    def show_section(self, section: str) -> None:
        """A section of a problem, "today" or "joins". A tab that was out of sight appears."""
        self.tabs.show_section(section)

    def show_setting(self, key: str) -> None:
        self.tabs.show_setting(key)

    def show_rule(self, row: int) -> None:
        self.show_problem(Problem("rules", row, None, ""))

    def show_join(self, one: str, other: str) -> None:
        """Go to the place that says whether these two components may be joined."""
        if (row := apart_row(self._document.family, one, other)) is not None:
            self.show_rule(row)
            return
        self.show_section("joins")
        if isinstance(grid := self.editors["joins"], JoinsEditor):
            grid.show_join(one, other)

    def show_problem(self, problem: Problem) -> None:
        self.commit_pending_edit()
        self.tabs.show_problem(problem)

    def commit_pending_edit(self) -> None:
        """Take whatever is still being typed. Call this before the family is saved or solved."""
        self.title.commit_pending_edit()
        self.tabs.commit_pending_edit()

    def showEvent(self, event: QShowEvent) -> None:
        self.checker.set_active(True)
        if not event.spontaneous():
            self.tabs.focus_tab()

    def hideEvent(self, event: QHideEvent) -> None:
        self.checker.set_active(False)

    def _start_afresh(self) -> None:
        self._show_check(None)
        self.checker.set_draft(None)
        self.tabs.start_afresh()

    def _follow_family(self) -> None:
        before, self._family = self._family, self._document.family
        if before is self._family:
            return
        self.tabs.count_entries()
        # Undo and Redo show what they have changed.
        if self.isVisible() and not any(reader.editing for reader in self.tabs.readers):
            self.tabs.reveal_change(before)

    def _forget_unread(self) -> None:
        for reader in self.tabs.readers:
            reader.forget_unread()

    def _repair_today(self) -> None:
        self.commit_pending_edit()
        family, consequences = with_today_repaired(self._document.family)
        # The settings have no place for the notice.
        self.show_section(self.section if self.section in self.editors else "today")
        editor = self.editors[self.section]
        editor.model.apply("Repair today's design", family)
        editor.model.noticed.emit(f"Repaired today's design. {first_sentences(consequences)}", "accent")
        editor.setFocus()

    def _show_check(self, check: Check | None) -> None:
        self._check = check
        self.tabs.mark_problems(check.problems if check else [])
        self._list_problems()

    def _list_problems(self) -> None:
        unread = [problem for reader in self.tabs.readers for problem in reader.unread.values()]
        self.problem_list.dismiss_button.setVisible(bool(unread))
        if self._check is None:
            self.problem_list.show_checking()
        else:
            self.problem_list.show_problems([*unread, *self._check.problems], _outlook(self._check))


def _outlook(check: Check) -> str:
    family, misses = check.family, check.misses
    missing = (
        f"{misses or 0:,} of {counted(len(family.products), 'product')} {'misses' if misses == 1 else 'miss'} a limit"
    )
    if check.today_cost is not None:
        standing = (
            f"Today's design costs {total(check.today_cost, family.settings)}{f', and {missing}' * bool(misses)}."
        )
    elif misses:
        standing = f"Built from loose components, {missing}."
    else:
        standing = "No product misses a limit when built from loose components." * family.has_limits
    aim = "the modules that meet the limits at the lowest total cost" if misses else "modules that cost less"
    lonely = len(unjoinable(family))
    joins = f" {counted(lonely, 'component')} can be joined to nothing." * bool(lonely)
    return f"{standing}{joins} Run looks for {aim}.".lstrip()
