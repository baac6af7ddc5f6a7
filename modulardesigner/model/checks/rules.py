"""Problems of the rules, and products that break them."""

from collections.abc import Iterator

from modulardesigner.model.checks.entries import content_problems, place_of
from modulardesigner.model.family import MODULE_RULE_KINDS, RULE_KINDS, Family, Rule
from modulardesigner.model.problem import Problem
from modulardesigner.model.rules import RuleLogic, breach, rule_sentence


def rule_problems(family: Family) -> Iterator[Problem]:
    known = {component.name for component in family.components}
    sound: dict[int, Rule] = {}
    for row, rule in enumerate(family.rules):
        place = f"Rule {row + 1}"
        problems = list(content_problems("rules", row, place, rule.components, known))
        if rule.kind not in RULE_KINDS:
            problems.append(Problem("rules", row, "kind", f"{place}: “{rule.kind}” is not a kind of rule."))
        elif len(rule.components) == 1 and rule.kind != "exactly_one":
            message = f"{place} has only one component, so it has no effect."
            yield Problem("rules", row, "components", message, "warning")
        yield from problems
        if not problems:
            sound[row] = rule

    obedient: set[str] = set()
    for row, product in enumerate(family.products):
        held = set(product.components)
        breaches = [(rule, how) for rule in sound.values() if held and (how := breach(rule, held))]
        for rule, how in breaches:
            message = f"{place_of('Product', product.name, row)} breaks the rule “{rule_sentence(rule)}”: {how}."
            yield Problem("products", row, "components", message)
        if not breaches:
            obedient |= held
    yield from _contradictions(sound, obedient)


def _contradictions(rules: dict[int, Rule], obedient: set[str]) -> Iterator[Problem]:
    """`obedient` are the components of products that obey every rule, which need no further proof."""
    logic = RuleLogic(list(rules.values()))
    if not obedient and not logic.allows_product_with([]):
        yield Problem("rules", max(rules), "components", "The rules contradict each other: no product can obey them.")
        return
    last_mention = {
        name: row for row, rule in rules.items() if rule.kind not in MODULE_RULE_KINDS for name in rule.components
    }
    for name, row in last_mention.items():
        if name not in obedient and not logic.allows_product_with([name]):
            message = f"Rule {row + 1} and the other rules contradict each other: no product can have {name}."
            yield Problem("rules", row, "components", message)
