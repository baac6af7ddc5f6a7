"""Tells the columns of ticks in a matrix from columns of stock, weights or remarks, whose headings may be unknown."""

import re

from modulardesigner.files.importing.headings import FIGURES
from modulardesigner.files.importing.recognition.profile import PLAIN_MARKS, Profile
from modulardesigner.files.importing.recognition.survey import Survey
from modulardesigner.files.importing.sheet import UNSAVED_FORMULA, name_key


def tick_columns(survey: Survey, name_column: int, labelled: dict[int, str], chosen: bool) -> set[int]:
    """`chosen` says that the user has called the table a matrix, so that one column of ticks is enough."""
    sheet = survey.sheet
    entries = [row for row in survey.rows if row not in labelled and sheet.text(row, name_column)]
    profiles = survey.profiles_of(entries)
    figure_rows = [row for row, kind in labelled.items() if kind in FIGURES]
    candidates = {at for at in survey.columns if at != name_column and _could_hold_ticks(survey, at, profiles[at])}
    # With ticks and a figure of its own, even a column headed "Active" or "Stock" is an entry.
    doubtful = {at for at in survey.columns if profiles[at].is_ticks and survey.kinds[at] in ("flag", "other")}

    def is_vouched_for(column: int) -> bool:
        """By a name that another table has, or by a quantity or a cost of its own."""
        figures = Profile.of(sheet.cell(row, column) for row in figure_rows)
        has_figures = figures.numbers > 0 or (figures.unreadable > 0 and survey.meanings[column].kind != "total")
        return has_figures or name_key(survey.headings[column]) in survey.known

    vouched = set(filter(is_vouched_for, candidates | doubtful))
    solid = {column for column in candidates if profiles[column].is_ticks}
    in_words = sum(profiles[column].words - profiles[column].ones for column in vouched | solid) > 0
    anchors = vouched | solid
    if not vouched and not in_words:
        anchors |= {column for column in candidates if _is_sparse_counts(profiles[column])}
    # Formulas with no saved value may be ticks, and must then be reported rather than left out.
    anchors = anchors or {
        at for at in candidates if 0 < profiles[at].unreadable == profiles[at].filled and _are_formulas(survey, at)
    }
    # P7 is a product if P1 is, whatever it holds.
    series = {_series(survey.headings[column]) for column in anchors} - {""}
    siblings = {column for column in candidates if _series(survey.headings[column]) in series}
    anchors |= siblings
    is_marked = any(profiles[column].marks & PLAIN_MARKS for column in anchors)
    if len(anchors) < 2 and not (vouched or chosen or is_marked):
        return set()
    usual_marks = {mark for column in vouched for mark in profiles[column].marks}
    has_counts = any(profiles[column].counts for column in anchors)
    first, last = min(vouched or anchors, default=0), max(vouched or anchors, default=len(profiles))

    def goes_with_the_others(column: int) -> bool:
        profile, inside = profiles[column], first <= column <= last
        is_all_numbers = profile.counts + profile.figures > 0 and not profile.blanks + profile.noes + profile.words
        if column in solid:
            has_other_marks = bool(usual_marks) and not profile.marks & usual_marks
            return inside or not (has_other_marks or (in_words and is_all_numbers))
        is_among_counts = has_counts and not (vouched or in_words or profile.figures)
        is_counts_inside = inside and not profile.figures + profile.texts
        if profile.texts > 2 or (is_all_numbers and not (is_among_counts or is_counts_inside)):
            return False
        if inside or not profile.filled:
            return column > name_column
        return not profile.figures and not profile.texts and not vouched

    ticks = vouched | siblings | set(filter(goes_with_the_others, candidates))
    ends = {min(ticks), max(ticks)} - vouched - siblings if min(len(ticks), len(entries)) > 2 else set()
    return ticks - {end for end in ends if profiles[end].counts and _is_tally(survey, end, ticks, entries)}


def _is_tally(survey: Survey, column: int, ticks: set[int], entries: list[int]) -> bool:
    """Whether it counts the ticks of each row, as "Used in" does."""
    sheet, others = survey.sheet, ticks - {column}
    tallies = (Profile.of(sheet.cell(row, other) for other in others).filled for row in entries)
    return all((sheet.text(row, column) or "0") == str(tally) for row, tally in zip(entries, tallies, strict=True))


def _could_hold_ticks(survey: Survey, column: int, profile: Profile) -> bool:
    """A component may be named "Colour" or "Volume", so a known heading does not always rule its column out."""
    kind, heading = survey.kinds[column], survey.headings[column]
    if not heading:
        return profile.is_ticks
    if not kind:
        return not (survey.meanings[column].kind in (*FIGURES, "total") and profile.figures > profile.ticks)
    if kind in FIGURES:
        return profile.is_ticks and profile.words > 0 and not kind.startswith("max_")
    if name_key(heading) in survey.known:
        return True
    if kind in ("total", "level", "price_unit"):
        return profile.is_ticks and profile.words > 0
    return profile.is_ticks and kind != "flag" and (profile.words > 0 or not profile.counts)


def _are_formulas(survey: Survey, column: int) -> bool:
    return UNSAVED_FORMULA.text in survey.texts(column)


def _series(heading: str) -> str:
    """What numbered headings have in common."""
    return re.sub("[0-9]+", "#", heading) if re.search("[0-9]", heading) and not heading.isdecimal() else ""


def _is_sparse_counts(profile: Profile) -> bool:
    has_gaps = profile.blanks + profile.noes + profile.ones > 0
    return profile.counts > 0 and has_gaps and not profile.figures + profile.texts
