"""Finds the columns of a bill that give its structure, and those that say which lines hold and which parts differ."""

import re

from modulardesigner.files.importing.headings import senses_of, sure_kind
from modulardesigner.files.importing.levels import depths_in, is_indented, is_outline, is_walk, path_mark
from modulardesigner.files.importing.marks import dates_in, says_not_fitted, says_phantom, yes_or_no
from modulardesigner.files.importing.plan import Role
from modulardesigner.files.importing.recognition.merit import Merit, has_counts, has_line_fields, holds_codes, merit_of
from modulardesigner.files.importing.recognition.survey import LineSurvey
from modulardesigner.files.importing.vocabulary import words_of

_COLUMNS_SEARCHED = 60
_VERSION_WORDS = {"version", "alternative", "alternate", "alt", "plant", "site", "werk", "revision", "rev"}


def level_columns(survey: LineSurvey) -> list[int]:
    """One column of levels or of outline numbers, or a column for each level."""
    headed = [column for column in sorted(survey.free("level")) if survey.is_filled(column)]
    steps = [column for column in headed if survey.headings[column][-1].isdigit()]
    if len(steps) > 1 or len(steps := _numbered_steps(survey)) > 1:
        return steps
    for column in headed:
        depths = [depth for depth in depths_in(survey.texts(column)) if depth is not None]
        is_plain = sure_kind(survey.headings[column]) == "level" and not survey.profiles[column].words
        is_dotted = any(text.startswith(".") for text in survey.texts(column))
        if is_plain or (len(depths) > len(survey.rows) / 2 and (is_dotted or is_walk(depths))):
            return [column]
    others = [column for column in survey.free("item", "position", "") if column < _COLUMNS_SEARCHED]
    dotted = [
        at for at in others if any(str(cell).startswith("..") for cell in set(survey.sheet.cells(survey.rows, at)))
    ]
    dotted = [at for at in dotted if all(re.fullmatch(r"0?|\.+\d+", text) for text in survey.texts(at))]
    has_other_names = len(survey.of_kind("item", "component", "description")) > 1
    numbering = [
        at for at in others if (survey.kinds[at] or at == 0) and (has_other_names or survey.kinds[at] != "item")
    ]
    outlines = [at for at in numbering if is_outline(survey.texts(at)) or _holds_paths(survey, at, ".")]
    return (dotted + outlines + [at for at in others if not survey.kinds[at] and _holds_paths(survey, at, "/\\>")])[:1]


def _holds_paths(survey: LineSurvey, column: int, marks: str) -> bool:
    """Unlike categories, they differ on every line."""
    texts = survey.texts(column)
    return len(set(texts)) == len(texts) and not survey.profiles[column].is_numbers and bool(path_mark(texts, marks))


def _numbered_steps(survey: LineSurvey) -> list[int]:
    """Columns headed 0, 1, 2 beside a count, of which each line marks one."""
    steps = [column for column in survey.free() if re.fullmatch(r"\d", survey.headings[column])]
    if not steps or not has_counts(survey):
        return []
    marked = [[at for at, text in enumerate(line) if text] for line in zip(*map(survey.texts, steps), strict=True)]
    return steps if is_walk([each[0] if len(each) == 1 else None for each in marked]) else []


def indented_column(survey: LineSurvey) -> int | None:
    if "product" in survey.roles or "level" in survey.roles:
        return None
    columns = [column for column in survey.columns if survey.roles[column] in ("component", "description")]
    return next((column for column in columns if is_indented(survey.sheet.cells(survey.rows, column))), None)


def assign_marks(survey: LineSurvey, allowed: tuple[Role, ...]) -> None:
    """Dates, phantoms and parts that are not fitted, by a heading or by what the cells say."""
    # In an item master, a part that is no longer sold still has its cost.
    is_master = "count" not in allowed and "supplier" not in survey.roles and _names_each_once(survey)
    for role in ("valid_from", "valid_to"):
        if role in allowed and not is_master:
            survey.take(role, [column for column in survey.free(role) if _may_hold_dates(survey, column)])
    for column in survey.free()[:_COLUMNS_SEARCHED]:
        kind, heading = survey.kinds[column], survey.headings[column]
        if (
            kind not in ("", "phantom", "fitted", "not_fitted", "other", "flag", "item")
            or len(survey.keys(column)) > 500
        ):
            continue
        keys = survey.keys(column)
        is_kit = words_of(heading) in (("bom", "type"), ("type",)) and "kit" in keys and has_line_fields(survey)
        if "phantom" in allowed and (kind == "phantom" or is_kit or any(map(says_phantom, keys))):
            survey.take("phantom", [column])
        elif "fitted" not in allowed:
            continue
        elif kind == "fitted" and all(
            yes_or_no(key) is not None or says_not_fitted(key) or key in ("fit", "fitted") for key in keys
        ):
            survey.roles[column] = "fitted"
        elif kind == "not_fitted" or any(says_not_fitted(key, in_own_column=_is_structure(heading)) for key in keys):
            survey.roles[column] = "not_fitted"


def _names_each_once(survey: LineSurvey) -> bool:
    column = survey.column("component")
    return column is None or len(survey.keys(column)) == len(survey.cells(column))


def _is_structure(heading: str) -> bool:
    return "structure" in words_of(heading) or "stucklistenstruktur" in words_of(heading)


def _may_hold_dates(survey: LineSurvey, column: int) -> bool:
    """ "From" may head a place and "Active" yes or no, but under "Valid from" anything but a date is a fault."""
    keys = survey.keys(column)
    is_plain = len(words_of(survey.headings[column])) > 1 and any(yes_or_no(key) is None for key in keys)
    return is_plain or not keys or any(map(dates_in, keys))


def assign_version(survey: LineSurvey) -> None:
    """A column that tells two bills of one product apart, whose lines must not be added up."""
    product, component = survey.column("product"), survey.column("component")
    if product is None or component is None or has_line_fields(survey):
        return
    for column in survey.free():
        words = set(words_of(survey.headings[column]))
        if survey.kinds[column] == "version" and (words & _VERSION_WORDS or _groups_lines(survey, column, product)):
            survey.take("version", [column])
        elif words and words <= _VERSION_WORDS and survey.tells_lines_apart(column):
            survey.take("version", [column] * _groups_lines(survey, column, product))


def _groups_lines(survey: LineSurvey, column: int, product: int) -> bool:
    """A "BOM ID" may as well number the single lines."""
    return len(set(zip(survey.owners(product), survey.owners(column), strict=True))) <= 0.75 * len(survey.rows)


def assign_values(survey: LineSurvey, is_bill: bool) -> None:
    """The columns by which two lines of one name are different parts."""
    component = survey.column("component")
    if component is None:
        return
    merit = merit_of(survey, component)
    is_number = merit == Merit.PART_NUMBER or component in survey.chosen
    for column in survey.free():
        kind, is_right = survey.kinds[column], column > component or "product" not in survey.roles
        if kind == "value":
            # Plain numbers beside a cost are what each line is worth.
            differs = bool(survey.profiles[column].texts) or (
                survey.tells_lines_apart(column) and "cost" not in survey.roles
            )
        elif kind == "size":
            differs = is_right
        elif kind == "foreign_number":
            differs = not is_number and (is_bill or "supplier" not in survey.roles)
        elif not kind and is_bill and merit <= Merit.NAME and "id" not in words_of(survey.headings[column]):
            differs = holds_codes(survey, column) and not is_number
        else:
            is_name = kind in ("description", "item", "component") and merit_of(survey, column) > Merit.POSITION
            is_name = is_name or (kind == "component" and "code" in senses_of(survey.headings[column]))
            is_variant = words_of(survey.headings[column]) in (("configuration",), ("material",), ("type",))
            differs = is_bill and (is_variant or (is_name and not is_number)) and survey.tells_lines_apart(column)
        if differs:
            survey.roles[column] = "value"
