"""Tells the amounts of a bill apart: a count, a total count, a batch size, a product's volume."""

import re
from collections import defaultdict

from modulardesigner.files.importing.headings import meaning_of, senses_of, sure_kind
from modulardesigner.files.importing.recognition.name_columns import has_line_fields, holds_designators
from modulardesigner.files.importing.recognition.name_lists import holds_lists
from modulardesigner.files.importing.recognition.profile import cell_kind
from modulardesigner.files.importing.recognition.survey import LineSurvey
from modulardesigner.files.importing.vocabulary import words_of


def assign_batch_of_bill(survey: LineSurvey) -> None:
    """Beside the fields of its lines, a bill's own quantity is how many those lines make."""
    amounts = survey.free("amount", "quantity") if has_line_fields(survey) else []
    survey.take("batch", [at for at in amounts if "volume" not in senses_of(survey.headings[at])])


def assign_amounts(survey: LineSurvey) -> None:
    """A column headed just "Quantity" is the count in one product, or the volume of that product."""
    roles = survey.roles
    survey.take(
        "batch", [column for column in survey.free("batch") if survey.holds_counts(column) or _is_size(survey, column)]
    )
    survey.take("count", amount_columns(survey, "count"))
    for column in amount_columns(survey, "amount"):
        could_be_volume = "product" in roles and "quantity" not in roles
        if could_be_volume and _is_constant_by_product(survey, column, beside_count="count" in roles):
            if "count" not in roles:
                survey.guesses.append(
                    f"{survey.describe(column)} was taken for each product's volume, not for a count of parts"
                )
            roles[column] = "quantity"
        elif "count" not in roles:
            roles[column] = "count"
            if could_be_volume:
                survey.guesses.append(f"{survey.describe(column)} was taken for the count of each part in one product")
    if "count" not in roles:
        survey.take("total_count", survey.free("total_count"))
        if "total_count" not in roles:
            survey.take("designators", [column for column in survey.free() if holds_designators(survey, column)])
    elif "total_count" in survey.chosen.values() and roles.index("count") not in survey.chosen:
        roles[roles.index("count")] = "ignore"


def amount_columns(survey: LineSurvey, kind: str) -> list[int]:
    """The free ones, best first. "Unit QTY" holds "Each", or the length of one piece."""
    numeric = [at for at in survey.free() if survey.meanings[at].kind == kind and survey.profiles[at].is_numbers]
    columns = sorted(numeric, key=lambda column: -survey.meanings[column].rank)
    plain = [column for column in columns if words_of(survey.headings[column])[:1] != ("unit",)]
    # Under a plain heading, text in place of a number is a fault to report.
    return (
        plain
        or columns
        or ([] if "count" in survey.roles else [at for at in survey.free(kind) if survey.is_filled(at)])
    )


def _is_size(survey: LineSurvey, column: int) -> bool:
    """A bare "Batch" may as well be the number of a lot."""
    return len(words_of(survey.headings[column])) > 1 and survey.profiles[column].is_numbers


def _is_constant_by_product(survey: LineSurvey, column: int, beside_count: bool) -> bool:
    product, component = survey.column("product"), survey.column("component")
    if product is None or component is None:
        return False
    values: dict[str, list[str]] = defaultdict(list)
    owners = survey.owners(product)
    for owner, part, value in zip(owners, survey.texts(component), survey.texts(column), strict=True):
        if value and (part or owner not in values) and sure_kind(part) != "total":
            values[owner].append(value)
    if any(len(set(own)) > 1 for own in values.values()):
        return False
    # Two of each part in one product, and one of each in another, is still a bill.
    kinds = {cell_kind(own[0]) for own in values.values()}
    is_once = all(len(own) == 1 for own in values.values()) and "ones" not in kinds
    return beside_count or (len(set(owners)) < len(owners) and (is_once or "figures" in kinds))


def numbered_parts(survey: LineSurvey) -> list[int]:
    """Columns such as "Part 1" and "Part 2", which name a product's components on its own line."""
    stems = [re.sub(r"[\W_]*\d+$", "", heading) for heading in survey.headings]
    numbered = [
        column
        for column in survey.columns
        if meaning_of(stems[column]).kind in ("component", "item")
        and senses_of(stems[column]) & {"component", "item"}
        and stems.count(stems[column]) > 1
        and (stems[column] != survey.headings[column] or len(_counts_of(survey, stems)) > 1)
        and not survey.profiles[column].is_ticks
        and column not in survey.chosen
    ]
    return [column for column in numbered if stems[column] == stems[numbered[0]]]


def assign_listing(survey: LineSurvey, columns: list[int]) -> None:
    """Each of several such columns may have its own count."""
    for column in columns:
        survey.roles[column] = "component_list"
    counts = _counts_of(survey, [re.sub(r"[\W_]*\d+$", "", heading) for heading in survey.headings])
    if len(counts) > 1:
        for column in counts:
            survey.roles[column] = survey.chosen.get(column, "count")


def _counts_of(survey: LineSurvey, stems: list[str]) -> list[int]:
    amounts = [column for column in survey.columns if meaning_of(stems[column]).kind in ("amount", "count")]
    numbered = [column for column in amounts if stems[column] != survey.headings[column]]
    return numbered or [column for column in amounts if stems.count(stems[column]) > 1]


def listing_column(survey: LineSurvey) -> list[int]:
    """One that lists a product's components in one cell: `F1, F4, F8`."""
    product, component = survey.column("product"), survey.column("component")
    if product is None or survey.is_grouped(product) or component in survey.chosen:
        return []
    return [
        column for column in (survey.free("") if component is None else [component]) if holds_lists(survey, column)
    ][:1]
