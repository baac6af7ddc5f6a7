"""The small dialogs that name a module and take a supplier's quote for it."""

from collections.abc import Set
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QVBoxLayout, QWidget

from modulardesigner.analysis.why.phrases import some_of
from modulardesigner.files.numbers import NumberError, exact_text, parse_number, parse_rate
from modulardesigner.gui.widgets import heading, hint, label, set_tone
from modulardesigner.model.checks.entries import LARGEST_NUMBER
from modulardesigner.model.family import Family, ListedModule
from modulardesigner.model.module import module_of
from modulardesigner.model.pricing import Pricing
from modulardesigner.model.result import ModuleResult
from modulardesigner.model.wording import FIELD_LABELS, money, ppm


class _ModuleDialog(QDialog):
    """Stays open, and says why, while `read` raises ValueError."""

    # The fields of the listed module that change.
    entered = Signal(object)

    def __init__(self, title: str, module: ModuleResult, help_text: str, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(420)
        self.form, self.problem = QFormLayout(), label(wrap=True)
        set_tone(self.problem, "bad")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.addWidget(heading(f"{module.name}: {some_of(list(module.components))}", wrap=True))
        layout.addWidget(hint(help_text))
        layout.addLayout(self.form)
        layout.addWidget(self.problem)
        layout.addWidget(buttons)
        self._last_in_order: QWidget = buttons.button(QDialogButtonBox.StandardButton.Cancel)

    def add_field(self, caption: str, text: str, placeholder: str) -> QLineEdit:
        field = QLineEdit(text, placeholderText=placeholder)
        field.setAccessibleName(caption)
        field.selectAll()
        self.form.addRow(label(caption), field)
        # The buttons were made first, so they would have the focus.
        if self.form.rowCount() == 1:
            field.setFocus()
        self.setTabOrder(self._last_in_order, field)
        self._last_in_order = field
        return field

    def read(self) -> dict[str, Any]:
        raise NotImplementedError

    def accept(self) -> None:
        try:
            fields = self.read()
        except ValueError as error:
            self.problem.setText(str(error))
            return
        self.entered.emit(fields)
        super().accept()


class NameDialog(_ModuleDialog):
    def __init__(self, module: ModuleResult, name: str, taken: Set[str], parent: QWidget) -> None:
        help_text = "The name stays with these components in every later run. Leave it empty for a number."
        super().__init__("Name a module", module, help_text, parent)
        self._taken = taken
        self.name = self.add_field("Name", name, "" if name else module.name)

    def read(self) -> dict[str, Any]:
        name = " ".join(self.name.text().split())
        if name and name in self._taken:
            raise ValueError(f"Another module is called “{name}”.")
        return {"name": name}


class QuoteDialog(_ModuleDialog):
    def __init__(self, module: ModuleResult, listed: ListedModule, family: Family, parent: QWidget) -> None:
        help_text = "A quoted figure replaces the computed one. Leave a field empty to keep the computed figure."
        super().__init__("Supplier's quote", module, help_text, parent)
        self.fields = {
            field: self.add_field(
                FIELD_LABELS[field] + (" (ppm)" if field == "failure_rate" else ""),
                "" if getattr(listed, field) is None else exact_text(getattr(listed, field)),
                computed,
            )
            for field, computed in _computed_figures(module, family).items()
        }

    def read(self) -> dict[str, Any]:
        return {field: self._figure(field) for field in self.fields}

    def _figure(self, field: str) -> float | None:
        text = self.fields[field].text().strip()
        if not text:
            return None
        try:
            if "%" in text and field != "failure_rate":
                raise NumberError("an amount is needed, not a percentage")
            value = parse_rate(text) if field == "failure_rate" else parse_number(text)
            if not 0 <= value <= LARGEST_NUMBER:
                raise NumberError("it cannot be negative" if value < 0 else "it is too large")
        except NumberError as error:
            self.fields[field].setFocus()
            raise ValueError(f"{FIELD_LABELS[field]}: {error}.") from error
        return value


def _computed_figures(module: ModuleResult, family: Family) -> dict[str, str]:
    currency = family.settings.currency
    try:
        cost, rate, management = map(float, Pricing(replace(family, modules=())).terms(module_of(module))[:3])
    except ArithmeticError:
        # The family is being edited, and holds a figure that is not a number.
        return dict.fromkeys(("cost", "failure_rate", "management_cost"), "computed")
    return {
        "cost": f"computed: {money(cost, currency)}",
        "failure_rate": f"computed: {ppm(rate)}",
        "management_cost": f"as for any module: {money(management, currency)}",
    }
