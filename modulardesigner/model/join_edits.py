"""Edits of what can be joined. The rules that an edit does not concern stay as the user wrote them."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence, Set
from dataclasses import replace

from modulardesigner.model.edits import in_family_order
from modulardesigner.model.family import Family, Rule
from modulardesigner.model.joins import Joins
from modulardesigner.model.today_edits import today_names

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


def with_joins(family: Family, pairs: Iterable[Pair]) -> Family:
    """Components that are all newly joined to each other become one rule, a station."""
    known = Joins(family)
    added: dict[str, set[str]] = defaultdict(set)
    for one, other in pairs:
        if one != other:
            added[one].add(other)
            added[other].add(one)
    names = in_family_order(family, added)
    new = (each for each in _stations(names, added) if any({*each} - {n} - known.neighbours(n) for n in each))
    return _with_stations(family, list(new))


def with_joins_of_today(family: Family) -> Family:
    """The parts of each of today's sub-assemblies can be joined to each other."""
    used = today_names(family)
    return _with_stations(family, [each.components for each in family.modules if each.name in used])


def without_joins(family: Family, pairs: Iterable[Pair]) -> Family:
    """A station that holds one of the pairs is split, so that all its other joins remain."""
    parted: dict[str, set[str]] = defaultdict(set)
    for one, other in pairs:
        parted[one].add(other)
        parted[other].add(one)
    stations = {row: set(rule.components) for row, rule in enumerate(family.rules) if rule.kind == "joinable"}
    split = {row for row, names in stations.items() if any(names & parted[name] for name in names)}
    whole = [names for row, names in stations.items() if row not in split]
    rules: list[Rule] = []
    for row, rule in enumerate(family.rules):
        if row not in split:
            rules.append(rule)
            continue
        names = stations[row]
        for station in _stations(rule.components, {name: names - {name} - parted[name] for name in names}):
            if not any(other.issuperset(station) for other in whole):
                whole.append(set(station))
                rules.append(Rule("joinable", station))
    return replace(family, rules=tuple(rules))


def unjoinable(family: Family) -> list[str]:
    """The components that can be joined to nothing. With no joins, anything can be joined."""
    joins = Joins(family)
    return [each.name for each in family.components if joins.restrict and not joins.neighbours(each.name)]


def _with_stations(family: Family, stations: Sequence[tuple[str, ...]]) -> Family:
    """A station within another one would say nothing, so it is left out."""
    rules = list(family.rules)
    present = [set(rule.components) for rule in rules if rule.kind == "joinable"]
    for station in sorted(stations, key=len, reverse=True):
        if len(station) > 1 and not any(other.issuperset(station) for other in present):
            present.append(set(station))
            rules.append(Rule("joinable", station))
    return replace(family, rules=tuple(rules))


def _stations(names: Sequence[str], neighbours: Mapping[str, Set[str]]) -> list[tuple[str, ...]]:
    """Few groups, in each of which any two are neighbours, that hold every pair of neighbours between them."""
    left = {name: set(others) for name, others in neighbours.items()}
    place = {name: place for place, name in enumerate(names)}
    stations = []
    for first in names:
        while left[first]:
            station, room = {first}, set(neighbours[first])
            for name in sorted(room, key=lambda name: (name not in left[first], place[name])):
                if name in room:
                    station.add(name)
                    room &= neighbours[name]
            for name in station:
                left[name] -= station
            stations.append(tuple(sorted(station, key=place.__getitem__)))
    return stations
