"""Tells the amounts of a bill apart: a count, a total count, a batch size, a product's volume."""

from collections import defaultdict
from itertools import permutations

from modulardesigner.files.importing.headings import senses_of, sure_kind
from modulardesigner.files.importing.recognition.merit import has_line_fields, holds_designators
from modulardesigner.files.importing.recognition.profile import cell_kind
from modulardesigner.files.importing.recognition.survey import LineSurvey
from modulardesigner.files.importing.vocabulary import words_of

_PACKS = {"pack", "package", "box", "reel", "vpe"}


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


def settle_costs(survey: LineSurvey) -> None:
    """A cost that is another times the count is that of the line. One for a pack goes with the size of the pack."""
    count, costs = survey.column("count"), survey.of_kind("cost")
    if count is None or not set(costs).isdisjoint(survey.chosen):
        return
    for total, each in permutations(costs[:4], 2):
        lines = [line for line in zip(*map(survey.numbers, (total, each, count)), strict=True) if all(line)]
        are_products = all(abs(whole - one * times) <= 0.005 * (times + 1) for whole, one, times in lines)
        if survey.roles[total] == "cost" and are_products and any(whole > 1.5 * one for whole, one, _ in lines):
            survey.roles[total], survey.roles[each] = "ignore", "cost"
    if (cost := survey.column("cost")) is not None and (pack := _PACKS & set(words_of(survey.headings[cost]))):
        survey.take("price_unit", [at for at in survey.free("stock") if pack & set(words_of(survey.headings[at]))])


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
