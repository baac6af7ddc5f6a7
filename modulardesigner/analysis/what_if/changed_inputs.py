"""Lists what differs between two versions of a family."""

from collections.abc import Iterator, Mapping
from dataclasses import fields
from typing import Any, NamedTuple

from modulardesigner.model.exact import exact
from modulardesigner.model.family import Family, ListedModule, Rule
from modulardesigner.model.rules import rule_sentence
from modulardesigner.model.wording import FIELD_LABELS, currency_leads

_MONEY = ("cost", "max_cost", "management_cost")
_RATES = ("failure_rate", "max_failure_rate", "failure_reduction", "final_failure_reduction")


class InputChange(NamedTuple):
    place: str
    what: str
    before: str
    after: str


def changed_inputs(before: Family, after: Family) -> list[InputChange]:
    """Rows are matched by name, and listed modules by their components. Their order does not count."""
    currencies = before.settings.currency, after.settings.currency
    old, new = _entries(before), _entries(after)
    changes = [
        InputChange("Family", FIELD_LABELS[field], getattr(before, field), getattr(after, field))
        for field in ("name", "notes")
        if getattr(before, field) != getattr(after, field)
    ]
    for place in {**old, **new}:
        if place not in new:
            changes.append(InputChange(place, "Removed", _outline(old[place], currencies[0]), ""))
        elif place not in old:
            changes.append(InputChange(place, "Added", "", _outline(new[place], currencies[1])))
        elif old[place] != new[place]:
            changes += _field_changes(place, old[place], new[place], currencies)
    old_rules, new_rules = _rule_sentences(before), _rule_sentences(after)
    changes += [InputChange("Rule", "Removed", text, "") for key, text in old_rules.items() if key not in new_rules]
    changes += [InputChange("Rule", "Added", "", text) for key, text in new_rules.items() if key not in old_rules]
    return changes


def _entries(family: Family) -> Mapping[str, Any]:
    return {
        "Settings": family.settings,
        **{f"Component {component.name}": component for component in family.components},
        **{f"Product {product.name}": product for product in family.products},
        **{f"Listed module {' + '.join(sorted(listed.components))}": listed for listed in family.modules},
    }


def _rule_sentences(family: Family) -> dict[object, str]:
    def meaning(rule: Rule) -> object:
        subject = rule.components[:1] if rule.kind in ("excludes", "requires") else ()
        return rule.kind, subject, frozenset(rule.components)

    return {meaning(rule): rule_sentence(rule) for rule in family.rules}


def _field_changes(place: str, old: Any, new: Any, currencies: tuple[str, str]) -> Iterator[InputChange]:
    for field in (field.name for field in fields(old)):
        values = getattr(old, field), getattr(new, field)
        if field == "components":
            gone, come = ([name for name in one if name not in other] for one, other in (values, values[::-1]))
            if gone or come:
                yield InputChange(place, "Components that differ", ", ".join(gone) or "—", ", ".join(come) or "—")
        elif values[0] != values[1]:
            texts = (_value_text(field, value, currency) for value, currency in zip(values, currencies, strict=True))
            yield InputChange(place, FIELD_LABELS[field], *texts)


def _outline(entry: Any, currency: str) -> str:
    """A whole row in a line. What its place already says is left out."""
    said = "components" if isinstance(entry, ListedModule) else "name"
    values = {
        field.name: getattr(entry, field.name)
        for field in fields(entry)
        if field.name != said
        and not (field.name == "effort" and entry.effort == 1)
        and getattr(entry, field.name) not in ((), {})
    }
    filled = {field: value for field, value in values.items() if value not in (None, "")}
    return "; ".join(f"{FIELD_LABELS[field]}: {_value_text(field, value, currency)}" for field, value in filled.items())


def _value_text(field: str, value: Any, currency: str) -> str:
    """Numbers keep every digit, so that two values which differ never read the same."""
    if value is None or value == "":
        return "No limit" if field.startswith("max_") else "—"
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, str | tuple):
        return value if isinstance(value, str) else ", ".join(value)
    if field == "discount":
        return f"{(exact(value) * 100).normalize():f}%"
    digits = f"{exact(value).normalize():,f}"
    if field not in _MONEY:
        return f"{digits} ppm" if field in _RATES else digits
    whole, _, decimals = digits.partition(".")
    digits = f"{whole}.{decimals:0<2}"
    return f"{currency}{digits}" if currency_leads(currency) else f"{digits} {currency}".rstrip()
