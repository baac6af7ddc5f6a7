"""The dialogs in which a rule or a listed module is made by picking its components."""

from dataclasses import replace
from itertools import pairwise

from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QVBoxLayout, QWidget

from modulardesigner.gui.editors.component_picker import ComponentPicker, component_label
from modulardesigner.gui.widgets import heading, hint
from modulardesigner.model.family import Family, ListedModule, Rule
from modulardesigner.model.rules import breach, rule_sentence
from modulardesigner.model.wording import counted

_KINDS = {
    "exactly_one": "Every product has exactly one of these",
    "at_most_one": "A product has at most one of these",
    "excludes": "A product with one component has none of these",
    "requires": "A product with one component also has all of these",
    "keep_apart": "No module holds two of these",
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
        layout.addWidget(self.picker, 1)
        for widget in (self.sentence, self.remark, buttons):
            layout.addWidget(widget)
        self.resize(560, 580)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)

    def entry(self) -> Rule | ListedModule:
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
        self.kind.setFocus()
        for signal in (self.kind.currentIndexChanged, self.subject.currentIndexChanged, self.picker.changed):
            signal.connect(self._update)
        self._update()

    def entry(self) -> Rule:
        kind = self.kind.currentData()
        subject = [self.subject.currentData() or "…"] if kind in _WITH_SUBJECT else []
        return Rule(kind, (*subject, *self.picker.picked()))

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
        else:
            broken = sum(bool(breach(rule, held)) for held in self._products)
            remark = (
                f"{counted(broken, 'product')} would break this rule." if broken else "No product breaks this rule."
            )
            self._say(rule_sentence(rule), remark, True)


class ModuleDialog(PickDialog):
    def __init__(self, family: Family, listed: ListedModule, parent: QWidget) -> None:
        super().__init__("Listed module", family, listed.components, parent)
        self._listed, self._products = listed, family.products
        self.name = QLineEdit(listed.name, placeholderText="Optional. Results will use it.")
        self.form.addRow("&Name", self.name)
        self._tab_through(self.name)
        (self.picker.list if listed.name or listed.components else self.name).setFocus()
        self.picker.changed.connect(self._update)
        self._update()

    def entry(self) -> ListedModule:
        return replace(self._listed, name=self.name.text().strip(), components=self.picker.picked())

    def _update(self) -> None:
        if picked := self.picker.picked():
            fitting = sum(map(set(picked).issubset, (product.components for product in self._products)))
            self._say(" + ".join(picked), f"It fits {fitting:,} of {counted(len(self._products), 'product')}.", True)
        else:
            self._say("No components yet", "Tick the components that the module holds.", False)
