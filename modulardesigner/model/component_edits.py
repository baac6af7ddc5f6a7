"""Renaming and deleting components, carried through the products, rules and listed modules that name them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace
from itertools import filterfalse
from typing import NamedTuple, TypeVar

from modulardesigner.model.family import Component, Family, ListedModule, Product, Rule
from modulardesigner.model.rules import rule_sentence
from modulardesigner.model.wording import counted

Holder = TypeVar("Holder", Product, Rule, ListedModule)


class NameClashError(ValueError):
    """The new name would merge two components, or lose one."""

    def __init__(self, row: int, message: str) -> None:
        super().__init__(message)
        self.row = row


class Removal(NamedTuple):
    """`consequences` are sentences on what else changed, which the user must be shown."""

    family: Family
    consequences: tuple[str, ...]


def named_components(family: Family) -> set[str]:
    """Every name that a product, rule or listed module uses, be it a component or not."""
    holders: tuple[Product | Rule | ListedModule, ...] = (*family.products, *family.rules, *family.modules)
    return set().union(*(holder.components for holder in holders))


def with_components(family: Family, components: Sequence[Component]) -> Family:
    """Replace the components row by row, and add any further ones. A name that is replaced is a renaming.

    A name that is still there afterwards, in whichever row, keeps its products, rules and listed modules.
    """
    old, new = [component.name for component in family.components], [component.name for component in components]
    before, after = Counter(old), Counter(new)
    renames: dict[str, str] = {}
    for row, name in enumerate(new):
        previous = old[row] if row < len(old) else None
        if name == previous:
            continue
        if not name.strip():
            raise NameClashError(row, "A component needs a name.")
        vanishes = previous is not None and previous not in after
        if after[name] > 1 or (vanishes and name in before):
            raise NameClashError(row, f"Another component is already called “{name}”.")
        if previous is not None and vanishes and previous not in renames:
            renames[previous] = name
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


def without_components(family: Family, rows: Iterable[int]) -> Removal:
    deleted = set(rows)
    kept = tuple(component for row, component in enumerate(family.components) if row not in deleted)
    # Of two components with one name, the one that stays keeps the references.
    gone = {family.components[row].name for row in deleted} - {component.name for component in kept}
    products = tuple(_without(product, gone) for product in family.products)
    changed = sum(new is not old for new, old in zip(products, family.products, strict=True))
    consequences = [f"Unticked in {counted(changed, 'product')}."] if changed else []
    rules = _remaining_rules(family.rules, gone, consequences)
    modules = _remaining_modules(family.modules, gone, consequences)
    edited = replace(family, components=kept, products=products, rules=rules, modules=modules)
    return Removal(edited, tuple(consequences))


def _renamed(holders: Sequence[Holder], renames: Mapping[str, str]) -> tuple[Holder, ...]:
    names = set(renames)
    return tuple(
        holder
        if names.isdisjoint(holder.components)
        else _holding(holder, map(renames.get, holder.components, holder.components))
        for holder in holders
    )


def _without(holder: Holder, gone: Set[str]) -> Holder:
    if gone.isdisjoint(holder.components):
        return holder
    return _holding(holder, filterfalse(gone.__contains__, holder.components))


def _holding(holder: Holder, components: Iterable[str]) -> Holder:
    """As `dataclasses.replace`, which is too slow to go through thousands of products between two keystrokes."""
    copy = object.__new__(type(holder))
    vars(copy).update(vars(holder), components=tuple(components))
    return copy


def _remaining_rules(rules: Sequence[Rule], gone: Set[str], consequences: list[str]) -> tuple[Rule, ...]:
    remaining = []
    for rule in rules:
        rest = _without(rule, gone)
        fewest = 1 if rule.kind == "exactly_one" else 2
        lost_subject = rule.kind in ("excludes", "requires") and not gone.isdisjoint(rule.components[:1])
        if rest is not rule and (lost_subject or len(rest.components) < fewest):
            consequences.append(f"The rule “{rule_sentence(rule)}” was removed.")
        else:
            remaining.append(rest)
    return tuple(remaining)


def _remaining_modules(
    modules: Sequence[ListedModule], gone: Set[str], consequences: list[str]
) -> tuple[ListedModule, ...]:
    taken = {frozenset(listed.components) for listed in modules}
    remaining = []
    for listed in modules:
        rest = _without(listed, gone)
        title, contents = listed.name or " + ".join(listed.components), frozenset(rest.components)
        if rest is listed:
            remaining.append(listed)
        # What is left of a forbidden module is another module, which nobody has forbidden.
        elif len(contents) < 2 or contents in taken or listed.status == "forbidden":
            consequences.append(f"The listed module “{title}” was removed.")
        else:
            unquoted = replace(rest, cost=None, failure_rate=None, management_cost=None)
            outcome = "" if unquoted == rest else ", so its quote was cleared"
            consequences.append(f"The listed module “{title}” is now {' + '.join(rest.components)}{outcome}.")
            taken.add(contents)
            remaining.append(unquoted)
    return tuple(remaining)
