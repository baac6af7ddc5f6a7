"""Edits of what can be joined. The rules that an edit does not concern stay as the user wrote them."""

from collections.abc import Iterable, Set
from dataclasses import replace

from modulardesigner.model.edits import in_family_order
from modulardesigner.model.family import Family, Rule
from modulardesigner.model.joins import Joins

Pair = tuple[str, str]


def cannot_be_joined(family: Family, one: str, other: str) -> Family:
    """Take their join away. Where they have none, or it is the family's last, a rule keeps them apart."""
    joined = other in Joins(family).neighbours(one)
    edited = without_joins(family, [(one, other)]) if joined else family
    if (joined and edited.has_joins) or apart_row(edited, one, other) is not None:
        return edited
    return replace(edited, rules=(*edited.rules, Rule("keep_apart", in_family_order(family, (one, other)))))


def apart_row(family: Family, one: str, other: str) -> int | None:
    """The first rule that keeps these two out of the same module."""
    rules = enumerate(family.rules)
    return next((row for row, rule in rules if rule.kind == "keep_apart" and {one, other} <= {*rule.components}), None)


def without_joins(family: Family, pairs: Iterable[Pair]) -> Family:
    """A station that holds one of the pairs is split, so that all its other joins remain."""
    parted = {frozenset(pair) for pair in pairs}
    stations = [set(rule.components) for rule in family.rules if rule.kind == "joinable"]
    whole = [station for station in stations if not any(pair <= station for pair in parted)]
    rules: list[Rule] = []
    for rule in family.rules:
        if rule.kind != "joinable" or set(rule.components) in whole:
            rules.append(rule)
            continue
        for station in _stations(rule.components, parted):
            if not any(other.issuperset(station) for other in whole):
                rules.append(Rule("joinable", station))
    return replace(family, rules=tuple(rules))


def _stations(names: tuple[str, ...], parted: Set[frozenset[str]]) -> list[tuple[str, ...]]:
    """Few groups that join every two of `names` but the `parted` ones. Each is grown as far as it will go."""
    allowed = {one: {other for other in names if other != one and {one, other} not in parted} for one in names}
    left = {name: set(others) for name, others in allowed.items()}
    stations = []
    for first in names:
        while left[first]:
            station, room = {first}, set(allowed[first])
            for name in sorted(names, key=lambda name: name not in left[first]):
                if name in room:
                    station.add(name)
                    room &= allowed[name]
            for name in station:
                left[name] -= station
            stations.append(tuple(name for name in names if name in station))
    return stations
