"""The small dialogs that name a module, take a quote for it, and say which of its parts cannot be joined."""

from collections.abc import Set
from dataclasses import replace
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QVBoxLayout, QWidget

from modulardesigner.analysis.why.phrases import some_of
from modulardesigner.files.numbers import NumberError, exact_text, foreign_currency, parse_number, parse_rate
from modulardesigner.gui.widgets import heading, hint, label, set_tone
from modulardesigner.model.checks.entries import LARGEST_NUMBER
from modulardesigner.model.family import Family, ListedModule
from modulardesigner.model.joins import Joins
from modulardesigner.model.module import module_of
from modulardesigner.model.pricing import Pricing
from modulardesigner.model.result import ModuleResult
from modulardesigner.model.supplier_edits import all_suppliers
from modulardesigner.model.wording import FIELD_LABELS, money, ppm, total, with_count, with_unit


class ModuleDialog(QDialog):
    """Stays open, and says why, while `read` raises ValueError."""

    # What `read` gave.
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
        layout.addWidget(
            heading(f"{module.name}: {some_of([with_count(*part) for part in module.contents.items()])}", wrap=True)
        )
        layout.addWidget(hint(help_text))
        layout.addLayout(self.form)
        layout.addWidget(self.problem)
        layout.addWidget(buttons)
        self._last_in_order: QWidget = buttons.button(QDialogButtonBox.StandardButton.Cancel)

    def add_field(self, caption: str, text: str, placeholder: str) -> QLineEdit:
        field = QLineEdit(text, placeholderText=placeholder)
        field.selectAll()
        self.add_row(caption, field)
        return field

    def add_row(self, caption: str, field: QWidget) -> None:
        field.setAccessibleName(caption)
        self.form.addRow(label(caption), field)
        # The buttons were made first, so they would have the focus.
        if self.form.rowCount() == 1:
            field.setFocus()
        self.setTabOrder(self._last_in_order, field)
        self._last_in_order = field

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


class NameDialog(ModuleDialog):
    def __init__(self, module: ModuleResult, name: str, taken: Set[str], is_today: bool, parent: QWidget) -> None:
        help_text = "The name stays with this module in every later run." + " Leave it empty for a number." * (
            not is_today
        )
        super().__init__("Name a module", module, help_text, parent)
        self._taken, self._is_today = taken, is_today
        self.name = self.add_field("Name", name, "" if name else module.name)

    def read(self) -> dict[str, Any]:
        name = " ".join(self.name.text().split())
        if name and name in self._taken:
            raise ValueError(f"Another module is called “{name}”.")
        if self._is_today and not name:
            raise ValueError("It is in today's design, so it needs a name.")
        return {"name": name}


class PartDialog(ModuleDialog):
    def __init__(self, module: ModuleResult, family: Family, parent: QWidget) -> None:
        help_text = "Choose two parts that cannot be joined. You will see the rule, and the next run will keep to it."
        super().__init__("These cannot be joined", module, help_text, parent)
        self.one, self.other = QComboBox(), QComboBox()
        for caption, choice in (("This part", self.one), ("cannot be joined to", self.other)):
            choice.addItems(module.components)
            self.add_row(caption, choice)
        first, *others = module.components
        joined = Joins(family).neighbours(first)
        self.other.setCurrentText(next((name for name in others if name in joined), others[0]))

    def read(self) -> dict[str, Any]:
        if self.one.currentIndex() == self.other.currentIndex():
            raise ValueError("Choose two different parts.")
        return {"one": self.one.currentText(), "other": self.other.currentText()}


class QuoteDialog(ModuleDialog):
    def __init__(self, module: ModuleResult, listed: ListedModule, family: Family, parent: QWidget) -> None:
        help_text = "A quoted figure replaces the computed one. Leave a field empty to keep the computed figure."
        super().__init__(f"Quote from {module.supplier}" if module.supplier else "Quote", module, help_text, parent)
        self._module, self._family = module, family
        captions = {
            "cost": FIELD_LABELS["cost"],
            "failure_rate": f"{FIELD_LABELS['failure_rate']} (ppm)",
            "management_cost": with_unit(FIELD_LABELS["management_cost"], family.settings),
        }
        self.fields = {
            field: self.add_field(
                captions[field], "" if getattr(listed, field) is None else exact_text(getattr(listed, field)), computed
            )
            for field, computed in _computed_figures(module, family).items()
        }
        self.supplier: QLineEdit | None = None
        if family.has_suppliers and not module.supplier and len(module.components) > 1:
            self.supplier = self.add_field("Bought whole from", "", "nobody: we make it")

    def read(self) -> dict[str, Any]:
        fields: dict[str, Any] = {field: self._figure(field) for field in self.fields}
        if typed := " ".join(self.supplier.text().split()) if self.supplier else "":
            known = {supplier.name.casefold(): supplier.name for supplier in all_suppliers(self._family)}
            fields["supplier"] = known.get(typed.casefold(), typed)
        if (typed or self._module.supplier) and fields["cost"] is None:
            raise ValueError("A module that is bought whole needs a cost.")
        return fields

    def _figure(self, field: str) -> float | None:
        text = self.fields[field].text().strip()
        if not text:
            return None
        try:
            if "%" in text and field != "failure_rate":
                raise NumberError("an amount is needed, not a percentage")
            if foreign := foreign_currency(text, currency := self._family.settings.currency):
                raise NumberError(f"it is in {foreign}, and this family is priced in {currency}")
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
        cost, rate = map(float, Pricing(replace(family, modules=())).terms(module_of(module))[:2])
    except ArithmeticError:
        # The family is being edited, and holds a figure that is not a number.
        return dict.fromkeys(("cost", "failure_rate", "management_cost"), "computed")
    return {
        "cost": "" if module.supplier else f"computed: {money(cost, currency)}",
        "failure_rate": f"computed: {ppm(rate)}",
        "management_cost": f"as for any module: {total(family.settings.management_cost, family.settings)}",
    }
