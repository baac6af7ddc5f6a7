"""Which components can be joined to each other."""

from collections import defaultdict
from collections.abc import Iterable

from modulardesigner.model.family import Family


class Joins:
    """With no `joinable` rule, anything can be joined."""

    def __init__(self, family: Family) -> None:
        self.restrict = family.has_joins
        self._neighbours: dict[str, set[str]] = defaultdict(set)
        for rule in family.rules:
            for name in rule.components if rule.kind == "joinable" else ():
                self._neighbours[name].update(rule.components)

    def neighbours(self, component: str) -> set[str]:
        """Those that a rule joins it to."""
        return self._neighbours.get(component, set()) - {component}

    def pieces(self, components: Iterable[str]) -> list[set[str]]:
        """The components, in the groups that hang together through joins among themselves."""
        left = set(components)
        if not self.restrict:
            return [left]
        pieces = []
        while left:
            piece, reached = set(), {min(left)}
            while reached:
                piece |= reached
                left -= reached
                reached = set().union(*(left.intersection(self._neighbours.get(name, ())) for name in reached))
            pieces.append(piece)
        return pieces
