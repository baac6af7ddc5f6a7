"""Judges how well a column tells one part from another, by its heading and its cells."""

import re
from enum import IntEnum

from modulardesigner.files.importing.headings import line_field, senses_of
from modulardesigner.files.importing.levels import is_outline
from modulardesigner.files.importing.marks import MISSING, dates_in
from modulardesigner.files.importing.recognition.survey import LineSurvey
from modulardesigner.files.importing.vocabulary import words_of

NAMING = ("component", "item", "foreign_number", "value", "description", "product_description", "designator", "")
_DESIGNATORS = re.compile(r"[A-Z]{1,5}\$?\d{1,4}([ ,;-]+[A-Z]{0,5}\$?\d{1,4})*,?")
_ON_BOARDS = re.compile(r"(R|C|L|D|Q|U|J|K|X|Y|F|IC|SW|JP|TP|LED)\d")
_CODE = re.compile(r"(?=.*\d)[A-Z\d][A-Z\d._/-]{2,}")
_KINDS_OF_ITEM = re.compile(
    r"parts?|components?|(sub-?)?assembl(y|ies)|assy|products?|raw( material)?|purchased?|bought( in)?|buy|make|made"
    r"|manufactured|stock|standard|normal|default|consumable|service|phantom"
)
_SUBSTANCE = re.compile(
    r"\b(steel|stahl|acier|inox|stainless|aisi|alu\w*|brass|copper|pla|abs|petg|nylon|plastic|rubber|\w*wood|generic"
    r"|acrylic|6061|not specified)\b"
)


class Merit(IntEnum):
    POSITION = 0
    OTHER_TEXT = 1
    PATCHY = 2
    DESCRIPTION = 3
    VALUE = 4
    NAME = 5
    FOREIGN_NUMBER = 6
    CODE = 7
    ITEM = 8
    PART = 9
    PART_NUMBER = 10


def merit_of(survey: LineSurvey, column: int) -> Merit:
    kind, senses = survey.kinds[column], senses_of(survey.headings[column])
    if is_position(survey, column):
        return Merit.POSITION
    names = [text.casefold() for text in survey.texts(column) if text.casefold() not in MISSING]
    if not kind or _is_category(survey, column, names):
        return Merit.OTHER_TEXT
    # A supplier's number differs from one supplier to the next.
    is_offers = kind == "foreign_number" and "supplier" in survey.roles and not has_counts(survey)
    is_sparse_by_design = kind == "product" or (has_line_fields(survey) and not line_field(survey.headings[column]))
    if (
        not is_sparse_by_design and len(names) < (0.9 if kind == "foreign_number" else 0.4) * _fullest(survey)
    ) or is_offers:
        return Merit.PATCHY
    if kind in ("component", "item", "product"):
        if "code" in senses and (
            senses & {"component", "item", "product"} or "pn" in words_of(survey.headings[column])
        ):
            return Merit.PART_NUMBER
        if "name" in senses:
            return Merit.NAME
        return Merit.CODE if "code" in senses else Merit.ITEM if kind == "item" else Merit.PART
    return {"foreign_number": Merit.FOREIGN_NUMBER, "value": Merit.VALUE}.get(kind, Merit.DESCRIPTION)


def has_line_fields(survey: LineSurvey) -> bool:
    return any(line_field(survey.headings[column]) for column in survey.of_kind("component"))


def has_counts(survey: LineSurvey) -> bool:
    return bool(survey.of_kind("count", "amount", "total_count"))


def _fullest(survey: LineSurvey) -> int:
    return max(survey.profiles[column].filled for column in survey.of_kind(*NAMING, "product"))


def is_position(survey: LineSurvey, column: int) -> bool:
    """A line number, a designator or a date says where or when a part is, and not what it is."""
    kind, texts = survey.kinds[column], list(filter(None, survey.texts(column)))
    if holds_designators(survey, column) or (
        texts and not any(map(str.isdecimal, texts)) and all(map(dates_in, texts))
    ):
        return True
    if kind == "component" and (survey.of_kind("product") or not has_counts(survey)):
        return False
    if survey.is_line_number(column) or (kind != "component" and is_outline(texts)):
        return True
    return kind == "item" and all(re.fullmatch(r"\d{1,2}|0\d\d0", text) for text in texts)


def holds_designators(survey: LineSurvey, column: int) -> bool:
    """R1 and C5 may as well be part numbers, unless they come in lists, beside values, or with a board's letters."""
    kind, senses = survey.kinds[column], senses_of(survey.headings[column])
    if kind not in ("component", "item") or ("code" in senses and senses & {"component", "item"}):
        return kind == "designator"
    matches = [_DESIGNATORS.fullmatch(text) for text in survey.texts(column) if text]
    if not matches or sum(map(bool, matches)) < 0.7 * len(matches):
        return False
    has_values = any(survey.profiles[at].texts for at in survey.of_kind("value")) and not survey.of_kind("product")
    letters = {start and start[1] for match in matches if match for start in [_ON_BOARDS.match(match[0])]}
    is_board = {"R", "C"} <= letters and None not in letters and bool(survey.of_kind("description"))
    return has_values or ("code" in senses and (is_board or any(match and match[1] for match in matches)))


def holds_codes(survey: LineSurvey, column: int) -> bool:
    """Whether its cells look like part numbers, whatever its heading."""
    texts = [text for text in survey.texts(column) if text.casefold() not in MISSING]
    are_codes = all(_CODE.fullmatch(text) and not _DESIGNATORS.fullmatch(text) for text in texts)
    return are_codes and survey.profiles[column].texts > 0 and not is_position(survey, column)


def _is_category(survey: LineSurvey, column: int, names: list[str]) -> bool:
    """Under "Item" may stand "part" and "assembly", and under "Material" steel."""
    if survey.kinds[column] in ("item", "product") and all(map(_KINDS_OF_ITEM.fullmatch, names)):
        return len(set(names)) < len(names)
    if words_of(survey.headings[column]) == ("configuration",):
        return "default" in names
    return words_of(survey.headings[column]) == ("material",) and any(map(_SUBSTANCE.search, names))


def is_internal_id(survey: LineSurvey, column: int) -> bool:
    """A row's number in a database, or a name such as __export__.product_template_12."""
    is_headed = bool({"id", "key", "pk", "guid", "uuid"} & set(words_of(survey.headings[column])))
    pattern = r"\d+|[a-z_][\w.]*_[\w.]+|[0-9a-f]{8}-[0-9a-f-]{27}"
    return is_headed and all(re.fullmatch(pattern, key) for key in survey.keys(column))
