"""Finds the columns that name a product's components on its own line."""

import re
from collections import Counter

from modulardesigner.files.importing.headings import meaning_of, senses_of
from modulardesigner.files.importing.recognition.name_lists import holds_lists
from modulardesigner.files.importing.recognition.survey import LineSurvey

# What numbers a heading, as in "Part 2", "comp2_qty" and "Qty B".
_NUMBERING = re.compile(r"[\W_]*(\d+)|[ _]([A-Z])$")


def numbered_parts(survey: LineSurvey) -> list[int]:
    """Columns such as "Part 1" and "Part 2". With a count for each, any heading will do."""
    stems = _stems(survey)
    for stem in (stem for stem, times in Counter(stems).items() if stem and times > 1):
        columns = [at for at in survey.free() if stems[at] == stem and not survey.profiles[at].is_ticks]
        kind, has_digits = meaning_of(stem).kind, any(re.search(r"\d", survey.headings[at]) for at in columns)
        is_headed = kind in ("component", "item") and bool(senses_of(stem) & {"component", "item"})
        if columns and ((is_headed and has_digits) or ((is_headed or not kind) and _have_counts(survey, columns))):
            return columns
    return []


def has_numbered_parts(survey: LineSurvey) -> bool:
    """Numbers under "Part 1" and "Part 2" are a matrix's counts, unless those stand beside them."""
    columns = numbered_parts(survey)
    return bool(columns) and (any(survey.profiles[at].texts for at in columns) or _have_counts(survey, columns))


def listing_column(survey: LineSurvey) -> list[int]:
    """One that lists them in one cell: `F1, F4, F8`."""
    product, component = survey.column("product"), survey.column("component")
    if product is None or survey.is_grouped(product) or component in survey.chosen:
        return []
    return [at for at in (survey.free("") if component is None else [component]) if holds_lists(survey, at)][:1]


def assign_listing(survey: LineSurvey, columns: list[int]) -> None:
    """Each of several such columns may have its own count."""
    for column in columns:
        survey.roles[column] = "component_list"
    if "component_list" in survey.roles and len(counts := _counts(survey, columns)) > 1:
        for column in counts:
            survey.roles[column] = survey.chosen.get(column, "count")


def _stems(survey: LineSurvey) -> list[str]:
    return [_NUMBERING.sub("", heading) for heading in survey.headings]


def _have_counts(survey: LineSurvey, parts: list[int]) -> bool:
    counts = _counts(survey, [])
    numbers = [[_NUMBERING.findall(survey.headings[at]) for at in columns] for columns in (parts, counts)]
    return len(counts) > 1 and numbers[0] == numbers[1]


def _counts(survey: LineSurvey, parts: list[int]) -> list[int]:
    """By their headings, or else as small numbers right after each of the `parts`."""
    stems = _stems(survey)
    amounts = [column for column in survey.columns if meaning_of(stems[column]).kind in ("amount", "count")]
    numbered = [column for column in amounts if stems[column] != survey.headings[column]]
    after = [at for at in survey.columns if at - 1 in parts and not meaning_of(stems[at]).kind]
    is_series = len(after) == len(parts) and len({stems[at] for at in after}) == 1 and survey.holds_counts(after[0])
    return numbered or [at for at in amounts if stems.count(stems[at]) > 1] or (after if is_series else [])
