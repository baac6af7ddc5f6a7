"""Finds the tables that are not what they seem on their own, or have nothing to do with the family."""

from dataclasses import replace

from modulardesigner.files.importing.headings import sure_kind
from modulardesigner.files.importing.plan import (
    COLUMN_ROLES,
    COUNT_ROLES,
    MATRICES,
    NO_NAMES,
    NUMBER_ROLES,
    KnownNames,
    Plan,
)
from modulardesigner.files.importing.recognition.known_names import names_in
from modulardesigner.files.importing.recognition.matrices import may_be_plain_list
from modulardesigner.files.importing.recognition.one_sheet import recognise_as
from modulardesigner.files.importing.recognition.survey import without_zeros
from modulardesigner.files.importing.sheet import Sheet


def false_links(plans: list[Plan]) -> dict[Sheet, Plan]:
    """Stock by site, sales by month and columns of yes and no all look like a matrix, and orders like a bill.

    A real one is borne out: its headings have figures, or are names in another table. Where there is a real one, the
    others are read as plain lists or left out.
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
    false = [plans[index] for index in linking if not (plans[index].correction.given or is_borne_out(index))]
    replaced = {}
    for plan in false if len(false) < len(linking) else []:
        if plan.layout in MATRICES and plan.columns(*NUMBER_ROLES):
            replaced[plan.sheet] = _as_plain_list(
                plan, names_in([plans[at] for at in linking if plans[at] not in false])
            )
        else:
            cause = "none of its headings is a name in the other tables"
            cause = cause if plan.layout in MATRICES else "it names no component of the other tables"
            replaced[plan.sheet] = _left_out(plan, cause)
    return replaced


def _is_doubtful_bill(plan: Plan) -> bool:
    """Whether neither a heading nor a figure says that its second names are components."""
    if plan.layout != "bom" or plan.header_row < 0 or plan.columns("cost", "failure_rate"):
        return False
    return not any(sure_kind(plan.sheet.text(plan.header_row, column)) for column in plan.columns("component"))


def plain_lists(plans: list[Plan], open_names: KnownNames) -> dict[Sheet, Plan]:
    """Prices or volumes for names that are known, with columns of yes and no or of groups that name nothing."""
    doubtful = [
        plan for plan in plans if (may_be_plain_list(plan) if plan.layout in MATRICES else _may_be_master(plan))
    ]
    known = (
        names_in([plan for plan in plans if plan.links and plan not in doubtful]) | open_names if doubtful else NO_NAMES
    )
    replaced = {}
    for plan in doubtful:
        names = names_in([plan])
        across, down = names.products, names.components
        if plan.layout == "products-down":
            across, down = down, across
        is_known = sum(name in known for name in down) >= min(len(down), len(known.components)) / 2 > 0
        if is_known and not any(name in known for name in across):
            replaced[plan.sheet] = _as_plain_list(plan, known)
    return replaced


def _may_be_master(plan: Plan) -> bool:
    """A "bill" with prices, no counts and each part once may be a list of parts by product line."""
    if plan.layout != "bom" or "cost" not in plan.roles or plan.columns(*COUNT_ROLES, "level", "quantity"):
        return False
    return all(len(set(cells)) == len(cells) for cells in map(plan.cells, plan.columns("component")))


def _as_plain_list(matrix: Plan, known: KnownNames) -> Plan:
    is_of_parts = matrix.layout != "products-down" or names_in([matrix]).products & known.components
    return recognise_as(matrix, "components" if is_of_parts else "products", known)


def _left_out(plan: Plan, cause: str) -> Plan:
    return replace(plan, layout="skip", row_roles={}, guesses=(cause,), question=None)


def without_strays(plans: list[Plan]) -> list[Plan]:
    """Leaves out lists that share no name with the products' parts, and hidden sheets that nothing calls for."""
    shown = [plan for plan in plans if not plan.sheet.hidden and plan.layout != "skip"]
    linked = _keys([plan for plan in shown if plan.links])
    # An item master may stand between the bill and a price list.
    linked |= _keys([plan for plan in shown if "key" in plan.roles and linked & _keys([plan])])
    supplied = {role for plan in shown for role in (*plan.roles, *plan.row_roles.values())} & {"cost", "quantity"}

    def settled(plan: Plan) -> Plan:
        if plan.layout not in COLUMN_ROLES or plan.sheet.exported or plan.correction.layout:
            return plan
        if plan.sheet.hidden and (linked if plan.links else supplied & set(plan.roles)):
            return _left_out(plan, "it is hidden")
        if (
            linked
            and plan.layout in ("components", "products", *MATRICES)
            and not (plan.links or linked & _keys([plan]))
        ):
            return _left_out(plan, "none of its names is in the other tables")
        if plan.sheet.hidden:
            return replace(plan, guesses=(*plan.guesses, "it is hidden, but was read since no other has its figures"))
        return plan

    return list(map(settled, plans))


def _keys(plans: list[Plan]) -> frozenset[str]:
    names = names_in(plans)
    return without_zeros(names.components | names.products)
