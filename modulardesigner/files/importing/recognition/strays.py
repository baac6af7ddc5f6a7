"""Finds the tables that are not what they seem on their own, or have nothing to do with the family."""

from dataclasses import replace

from modulardesigner.files.importing.headings import sure_kind
from modulardesigner.files.importing.plan import (
    COLUMN_ROLES,
    MATRICES,
    NO_NAMES,
    NUMBER_ROLES,
    KnownNames,
    Layout,
    Plan,
)
from modulardesigner.files.importing.recognition.known_names import names_in
from modulardesigner.files.importing.recognition.matrices import may_be_plain_list
from modulardesigner.files.importing.recognition.one_sheet import recognise
from modulardesigner.files.importing.sheet import Sheet


def false_links(plans: list[Plan]) -> dict[Sheet, Plan]:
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


def lists_to_update(plans: list[Plan], open_names: KnownNames) -> dict[Sheet, Plan]:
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


def without_strays(plans: list[Plan]) -> list[Plan]:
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
