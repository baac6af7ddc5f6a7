"""Renaming and deleting components, carried through the products, rules and listed modules that name them."""

from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from itertools import filterfalse
from typing import Any, TypeVar

from modulardesigner.model.edits import ExplainedEdit, NameClashError, quick_replace, renames_in
from modulardesigner.model.family import Component, Family, ListedModule, Product, Rule
from modulardesigner.model.frozen_map import frozen
from modulardesigner.model.module_edits import with_altered_modules
from modulardesigner.model.rules import rule_sentence
from modulardesigner.model.wording import counted

Holder = TypeVar("Holder", Product, Rule, ListedModule)
# The fields of each holder that say more about some of its components, by name.
_MAPS: dict[type, tuple[str, ...]] = {Product: ("counts",), Rule: (), ListedModule: ("counts", "sources")}


def named_components(family: Family) -> set[str]:
    """Every name that a product, rule or listed module uses, be it a component or not."""
    holders: tuple[Product | Rule | ListedModule, ...] = (*family.products, *family.rules, *family.modules)
    return set().union(*(holder.components for holder in holders))


def with_components(family: Family, components: Sequence[Component]) -> Family:
    """Replace the components row by row, and add any further ones. A name that is replaced is a renaming.

    A name that is still there afterwards, in whichever row, keeps its products, rules and listed modules.
    """
    new = [component.name for component in components]
    renames = renames_in("component", [component.name for component in family.components], new)
    edited = replace(family, components=tuple(components))
    if not renames:
        return edited
    used = named_components(family)
    for previous, name in renames.items():
        if previous in used and name in used:
            message = f"“{name}” is already used in the family as an unknown component. Add it as a new row instead."
            raise NameClashError(new.index(name), message)
    return replace(
        edited,
        products=_renamed(family.products, renames),
        rules=_renamed(family.rules, renames),
        modules=_renamed(family.modules, renames),
    )


def without_components(family: Family, rows: Iterable[int]) -> ExplainedEdit:
    deleted = set(rows)
    kept = tuple(component for row, component in enumerate(family.components) if row not in deleted)
    # Of two components with one name, the one that stays keeps the references.
    gone = {family.components[row].name for row in deleted} - {component.name for component in kept}
    products = tuple(_without(product, gone) for product in family.products)
    changed = sum(new is not old for new, old in zip(products, family.products, strict=True))
    consequences = [f"Unticked in {counted(changed, 'product')}."] if changed else []
    ruled = with_altered_rules(replace(family, components=kept, products=products), _rules_without(family, gone))
    listed = with_altered_modules(ruled.family, [_without(each, gone) for each in family.modules])
    return ExplainedEdit(listed.family, (*consequences, *ruled.consequences, *listed.consequences))


def with_altered_rules(family: Family, altered: Sequence[Rule]) -> ExplainedEdit:
    """Take the rules, row by row, as an edit of components has left them, but for those that now say nothing."""
    rules, consequences = [], []
    for old, new in zip(family.rules, altered, strict=True):
        if new is not old and len(new.components) < (1 if new.kind == "exactly_one" else 2):
            consequences.append(f"The rule “{rule_sentence(old)}” was removed.")
        else:
            rules.append(new)
    edited = replace(family, rules=tuple(rules))
    if family.has_joins and not edited.has_joins:
        consequences.append("No join is left, so anything can now be joined.")
    return ExplainedEdit(edited, tuple(consequences))


def _rules_without(family: Family, gone: Set[str]) -> list[Rule]:
    """A rule that loses its subject loses the rest too."""
    return [
        Rule(rule.kind)
        if rule.kind in ("excludes", "requires") and not gone.isdisjoint(rule.components[:1])
        else _without(rule, gone)
        for rule in family.rules
    ]


def _renamed(holders: Sequence[Holder], renames: Mapping[str, str]) -> tuple[Holder, ...]:
    names = set(renames)
    return tuple(
        holder
        if names.isdisjoint(holder.components)
        else _holding(holder, map(renames.get, holder.components, holder.components), renames)
        for holder in holders
    )


def _without(holder: Holder, gone: Set[str]) -> Holder:
    if gone.isdisjoint(holder.components):
        return holder
    return _holding(holder, filterfalse(gone.__contains__, holder.components), {})


def _holding(holder: Holder, components: Iterable[str], renames: Mapping[str, str]) -> Holder:
    held = tuple(components)
    fields: dict[str, Any] = {}
    for field in _MAPS[type(holder)]:
        if details := getattr(holder, field):
            renamed = {renames.get(name, name): detail for name, detail in details.items()}
            fields[field] = frozen({name: detail for name, detail in renamed.items() if name in held})
    return quick_replace(holder, components=held, **fields)
