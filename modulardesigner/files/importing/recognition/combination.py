"""Plans sheets that are imported together: the names in one help to make sense of another."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from modulardesigner.files.importing.headings import meaning_of
from modulardesigner.files.importing.plan import (
    NO_NAMES,
    KnownNames,
    Plan,
)
from modulardesigner.files.importing.recognition.known_names import names_in
from modulardesigner.files.importing.recognition.one_sheet import recognise
from modulardesigner.files.importing.recognition.parts_list import is_stock_name, title_above
from modulardesigner.files.importing.recognition.strays import false_links, lists_to_update, without_strays
from modulardesigner.files.importing.sheet import Sheet, name_key, text_of
from modulardesigner.files.importing.size import check_plan_size


def recognise_all(sheets: Sequence[Sheet], open_names: KnownNames = NO_NAMES) -> list[Plan]:
    """`open_names` are those of the family that the sheets may be meant to update."""
    plans = [recognise(sheet) for sheet in sheets]
    for plan in plans:
        if not plan.sheet.hidden:
            check_plan_size(plan)
    listed = names_in([plan for plan in plans if not plan.links]) if len(plans) > 1 else NO_NAMES
    if listed != NO_NAMES:
        plans = [
            recognise(plan.sheet, listed) if plan.links or plan.layout == "skip" or _may_list_parts(plan) else plan
            for plan in plans
        ]
    settled = false_links(plans) | lists_to_update(plans, open_names)
    plans = [settled.get(plan.sheet, plan) for plan in plans]
    if not all(plan.links for plan in plans):
        linked = names_in([plan for plan in plans if plan.links and not plan.sheet.hidden])
        known = linked if linked.products else open_names
        # A table without headings owes its plan to the lists, and keeps it.
        plans = [
            plan if plan.links or (plan.header_row < 0 and plan.layout != "skip") else recognise(plan.sheet, known)
            for plan in plans
        ]
    plans = _settle_parts_lists([settled.get(plan.sheet, plan) for plan in plans], open_names)
    return without_strays(plans) if len(plans) > 1 else plans


def _may_list_parts(plan: Plan) -> bool:
    """A column that was left out may turn out to hold each product's components."""
    return plan.layout == "products" and plan.header_row >= 0 and "ignore" in plan.roles


def _settle_parts_lists(plans: list[Plan], open_names: KnownNames) -> list[Plan]:
    """Tells the parts list of one product from a list of all components, which may have the same columns."""
    lists = [plan for plan in plans if plan.layout in ("components", "parts-list") and not plan.sheet.exported]
    has_other_links = any(plan.links and plan.layout != "parts-list" for plan in plans)
    # Beside a matrix or a bill, "Product: Headlamps" above a list without counts is only a title.
    doubtful = [
        plan
        for plan in lists
        if "product" not in plan.row_roles.values() or (has_other_links and "count" not in plan.roles)
    ]
    if not doubtful:
        return plans
    products = names_in([plan for plan in plans if plan.layout == "products"]).products | open_names.products
    # Without counts, lists are parts lists if they share components, as the products of a family do.
    mentions = Counter(key for plan in lists for key in names_in([plan]).components)
    share_parts = not any(plan.links for plan in lists) and max(mentions.values(), default=0) > 1
    settled = {}
    for plan in doubtful:
        names = _possible_products(plan, lists)
        own = [name for name in names if not is_stock_name(name) and meaning_of(name).kind != "cost"]
        name = next((name for name in names if name_key(name) in products), next(iter(own), ""))
        if name_key(name) in products or (name and not has_other_links and (plan.links or share_parts)):
            as_parts = recognise(plan.sheet, layout="parts-list", header_row=plan.header_row)
            settled[plan.sheet] = replace(as_parts, product=name)
        elif plan.links and (len(plans) > 1 or open_names.components & mentions.keys()):
            settled[plan.sheet] = recognise(plan.sheet, layout="components", header_row=plan.header_row)
    return [settled.get(plan.sheet, plan) for plan in plans]


def _possible_products(plan: Plan, lists: list[Plan]) -> list[str]:
    """What sets the list apart from the others: its title, its sheet or its file."""
    sheet, stem = plan.sheet, PurePath(plan.sheet.file).stem
    siblings = [other.sheet for other in lists if other.sheet.file == sheet.file and other is not plan]
    if any(other.name == sheet.name for other in siblings):
        names = [title_above(plan)]
    else:
        names = [sheet.name] if siblings else [stem, sheet.name] if len(lists) > 1 else [sheet.name, stem]
    return [text_of(name) for name in names if name]
