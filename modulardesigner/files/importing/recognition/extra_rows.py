"""Finds the rows of a matrix that are not entries: quantities, limits, totals and remarks."""

from modulardesigner.files.importing.headings import (
    FIGURES,
    is_subtotal,
    is_total,
    may_be_total,
    meaning_of,
)
from modulardesigner.files.importing.plan import ROW_ROLES, Layout, Role
from modulardesigner.files.importing.recognition.profile import Profile
from modulardesigner.files.importing.recognition.survey import Survey
from modulardesigner.files.importing.sheet import Sheet, name_key, text_of


def row_label(sheet: Sheet, row: int, name_column: int, first_tick: int) -> str:
    """The text in the column of names, or else the last one before the ticks."""
    before = (text_of(cell) for cell in sheet.rows[row][:first_tick][::-1] if isinstance(cell, str))
    return sheet.text(row, name_column) or next(filter(None, before), "")


def labelled_rows(survey: Survey, name_column: int) -> dict[int, str]:
    """Rows whose label is a heading, such as "Quantity" or "Total", with its kind."""
    sheet = survey.sheet
    after_names = (at for at in survey.columns[name_column + 1 :] if survey.kinds[at] not in FIGURES)
    first_tick = next((at for at in after_names if not survey.kinds[at] or survey.holds_marks(at)), name_column + 1)
    figure_columns = survey.of_kind("cost", "failure_rate", "quantity", "amount")
    in_words = sum(profile.words - profile.ones for profile in survey.profiles[first_tick:]) > 0
    labelled = {}
    for row in sheet.filled_rows:
        label = row_label(sheet, row, name_column, first_tick)
        kind = meaning_of(label).kind
        if row == survey.header_row or kind in ("", "unit") or name_key(label) in survey.known:
            continue
        has_figures = any(sheet.text(row, column) for column in figure_columns)
        if _is_heading(label, Profile.of(sheet.rows[row][first_tick:]), has_figures, in_words):
            labelled[row] = kind
    return labelled


def _is_heading(label: str, values: Profile, has_figures: bool, in_words: bool) -> bool:
    """A component may be named "Volume" or "Total": its ticks, or a cost of its own, give it away."""
    kind, _, sure = meaning_of(label)
    if is_total(label):
        return not values.words
    if kind == "total":
        has_sums = values.counts + values.figures > 0 or (in_words and values.ones > 0) or is_subtotal(label)
        return may_be_total(label) and has_sums and not values.words
    if kind not in FIGURES:
        return sure and not has_figures and not values.is_ticks and values.filled > 0
    # X also means no limit.
    if values.is_ticks and (has_figures or (values.words and not kind.startswith("max_"))):
        return False
    return sure or (not has_figures and values.figures + values.counts > 0)


def row_roles(
    survey: Survey, name_column: int, roles: list[Role], labelled: dict[int, str], layout: Layout
) -> dict[int, Role]:
    """Of two rows for one figure, the one with the better label is read."""
    sheet, allowed = survey.sheet, ROW_ROLES[layout]
    ticks = [column for column, role in enumerate(roles) if role == "tick"]
    wanted: dict[str, Role] = {role: role for role in allowed} | {"description": allowed[0], "item": allowed[0]}
    if layout == "products-across":
        wanted["amount"] = "quantity"
    ranks = {row: meaning_of(row_label(sheet, row, name_column, min(ticks, default=0))).rank for row in labelled}
    found = {row: wanted.get(kind, "ignore") for row, kind in labelled.items()}
    best = {role: max(ranks[row] for row in found if found[row] == role) for role in set(found.values())}
    found = {row: role if ranks[row] == best[role] else "ignore" for row, role in found.items()}
    figures = [column for column, role in enumerate(roles) if role in FIGURES]
    in_words = sum(survey.profiles[column].words - survey.profiles[column].ones for column in ticks) > 0
    for row in (row for row in sheet.filled_rows if row > survey.header_row):
        name = sheet.text(row, name_column)
        if row in found or name_key(name) in survey.known or (name and any(sheet.text(row, at) for at in figures)):
            continue
        # Weights, sums or remarks: nothing that could be ticks or counts.
        values = Profile.of(sheet.cell(row, column) for column in ticks)
        is_full = in_words and bool(figures) and not values.blanks
        strange = values.figures + values.texts + (values.counts + values.unreadable) * (not name or is_full)
        if not values.words and strange > max(values.ones, 1):
            found[row] = "ignore"
    return found
