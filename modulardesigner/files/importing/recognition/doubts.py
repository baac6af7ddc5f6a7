"""The questions that are asked in place of a guess, where a list or a bill can be read in two ways."""

import itertools
import re
from collections.abc import Iterator
from datetime import date

from modulardesigner.files.importing.headings import FIGURES, mentions_total, names_parents, senses_of
from modulardesigner.files.importing.levels import depths_in, depths_of, is_walk
from modulardesigner.files.importing.marks import dates_in, is_open_date, says_retired, yes_or_no
from modulardesigner.files.importing.notes import some
from modulardesigner.files.importing.plan import (
    BILLS,
    COUNT_ROLES,
    NO_NAMES,
    Answer,
    Correction,
    Plan,
    Question,
    Role,
)
from modulardesigner.files.importing.recognition.asking import column_question, layout_answer, role_question
from modulardesigner.files.importing.recognition.count_columns import amount_columns
from modulardesigner.files.importing.recognition.merit import Merit, holds_designators, is_position, merit_of
from modulardesigner.files.importing.recognition.profile import rough_number
from modulardesigner.files.importing.recognition.survey import LineSurvey, Survey
from modulardesigner.files.importing.sheet import Cell, text_of
from modulardesigner.files.importing.vocabulary import words_of

_COLUMNS_SEARCHED = 60
_OUT_OF_USE = {"obsolete", "inactive", "substitute", "alternate"}
_OF_OWNERS = {"used", "master", "kit", "bundle", "board", "bill", "recipe"}
_WEAK_NAMES = (Merit.DESCRIPTION, Merit.NAME)
# Dates that say when a record was made or goods moved.
_OF_RECORDS = re.compile(
    r"modif|creat|updat|chang|releas|approv|print|export|order|recei|deliver|due|ship|write|nder|rev|^date \d$"
)


def question_about_lines(survey: LineSurvey, plan: Plan) -> Question | None:
    """The first of them. A column that was left out and looks decisive is one."""
    if plan.layout == "components":
        return next(_about_suppliers(survey, plan), None)
    askers = (
        _about_names, _about_levels, _about_counts, _about_totals, _about_batches, _about_costs, _about_dates,
        _about_states, _about_repeats,
    )  # fmt: skip
    return next((question for asker in askers if plan.layout in BILLS for question in asker(survey, plan)), None)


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
    counts = [column for column in numbers if survey.holds_counts(column) and not is_update]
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
    count = plan.column("count")
    if not plan.columns(*COUNT_ROLES):
        for column in _unknown(survey):
            if survey.holds_counts(column) and not _is_numbering(survey, column) and survey.keys(column) != {"1"}:
                answers: list[tuple[str, Role]] = [("It is the count", "count")]
                if is_walk(depths_in(survey.texts(column))) and plan.layout != "flat-bom":
                    answers.append(("It is the level", "level"))
                yield column_question(survey, column, "Does {} say how many of each part there are?", *answers)
    elif count is not None and count not in survey.chosen:
        for other in amount_columns(survey, survey.meanings[count].kind):
            is_rival = survey.meanings[other].rank == survey.meanings[count].rank or not survey.meanings[count].sure
            if is_rival and survey.cells(other) != survey.cells(count):
                rivals = (
                    Answer(f"Take {survey.describe(at)}", Correction(columns={at: "count"})) for at in (count, other)
                )
                yield Question("Which column has the count of each part in one assembly?", tuple(rivals))


def _about_totals(survey: LineSurvey, plan: Plan) -> Iterator[Question]:
    """ "Qty required" is a total if the counts under each sub-assembly are multiples of its own."""
    count, total = plan.column("count"), plan.column("total_count")
    if total is not None and total not in survey.chosen and "quantity" in plan.roles:
        text = "Is {} the total in one product, and not that of the whole volume?"
        yield column_question(survey, total, text, ("It is for one product", "total_count"))
    if count is None or count in survey.chosen or "level" not in plan.roles or names_parents(survey.headings[count]):
        return
    above: dict[int, float] = {}
    pairs = []
    for depth, number in zip(depths_of(plan, survey.rows), survey.numbers(count), strict=True):
        if depth is not None:
            above[depth] = number
            pairs.append((number, above.get(depth - 1, 1)))
    if senses_of(survey.headings[count]) & {"product", "usage"} and _are_multiples(pairs):
        text = "Is {} the count in the line's own sub-assembly, or in the whole product?"
        yield role_question(
            survey, count, text, ("In its sub-assembly", "count"), ("In the whole product", "total_count")
        )


def _about_batches(survey: LineSurvey, plan: Plan) -> Iterator[Question]:
    """A number that goes with the parent may be how many of it the counts are for."""
    product, count, volume = plan.column("product"), plan.column("count"), plan.column("quantity")
    if product is None or count is None or "batch" in plan.roles:
        return
    if volume is not None and volume not in survey.chosen and "volume" not in senses_of(survey.headings[volume]):
        is_nested = any(survey.keys(product) & survey.keys(at) for at in plan.columns("component"))
        is_doubtful = is_nested and survey.meanings[volume].kind == "amount"
        if (is_doubtful or names_parents(survey.headings[volume])) and survey.keys(volume) != {"1"}:
            text = "Is {} a volume, or the batch that the counts are for?"
            yield role_question(survey, volume, text, ("The volume", "quantity"), ("The batch size", "batch"))
    for column in _unknown(survey):
        sizes = list(zip(survey.owners(product), survey.numbers(column), strict=True))
        pairs = list(zip(survey.numbers(count), survey.numbers(column), strict=True))
        if len(set(sizes)) == len(dict(sizes)) < len(sizes) and _are_multiples(pairs):
            yield column_question(
                survey, column, "Are the counts for a batch of the size in {}?", ("They are", "batch")
            )


def _are_multiples(pairs: list[tuple[float, float]]) -> bool:
    telling = [(number, unit) for number, unit in pairs if unit > 1]
    return bool(telling) and all(number and not number % unit for number, unit in telling)


def _about_costs(survey: LineSurvey, plan: Plan) -> Iterator[Question]:
    """A total that adds up the costs as they stand, whatever the counts, suggests that each is that of its line."""
    cost, count = plan.column("cost"), plan.column("count")
    if cost is None or count is None or cost in survey.chosen or plan.layout != "parts-list":
        return
    if senses_of(survey.headings[cost]) & {"unit", "per"} or not set(survey.texts(count)) - {"", "1"}:
        return
    lines, last = list(filter(None, survey.numbers(cost))), plan.body[-1]
    total = rough_number(plan.sheet.text(last, cost)) or 0
    is_total = any(mentions_total(text_of(cell)) for cell in plan.sheet.rows[last])
    if is_total and total and len(lines) > 1 and abs(sum(lines) - total * (2 if last in survey.rows else 1)) < 0.011:
        text = "Is the cost in {} for the whole line, or for one piece?"
        yield role_question(survey, cost, text, ("For the whole line", "line_cost"), ("For one piece", "cost"))


def _is_numbering(survey: LineSurvey, column: int) -> bool:
    """Each number is the next one, or starts again."""
    texts = [text for text in survey.texts(column) if text]
    if len(texts) < 3 or not all(map(str.isdecimal, texts)) or not survey.is_line_number(column):
        return False
    numbers = list(map(int, texts))
    return all(number in (numbers[0], before + numbers[0]) for before, number in itertools.pairwise(numbers))


def _about_dates(survey: LineSurvey, plan: Plan) -> Iterator[Question]:
    """Dates matter if some have passed and others have not, or if they tell two lines of one part apart."""
    start, has_levels = plan.column("valid_from"), "level" in plan.roles
    has_only_starts = start not in survey.chosen and "valid_to" not in plan.roles and not has_levels
    if start is not None and has_only_starts and survey.tells_lines_apart(start):
        text = "A part is on two lines with different dates in {}. Does the later line replace the earlier?"
        yield column_question(survey, start, text, ("It replaces it", "valid_from"))
    for column in survey.free()[:_COLUMNS_SEARCHED]:
        heading = " ".join(words_of(survey.headings[column]))
        written = [text for text in survey.texts(column) if not is_open_date(text)]
        if survey.meanings[column].kind in FIGURES or _OF_RECORDS.search(heading):
            continue
        if all(map(_days_in, written)) and any(days := [_days_in(cell) for cell in set(survey.cells(column))]):
            are_past = {bool(each) and each[0] < date.today() for each in days}
            if len(are_past) > 1 or (not has_levels and survey.tells_lines_apart(column)):
                text = "Does the date in {} say when a line is valid?"
                yield column_question(
                    survey, column, text, ("It ends the line", "valid_to"), ("It starts the line", "valid_from")
                )


def _days_in(cell: Cell) -> list[date]:
    """Under an unknown heading, a plain number is a date only if it is written 20250630."""
    is_number = re.fullmatch(r"(?!(19|20|99)\d{6}$)[\d]+(\.\d+)?", text_of(cell))
    return [] if is_number else dates_in(cell)


def _about_states(survey: LineSurvey, plan: Plan) -> Iterator[Question]:
    for column in survey.free()[:_COLUMNS_SEARCHED]:
        words = set(words_of(survey.headings[column])) - {"is"}
        if words in ({"active"}, {"valid"}, {"default"}, {"aktiv"}, {"actif"}, {"usage", "probability"}):
            if False in map(yes_or_no, survey.keys(column)):
                yield column_question(
                    survey, column, "Are the lines with a no in {} out of use?", ("Leave those lines out", "fitted")
                )
        elif words & {*_OUT_OF_USE, "status", "state", "lifecycle", "statut"}:
            is_flag = bool(words & _OUT_OF_USE) and all(yes_or_no(key) is not None for key in survey.keys(column))
            if any(says_retired(key) or (is_flag and yes_or_no(key)) for key in survey.keys(column)):
                text = "Are the lines that {} marks out of use?"
                yield column_question(survey, column, text, ("Leave those lines out", "not_fitted"))


def _about_repeats(survey: LineSurvey, plan: Plan) -> Iterator[Question]:
    """Lines of one part are added up, unless an unread column gives them other parents or makes them differ."""
    component = plan.column("component")
    if component is None or plan.has_levels:
        return
    has_values = any(map(survey.tells_lines_apart, plan.columns("value")))
    for column in survey.free("", "item", "component")[:_COLUMNS_SEARCHED]:
        texts, is_item = survey.texts(column), "code" in senses_of(survey.headings[column])
        if not (survey.profiles[column].texts or is_item) or is_position(survey, column):
            continue
        runs = [text for text, _ in itertools.groupby(survey.owners(column))]
        in_runs = plan.layout == "parts-list" and all(runs) and 1 < len(runs) == len(set(runs)) <= 0.75 * len(texts)
        has_repeats = column < component and (survey.tells_lines_apart(column) or _repeats_designators(survey))
        if in_runs and (has_repeats or not _OF_OWNERS.isdisjoint(words_of(survey.headings[column]))):
            yield column_question(survey, column, "Does {} name the products?", ("They are products", "product"))
        elif survey.tells_lines_apart(column) and not has_values and merit_of(survey, component) in _WEAK_NAMES:
            text = "Are lines of one name different parts, if they differ in {}?"
            yield column_question(survey, column, text, ("They are different parts", "value"))


def _repeats_designators(survey: LineSurvey) -> bool:
    """One board has only one R1."""
    places = [list(filter(None, survey.texts(at))) for at in survey.columns if holds_designators(survey, at)]
    return any(len(set(texts)) < len(texts) for texts in places)


def _about_suppliers(survey: LineSurvey, plan: Plan) -> Iterator[Question]:
    """A part with two prices has two suppliers, if some column tells its lines apart."""
    component, cost = plan.column("component"), plan.column("cost")
    if component is None or cost is None or "supplier" in plan.roles or not survey.tells_lines_apart(cost):
        return
    lines = list(zip(survey.texts(component), survey.texts(cost), strict=True))
    for column in survey.free("", "item", "other")[:_COLUMNS_SEARCHED]:
        texts = survey.texts(column)
        is_name = survey.profiles[column].texts or "code" in senses_of(survey.headings[column])
        quotes = {(name, text) for (name, _), text in zip(lines, texts, strict=True)}
        if is_name and all(texts) and not any(map(dates_in, texts[:1])) and len(quotes) >= len(set(lines)):
            text = "Some parts have two prices. Does {} name their suppliers?"
            yield column_question(survey, column, text, ("It is the supplier", "supplier"))
