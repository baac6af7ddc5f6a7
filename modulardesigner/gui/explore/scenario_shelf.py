"""The list of scenarios: keep, restore, rename and delete, each as one undoable step."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QGridLayout, QInputDialog, QListWidget, QListWidgetItem, QWidget

from modulardesigner.gui.document import Document
from modulardesigner.gui.explore.parts import column
from modulardesigner.gui.widgets import ask, button, tooltip
from modulardesigner.model.result import Scenario
from modulardesigner.model.wording import counted, total


class ScenarioShelf(QWidget):
    # The user has picked or added the scenario with this name.
    chosen = Signal(str)
    restored = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.list = QListWidget()
        self.list.setSpacing(3)
        self.list.setAccessibleName("Scenarios")
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.currentRowChanged.connect(self._announce)
        self.keep_button, self.restore_button = button("Keep the current result…", "add"), button("Restore")
        self.rename_button, self.delete_button = button("Rename…"), button("Delete")
        self.restore_button.setToolTip("Go back to this scenario's inputs and result. It can be undone.")
        self.keep_button.clicked.connect(self.keep_current)
        buttons = QGridLayout()
        for place, (each, action, keys) in enumerate(
            (
                (self.restore_button, self._restore, ""),
                (self.rename_button, self._rename, "F2"),
                (self.delete_button, self._delete, "Del"),
            )
        ):
            each.clicked.connect(action)
            buttons.addWidget(each, 0, place)
            if keys:
                QShortcut(QKeySequence(keys), self.list, action, context=Qt.ShortcutContext.WidgetShortcut)
        layout = column(self, spacing=8)
        layout.addWidget(self.keep_button)
        layout.addWidget(self.list, 1)
        layout.addLayout(buttons)
        document.scenarios_changed.connect(self._fill)
        document.result_changed.connect(self._enable_buttons)
        self._fill()

    def keep_current(self) -> bool:
        """False if there is no result, or the user cancels."""
        if (result := self._document.result) is None:
            return False
        prompt = "Name for this result and its inputs:"
        if not self._document.result_is_current:
            prompt = "The family has changed since this result.\nName for the result and the inputs that it came from:"
        suggestion = self._free_name(f"Scenario {number}" for number in count(len(self._scenarios) + 1))
        if not (name := self._ask_name("Keep as scenario", prompt, suggestion)):
            return False
        self._put(f"Keep scenario {name}", Scenario(name, result))
        return True

    def add(self, scenario: Scenario) -> None:
        """Under its own name, or a numbered one if another scenario has that."""
        scenario = replace(scenario, result=self._document.numbered(scenario.result))
        if scenario not in self._scenarios:
            name = self._free_name(
                f"{scenario.name} ({number})" if number > 1 else scenario.name for number in count(1)
            )
            self._put(f"Keep scenario {name}", replace(scenario, name=name))
        else:
            self._select(scenario.name)

    @property
    def _scenarios(self) -> tuple[Scenario, ...]:
        return self._document.project.scenarios

    @property
    def _selected(self) -> Scenario | None:
        row = self.list.currentRow()
        return self._scenarios[row] if 0 <= row < len(self._scenarios) else None

    def _restore(self) -> None:
        if scenario := self._selected:
            result = scenario.result
            self._document.edit(f"Restore scenario {scenario.name}", family=result.family, result=result)
            self.restored.emit(scenario.name)

    def _rename(self) -> None:
        if (old := self._selected) and (name := self._ask_name("Rename scenario", "New name:", old.name)):
            self._put(f"Rename scenario {old.name}", replace(old, name=name), old)

    def _delete(self) -> None:
        if old := self._selected:
            rest = tuple(scenario for scenario in self._scenarios if scenario is not old)
            self._document.edit(f"Delete scenario {old.name}", scenarios=rest)

    def _put(self, step: str, scenario: Scenario, in_place_of: Scenario | None = None) -> None:
        """It takes the place of that scenario, else of the one with its name, else goes last."""
        if in_place_of is not None and in_place_of.name == scenario.name:
            return
        namesake = next((each for each in self._scenarios if each.name == scenario.name), None)
        old = in_place_of or namesake
        kept = [scenario if each is old else each for each in self._scenarios if each is old or each is not namesake]
        self._document.edit(step, scenarios=tuple(kept if old else [*kept, scenario]))
        self._select(scenario.name)

    def _ask_name(self, title: str, prompt: str, suggestion: str) -> str:
        """Empty if the user cancels. A name that is taken comes back only if they agree to replace that scenario."""
        name = suggestion
        while True:
            if (typed := _ask_text(self.window(), title, prompt, name)) is None:
                return ""
            name = " ".join(typed.split())
            if name and (name == suggestion or name not in self._names()):
                return name
            question, reason = f"Replace the scenario “{name}”?", "A scenario with this name exists."
            if name and ask(self.window(), question, reason, ["Replace", "Choose another name"]) == "Replace":
                return name

    def _names(self) -> list[str]:
        return [scenario.name for scenario in self._scenarios]

    def _free_name(self, names: Iterable[str]) -> str:
        return next(name for name in names if name not in self._names())

    def _select(self, name: str) -> None:
        self.list.setCurrentRow(self._names().index(name))
        self.chosen.emit(name)

    def _fill(self) -> None:
        row = self.list.currentRow()
        self.list.blockSignals(True)
        self.list.clear()
        for scenario in self._scenarios:
            result = scenario.result
            joined = sum(len(module.components) > 1 for module in result.modules)
            lines = [scenario.name, f"{total(result.total_cost, result.family.settings)} · {counted(joined, 'module')}"]
            if result.missed:
                lines.append(f"{counted(len(result.missed), 'product')} missing a limit")
            item = QListWidgetItem("\n".join(lines), self.list)
            item.setToolTip(tooltip(item.text()))
        self.list.setCurrentRow(min(max(row, 0), self.list.count() - 1))
        self.list.blockSignals(False)
        self._enable_buttons()

    def _enable_buttons(self) -> None:
        self.keep_button.setEnabled(self._document.result is not None)
        for each in (self.restore_button, self.rename_button, self.delete_button):
            each.setEnabled(bool(self._scenarios))

    def _announce(self) -> None:
        if scenario := self._selected:
            self.chosen.emit(scenario.name)


def _ask_text(parent: QWidget, title: str, prompt: str, text: str) -> str | None:
    """Qt's own `getText` makes a dialog too narrow for its title."""
    dialog = QInputDialog(parent)
    dialog.setWindowTitle(title)
    dialog.setLabelText(prompt)
    dialog.setTextValue(text)
    dialog.resize(dialog.fontMetrics().horizontalAdvance("0" * 60), 0)
    typed = dialog.textValue() if dialog.exec() else None
    dialog.deleteLater()
    return typed
