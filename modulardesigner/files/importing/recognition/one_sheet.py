"""Works out how to read one sheet."""

from dataclasses import replace

from modulardesigner.files.importing.plan import COLUMN_ROLES, MATRICES, NO_NAMES, KnownNames, Layout, Plan, Role
from modulardesigner.files.importing.recognition.exported import plan_exported
from modulardesigner.files.importing.recognition.header import header_candidates, known_kinds
from modulardesigner.files.importing.recognition.lists import plan_list
from modulardesigner.files.importing.recognition.matrices import plan_matrix
from modulardesigner.files.importing.recognition.profile import Profile, width_of
from modulardesigner.files.importing.recognition.survey import Survey
from modulardesigner.files.importing.sheet import Sheet, name_key, text_of
from modulardesigner.files.importing.tables.settings_table import holds_settings


def recognise(
    sheet: Sheet, known: KnownNames = NO_NAMES, *, layout: Layout | None = None, header_row: int | None = None
) -> Plan:
    """What the user has chosen is kept, and the rest is worked out to suit it."""
    if sheet.exported and (plan := plan_exported(sheet, known, header_row)) and layout in (None, plan.layout):
        return plan
    candidates = header_candidates(sheet) if header_row is None else [header_row]
    no_roles: list[Role] = ["ignore"] * width_of(sheet)
    unread = Plan(sheet, layout or "skip", next(iter(candidates), -1), tuple(no_roles))
    if layout == "settings" or (layout is None and holds_settings(sheet)):
        return replace(unread, layout="settings", header_row=-1)
    if layout is not None and layout not in COLUMN_ROLES:
        return unread
    if header_row is None and candidates and _lacks_header(sheet, candidates[0], known):
        candidates = [-1]
    # A lesser candidate that holds yes or no is a line of some other table.
    candidates[1:] = [row for row in candidates[1:] if not Profile.of(sheet.rows[row]).words]
    return next(filter(None, (_plan_table(Survey(sheet, row, known), layout) for row in candidates)), unread)


def _plan_table(survey: Survey, layout: Layout | None) -> Plan | None:
    if layout is not None:
        return plan_matrix(survey, layout) if layout in MATRICES else plan_list(survey, layout)
    # A bill of materials may have columns of yes and no too, but a matrix names each product once.
    # Its first column is never one of ticks, though its product may be named X.
    products = [column for column in survey.of_kind("product") if column == 0 or not survey.holds_marks(column)]
    is_bill = products and survey.of_kind("component", "item") and survey.is_grouped(products[0])
    has_levels = any(not survey.profiles[column].words for column in survey.of_kind("level"))
    if is_bill or survey.header_row < 0 or has_levels:
        return plan_list(survey)
    return plan_matrix(survey) or plan_list(survey)


def _lacks_header(sheet: Sheet, best_row: int, known: KnownNames) -> bool:
    row = sheet.rows[best_row]
    first = next(filter(None, map(text_of, row)), "")
    names = sum(name_key(text_of(cell)) in known for cell in row)
    return name_key(first) in known and names <= 2 and not known_kinds(row)
