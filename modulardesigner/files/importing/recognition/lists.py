"""Recognises tables with one entry a line: a bill of materials, a parts list, a price list or a volume list."""

from dataclasses import replace
from pathlib import PurePath

from modulardesigner.files.importing.headings import FIGURES, senses_of, sure_kind
from modulardesigner.files.importing.levels import depths_of
from modulardesigner.files.importing.plan import BILLS, COLUMN_ROLES, COUNT_ROLES, Layout, Plan, Role
from modulardesigner.files.importing.recognition import count_columns, line_columns, listing_columns
from modulardesigner.files.importing.recognition.doubts import question_about_lines, question_about_tops
from modulardesigner.files.importing.recognition.groups import question_about_heads, with_heads_as_products
from modulardesigner.files.importing.recognition.merit import Merit, holds_designators, merit_of
from modulardesigner.files.importing.recognition.name_columns import assign_names
from modulardesigner.files.importing.recognition.parts_list import product_row, with_product
from modulardesigner.files.importing.recognition.survey import LineSurvey, Survey
from modulardesigner.files.importing.vocabulary import words_of

# The roles that a heading alone decides.
_BY_HEADING: tuple[Role, ...] = (
    "cost", "failure_rate", "price_unit", "currency", "unit", "effort", "station", "grade", "fixed_cost", "received",
    "rejected", "quantity", "max_cost", "max_failure_rate", "product_description",
)  # fmt: skip


def plan_list(table: Survey, layout: Layout | None = None) -> Plan | None:
    """None if no such table is there, unless the user has chosen the `layout`."""
    survey, is_chosen = LineSurvey(table), layout is not None
    may_have_heads = layout == "bom" and not survey.of_kind("product")
    if may_have_heads and (listed := plan_list(table, "parts-list")) and (headed := with_heads_as_products(listed)):
        return headed
    survey.take("supplier", [column for column in survey.free("supplier") if survey.is_filled(column)])
    if layout == "suppliers" or (layout is None and _lists_suppliers(survey)):
        return _plan_suppliers(survey)
    if layout in (None, "bom", "parts-list") and "level" not in survey.roles:
        for column in line_columns.level_columns(survey):
            survey.roles[column] = "level"
    numbered = listing_columns.numbered_parts(survey) if layout in (None, "products") else []
    if numbered or "component_list" in survey.roles:
        listing_columns.assign_listing(survey, numbered)
        layout = layout or "products"
    assign_names(survey, layout)
    if layout in (None, "products") and "component_list" not in survey.roles:
        listing_columns.assign_listing(survey, listing_columns.listing_column(survey))
    if not (layout := layout or _layout(survey)):
        return None
    _assign_others(survey, layout)
    has_figures = any(role in (*FIGURES, "station", "effort", "supplier", "rejected", "key") for role in survey.roles)
    if not has_figures and survey.header_row < 0:
        _assign_by_position(survey, layout)
    elif not (is_chosen or has_figures or layout in BILLS or "component_list" in survey.roles or _is_headed(survey)):
        return None
    roles = tuple(role if role in COLUMN_ROLES[layout] else "ignore" for role in survey.roles)
    indented = line_columns.indented_column(survey) if layout in ("bom", "parts-list") else None
    if indented is not None:
        survey.guesses.append(f"the indents in {survey.describe(indented)} were taken for levels")
    plan = Plan(survey.sheet, layout, survey.header_row, roles, guesses=tuple(survey.guesses), indented=indented)
    plan = replace(plan, furniture=table.furniture) if layout in BILLS else plan
    if plan.layout == "parts-list" and not is_chosen:
        plan = _with_top_lines(survey, plan) if plan.has_levels else replace(plan, question=question_about_heads(plan))
    plan = replace(plan, question=question_about_lines(survey, plan) or plan.question)
    return with_product(plan) if plan.layout == "parts-list" else plan


def _is_headed(survey: LineSurvey) -> bool:
    """Names alone are a table if their heading says what they are, or another table has them."""
    column = next(at for at in survey.columns if survey.roles[at] in ("product", "component"))
    return survey.kinds[column] == "component" or survey.count_known(column, survey.known.components) > 0


def _layout(survey: LineSurvey) -> Layout | None:
    roles = survey.roles
    if "component_list" in roles or ("product" in roles and "component" not in roles and "level" not in roles):
        return "products"
    if "product" in roles:
        return "bom"
    if "level" in roles:
        return "parts-list" if "component" in roles or roles.count("level") > 1 else None
    if "component" not in roles:
        return None
    amounts = count_columns.amount_columns(survey, "amount") + survey.of_kind("total_count")
    has_counts = bool(set(COUNT_ROLES) & set(roles) or count_columns.amount_columns(survey, "count"))
    has_counts = has_counts or any(survey.holds_counts(at) or not survey.profiles[at].is_numbers for at in amounts)
    has_counts = has_counts or any(holds_designators(survey, column) for column in survey.free())
    is_catalogue = sure_kind(survey.sheet.name or PurePath(survey.sheet.file).stem) == "cost"
    is_catalogue = (is_catalogue and "count" not in roles) or bool(survey.of_kind("rejected"))
    names_product = product_row(survey.sheet, survey.header_row) is not None
    return "parts-list" if names_product or (has_counts and not is_catalogue) else "components"


def _assign_others(survey: LineSurvey, layout: Layout) -> None:
    allowed = COLUMN_ROLES[layout]
    wanted: dict[str, Role] = {role: role for role in _BY_HEADING if role in allowed}
    if layout == "products":
        wanted |= {"amount": "quantity", "description": "product_description"}
    elif layout == "components" and not any(survey.keys(at) & survey.known.products for at in _names(survey)):
        del wanted["quantity"]
    elif layout == "parts-list" and ("level" in survey.roles):
        # Its top lines may turn out to be products.
        wanted |= {role: role for role in ("quantity", "max_cost", "max_failure_rate")}
    if layout in BILLS:
        count_columns.assign_batch_of_bill(survey)
    survey.guesses += survey.assign_figures(survey.roles, wanted)
    if layout in BILLS:
        count_columns.assign_amounts(survey)
        count_columns.settle_costs(survey)
        survey.take("assembly", [column for column in survey.free("assembly") if survey.is_filled(column)])
        line_columns.assign_version(survey)
    line_columns.assign_marks(survey, allowed)
    if "value" in allowed:
        line_columns.assign_values(survey, is_bill=layout in BILLS)
    _assign_descriptions(survey, layout)


def _names(survey: LineSurvey) -> list[int]:
    return [column for column in survey.columns if survey.roles[column] in ("product", "component", "key")]


def _with_top_lines(survey: LineSurvey, plan: Plan) -> Plan:
    """In a bill with levels and no column of products, the top lines are the products or one product's parts."""
    rows = plan.entries
    lines = [(row, depth) for row, depth in zip(rows, depths_of(plan, rows), strict=True) if depth is not None]
    top = min((depth for _, depth in lines), default=0)
    below = [depth for _, depth in lines[1:]] + [top]
    tops = [(row, under > top) for (row, depth), under in zip(lines, below, strict=False) if depth == top]
    counts = {plan.sheet.text(row, at).replace(",", ".") for row, _ in tops for at in plan.columns(*COUNT_ROLES)}
    is_counted = bool({text.rstrip("0").rstrip(".") if "." in text else text for text in counts} - {"", "0", "1"})
    levels = plan.columns("level")
    first = plan.sheet.text(tops[0][0], levels[0]) if tops and len(levels) == 1 else ""
    is_zero, are_assemblies = top == 0 and bool(levels), [has_parts for _, has_parts in tops]
    as_bill = replace(
        plan, layout="bom", roles=tuple(role if role in COLUMN_ROLES["bom"] else "ignore" for role in survey.roles)
    )
    if not any(are_assemblies) or first.startswith("."):
        return plan
    if "quantity" in as_bill.roles or (all(are_assemblies) and (is_zero or counts == {""})):
        return as_bill
    if len(tops) == 1:
        return plan if is_counted else as_bill
    if is_zero or (all(are_assemblies) and not is_counted and product_row(plan.sheet, plan.header_row) is None):
        return replace(plan, question=question_about_tops(survey, [row for row, _ in tops]))
    return plan


def _assign_descriptions(survey: LineSurvey, layout: Layout) -> None:
    """A bare "Description", or a second name beside a number, belongs to the nearest names on its left."""
    roles = survey.roles
    names = [column for column, role in enumerate(roles) if role in ("product", "component")]
    texts = [at for at in survey.free("description", "product", "component", "item") if survey.profiles[at].texts]
    texts = [column for column in texts if merit_of(survey, column) > Merit.OTHER_TEXT]
    for column in sorted(texts, key=lambda at: ("code" in senses_of(survey.headings[at]), at)) if names else ():
        kind = survey.kinds[column]
        owner = roles[max((name for name in names if name < column), default=names[0])]
        if len(names) > 1 and (kind in ("product", "component") or "component" in senses_of(survey.headings[column])):
            owner = "product" if kind == "product" else "component"
        elif owner == "product" and layout in BILLS and not survey.is_grouped(column):
            owner = "component"
        role: Role = "product_description" if owner == "product" else "description"
        if role in COLUMN_ROLES[layout]:
            survey.take(role, [column])


def _assign_by_position(survey: LineSurvey, layout: Layout) -> None:
    """For lines copied without their headings: the first numbers are the obvious figure."""
    role: Role = "quantity" if layout == "products" else "cost" if layout == "components" else "count"
    for column in [column for column in survey.free() if survey.profiles[column].is_numbers][:1]:
        survey.roles[column] = role
        survey.guesses.append(f"there are no headings, so {survey.describe(column)} was taken for the {role}")


def _lists_suppliers(survey: LineSurvey) -> bool:
    """Suppliers with their own figures, or the names of those that another table gives by number."""
    if survey.of_kind("component", "product", "cost", "failure_rate", "count", "amount", "rejected"):
        return False
    is_known = any(survey.count_known(at, survey.known.suppliers) for at in survey.of_kind("supplier", "item"))
    return is_known or (
        "supplier" in survey.roles and bool(survey.of_kind("fixed_cost")) and not survey.of_kind("item")
    )


def _plan_suppliers(survey: LineSurvey) -> Plan:
    columns = [column for column in survey.of_kind("supplier", "item") if column not in survey.chosen]
    names = [at for at in columns if survey.profiles[at].texts and "code" not in senses_of(survey.headings[at])]
    if "supplier" not in survey.chosen.values():
        names = names or columns or survey.free("")
    for column in columns:
        survey.roles[column] = "key"
    survey.take("supplier", names)
    survey.take("fixed_cost", survey.free("fixed_cost"))
    survey.take(
        "excluded", [at for at in survey.free() if words_of(survey.headings[at]) in (("excluded",), ("blocked",))]
    )
    return Plan(survey.sheet, "suppliers", survey.header_row, tuple(survey.roles))
