"""Lists what differs between two versions of a family."""

from collections.abc import Iterator, Mapping
from dataclasses import fields
from typing import Any, NamedTuple

from modulardesigner.analysis.what_if.phrases import module_text
from modulardesigner.model.exact import exact
from modulardesigner.model.family import Component, Family, ListedModule, Offer, Product, Rule, Supplier
from modulardesigner.model.module import module_of
from modulardesigner.model.rules import rule_sentence
from modulardesigner.model.settings import SETTINGS
from modulardesigner.model.wording import FIELD_LABELS, currency_leads, source_text

_KINDS = {key: setting.kind for key, setting in SETTINGS.items()} | {
    **dict.fromkeys(("cost", "max_cost", "fixed_cost"), "money"),
    **dict.fromkeys(("failure_rate", "max_failure_rate"), "rate"),
}
# What the place of such an entry says already, or what has places of its own.
_SAID = {
    Component: ("name", "offers"),
    Offer: ("supplier", "grade"),
    Product: ("name", "counts"),
    ListedModule: ("components", "counts", "sources", "supplier"),
    Supplier: ("name",),
}


class InputChange(NamedTuple):
    place: str
    what: str
    before: str
    after: str


def changed_inputs(before: Family, after: Family) -> list[InputChange]:
    """Rows are matched by name, and listed modules by what they hold. Their order does not count."""
    currencies = before.settings.currency, after.settings.currency
    # A supplier with no entry has the same terms as one with a blank entry.
    suppliers = [supplier.name for family in (before, after) for supplier in family.suppliers]
    old, new = _entries(before, suppliers), _entries(after, suppliers)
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


def _entries(family: Family, suppliers: list[str]) -> Mapping[str, Any]:
    return {
        "Settings": family.settings,
        **{f"Component {component.name}": component for component in family.components},
        **{
            f"Offer of {component.name} from {source_text(offer.source)}": offer
            for component in family.components
            for offer in component.offers
        },
        **{f"Supplier {supplier.name}": supplier for supplier in (*map(Supplier, suppliers), *family.suppliers)},
        **{f"Product {product.name}": product for product in family.products},
        **{f"Listed module {module_text(module_of(listed))}": listed for listed in family.modules},
    }


def _rule_sentences(family: Family) -> dict[object, str]:
    def meaning(rule: Rule) -> object:
        subject = rule.components[:1] if rule.kind in ("excludes", "requires") else ()
        return rule.kind, subject, frozenset(rule.components)

    return {meaning(rule): rule_sentence(rule) for rule in family.rules}


def _values(entry: Any) -> dict[str, Any]:
    said = _SAID.get(type(entry), ())
    values = {field.name: getattr(entry, field.name) for field in fields(entry) if field.name not in said}
    return values | {"components": entry.contents} if isinstance(entry, Product) else values


def _field_changes(place: str, old: Any, new: Any, currencies: tuple[str, str]) -> Iterator[InputChange]:
    for (field, before), after in zip(_values(old).items(), _values(new).values(), strict=True):
        if before == after:
            continue
        label = FIELD_LABELS[field]
        if isinstance(before, Mapping):
            label += " that differ"
            before, after = _not_in(after, before), _not_in(before, after)
        yield InputChange(
            place, label, _value_text(field, before, currencies[0]), _value_text(field, after, currencies[1])
        )


def _not_in(other: Mapping[str, float], counts: Mapping[str, float]) -> dict[str, float]:
    return {name: count for name, count in counts.items() if other.get(name) != count}


def _outline(entry: Any, currency: str) -> str:
    """A whole row in a line."""
    return "; ".join(
        f"{FIELD_LABELS[field]}: {_value_text(field, value, currency)}"
        for field, value in _values(entry).items()
        if value not in (None, "", {}) and (field, value) != ("effort", 1)
    )


def _value_text(field: str, value: Any, currency: str) -> str:
    """Numbers keep every digit, so that two values which differ never read the same."""
    if value in (None, "", {}):
        return "No limit" if field.startswith("max_") else "—"
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, str):
        return value
    if isinstance(value, Mapping):
        return ", ".join(name if count == 1 else f"{_digits(count)} × {name}" for name, count in value.items())
    match _KINDS.get(field):
        case "percent":
            return f"{(exact(value) * 100).normalize():f}%"
        case "rate":
            return f"{_digits(value)} ppm"
        case "money":
            whole, _, decimals = _digits(value).partition(".")
            digits = f"{whole}.{decimals:0<2}"
            return f"{currency}{digits}" if currency_leads(currency) else f"{digits} {currency}".rstrip()
    return _digits(value)


def _digits(value: float) -> str:
    return f"{exact(value).normalize():,f}"
