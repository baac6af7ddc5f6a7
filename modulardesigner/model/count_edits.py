"""Turns parts such as "Screw ×4" into counts. A family of format 1 could hold four screws in no other way."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

from modulardesigner.model.component_edits import with_altered_rules
from modulardesigner.model.edits import ExplainedEdit
from modulardesigner.model.exact import exact
from modulardesigner.model.family import Component, Family, ListedModule, Offer, Product, Rule
from modulardesigner.model.lines import Line, totals
from modulardesigner.model.module_edits import with_altered_modules
from modulardesigner.model.wording import money, ppm, with_count

Counted = TypeVar("Counted", Product, ListedModule)
Priced = TypeVar("Priced", Component, Offer)
_MULTIPLE = re.compile(r"(.*\S) ×([0-9]{1,9}(?:\.[0-9]+)?)", re.DOTALL)


def multiples_in(family: Family) -> dict[str, Line]:
    """For each component that is named as a multiple, the single part and its count."""
    matches = (_MULTIPLE.fullmatch(each.name) for each in family.components if "×" in each.name)
    found = {match[0]: Line(match[1], float(match[2])) for match in matches if match and float(match[2]) not in (0, 1)}
    # "Pack ×4 ×2" is two of a part that is called "Pack ×4", so that one stays for now.
    singles = {line.component for line in found.values()}
    return {name: line for name, line in found.items() if name not in singles}


def with_multiples_as_counts(family: Family) -> ExplainedEdit:
    """A single part that the family lacks takes the place of its first multiple, with the figures of one piece."""
    multiples, currency = multiples_in(family), family.settings.currency
    singles = {each.name: each for each in family.components if each.name not in multiples}
    components, consequences = [], []
    for component in family.components:
        if component.name not in multiples:
            components.append(component)
            continue
        name, count = multiples[component.name]
        piece = replace(_one_of(component, count), name=name, offers=tuple(_one_of(o, count) for o in component.offers))
        if name not in singles:
            components.append(singles.setdefault(name, piece))
        single = singles[name]
        if not (math.isclose(piece.cost, single.cost) and math.isclose(piece.failure_rate, single.failure_rate)):
            was = f"{money(component.cost, currency)} and {ppm(component.failure_rate)}"
            now = f"{money(count * single.cost, currency)} and {ppm(count * single.failure_rate)}"
            consequences.append(f"“{component.name}” was {was}, but {with_count(name, count)} is {now}.")
        known = {offer.source for offer in single.offers}
        singles[name] = replace(single, offers=(*single.offers, *(o for o in piece.offers if o.source not in known)))
    merged = {line.component for line in multiples.values()}
    edited = replace(
        family,
        components=tuple(singles[each.name] if each.name in merged else each for each in components),
        products=tuple(_counted(product, multiples) for product in family.products),
    )
    ruled = with_altered_rules(edited, [_about_singles(rule, multiples) for rule in family.rules])
    listed = with_altered_modules(ruled.family, [_counted(each, multiples) for each in family.modules], same_parts=True)
    return ExplainedEdit(listed.family, (*consequences, *ruled.consequences, *listed.consequences))


def _one_of(multiple: Priced, count: float) -> Priced:
    """In decimals, so that a third of 0.3 is exactly 0.1."""
    cost, rate = (float(exact(figure) / exact(count)) for figure in (multiple.cost, multiple.failure_rate))
    return replace(multiple, cost=cost, failure_rate=rate)


def _counted(holder: Counted, multiples: Mapping[str, Line]) -> Counted:
    if multiples.keys().isdisjoint(holder.components):
        return holder
    lines = {name: multiples.get(name, Line(name, 1)) for name in holder.components}
    counts = totals(
        Line(line.component, float(exact(line.pieces) * exact(holder.counts.get(name, 1))))
        for name, line in lines.items()
    )
    changes: dict[str, Any] = {"components": tuple(counts), "counts": counts}
    if isinstance(holder, ListedModule):
        changes["sources"] = {lines[name].component: each for name, each in holder.sources.items() if name in lines}
    return replace(holder, **changes)


def _about_singles(rule: Rule, multiples: Mapping[str, Line]) -> Rule:
    if multiples.keys().isdisjoint(rule.components):
        return rule
    names = (multiples[name].component if name in multiples else name for name in rule.components)
    return Rule(rule.kind, tuple(dict.fromkeys(names)))
