"""Recognises a table with a row for each configuration and a column of codes for each option."""

from dataclasses import replace

from modulardesigner.files.importing.headings import FIGURES
from modulardesigner.files.importing.marks import MISSING
from modulardesigner.files.importing.notes import some
from modulardesigner.files.importing.plan import NO_NAMES, PRODUCT_FIELDS, Layout, Plan, Question, Role
from modulardesigner.files.importing.recognition.asking import layout_answer
from modulardesigner.files.importing.recognition.survey import Survey

_MOST_CODES = 30


def plan_options(survey: Survey, layout: Layout) -> Plan:
    """In the layout `options` every other column is an option. In a matrix, only the chosen ones are."""
    roles: list[Role] = [survey.chosen.get(column, "ignore") for column in survey.columns]
    free = [column for column in survey.columns if column not in survey.chosen and survey.is_filled(column)]
    names = [column for column in survey.of_kind("product", "item") if column in free]
    # Unheaded names differ on every row, as few options do.
    names += [at for at in free[:1] if survey.profiles[at].texts and len(survey.keys(at)) == len(survey.cells(at))]
    if names and "product" not in roles:
        roles[names[0]] = "product"
    wanted: dict[str, Role] = {role: role for role in PRODUCT_FIELDS}
    guesses = survey.assign_figures(roles, wanted | {"amount": "quantity", "description": "product_description"})
    for column in free:
        if roles[column] == "ignore" and survey.kinds[column] not in (*FIGURES, "total"):
            profile = survey.profiles[column]
            is_yes_or_no = profile.ticks + profile.noes + profile.blanks == len(survey.rows)
            if is_yes_or_no and (layout != "options" or profile.words):
                roles[column] = "tick"
            elif layout == "options":
                roles[column] = "option"
    return Plan(survey.sheet, layout, survey.header_row, tuple(roles), guesses=tuple(guesses))


def with_doubt_about_codes(survey: Survey, plan: Plan) -> Plan:
    """Codes run from 0 or 1 without a gap and fill every cell, which counts seldom do in several columns."""
    ticks = plan.columns("tick")
    if plan.layout != "products-down" or plan.has_figure_rows or survey.known.components or survey.chosen:
        return plan
    unread = [at for at in plan.columns("ignore") if not survey.kinds[at] and survey.profiles[at].texts]
    if len(coded := [at for at in unread if len(survey.keys(at)) < len(survey.rows)]) > len(ticks):
        names = some([survey.headings[column] for column in coded], 3)
        answers = layout_answer("They are options", "options"), layout_answer("Read only the ticks", "products-down")
        return replace(plan, question=Question(f"Are {names} options, each with its codes?", answers))
    several = [column for column in ticks if len(set(survey.texts(column))) > 2]
    is_full = not any(survey.profiles[column].blanks + survey.profiles[column].words for column in ticks)
    if not is_full or len(several) < 2 or not all(_is_run(survey.keys(column)) for column in several):
        return plan
    names = some([survey.headings[column] for column in several], 3)
    answers = layout_answer("Counts of parts", "products-down"), layout_answer("Codes of options", "options")
    return replace(plan, question=Question(f"Are the numbers under {names} counts, or the codes of options?", answers))


def _is_run(keys: frozenset[str]) -> bool:
    return any(keys == set(map(str, range(first, first + len(keys)))) for first in (-1, 0, 1))


def question_about_options(plan: Plan) -> Question | None:
    """For a table that gives no product its components, while no other table does."""
    if plan.header_row < 0 or plan.layout not in ("products", "skip") or plan.correction.layout:
        return None
    survey = Survey(plan.sheet, plan.header_row, NO_NAMES, plan.correction.columns)
    options = plan_options(survey, "options").columns("option")
    if len(options) < 2 or len(survey.rows) < 2 or not all(survey.headings[column] for column in options):
        return None
    if plan.layout == "skip" and any(survey.profiles[column].texts for column in options):
        return None
    if not any(len(survey.keys(at) - MISSING) < min(len(survey.rows), _MOST_CODES) for at in options):
        return None
    names = some([survey.headings[column] for column in options], 3)
    answers = layout_answer("They are options", "options"), layout_answer("It only lists products", "products")
    return Question(f"Is each row a configuration, with {names} as its options?", answers)
