"""Works out how to read one sheet."""

from dataclasses import replace

from modulardesigner.files.importing.headings import line_field
from modulardesigner.files.importing.plan import (
    COLUMN_ROLES,
    JOINS,
    MATRICES,
    NO_NAMES,
    SHARED_ROLES,
    UNCORRECTED,
    Correction,
    KnownNames,
    Layout,
    Plan,
    Role,
)
from modulardesigner.files.importing.recognition.exported import plan_exported
from modulardesigner.files.importing.recognition.header import header_candidates, is_like_next, known_kinds
from modulardesigner.files.importing.recognition.joins import plan_joins
from modulardesigner.files.importing.recognition.line_columns import level_columns
from modulardesigner.files.importing.recognition.listing_columns import has_numbered_parts
from modulardesigner.files.importing.recognition.lists import plan_list
from modulardesigner.files.importing.recognition.matrices import is_flag, plan_matrix
from modulardesigner.files.importing.recognition.options import plan_options, with_doubt_about_codes
from modulardesigner.files.importing.recognition.profile import PLAIN_MARKS, Profile, width_of
from modulardesigner.files.importing.recognition.settings import holds_settings
from modulardesigner.files.importing.recognition.survey import LineSurvey, Survey
from modulardesigner.files.importing.sheet import Sheet, first_text, name_key, text_of

_OF_MATRICES = {role for layout in MATRICES for role in (*COLUMN_ROLES[layout], "ignore")}


def recognise(sheet: Sheet, known: KnownNames = NO_NAMES, correction: Correction = UNCORRECTED) -> Plan:
    """What the user has said is kept, and the rest is worked out to suit it."""
    return _corrected(_recognised(sheet, known, correction), correction)


def recognise_as(plan: Plan, layout: Layout, known: KnownNames = NO_NAMES) -> Plan:
    """The same table in another layout, unless the user has said what it is."""
    if plan.correction.layout or not set(plan.correction.columns.values()) <= {*COLUMN_ROLES[layout], "ignore"}:
        return plan
    wanted = replace(plan.correction, layout=layout, header_row=plan.header_row)
    return _corrected(_recognised(plan.sheet, known, wanted), plan.correction)


def recognise_without(plan: Plan, column: int) -> Plan:
    wanted = plan.correction | Correction(header_row=plan.header_row, columns={column: "ignore"})
    return _corrected(_recognised(plan.sheet, NO_NAMES, wanted), plan.correction)


def _recognised(sheet: Sheet, known: KnownNames, correction: Correction) -> Plan:
    layout, header_row = correction.layout, correction.header_row
    if sheet.exported and (plan := plan_exported(sheet, known, header_row)) and layout in (None, plan.layout):
        return plan
    candidates = header_candidates(sheet) if header_row is None else [header_row]
    no_roles: list[Role] = ["ignore"] * width_of(sheet)
    unread = Plan(sheet, layout or "skip", next(iter(candidates), -1), tuple(no_roles))
    if layout == "settings" or (layout is None and not correction.columns and holds_settings(sheet)):
        return replace(unread, layout="settings", header_row=-1)
    if layout is not None and layout not in COLUMN_ROLES:
        return replace(unread, guesses=("you chose so",)) if layout == "skip" else unread
    if header_row is None and candidates and _lacks_header(sheet, candidates[0], known):
        candidates = [-1]
    # A lesser candidate that holds yes or no, or the same as the next row, is a line of some other table.
    candidates[1:] = [
        row for row in candidates[1:] if not (Profile.of(sheet.rows[row]).words or is_like_next(sheet, row))
    ]
    surveys = (Survey(sheet, row, known, correction.columns) for row in candidates)
    return next(filter(None, (_plan_table(survey, layout) for survey in surveys if survey.columns)), unread)


def _plan_table(survey: Survey, layout: Layout | None) -> Plan | None:
    chosen = set(survey.chosen.values())
    if layout == "options" or ("option" in chosen and layout in (None, "products-down")):
        return plan_options(survey, layout or "products-down")
    if layout is not None:
        planner = plan_matrix if layout in MATRICES else plan_joins if layout in JOINS else plan_list
        return planner(survey, layout)
    if "tick" in chosen:
        return plan_matrix(survey)
    if plan := plan_joins(survey, None):
        return plan
    if not chosen <= _OF_MATRICES or {"product", "component"} <= chosen or _has_lines(survey):
        return plan_list(survey)
    matrix = plan_matrix(survey)
    return with_doubt_about_codes(survey, matrix) if matrix else plan_list(survey)


def _has_lines(survey: Survey) -> bool:
    """A bill of materials may have columns of yes and no too, but a matrix names each product once."""
    lines = LineSurvey(survey)
    # The first column of a matrix is never one of ticks, though its product may be named X.
    products = [column for column in lines.of_kind("product") if column == 0 or not survey.holds_marks(column)]
    parts = [column for column in lines.of_kind("component", "item") if column == 0 or not survey.holds_marks(column)]
    is_counted = lines.of_kind("component") and lines.of_kind("count")
    if products and parts and (survey.is_grouped(products[0]) or is_counted):
        return True
    flags = [column for column in survey.columns if is_flag(survey.headings[column])]
    if len(flags) > 1 and not any(profile.marks & PLAIN_MARKS for profile in survey.profiles):
        return True
    levels = level_columns(lines)
    has_levels = bool(levels and (parts or not products)) and (len(levels) > 1 or not survey.profiles[levels[0]].words)
    return survey.header_row < 0 or has_levels or has_numbered_parts(lines) or any(map(line_field, survey.headings))


def _corrected(plan: Plan, correction: Correction) -> Plan:
    """A role that only one column or row can have leaves the one that had it."""
    allowed = (*COLUMN_ROLES.get(plan.layout, ()), "ignore")
    columns = {at: role for at, role in correction.columns.items() if role in allowed}
    moved = set(columns.values()) - {*SHARED_ROLES, *(["count"] if plan.layout == "products" else [])}
    roles = tuple(columns.get(at, "ignore" if role in moved else role) for at, role in enumerate(plan.roles))
    rows = {at: "ignore" if role in correction.rows.values() else role for at, role in plan.row_roles.items()}
    row_roles = {at: role for at, role in {**rows, **correction.rows}.items() if role}
    product = plan.product if correction.product is None else correction.product
    return replace(plan, roles=roles, row_roles=row_roles, product=product, correction=correction)


def _lacks_header(sheet: Sheet, best_row: int, known: KnownNames) -> bool:
    row = sheet.rows[best_row]
    names = sum(name_key(text_of(cell)) in known for cell in row)
    is_grid = names > 1 and not text_of(row[0])
    return name_key(first_text(sheet, best_row)) in known and names <= 2 and not known_kinds(row) and not is_grid
