"""The questions that are asked in place of a guess, where a table can be read in two ways."""

import itertools
import re
from collections.abc import Iterator
from datetime import date

from modulardesigner.files.importing.headings import FIGURES, mentions_total, senses_of
from modulardesigner.files.importing.levels import depths_in, is_walk
from modulardesigner.files.importing.marks import dates_in, is_open_date, says_retired, yes_or_no
from modulardesigner.files.importing.notes import some
from modulardesigner.files.importing.plan import (
    BILLS,
    COUNT_ROLES,
    NO_NAMES,
    Answer,
    Correction,
    Layout,
    Plan,
    Question,
    Role,
)
from modulardesigner.files.importing.recognition.count_columns import amount_columns
from modulardesigner.files.importing.recognition.survey import LineSurvey, Survey, role_answer
from modulardesigner.files.importing.sheet import Unreadable, text_of
from modulardesigner.files.importing.vocabulary import words_of
from modulardesigner.files.numbers import NumberError, parse_number

_COLUMNS_SEARCHED = 60
# Dates that say when a record was made or goods moved.
_OF_RECORDS = re.compile(r"modif|creat|updat|chang|releas|approv|print|export|order|recei|deliver|due|ship|write|nder")


def question_about_lines(survey: LineSurvey, plan: Plan) -> Question | None:
    """The first of them. A column that was left out and looks decisive is one."""
    if plan.layout == "components":
        return next(_about_suppliers(survey, plan), None)
    askers = (
        (_about_names, _about_levels, _about_counts, _about_costs, _about_dates, _about_states)
        if plan.layout in BILLS
        else ()
    )
    return next((question for asker in askers for question in asker(survey, plan)), None)


def layout_answer(label: str, layout: Layout) -> Answer:
    return Answer(label, Correction(layout))


def column_question(survey: Survey, column: int, text: str, *answers: tuple[str, Role]) -> Question:
    """`text` has {} for the column. Leaving the column out is always an answer."""
    choices = (*answers, ("Do not read the column", "ignore"))
    return Question(
        text.format(survey.describe(column)), tuple(role_answer(label, column, role) for label, role in choices)
    )


def question_about_tops(survey: LineSurvey, rows: list[int]) -> Question:
    column = survey.column("component")
    names = some([survey.sheet.text(row, survey.roles.index("level") if column is None else column) for row in rows], 3)
    answers = layout_answer("Each is a product", "bom"), layout_answer("They make up one product", "parts-list")
    return Question(f"Are the top lines ({names}) products, or the parts of one product?", answers)


def question_about_lone_list(plan: Plan, is_update: bool) -> Question | None:
    """For a list that says nothing as it is read, while no other table says it either."""
    survey = LineSurvey(Survey(plan.sheet, plan.header_row, NO_NAMES, plan.correction.columns))
    survey.roles = list(plan.roles)
    numbers = [column for column in _unknown(survey) if survey.profiles[column].is_numbers]
    numbers = [column for column in numbers if not _is_numbering(survey, column) and survey.keys(column) - {"0", "1"}]
    if plan.layout != "components" or not numbers:
        return None
    counts = [column for column in numbers if not survey.profiles[column].figures and not is_update]
    if counts:
        as_cost: list[tuple[str, Role]] = [] if "cost" in plan.roles else [("The cost", "cost")]
        return column_question(survey, counts[0], "What does {} hold?", ("The count in one product", "count"), *as_cost)
    if not plan.columns("cost", "failure_rate"):
        return column_question(survey, numbers[0], "Does {} hold the costs?", ("It is the cost", "cost"))
    return None


def _unknown(survey: LineSurvey) -> list[int]:
    """Columns left out whose headings do not say that they are something else."""
    columns = [column for column in survey.free() if column < _COLUMNS_SEARCHED and survey.profiles[column].filled]
    return [at for at in columns if survey.meanings[at].kind in ("", "unit") and survey.kinds[at] != "unit"]


def _about_names(survey: LineSurvey, plan: Plan) -> Iterator[Question]:
    """ "Model" beside a part is more often the part's own model than a product with that one part."""
    product, component = plan.column("product"), plan.column("component")
    if product is None or component is None or product in survey.chosen or product < component:
        return
    names = list(filter(None, survey.texts(product)))
    if len(names) > 2 and len(set(names)) > 0.75 * len(names) and "parent" not in senses_of(survey.headings[product]):
        text = "Does {} name products, although most of them would have only one part?"
        yield column_question(
            survey, product, text, ("They are products", "product"), ("They tell parts apart", "value")
        )


def _about_levels(survey: LineSurvey, plan: Plan) -> Iterator[Question]:
    if "level" in plan.roles or plan.layout == "flat-bom" or not plan.columns(*COUNT_ROLES):
        return
    for column in _unknown(survey):
        depths = depths_in(survey.texts(column))
        # Lines that are numbered anew in each product never repeat a number.
        repeats = any(one == other for one, other in itertools.pairwise(depths))
        is_flag = set(depths) == {0, 1} and "product" in plan.roles
        if is_walk(depths) and (repeats or "product" not in plan.roles) and not is_flag:
            yield column_question(survey, column, "Does {} give each line's level?", ("It is the level", "level"))


def _about_counts(survey: LineSurvey, plan: Plan) -> Iterator[Question]:
    count, volume = plan.column("count"), plan.column("quantity")
    if not plan.columns(*COUNT_ROLES):
        for column in _unknown(survey):
            if survey.holds_counts(column) and not _is_numbering(survey, column) and survey.keys(column) != {"1"}:
                answers: list[tuple[str, Role]] = [("It is the count", "count")]
                if is_walk(depths_in(survey.texts(column))) and plan.layout != "flat-bom":
                    answers.append(("It is the level", "level"))
                yield column_question(survey, column, "Does {} say how many of each part there are?", *answers)
    elif volume is not None and (total := plan.column("total_count")) is not None and total not in survey.chosen:
        text = "Is {} the total in one product, and not that of the whole volume?"
        yield column_question(survey, total, text, ("It is for one product", "total_count"))
    elif count is not None and count not in survey.chosen:
        for other in amount_columns(survey, survey.meanings[count].kind):
            is_rival = survey.meanings[other].rank == survey.meanings[count].rank or not survey.meanings[count].sure
            if is_rival and survey.cells(other) != survey.cells(count):
                rivals = (role_answer(f"Take {survey.describe(column)}", column, "count") for column in (count, other))
                yield Question("Which column has the count of each part in one assembly?", tuple(rivals))
    if volume is not None and volume not in survey.chosen and survey.meanings[volume].kind == "amount":
        product, component = plan.column("product"), plan.column("component")
        is_nested = product is not None and component is not None and survey.keys(product) & survey.keys(component)
        if is_nested and count is not None and survey.keys(volume) != {"1"}:
            rivals = (
                role_answer(*each) for each in (("The volume", volume, "quantity"), ("The batch size", volume, "batch"))
            )
            yield Question(
                f"Is {survey.describe(volume)} a volume, or the batch that the counts are for?", tuple(rivals)
            )


def _about_costs(survey: LineSurvey, plan: Plan) -> Iterator[Question]:
    """A total that adds up the costs as they stand, whatever the counts, suggests that each is that of its line."""
    cost, count = plan.column("cost"), plan.column("count")
    if cost is None or count is None or cost in survey.chosen or plan.layout != "parts-list":
        return
    if senses_of(survey.headings[cost]) & {"unit", "per"} or not set(survey.texts(count)[:-1]) - {"", "1"}:
        return
    try:
        *lines, total = [
            0.0,
            *(parse_number(text, "," if "," in text[-3:] else ".") for text in survey.texts(cost) if text),
        ]
    except NumberError:
        return
    is_total = any(mentions_total(text_of(cell)) for cell in plan.sheet.rows[survey.rows[-1]])
    if is_total and len(lines) > 2 and abs(sum(lines) - total) < 0.011:
        answers = role_answer("For the whole line", cost, "line_cost"), role_answer("For one piece", cost, "cost")
        yield Question(f"Is the cost in {survey.describe(cost)} for the whole line, or for one piece?", answers)


def _is_numbering(survey: LineSurvey, column: int) -> bool:
    """Each number is the next one, or starts again."""
    texts = [text for text in survey.texts(column) if text]
    if len(texts) < 3 or not all(map(str.isdecimal, texts)) or not survey.is_line_number(column):
        return False
    numbers = list(map(int, texts))
    return all(number in (numbers[0], before + numbers[0]) for before, number in itertools.pairwise(numbers))


def _about_dates(survey: LineSurvey, plan: Plan) -> Iterator[Question]:
    """Dates matter if some have passed and others have not, or if they tell two lines of one part apart."""
    today = date.today()
    for column in survey.free()[:_COLUMNS_SEARCHED]:
        written = [text for text in survey.texts(column) if text and not is_open_date(text)]
        is_figure = survey.meanings[column].kind in FIGURES or any(map(str.isdecimal, written))
        if is_figure or not all(map(dates_in, written)) or _OF_RECORDS.search(survey.headings[column].casefold()):
            continue
        cells = [cell for cell in set(survey.cells(column)) if isinstance(cell, str | Unreadable)]
        days = [dates_in(cell) if not text_of(cell).isdecimal() else [] for cell in cells]
        are_past = {bool(each) and each[0] < today for each in days}
        if any(days) and (len(are_past) > 1 or _tells_lines_apart(survey, plan, column)):
            answers: tuple[tuple[str, Role], ...] = (
                ("It ends the line", "valid_to"),
                ("It starts the line", "valid_from"),
            )
            yield column_question(survey, column, "Does the date in {} say when a line is valid?", *answers)


def _tells_lines_apart(survey: LineSurvey, plan: Plan, column: int) -> bool:
    component = plan.column("component")
    if component is None or "level" in plan.roles:
        return False
    lines = list(zip(survey.owners(plan.column("product")), survey.texts(component), strict=True))
    return len(set(zip(lines, survey.texts(column), strict=True))) > len(set(lines))


def _about_states(survey: LineSurvey, plan: Plan) -> Iterator[Question]:
    for column in survey.free()[:_COLUMNS_SEARCHED]:
        words = set(words_of(survey.headings[column])) - {"is"}
        if words in ({"active"}, {"valid"}, {"default"}, {"aktiv"}, {"actif"}):
            if False in map(yes_or_no, survey.keys(column)):
                yield column_question(
                    survey, column, "Are the lines with a no in {} out of use?", ("Leave those lines out", "fitted")
                )
        elif words & {"obsolete", "inactive", "status", "state", "lifecycle", "statut"}:
            is_flag = bool(words & {"obsolete", "inactive"})
            if any(says_retired(key) or (is_flag and yes_or_no(key)) for key in survey.keys(column)):
                text = "Are the lines that {} marks as obsolete out of use?"
                yield column_question(survey, column, text, ("Leave those lines out", "not_fitted"))


def _about_suppliers(survey: LineSurvey, plan: Plan) -> Iterator[Question]:
    """A part with two prices has two suppliers, if some column tells its lines apart."""
    component, cost = plan.column("component"), plan.column("cost")
    if component is None or cost is None or "supplier" in plan.roles or not _tells_lines_apart(survey, plan, cost):
        return
    lines = list(zip(survey.texts(component), survey.texts(cost), strict=True))
    for column in survey.free("", "item", "other")[:_COLUMNS_SEARCHED]:
        texts = survey.texts(column)
        is_name = survey.profiles[column].texts or "code" in senses_of(survey.headings[column])
        quotes = {(name, text) for (name, _), text in zip(lines, texts, strict=True)}
        if is_name and all(texts) and not any(map(dates_in, texts[:1])) and len(quotes) >= len(set(lines)):
            text = "Some parts have two prices. Does {} name their suppliers?"
            yield column_question(survey, column, text, ("It is the supplier", "supplier"))
