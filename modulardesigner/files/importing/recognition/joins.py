"""Recognises which components can be joined: a component × component grid, or a list of pairs."""

import re
from dataclasses import replace
from pathlib import PurePath

from modulardesigner.files.importing.headings import FIGURES, names_parents
from modulardesigner.files.importing.plan import Layout, Plan, Question, Role
from modulardesigner.files.importing.recognition.asking import layout_answer
from modulardesigner.files.importing.recognition.survey import Survey
from modulardesigner.files.importing.sheet import name_key
from modulardesigner.files.importing.vocabulary import words_of

_NAME_COLUMNS_SEARCHED = 3
_JOINING = re.compile(r"\b(join|connect|interface|mate|mating|attach|touch|adjacen|liaison|verbind|verbund|dsm)")
_EITHER_END = re.compile(r"\b(a|b|1|2|first|second|other|from|to|source|target)\b")


def plan_joins(survey: Survey, layout: Layout | None) -> Plan | None:
    """None if the table is neither, unless the user has chosen the `layout`."""
    if layout != "join-pairs" and (plan := _plan_grid(survey, layout is not None)):
        return plan
    return _plan_pairs(survey, layout is not None)


def _plan_grid(survey: Survey, is_chosen: bool) -> Plan | None:
    """The headings are the names of the rows again, or number them."""
    chosen = [column for column, role in survey.chosen.items() if role == "component"]
    texts = [column for column in survey.columns[:_NAME_COLUMNS_SEARCHED] if survey.profiles[column].texts]
    for name_column in chosen or texts or [0][:is_chosen]:
        others = [column for column in survey.columns[name_column + 1 :] if survey.headings[column]]
        if not is_chosen and (len(others) < 2 or len(set(survey.texts(name_column))) > 2 * len(others)):
            continue
        names = survey.keys(name_column)
        ticks = [column for column in others if name_key(survey.headings[column]) in names]
        if is_chosen and not ticks:
            ticks = [column for column in others if survey.headings[column].isdecimal()] or others
        if is_chosen or (len(ticks) > 1 and len(ticks) >= 0.8 * len(names)):
            roles: list[Role] = ["tick" if column in ticks else "ignore" for column in survey.columns]
            roles[name_column : name_column + 1] = ["component"]
            return Plan(survey.sheet, "join-grid", survey.header_row, tuple(roles))
    return None


def _plan_pairs(survey: Survey, is_chosen: bool) -> Plan | None:
    """Two columns of components are a bill if one is headed as the parent, or if there are counts."""
    is_chosen = is_chosen or "joined" in survey.chosen.values()
    is_bill = survey.of_kind("product", *FIGURES) or any(map(names_parents, survey.headings))
    if not is_chosen and (is_bill or len(survey.columns) > 6):
        return None
    texts = [at for at in survey.columns if survey.profiles[at].texts and survey.chosen.get(at) != "ignore"]
    headings = {column: " ".join(words_of(survey.headings[column])) for column in survey.columns}
    known = [column for column in survey.columns if _are_components(survey, column)]
    says_so = any(
        map(_JOINING.search, [*headings.values(), (survey.sheet.name or PurePath(survey.sheet.file).stem).casefold()])
    )
    ends = known if len(known) > 1 else texts[:2] if is_chosen or (says_so and len(texts) == 2) else []
    if len(ends) < 2 and not is_chosen:
        return None
    roles: list[Role] = ["joined" if column in ends else "ignore" for column in survey.columns]
    first = next((column for column, role in survey.chosen.items() if role == "component"), None)
    for column in [first] if first is not None else [at for at in ends if at not in survey.chosen][:1]:
        roles[column] = "component"
    # Pairs that were copied without a heading start in the first row.
    has_no_header = not is_chosen and all(name_key(survey.headings[at]) in survey.known.components for at in ends)
    plan = Plan(survey.sheet, "join-pairs", survey.header_row - has_no_header, tuple(roles))
    if is_chosen or says_so or all(_EITHER_END.search(headings[column]) for column in ends):
        return plan
    answers = layout_answer("They can be joined", "join-pairs"), layout_answer("Do not read the table", "skip")
    return replace(plan, question=Question("Can the two components on each line be joined to each other?", answers))


def _are_components(survey: Survey, column: int) -> bool:
    if not survey.known.components or survey.is_line_number(column):
        return False
    names = {
        name.strip()
        for key in survey.keys(column)
        for name in ([key] if key in survey.known.components else re.split("[,;]", key))
    }
    return bool(names) and len(names & survey.known.components) >= 0.8 * len(names)
