"""Recognises a matrix: its names, its ticks, which way round it is, and its extra rows."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from modulardesigner.files.importing.headings import FIGURES, NAMES, meaning_of, sure_kind
from modulardesigner.files.importing.line_headings import line_kind
from modulardesigner.files.importing.notes import some
from modulardesigner.files.importing.plan import COLUMN_ROLES, NUMBER_ROLES, Layout, Plan, Question, Role
from modulardesigner.files.importing.recognition.asking import column_question, layout_answer
from modulardesigner.files.importing.recognition.extra_rows import labelled_rows, row_roles
from modulardesigner.files.importing.recognition.profile import PLAIN_MARKS, Profile, sample_rows
from modulardesigner.files.importing.recognition.survey import Survey
from modulardesigner.files.importing.recognition.tick_columns import tick_columns
from modulardesigner.files.importing.sheet import name_key
from modulardesigner.files.importing.vocabulary import SENSES, words_of

_ORIENTATIONS: tuple[tuple[str, Layout], ...] = (
    ("Those across the top", "products-across"),
    ("Those down the side", "products-down"),
)
_NAME_COLUMNS_SEARCHED, _MOST_PROPERTIES = 12, 3
_PROPERTIES = {
    "make", "buy", "purchased", "purchasable", "sellable", "saleable", "stocked", "tracked", "serialised", "serialized",
    "taxable", "einkauf", "verkauf", "lager", "achete", "vendu", "stocke",
}  # fmt: skip
# How strongly a figure speaks for products. They have a cost too, and components a quantity in stock.
_WEIGHTS = {"max_cost": 6, "max_failure_rate": 6, "quantity": 5, "amount": 3, "cost": -3, "failure_rate": -4}


def plan_matrix(survey: Survey, layout: Layout | None = None) -> Plan | None:
    """None if the table is no matrix, unless the user has chosen the `layout`."""
    name_column = _name_column(survey)
    others = (column for column in survey.columns if column != name_column and survey.kinds[column] not in FIGURES)
    if name_column is None or not (layout or any(not survey.kinds[at] or survey.holds_marks(at) for at in others)):
        return None
    labelled = labelled_rows(survey, name_column)
    ticks = tick_columns(survey, name_column, labelled, chosen=layout is not None)
    ticks = {column for column in ticks if column not in survey.chosen} | set(survey.of_kind("tick"))
    if not layout and _count_column(survey, ticks) is not None:
        # Beside a count, "Phantom" and "DNP" are about the line.
        ticks = {column for column in ticks if column in survey.chosen or not _is_property(survey, column)}
    if not ticks and not layout:
        return None
    is_chosen, guesses = layout is not None or "tick" in survey.chosen.values(), []
    question = None
    if not layout:
        leaning = _leaning(survey, name_column, ticks, labelled)
        layout = "products-across" if leaning >= 0 else "products-down"
        if abs(leaning) < 2:
            answers = (layout_answer(*each) for each in _ORIENTATIONS)
            question = Question("Which names are the products?", tuple(answers))
    across = layout == "products-across"
    roles: list[Role] = ["tick" if column in ticks else "ignore" for column in survey.columns]
    roles[name_column] = "component" if across else "product"
    wanted: dict[str, Role] = {role: role for role in COLUMN_ROLES[layout][1:] if role != "count"}
    description: Role = "description" if across else "product_description"
    wanted |= dict.fromkeys(("description", "item", roles[name_column]), description)
    guesses += survey.assign_figures(roles, wanted if across else wanted | {"amount": "quantity"})
    for column in survey.columns if across else ():
        kind, is_free = line_kind(survey.headings[column]), column not in (name_column, *survey.chosen)
        if kind in ("effort", "station") and is_free and not survey.profiles[column].words:
            roles[column] = "effort" if kind == "effort" else "station"
    extra_rows = row_roles(survey, name_column, roles, labelled, layout)
    plan = Plan(survey.sheet, layout, survey.header_row, tuple(roles), extra_rows)
    question = next(_questions(survey, plan, is_chosen), question)
    return replace(plan, guesses=(*guesses, *_doubts(survey, plan)), question=question)


def may_be_plain_list(plan: Plan) -> bool:
    """Columns of yes and no beside prices or volumes may be properties, such as "Imported" and "Fragile"."""
    ticks = plan.columns("tick")
    if not ticks or not plan.columns(*NUMBER_ROLES) or plan.has_figure_rows or plan.correction.layout:
        return False
    cells = Profile.of(plan.sheet.cell(row, at) for row in sample_rows(plan.sheet, plan.header_row) for at in ticks)
    if cells.marks & PLAIN_MARKS or plan.sheet.exported:
        return not plan.sheet.exported and sum(is_flag(plan.headings[at]) for at in ticks) > len(ticks) / 2
    has_flags = any(is_flag(heading) for heading in plan.headings)
    return has_flags or (
        len(ticks) <= _MOST_PROPERTIES and bool(cells.words) and not cells.blanks and not _is_series(plan)
    )


def is_flag(heading: str) -> bool:
    """As a database heads them: "MakeFlag", "is_stocked", "sale_ok", "Can be sold", "Purchased"."""
    words = words_of(heading)
    if _PROPERTIES.intersection(words):
        return True
    return len(words) > 1 and (words[0] in ("is", "has", "can") or words[-1] in ("flag", "ok"))


def _is_series(plan: Plan) -> bool:
    """Names such as P1 and P2, or Model A and Model B."""
    headings = [plan.headings[column] for column in plan.columns("tick")]
    return all(any(map(str.isdigit, heading)) or meaning_of(heading).kind in NAMES for heading in headings)


def _is_property(survey: Survey, column: int) -> bool:
    profile = survey.profiles[column]
    return bool(line_kind(survey.headings[column]) or (profile.texts and not profile.words))


def _count_column(survey: Survey, ticks: set[int]) -> int | None:
    columns = survey.of_kind("count", "amount") if not survey.of_kind("product") else []
    return next((column for column in columns if column not in ticks and survey.holds_counts(column)), None)


def _questions(survey: Survey, plan: Plan, is_chosen: bool) -> Iterator[Question]:
    ticks, is_across = plan.columns("tick"), plan.layout == "products-across"
    is_vouched = is_chosen or plan.has_figure_rows or any(name_key(survey.headings[at]) in survey.known for at in ticks)
    is_marked = any(survey.profiles[column].marks & PLAIN_MARKS for column in ticks)
    count = _count_column(survey, set(ticks))
    if not is_vouched and (may_be_plain_list(plan) or (count is not None and not is_marked and not _is_series(plan))):
        noun, names = "products" if is_across else "components", some([survey.headings[at] for at in ticks], 4)
        plain: Layout = "parts-list" if count is not None else "components" if is_across else "products"
        answers = layout_answer(f"They are {noun}", plan.layout), layout_answer("They are properties", plain)
        yield Question(f"Are {names} {noun}, or only properties of each line?", answers)
    has_own_counts = any(survey.profiles[column].counts for column in ticks) and not is_marked
    is_open = is_across and count not in survey.chosen and not has_own_counts
    if count is not None and is_open and set(survey.texts(count)) - {"", "1"}:
        text = "Does {} say how many of the part a ticked product has?"
        yield column_question(survey, count, text, ("It is the count", "count"))


def _doubts(survey: Survey, plan: Plan) -> Iterator[str]:
    """Where nothing but their cells says which columns are entries."""
    ticks, noun = plan.columns("tick"), "product" if plan.layout == "products-across" else "component"
    if plan.has_figure_rows or any(name_key(survey.headings[column]) in survey.known for column in ticks):
        return
    for column in plan.columns("ignore"):
        profile = survey.profiles[column]
        if survey.headings[column] and not survey.meanings[column].kind and 0 < profile.counts == profile.filled:
            yield f"{survey.describe(column)} has no ticks. If it is a {noun} with counts, choose that role for it"


def _name_column(survey: Survey) -> int | None:
    """By the names that other tables have, or else by its heading, or else the first with distinct names."""
    profiles, known = survey.profiles, survey.known.components | survey.known.products
    if chosen := [column for column, role in survey.chosen.items() if role in ("product", "component")]:
        return chosen[0]
    first = [column for column in survey.columns[:_NAME_COLUMNS_SEARCHED] if profiles[column].filled]
    for column in (column for column in first if column not in survey.chosen):
        if (profiles[column].texts or survey.kinds[column] in ("component", "product", "item")) and (
            survey.count_known(column, known)
        ):
            return column
    headed = survey.of_kind("product", "component", "corner") + survey.of_kind("item")
    unheaded = [column for column in first if survey.kinds[column] in ("", "description", "product_description")]

    def flaws(column: int) -> tuple[bool, ...]:
        return (
            survey.holds_marks(column),
            survey.is_line_number(column),
            column not in headed,
            survey.is_grouped(column),
        )

    return min((column for column in headed + unheaded if profiles[column].filled), key=flaws, default=None)


def _leaning(survey: Survey, name_column: int, ticks: set[int], labelled: dict[int, str]) -> int:
    """Above 0 if the products seem to run across, below 0 if down. Under 2 either way is a guess."""
    if name_column in survey.chosen:
        return 100 if survey.chosen[name_column] == "component" else -100
    column_kinds = {kind for column, kind in enumerate(survey.kinds) if column not in ticks}
    row_kinds = set(labelled.values())
    leaning = sum(weight * ((kind in row_kinds) - (kind in column_kinds)) for kind, weight in _WEIGHTS.items())
    across, down = [survey.headings[column] for column in ticks], survey.texts(name_column)
    for names, sign in ((across, 1), (down, -1)):
        keys = set(map(name_key, names))
        leaning += 8 * sign * _sign(len(keys & survey.known.products) - len(keys & survey.known.components))
        kinds = Counter(meaning_of(name).kind for name in names)
        leaning += 2 * sign * _sign(int(2 * (kinds["product"] - kinds["component"]) / max(len(names), 1)))
    corner = survey.kinds[name_column]
    if corner == "corner":
        senses = [SENSES.get(word) for word in words_of(survey.headings[name_column])]
        corner = min(("product", "component"), key=senses.index)
    # Without entries of its own, the table is a list on its side, and the corner names what runs across.
    has_entries = any(row not in labelled for row in survey.rows)
    leaning += 4 * (1 if has_entries else -1) * ((corner == "component") - (corner == "product"))
    group = sure_kind(survey.sheet.text(survey.header_row - 1, min(ticks))) if survey.header_row > 0 else ""
    leaning += 3 * ((group == "product") - (group == "component"))
    start_with_p = [sum(name.startswith(("P", "p")) for name in names) > len(names) / 2 for names in (across, down)]
    return leaning or 2 * (start_with_p[0] - start_with_p[1])


def _sign(number: int) -> int:
    return (number > 0) - (number < 0)
