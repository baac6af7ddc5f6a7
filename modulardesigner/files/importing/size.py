"""Refuses a table with too many products or components before the slow work of reading it."""

from collections.abc import Callable, Iterable

from modulardesigner.files.importing.headings import meaning_of, mentions_total
from modulardesigner.files.importing.plan import Plan, Role
from modulardesigner.files.importing.sheet import Cell, name_key, text_of
from modulardesigner.files.limits import check_counts
from modulardesigner.model.family import MAX_COMPONENTS, MAX_PRODUCTS

_LIMITS: dict[Role, int] = {"product": MAX_PRODUCTS, "component": MAX_COMPONENTS}


def check_plan_size(plan: Plan, cells_of: Callable[[int], Iterable[Cell]] | None = None) -> None:
    """`cells_of` gives a column's cells below the header, for a sheet that is not yet read to its end.

    A plain list passes, because a whole catalogue of prices may update a small family.
    """
    if not plan.links:
        return
    across = "products" if plan.layout == "products-across" else "components"
    check_counts(plan.sheet.file, **{across: len(plan.columns("tick"))})
    for role, most in _LIMITS.items():
        # In a bill with levels, one column holds products, sub-assemblies and components.
        if (column := plan.column(role)) is None or "level" in plan.roles:
            continue
        cells = cells_of(column) if cells_of else (plan.sheet.cell(row, column) for row in plan.body)
        seen: set[Cell] = set()
        for cell in cells:
            seen.add(cell)
            if len(seen) > 2 * most + 100:
                break
        if len(seen) > most:
            names = {name_key(text_of(cell)) for cell in seen} - {""}
            labels = sum(meaning_of(name).sure or mentions_total(name) for name in names)
            check_counts(plan.sheet.file, **{f"{role}s": len(names) - labels})
