"""Plans sheets that are imported together: the names in one help to make sense of another."""

import itertools
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import PurePath

from modulardesigner.files.importing.headings import meaning_of
from modulardesigner.files.importing.plan import COUNT_ROLES, NO_NAMES, UNCORRECTED, Correction, KnownNames, Plan
from modulardesigner.files.importing.recognition.common_names import with_common_names
from modulardesigner.files.importing.recognition.doubts import question_about_lone_list
from modulardesigner.files.importing.recognition.known_names import names_in
from modulardesigner.files.importing.recognition.one_sheet import recognise, recognise_as
from modulardesigner.files.importing.recognition.options import question_about_options
from modulardesigner.files.importing.recognition.parts_list import is_stock_name, names_within, title_above
from modulardesigner.files.importing.recognition.strays import false_links, plain_lists, without_strays
from modulardesigner.files.importing.sheet import Sheet, name_key, text_of
from modulardesigner.files.importing.size import check_plan_size


def recognise_all(
    sheets: Sequence[Sheet], open_names: KnownNames = NO_NAMES, corrections: Mapping[Sheet, Correction] | None = None
) -> list[Plan]:
    """`open_names` are those of the family that the sheets may be meant to update."""
    plans = [recognise(sheet, NO_NAMES, (corrections or {}).get(sheet, UNCORRECTED)) for sheet in sheets]
    for plan in plans:
        if not plan.sheet.hidden:
            check_plan_size(plan)
    listed = names_in([plan for plan in plans if not plan.links]) if len(plans) > 1 else NO_NAMES
    if listed != NO_NAMES:
        plans = [_again(plan, listed) if plan.links or _may_list_parts(plan) else plan for plan in plans]
    settled = false_links(plans) | plain_lists(plans, open_names)
    plans = [settled.get(plan.sheet, plan) for plan in plans]
    if not all(plan.links for plan in plans):
        linked = names_in([plan for plan in plans if plan.links and not plan.sheet.hidden])
        known = linked if linked.components else open_names
        known = replace(known, suppliers=names_in([plan for plan in plans if "cost" in plan.roles]).suppliers)
        # A table without headings owes its plan to the lists, and keeps it.
        plans = [
            plan if plan.links or plan.sheet in settled or _is_bare(plan) else _again(plan, known) for plan in plans
        ]
    plans = _settle_parts_lists(with_common_names(plans), open_names)
    return _with_questions(without_strays(plans) if len(plans) > 1 else plans, open_names)


def _again(plan: Plan, known: KnownNames) -> Plan:
    return recognise(plan.sheet, known, plan.correction)


def _is_bare(plan: Plan) -> bool:
    return plan.header_row < 0 and plan.layout != "skip"


def _may_list_parts(plan: Plan) -> bool:
    """A column that was left out may turn out to hold each product's components."""
    return plan.layout == "skip" or (plan.layout == "products" and plan.header_row >= 0 and "ignore" in plan.roles)


def _settle_parts_lists(plans: list[Plan], open_names: KnownNames) -> list[Plan]:
    """Tells the parts list of one product or sub-assembly from a list of all components, which may look the same."""
    lists = [plan for plan in plans if plan.layout in ("components", "parts-list") and not plan.sheet.exported]
    has_other_links = any(plan.links and plan.layout != "parts-list" for plan in plans)
    # Beside a matrix or a bill, "Product: Headlamps" above a list without counts is only a title.
    doubtful = [
        plan
        for plan in lists
        if "product" not in plan.row_roles.values() or (has_other_links and not plan.columns(*COUNT_ROLES))
    ]
    if not doubtful:
        return plans
    products = names_in([plan for plan in plans if plan.layout == "products"]).products | open_names.products
    parts = {plan.sheet: names_in([plan]).components for plan in plans if plan.links or plan in lists}
    # Without counts, lists are parts lists if they share components, as the products of a family do.
    mentions = Counter(key for plan in lists for key in parts[plan.sheet])
    share_parts = not any(plan.links for plan in lists) and max(mentions.values(), default=0) > 1
    everywhere = frozenset().union(*parts.values())
    spellings = _spellings([plan for plan in lists if plan.links and len(lists) > 1])
    settled = {}
    for plan in doubtful:
        titles = _possible_products(plan, lists)
        known = products | (everywhere - parts[plan.sheet] if plan.links else frozenset())
        names = [name for title in titles for name in names_within(title)]
        names += [spellings[key] for name in names if (key := _loose(name)) in spellings]
        name = next((name for name in names if name_key(name) in known), "")
        own = [name for name in titles if not is_stock_name(name) and meaning_of(name).kind != "cost"]
        is_catalogue = not plan.links and bool(plan.columns("supplier", "key", "station", "effort"))
        is_structured = "level" in plan.roles or bool(set(COUNT_ROLES) & set(plan.correction.columns.values()))
        if name or (own and not has_other_links and (plan.links or (share_parts and not is_catalogue))):
            as_parts = plan if plan.layout == "parts-list" else recognise_as(plan, "parts-list")
            product = plan.correction.product if plan.correction.product is not None else name or own[0]
            settled[plan.sheet] = replace(as_parts, product=product) if as_parts.layout == "parts-list" else plan
        elif (
            plan.links
            and not is_structured
            and _is_beside_others(plan, plans, open_names.components & parts[plan.sheet])
        ):
            settled[plan.sheet] = recognise_as(plan, "components", open_names)
    return [settled.get(plan.sheet, plan) for plan in plans]


def _spellings(plans: list[Plan]) -> dict[str, str]:
    """The parts by what a sheet of their own may be called: "castor_set", or their description."""
    return {
        _loose(text_of(text)): text_of(name)
        for role in ("description", "component")
        for plan in plans
        for names, texts in itertools.product(plan.columns("component"), plan.columns(role))
        for name, text in dict.fromkeys(zip(plan.cells(names), plan.cells(texts), strict=True))
    }


def _loose(name: str) -> str:
    return re.sub(r"[\W_]+", " ", name.casefold())


def _is_beside_others(plan: Plan, plans: list[Plan], open_parts: frozenset[str]) -> bool:
    """The amounts in "Parts" are stock if another table gives the products their parts, or a family is updated."""
    return bool(open_parts) or any(other.links and other is not plan for other in plans)


def _possible_products(plan: Plan, lists: list[Plan]) -> list[str]:
    """What sets the list apart from the others: its title, its sheet or its file."""
    sheet, stem = plan.sheet, PurePath(plan.sheet.file).stem
    siblings = [other.sheet for other in lists if other.sheet.file == sheet.file and other is not plan]
    if any(other.name == sheet.name for other in siblings):
        names = [title_above(plan)]
    else:
        names = [sheet.name] if siblings else [stem, sheet.name] if len(lists) > 1 else [sheet.name, stem]
    return [text_of(name) for name in names if name]


def _with_questions(plans: list[Plan], open_names: KnownNames) -> list[Plan]:
    """About the tables that would leave the family without products or without costs."""
    has_links = any(plan.links for plan in plans)
    has_costs = any(
        plan.layout != "skip" and {"cost", "line_cost"} & {*plan.roles, *plan.row_roles.values()} for plan in plans
    )

    def asked(plan: Plan) -> Plan:
        if plan.question or plan.links or plan.sheet.exported or plan.sheet.hidden or (has_links and has_costs):
            return plan
        names = names_in([plan])
        is_update = has_links or bool(names.components & open_names.components or names.products & open_names.products)
        about_options = (
            None if is_update or (len(plans) > 1 and plan.layout == "skip") else question_about_options(plan)
        )
        return replace(plan, question=about_options or question_about_lone_list(plan, is_update))

    return list(map(asked, plans))
