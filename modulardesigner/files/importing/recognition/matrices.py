"""Recognises a matrix: its names, its ticks, which way round it is, and its extra rows."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

from modulardesigner.files.importing.headings import FIGURES, meaning_of, sure_kind
from modulardesigner.files.importing.notes import some
from modulardesigner.files.importing.plan import COLUMN_ROLES, NUMBER_ROLES, Layout, Plan, Role
from modulardesigner.files.importing.recognition.extra_rows import labelled_rows, row_roles
from modulardesigner.files.importing.recognition.profile import PLAIN_MARKS, Profile, sample_rows
from modulardesigner.files.importing.recognition.survey import Survey
from modulardesigner.files.importing.recognition.tick_columns import tick_columns
from modulardesigner.files.importing.sheet import name_key
from modulardesigner.files.importing.vocabulary import SENSES, words_of

_NAME_COLUMNS_SEARCHED, _MOST_PROPERTIES = 12, 3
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
    if not ticks and not layout:
        return None
    guesses = []
    if not layout:
        leaning = _leaning(survey, name_column, ticks, labelled)
        layout = "products-across" if leaning >= 0 else "products-down"
        if abs(leaning) < 2:
            where = "across the top" if leaning >= 0 else "down the side"
            guesses.append(f"nothing says for certain which names are the products, so those {where} were taken")
    across = layout == "products-across"
    roles: list[Role] = ["tick" if column in ticks else "ignore" for column in survey.columns]
    roles[name_column] = "component" if across else "product"
    wanted: dict[str, Role] = {role: role for role in COLUMN_ROLES[layout][1:]}
    description: Role = "description" if across else "product_description"
    wanted |= dict.fromkeys(("description", "item", roles[name_column]), description)
    guesses += survey.assign_figures(roles, wanted if across else wanted | {"amount": "quantity"})
    extra_rows = row_roles(survey, name_column, roles, labelled, layout)
    plan = Plan(survey.sheet, layout, survey.header_row, tuple(roles), extra_rows)
    return replace(plan, guesses=(*guesses, *_doubts(survey, plan)))


def may_be_plain_list(plan: Plan) -> bool:
    """A few columns of yes and no beside prices or volumes may be properties, such as "Imported" and "Fragile"."""
    ticks = plan.columns("tick")
    if not 0 < len(ticks) <= _MOST_PROPERTIES or not plan.columns(*NUMBER_ROLES) or plan.has_figure_rows:
        return False
    cells = Profile.of(plan.sheet.cell(row, at) for row in sample_rows(plan.sheet, plan.header_row) for at in ticks)
    return bool(cells.words and cells.noes) and not cells.marks & PLAIN_MARKS


def _doubts(survey: Survey, plan: Plan) -> Iterator[str]:
    """Where nothing but their cells says which columns are entries."""
    ticks, noun = plan.columns("tick"), "product" if plan.layout == "products-across" else "component"
    if plan.has_figure_rows or any(name_key(survey.headings[column]) in survey.known for column in ticks):
        return
    if may_be_plain_list(plan):
        yield f"yes and no were read as ticks, so {some([survey.headings[column] for column in ticks])} are {noun}s"
    for column in plan.columns("ignore"):
        profile = survey.profiles[column]
        if survey.headings[column] and not survey.meanings[column].kind and 0 < profile.counts == profile.filled:
            yield f"{survey.describe(column)} has no ticks. If it is a {noun} with counts, choose that role for it"


def _name_column(survey: Survey) -> int | None:
    """By the names that other tables have, or else by its heading, or else the first with distinct names."""
    profiles, known = survey.profiles, survey.known.components | survey.known.products
    first = [column for column in survey.columns[:_NAME_COLUMNS_SEARCHED] if profiles[column].filled]
    for column in first:
        if (profiles[column].texts or survey.kinds[column] in ("component", "product", "item")) and (
            survey.share_known(column, known) > 0.5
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
    return leaning or start_with_p[0] - start_with_p[1]


def _sign(number: int) -> int:
    return (number > 0) - (number < 0)
