"""Sees to it that one name means one part in all the bills of an import."""

import re
from collections import defaultdict
from dataclasses import replace

from modulardesigner.files.importing.marks import is_missing
from modulardesigner.files.importing.plan import BILLS, Plan
from modulardesigner.files.importing.recognition.one_sheet import recognise_without
from modulardesigner.files.importing.sheet import Sheet, keys_in

_POSITION = re.compile(r"\d{1,4}|[a-z]\d{0,2}")


def with_common_names(plans: list[Plan]) -> list[Plan]:
    for settle in (_without_positions, _named_alike):
        bills = [plan for plan in plans if plan.layout in BILLS and "component" in plan.roles]
        settled = settle([plan for plan in bills if "component" not in plan.correction.columns.values()])
        plans = [settled.get(plan.sheet, plan) for plan in plans]
    return plans


def _without_positions(bills: list[Plan]) -> dict[Sheet, Plan]:
    """A short number or letter that is another thing in each product is a position, whatever its heading."""
    descriptions: dict[str, list[str]] = defaultdict(list)
    doubtful = []
    for plan in (plan for plan in bills if "description" in plan.roles):
        names, texts = plan.roles.index("component"), plan.roles.index("description")
        if all(map(_POSITION.fullmatch, keys_in(plan.cells(names)))):
            doubtful.append(plan)
            for row in plan.entries:
                descriptions[plan.sheet.text(row, names)] += keys_in([plan.sheet.cell(row, texts)])
    differ = [len(set(texts)) > 1 for name, texts in descriptions.items() if name and len(texts) > 1]
    if 2 * sum(differ) <= len(differ):
        return {}
    return {plan.sheet: recognise_without(plan, plan.roles.index("component")) for plan in doubtful}


def _named_alike(bills: list[Plan]) -> dict[Sheet, Plan]:
    """One list may have a number for every part and the next for a few. Both then go by the column that both fill."""
    groups: dict[tuple[str, ...], list[Plan]] = defaultdict(list)
    for plan in bills:
        groups[tuple(plan.headings)].append(plan)
    settled = {}
    for group in groups.values():
        if len(columns := sorted({plan.roles.index("component") for plan in group})) < 2:
            continue
        gaps = [sum(is_missing(cell) for plan in group for cell in plan.cells(column)) for column in columns]
        best = columns[gaps.index(min(gaps))]
        for plan in group:
            roles = list(plan.roles)
            for column in set(columns) - set(plan.correction.columns):
                roles[column] = "component" if column == best else "value"
            settled[plan.sheet] = replace(plan, roles=tuple(roles))
    return settled
