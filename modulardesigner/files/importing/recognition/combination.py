"""Plans sheets that are imported together: the names in one help to make sense of another."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePath

from modulardesigner.files.importing.headings import is_total, meaning_of, sure_kind
from modulardesigner.files.importing.plan import (
    COLUMN_ROLES,
    MATRICES,
    NO_NAMES,
    NUMBER_ROLES,
    KnownNames,
    Layout,
    Plan,
)
from modulardesigner.files.importing.recognition.matrices import may_be_plain_list
from modulardesigner.files.importing.recognition.name_lists import listed_names
from modulardesigner.files.importing.recognition.one_sheet import recognise
from modulardesigner.files.importing.recognition.parts_list import is_stock_name, title_above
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
    settled = _false_links(plans) | _lists_to_update(plans, open_names)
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
    return _without_strays(plans) if len(plans) > 1 else plans


def _may_list_parts(plan: Plan) -> bool:
    """A column that was left out may turn out to hold each product's components."""
    return plan.layout == "products" and plan.header_row >= 0 and "ignore" in plan.roles


def names_in(plans: Sequence[Plan]) -> KnownNames:
    names: dict[str, set[str]] = {"component": set(), "product": set()}
    for plan in plans:
        sheet = plan.sheet
        for column in plan.columns("component", "product") if plan.layout != "skip" else ():
            texts = map(text_of, {sheet.cell(row, column) for row in plan.body if row not in plan.row_roles})
            names[plan.roles[column]].update(text for text in texts if sheet.exported or not is_total(text))
        for column in plan.columns("component_list"):
            for cell in {sheet.cell(row, column) for row in plan.body}:
                # With no other table to ask, both readings of `F1 F4` count.
                names["component"].update(listed_names(cell, lambda _: False), text_of(cell).split())
        if plan.layout in MATRICES and plan.header_row >= 0:
            across = "product" if plan.layout == "products-across" else "component"
            # An exported matrix has a column for every component, ticked or not.
            columns = plan.columns("tick", "ignore") if sheet.exported else plan.columns("tick")
            names[across].update(sheet.text(plan.header_row, column) for column in columns)
        names["product"].add(plan.product)
    return KnownNames(*(frozenset(map(name_key, names[kind])) - {""} for kind in ("component", "product")))


def _false_links(plans: list[Plan]) -> dict[Sheet, Plan]:
    """Stock by site, sales by month and columns of yes and no all look like a matrix, and orders like a bill.

    Beside a table that is borne out, one whose doubtful names have no figures and are not known elsewhere is neither.
    """
    names = [names_in([plan]) for plan in plans] if len(plans) > 1 else []

    def is_borne_out(index: int) -> bool:
        plan = plans[index]
        if not (plan.layout in MATRICES or _is_doubtful_bill(plan)) or plan.sheet.exported or plan.has_figure_rows:
            return True
        kind = "products" if plan.layout == "products-across" else "components"
        return any(getattr(names[index], kind) & getattr(other, kind) for at, other in enumerate(names) if at != index)

    linking = [index for index in range(len(names)) if plans[index].links and not plans[index].sheet.hidden]
    linking = [index for index in linking if plans[index].layout != "parts-list"]
    false = [plans[index] for index in linking if not is_borne_out(index)]
    replaced = {}
    for plan in false if len(false) < len(linking) else []:
        if plan.layout in MATRICES and plan.columns(*NUMBER_ROLES):
            replaced[plan.sheet] = _as_plain_list(plan)
        else:
            cause = "none of its headings is a name in the other tables"
            cause = cause if plan.layout in MATRICES else "it names no component of the other tables"
            replaced[plan.sheet] = replace(plan, layout="skip", row_roles={}, guesses=(cause,))
    return replaced


def _is_doubtful_bill(plan: Plan) -> bool:
    """Whether neither a heading nor a figure says that its second names are components."""
    if plan.layout != "bom" or plan.header_row < 0 or plan.columns("cost", "failure_rate"):
        return False
    return not any(sure_kind(plan.sheet.text(plan.header_row, column)) for column in plan.columns("component"))


def _lists_to_update(plans: list[Plan], open_names: KnownNames) -> dict[Sheet, Plan]:
    """Prices or volumes for the open family, with a few columns of yes and no that name nothing in it."""
    replaced = {}
    for plan in filter(may_be_plain_list, plans) if open_names != NO_NAMES else ():
        names = names_in([plan])
        shared = bool(names.components & open_names.components), bool(names.products & open_names.products)
        if shared == (plan.layout == "products-across", plan.layout == "products-down"):
            replaced[plan.sheet] = _as_plain_list(plan)
    return replaced


def _as_plain_list(matrix: Plan) -> Plan:
    layout: Layout = "components" if matrix.layout == "products-across" else "products"
    return recognise(matrix.sheet, layout=layout, header_row=matrix.header_row)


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


def _without_strays(plans: list[Plan]) -> list[Plan]:
    """Leaves out lists that share no name with the products' parts, and hidden sheets that nothing calls for."""
    shown = [plan for plan in plans if not plan.sheet.hidden and plan.layout != "skip"]
    linked = _without_zeros(names_in([plan for plan in shown if plan.links]))
    supplied = {role for plan in shown for role in (*plan.roles, *plan.row_roles.values())} & {"cost", "quantity"}

    def settled(plan: Plan) -> Plan:
        if plan.layout not in COLUMN_ROLES or plan.sheet.exported:
            return plan
        if plan.sheet.hidden and (linked if plan.links else supplied & set(plan.roles)):
            return replace(plan, layout="skip", row_roles={}, guesses=("it is hidden",))
        if linked and not plan.links and not linked & _without_zeros(names_in([plan])):
            return replace(plan, layout="skip", row_roles={}, guesses=("none of its names is in the other tables",))
        if plan.sheet.hidden:
            return replace(plan, guesses=(*plan.guesses, "it is hidden, but was read since no other has its figures"))
        return plan

    return list(map(settled, plans))


def _without_zeros(names: KnownNames) -> set[str]:
    return {key.lstrip("0") for key in names.components | names.products}
