"""Finds the lines of a parts list that head groups of lines, and may be products."""

from bisect import bisect
from dataclasses import replace

from modulardesigner.files.importing.headings import sure_kind
from modulardesigner.files.importing.notes import some
from modulardesigner.files.importing.plan import COUNT_ROLES, Plan, Question
from modulardesigner.files.importing.recognition.asking import layout_answer
from modulardesigner.files.importing.sheet import name_key, text_of


def with_heads_as_products(plan: Plan) -> Plan | None:
    heads = _heads_by_type(plan) or _heads_without_count(plan)
    return replace(plan, layout="bom", heads=frozenset(heads), row_roles={}, product="") if heads else None


def question_about_heads(plan: Plan) -> Question | None:
    """Headings such as "Hardware" are common, so bare ones raise a doubt only if their groups share parts."""
    if not (heads := _heads_by_type(plan)):
        heads = _heads_without_count(plan)
        names = zip(plan.entries, _texts(plan, plan.roles.index("component")), strict=True) if heads else ()
        lines = {(name_key(name), bisect(heads, row)) for row, name in names if name}
        if len(lines) == len(dict(lines)):
            return None
    shown = some([plan.sheet.text(row, plan.roles.index("component")) for row in heads], 3)
    answers = layout_answer("Each is a product", "bom"), layout_answer("All is one product", "parts-list")
    return Question(f"Are the lines that head groups ({shown}) products?", answers)


def _heads_by_type(plan: Plan) -> list[int]:
    """A column that was left out calls them products or assemblies."""
    for column in plan.columns("ignore"):
        if plan.entries and sure_kind(kind := plan.sheet.text(plan.entries[0], column)) in ("product", "assembly"):
            return _if_heads(plan, [text == kind for text in _texts(plan, column)])
    return []


def _heads_without_count(plan: Plan) -> list[int]:
    counts = plan.columns(*COUNT_ROLES)[:1]
    if not counts or not plan.entries or plan.sheet.text(plan.entries[0], counts[0]):
        return []
    return _if_heads(plan, [not text for text in _texts(plan, counts[0])])


def _if_heads(plan: Plan, marks: list[bool]) -> list[int]:
    """The marked rows, if there are several, each with a name and followed by a line that is not marked."""
    if plan.has_levels or "assembly" in plan.roles or "component" not in plan.roles:
        return []
    lines = zip(plan.entries, _texts(plan, plan.roles.index("component")), marks, [*marks[1:], True], strict=True)
    heads = {row: bool(name) and not next_is_marked for row, name, is_marked, next_is_marked in lines if is_marked}
    return list(heads) if len(heads) > 1 and all(heads.values()) else []


def _texts(plan: Plan, column: int) -> list[str]:
    return list(map(text_of, plan.cells(column)))
