"""The dialogs in which a rule, a listed module or offers are made by picking components."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QHBoxLayout,
    QLineEdit,
    QVBoxLayout,
    QWidget,
)

from modulardesigner.gui.editors.component_picker import ComponentPicker, component_label
from modulardesigner.gui.editors.offers_model import OfferRow
from modulardesigner.gui.editors.parts_form import PartsForm
from modulardesigner.gui.widgets import heading, hint
from modulardesigner.model.family import Family, ListedModule, Rule
from modulardesigner.model.rules import breach, rule_sentence
from modulardesigner.model.supplier_edits import all_suppliers
from modulardesigner.model.wording import counted, parts_text

_KINDS = {
    "exactly_one": "Every product has exactly one of these",
    "at_most_one": "A product has at most one of these",
    "excludes": "A product with one component has none of these",
    "requires": "A product with one component also has all of these",
    "keep_apart": "No module holds two of these",
    "joinable": "Any two of these can be joined",
}
_WITH_SUBJECT = ("excludes", "requires")
_LONGEST_SENTENCE = 200


class PickDialog(QDialog):
    def __init__(self, title: str, family: Family, picked: tuple[str, ...], parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.form = QFormLayout()
        self.picker = ComponentPicker(family, picked)
        self.sentence, self.remark = heading(scale=1.05, wrap=True), hint()
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        self.ok.setDefault(True)
        layout = QVBoxLayout(self)
        layout.setSpacing(10)
        layout.addLayout(self.form)
        self.middle = QHBoxLayout()
        self.middle.addWidget(self.picker, 1)
        layout.addLayout(self.middle, 1)
        for widget in (self.sentence, self.remark, buttons):
            layout.addWidget(widget)
        self.resize(560, 580)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

    def entries(self) -> Sequence[object]:
        raise NotImplementedError

    def _tab_through(self, *form: QWidget) -> None:
        for one, following in pairwise([*form, self.picker.search, self.picker.list]):
            self.setTabOrder(one, following)

    def _say(self, sentence: str, remark: str, complete: bool) -> None:
        self.sentence.setText(sentence if len(sentence) <= _LONGEST_SENTENCE else f"{sentence[:_LONGEST_SENTENCE]}…")
        self.remark.setText(remark)
        self.ok.setEnabled(complete)


class RuleDialog(PickDialog):
    def __init__(self, family: Family, rule: Rule, parent: QWidget) -> None:
        super().__init__("Rule", family, rule.components, parent)
        self._is_first_join = not family.has_joins
        self._products = [set(product.components) for product in family.products if product.components]
        self.kind, self.subject = QComboBox(), QComboBox()
        self.subject.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        for kind, label in _KINDS.items():
            self.kind.addItem(label, kind)
        for component in family.components:
            self.subject.addItem(component_label(component), component.name)
        self.kind.setCurrentIndex(max(self.kind.findData(rule.kind), 0))
        self.subject.setPlaceholderText("Choose a component")
        self.subject.setCurrentIndex(self.subject.findData(rule.components[0]) if rule.components else -1)
        self.form.addRow("&Kind", self.kind)
        self.form.addRow("A product &with", self.subject)
        self._tab_through(self.kind, self.subject)
        (self.picker.list if rule == Rule("joinable") else self.kind).setFocus()
        for signal in (self.kind.currentIndexChanged, self.subject.currentIndexChanged, self.picker.changed):
            signal.connect(self._update)
        self._update()

    def entry(self) -> Rule:
        kind = self.kind.currentData()
        subject = [self.subject.currentData() or "…"] if kind in _WITH_SUBJECT else []
        return Rule(kind, (*subject, *self.picker.picked()))

    def entries(self) -> Sequence[Rule]:
        return [self.entry()]

    def _update(self) -> None:
        has_subject = self.kind.currentData() in _WITH_SUBJECT
        self.form.setRowVisible(self.subject, has_subject)
        self.picker.leave_out(self.subject.currentData() if has_subject else None)
        rule = self.entry()
        fewest = 1 if rule.kind == "exactly_one" else 2
        if has_subject and self.subject.currentIndex() < 0:
            self._say(rule_sentence(rule), "Choose the component that the rule is about.", False)
        elif len(rule.components) < fewest:
            self._say(rule_sentence(rule), "Tick the components that the rule covers.", False)
        elif rule.kind == "keep_apart":
            self._say(rule_sentence(rule), "Products may still have them together, in separate modules.", True)
        elif rule.kind == "joinable":
            remark = "A module must hang together through joins, unless it is listed."
            first = " This is the first join: from now on, only what a rule joins can be joined."
            self._say(rule_sentence(rule), remark + first * self._is_first_join, True)
        else:
            broken = sum(bool(breach(rule, held)) for held in self._products)
            remark = (
                f"{counted(broken, 'product')} would break this rule." if broken else "No product breaks this rule."
            )
            self._say(rule_sentence(rule), remark, True)


class ModuleDialog(PickDialog):
    def __init__(self, family: Family, listed: ListedModule, parent: QWidget, needs_name: bool = False) -> None:
        super().__init__("Listed module", family, listed.components, parent)
        self._listed, self._products, self._needs_name = listed, family.products, needs_name
        self.name = QLineEdit(listed.name, placeholderText="" if needs_name else "Optional. Results will use it.")
        self.parts = PartsForm(family, listed, self.picker.list)
        self.form.addRow("&Name", self.name)
        self.middle.addWidget(self.parts, 1)
        self.resize(900 if family.has_suppliers else 680, self.height())
        self._tab_through(self.name)
        (self.picker.list if listed.name or listed.components else self.name).setFocus()
        for signal in (self.picker.changed, self.parts.changed, self.name.textChanged):
            signal.connect(self._update)
        self._update()

    def entry(self) -> ListedModule:
        name, counts, sources = self.name.text().strip(), self.parts.counts(), self.parts.sources()
        return replace(self._listed, name=name, components=tuple(counts), counts=counts, sources=sources)

    def entries(self) -> Sequence[ListedModule]:
        return [self.entry()]

    def _update(self) -> None:
        self.parts.show_parts(picked := self.picker.picked())
        try:
            counts = self.parts.counts()
        except ValueError as error:
            self._say(" + ".join(picked), f"✗ {error}.", False)
            return
        if not counts:
            self._say("No components yet", "Tick the components that the module holds.", False)
        elif self._needs_name and not self.name.text().strip():
            self._say(parts_text(counts.items()), "Give the module a name.", False)
        else:
            holding = (product for product in self._products if counts.keys() <= set(product.components))
            fitting = sum(all(each.counts.get(name, 1) >= counts[name] for name in counts) for each in holding)
            remark = f"It fits {fitting:,} of {counted(len(self._products), 'product')}."
            self._say(parts_text(counts.items()), remark, True)


class OffersDialog(PickDialog):
    """Adds a supplier's offers for several components at once."""

    def __init__(self, family: Family, blank: OfferRow, parent: QWidget) -> None:
        super().__init__("Offers", family, (), parent)
        self._components = {component.name: component for component in family.components}
        self.supplier = QComboBox(editable=True)
        self.supplier.addItems([supplier.name for supplier in all_suppliers(family)])
        self.supplier.setCurrentIndex(-1)
        self.form.addRow("&Supplier", self.supplier)
        self._tab_through(self.supplier)
        self.supplier.setFocus()
        self.supplier.editTextChanged.connect(self._update)
        self.picker.changed.connect(self._update)
        self._update()

    def entries(self) -> Sequence[OfferRow]:
        supplier = self.supplier.currentText().strip()
        return [OfferRow.like_usual(self._components[name], supplier) for name in self.picker.picked()]

    def _update(self) -> None:
        supplier, picked = self.supplier.currentText().strip(), self.picker.picked()
        if not supplier:
            remark = "Choose a supplier, or type a new one."
        elif not picked:
            remark = "Tick the components that it offers."
        else:
            remark = "Each offer starts with the usual cost and failure rate. Type the supplier's figures over them."
        self._say(f"{supplier or '…'} offers {', '.join(picked) or '…'}", remark, bool(supplier and picked))
