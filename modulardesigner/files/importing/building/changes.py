"""Says what an update would change, a line for each figure."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import fields
from typing import Any

from modulardesigner.files.numbers import exact_text, quoted
from modulardesigner.model.family import Component, Family, Offer
from modulardesigner.model.module import module_of
from modulardesigner.model.rules import rule_sentence
from modulardesigner.model.wording import FIELD_LABELS, parts_text, percent, source_text, with_count


def changes_between(before: Family, after: Family) -> Iterator[str]:
    """`after` has the components, products and suppliers of `before` in their order, and then any new ones."""
    yield from _field_changes("Settings", before.settings, after.settings)
    yield from _row_changes("component", before.components, after.components)
    yield from _row_changes("product", before.products, after.products)
    yield from _row_changes("supplier", before.suppliers, after.suppliers)
    if after.rules[: len(before.rules)] == before.rules:
        yield from (f"A new rule: {rule_sentence(rule)}" for rule in after.rules[len(before.rules) :])
    else:
        yield "The rules: replaced"
    if all(old.name in ("", new.name) for old, new in zip(before.modules, after.modules, strict=False)) and len(
        after.modules
    ) >= len(before.modules):
        yield from _row_changes("listed module", before.modules, after.modules)
    else:
        yield "The listed modules: replaced"
    yield from (
        f"The {field}: replaced" for field in ("name", "notes") if getattr(before, field) != getattr(after, field)
    )


def _row_changes(noun: str, before: Sequence[Any], after: Sequence[Any]) -> Iterator[str]:
    for old, new in zip(before, after, strict=False):
        if old != new:
            yield from _field_changes(new.name or parts_text(module_of(new).contents), old, new)
    yield from (f"{new.name or parts_text(module_of(new).contents)}: a new {noun}" for new in after[len(before) :])


def _field_changes(subject: str, old: Any, new: Any) -> Iterator[str]:
    changed = [field.name for field in fields(old) if getattr(old, field.name) != getattr(new, field.name)]
    if {"components", "counts"} & set(changed):
        yield f"{subject}: {_moves(_contents(old), _contents(new)) or 'its components in another order'}"
    for field in changed:
        was, now = getattr(old, field), getattr(new, field)
        if field == "today":
            yield f"{subject}: today's design {_moves(was, now)}"
        elif field == "offers":
            yield from _offer_changes(old, new)
        elif field == "sources":
            yield f"{subject}: other sources"
        elif field not in ("components", "counts"):
            yield f"{subject}: {FIELD_LABELS[field].lower()} {_shown(field, was)} → {_shown(field, now)}"


def _contents(holder: Any) -> dict[str, float]:
    return {name: holder.counts.get(name, 1) for name in holder.components}


def _moves(was: Mapping[str, float], now: Mapping[str, float]) -> str:
    moves = [f"gains {with_count(name, count)}" for name, count in now.items() if name not in was]
    moves += [
        f"has {exact_text(now[name])} of {name}, not {exact_text(count)}"
        for name, count in was.items()
        if now.get(name, count) != count
    ]
    return ", ".join([*moves, *(f"loses {name}" for name in was if name not in now)])


def _offer_changes(old: Component, new: Component) -> Iterator[str]:
    before: dict[object, Offer] = {offer.source: offer for offer in old.offers}
    for offer in new.offers:
        subject = f"{new.name} from {source_text(offer.source)}"
        if offer.source in before:
            yield from _field_changes(subject, before[offer.source], offer)
        else:
            yield f"{subject}: a new offer, at {exact_text(offer.cost)}"


def _shown(field: str, value: Any) -> str:
    if value is None or value == "" or isinstance(value, bool):
        return {None: "none", "": "none", True: "yes", False: "no"}[value]
    return quoted(value) if isinstance(value, str) else percent(value, 6) if field == "discount" else exact_text(value)
