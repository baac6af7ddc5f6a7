"""The rules table, in which each rule reads as a sentence."""

from collections.abc import Sequence

from modulardesigner.gui.editors.component_fields import ComponentsField
from modulardesigner.gui.tables.cells import Heading, Look
from modulardesigner.gui.tables.entry_model import EntryModel
from modulardesigner.gui.tables.fields import CalculatedField, ChoiceField, Field
from modulardesigner.model.family import RULE_KINDS, Family, Rule
from modulardesigner.model.problem import Problem
from modulardesigner.model.rules import rule_sentence

KIND_LABELS: dict[str | None, str] = {kind: kind.replace("_", " ").capitalize() for kind in RULE_KINDS}


class RulesModel(EntryModel):
    section = "rules"
    noun = "rule"
    edit_command = "Edit…"

    def make_fields(self, family: Family) -> Sequence[Field]:
        names = [component.name for component in family.components]
        tip = "For Excludes and Requires, the rule is about products with the first component."
        return [
            CalculatedField("rule", Heading("Rule", 50, stretches=True), _sentence, _sentence_look),
            ChoiceField("kind", Heading("Kind", 16), KIND_LABELS),
            ComponentsField("components", Heading("Components", 44, tip=tip), names),
        ]

    def blank_entry(self) -> Rule:
        return Rule("at_most_one")

    def columns_of(self, problem: Problem) -> Sequence[int]:
        return [*super().columns_of(problem), 0]


def _sentence(rule: Rule) -> str:
    return rule_sentence(rule) if rule.kind in RULE_KINDS else "A rule of an unknown kind"


def _sentence_look(rule: Rule) -> Look:
    return Look(_sentence(rule))
