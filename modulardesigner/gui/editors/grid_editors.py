"""The two grids of the Family page whose rows are entered elsewhere: today's design, and the joins."""

from modulardesigner.analysis.why.phrases import some_of
from modulardesigner.gui.document import Document
from modulardesigner.gui.editors.joins_model import JoinsModel
from modulardesigner.gui.editors.pick_dialogs import ModuleDialog, RuleDialog
from modulardesigner.gui.editors.table_editor import TableEditor
from modulardesigner.gui.editors.today_model import TodayModel
from modulardesigner.gui.tables.listing import first_sentences
from modulardesigner.gui.widgets import EmptyState, hint, set_tone, shortened
from modulardesigner.model.family import ListedModule, Rule
from modulardesigner.model.join_edits import unjoinable, with_joins_of_today
from modulardesigner.model.today_edits import today_names, with_today_module
from modulardesigner.model.wording import counted

_LONGEST_NAME = 30


class _GridEditor(TableEditor):
    def _add_summary(self) -> None:
        """A line after the buttons, which `_summarise` keeps up to date."""
        self.summary = hint()
        self.summary.setIndent(8)
        self.add_beside_buttons(self.summary, 100)
        self.model.document.family_changed.connect(self._summarise)
        self._summarise()

    def _summarise(self) -> None:
        raise NotImplementedError


class TodayEditor(_GridEditor):
    def __init__(self, document: Document) -> None:
        empty = EmptyState("Today's design says what each product is built from now", "Add the products first.")
        advice = (
            "Tick the modules that each product is built from now, or type how many times one is fitted. "
            "There is a column for each listed module that has a name."
        )
        super().__init__(TodayModel(document), advice, empty)
        self.add_button = self.add_command("Add a module of today…", "add", self._pick_module)
        self._add_summary()

    def _summarise(self) -> None:
        family = self.model.document.family
        if count := len(today_names(family)):
            built = sum(bool(product.today) for product in family.products)
            text = f"{counted(count, 'module')} in {counted(built, 'product')}. Savings are measured against this."
        else:
            text = "Every part is loose so far. Add today's modules here, import a bill with levels, or adopt a result."
        self.summary.setText(text)

    def _pick_module(self) -> None:
        self.open_dialog(lambda family: ModuleDialog(family, ListedModule(), self, needs_name=True), self._take_module)

    def _take_module(self, dialog: ModuleDialog) -> None:
        family, consequences = with_today_module(self.model.document.family, dialog.entry())
        self.model.apply("Add a module of today", family)
        self.model.noticed.emit(first_sentences(consequences), "accent")


class JoinsEditor(_GridEditor):
    def __init__(self, document: Document) -> None:
        empty = EmptyState("Joins say which components can be put together", "Add the components first.")
        advice = (
            "Tick where two components can be joined; the mirror cell follows. A module must hang together through "
            "joins, unless it is listed. The Rules tab has the same joins as sentences."
        )
        super().__init__(JoinsModel(document), advice, empty)
        self.add_button = self.add_command("Join a group…", "add", self._pick_group)
        self.add_button.setToolTip("Components of which any two can be joined, such as the parts of one station")
        self.today_button = self.add_command("Take from today's modules", "import", self._take_from_today)
        self.today_button.setToolTip("The parts of each of today's modules can be joined to each other")
        self._add_summary()

    def show_join(self, one: str, other: str) -> None:
        names = [entry.name for entry in self.model.entries]
        if one in names and other in names:
            self.view.show_cell(names.index(one), names.index(other) + 1)
        self.view.setFocus()

    def _summarise(self) -> None:
        family = self.model.document.family
        lonely = [shortened(name, _LONGEST_NAME) for name in unjoinable(family)]
        if not family.has_joins:
            text = "No joins yet, so anything can be joined. From the first tick on, only what is ticked can."
        elif lonely:
            text = f"Can be joined to nothing: {some_of(lonely, 3)}."
        else:
            text = "Every component can be joined to another."
        self.summary.setText(text)
        set_tone(self.summary, "warning" if lonely else "plain")
        self.today_button.setVisible(family.has_today)

    def _pick_group(self) -> None:
        self.open_dialog(lambda family: RuleDialog(family, Rule("joinable"), self), self._take_rule)

    def _take_rule(self, dialog: RuleDialog) -> None:
        self.model.apply("Add rule", self.model.holding([*self.model.document.family.rules, dialog.entry()]))

    def _take_from_today(self) -> None:
        before = self.model.document.family
        family = with_joins_of_today(before)
        self.model.apply("Take the joins from today's modules", family)
        added = len(family.rules) - len(before.rules)
        said = f"Added {counted(added, 'rule')}. Tick any further joins that could be made."
        self.model.noticed.emit(said if added else "The parts of today's modules can already be joined.", "accent")
