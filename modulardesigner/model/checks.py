"""Finds the problems of a family."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence

from modulardesigner.model.family import MAX_COMPONENTS, MAX_PRODUCTS, MODULE_STATUSES, RULE_KINDS, Family, Rule
from modulardesigner.model.pricing import Module, Pricing
from modulardesigner.model.problem import InvalidFamilyError, Problem, Section
from modulardesigner.model.rules import RuleLogic, breach, rule_sentence
from modulardesigner.model.wording import FIELD_LABELS

LARGEST_NUMBER = 1e15


def check_family(family: Family) -> list[Problem]:
    """Every problem, errors first."""
    problems = [
        *_settings_problems(family),
        *_component_problems(family),
        *_product_problems(family),
        *_rule_problems(family),
        *_module_problems(family),
    ]
    return sorted(problems, key=lambda problem: problem.severity != "error")


def require_solvable(family: Family) -> None:
    if errors := [problem for problem in check_family(family) if problem.severity == "error"]:
        raise InvalidFamilyError(errors)


def _settings_problems(family: Family) -> Iterator[Problem]:
    settings = family.settings
    signed = ("discount", "failure_reduction", "final_failure_reduction")
    yield from _number_problems("settings", None, "Settings", settings, signed, may_be_negative=True)
    yield from _number_problems("settings", None, "Settings", settings, ("management_cost",))
    if 1 <= settings.discount <= LARGEST_NUMBER:
        yield Problem("settings", None, "discount", "Settings: the discount must be below 100%.")
    for field in ("max_module_size", "max_modules_per_product"):
        value = getattr(settings, field)
        if value is not None and not (1 <= value <= LARGEST_NUMBER and value == int(value)):
            message = f"Settings: “{FIELD_LABELS[field]}” must be a whole number from 1, or empty for no limit."
            yield Problem("settings", None, field, message)


def _component_problems(family: Family) -> Iterator[Problem]:
    yield from _count_problems("components", len(family.components), MAX_COMPONENTS)
    yield from _name_problems("components", "Component", [component.name for component in family.components])
    for row, component in enumerate(family.components):
        place = _place("Component", component.name, row)
        yield from _number_problems("components", row, place, component, ("cost", "failure_rate"))


def _product_problems(family: Family) -> Iterator[Problem]:
    known = {component.name for component in family.components}
    yield from _count_problems("products", len(family.products), MAX_PRODUCTS)
    yield from _name_problems("products", "Product", [product.name for product in family.products])
    for row, product in enumerate(family.products):
        place = _place("Product", product.name, row)
        yield from _number_problems("products", row, place, product, ("quantity", "max_cost", "max_failure_rate"))
        yield from _content_problems("products", row, place, product.components, known)


def _rule_problems(family: Family) -> Iterator[Problem]:
    known = {component.name for component in family.components}
    sound: dict[int, Rule] = {}
    for row, rule in enumerate(family.rules):
        place = f"Rule {row + 1}"
        problems = list(_content_problems("rules", row, place, rule.components, known))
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
            message = f"{_place('Product', product.name, row)} breaks the rule “{rule_sentence(rule)}”: {how}."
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
    last_mention = {name: row for row, rule in rules.items() if rule.kind != "keep_apart" for name in rule.components}
    for name, row in last_mention.items():
        if name not in obedient and not logic.allows_product_with([name]):
            message = f"Rule {row + 1} and the other rules contradict each other: no product can have {name}."
            yield Problem("rules", row, "components", message)


def _module_problems(family: Family) -> Iterator[Problem]:
    known = {component.name for component in family.components}
    pricing = Pricing(family)
    names = [listed.name for listed in family.modules]
    yield from _name_problems("modules", "Listed module", names, may_be_empty=True)
    first_rows: dict[Module, int] = {}
    for row, listed in enumerate(family.modules):
        place, module = _place("Listed module", listed.name, row), frozenset(listed.components)
        yield from _number_problems("modules", row, place, listed, ("cost", "failure_rate", "management_cost"))
        yield from _content_problems("modules", row, place, listed.components, known)
        if module and first_rows.setdefault(module, row) != row:
            message = f"{place} has the same components as the one in row {first_rows[module] + 1}."
            yield Problem("modules", row, "components", message)
        elif listed.status not in (None, *MODULE_STATUSES):
            yield Problem("modules", row, "status", f"{place}: “{listed.status}” is neither required nor forbidden.")
        elif listed.status == "required" and (reason := pricing.restriction(module)):
            yield Problem("modules", row, "status", f"{place} is required, but {reason}.")
        elif listed.status == "forbidden" and len(module) == 1:
            message = f"{place} is a loose component, which is always allowed: forbidding it has no effect."
            yield Problem("modules", row, "status", message, "warning")
    if family.settings.only_listed_modules and not family.modules:
        message = "Settings: only listed modules may be used and none is listed, so every component stays loose."
        yield Problem("settings", None, "only_listed_modules", message, "warning")


def _place(noun: str, name: str, row: int) -> str:
    return f"{noun} {name}" if name.strip() else f"{noun} in row {row + 1}"


def _count_problems(section: Section, count: int, most: int) -> Iterator[Problem]:
    if count == 0:
        yield Problem(section, None, None, f"The family has no {section} yet.")
    elif count > most:
        yield Problem(section, most, None, f"The family has {count:,} {section}; the limit is {most:,}.")


def _name_problems(section: Section, noun: str, names: list[str], may_be_empty: bool = False) -> Iterator[Problem]:
    first_rows: dict[str, int] = {}
    for row, name in enumerate(names):
        if not name.strip():
            if not may_be_empty:
                yield Problem(section, row, "name", f"{noun} in row {row + 1} has no name.")
        elif first_rows.setdefault(name, row) != row:
            message = f"{noun} {name} in row {row + 1} has the same name as the one in row {first_rows[name] + 1}."
            yield Problem(section, row, "name", message)


def _number_problems(
    section: Section, row: int | None, place: str, entry: object, fields: Sequence[str], may_be_negative: bool = False
) -> Iterator[Problem]:
    for field in fields:
        value = getattr(entry, field)
        if value is None or 0 <= value <= LARGEST_NUMBER:
            continue
        if not math.isfinite(value):
            cause = "is not a finite number"
        elif abs(value) > LARGEST_NUMBER:
            cause = "is too large"
        elif may_be_negative:
            continue
        else:
            cause = "cannot be negative"
        yield Problem(section, row, field, f"{place}: the {FIELD_LABELS[field].lower()} {cause}.")


def _content_problems(
    section: Section, row: int, place: str, components: Sequence[str], known: set[str]
) -> Iterator[Problem]:
    if not components:
        yield Problem(section, row, "components", f"{place} has no components.")
    if known.issuperset(components) and len(set(components)) == len(components):
        return
    for name, times in Counter(components).items():
        if name not in known:
            yield Problem(section, row, "components", f"{place} names “{name}”, which is not a component.")
        elif times > 1:
            yield Problem(section, row, "components", f"{place} names {name} more than once.")
