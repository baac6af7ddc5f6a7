"""Refuses a table with too many products or components before the slow work of reading it."""

from collections.abc import Callable, Iterable

from modulardesigner.files.importing.headings import meaning_of, mentions_total
from modulardesigner.files.importing.plan import COLUMN_ROLES, MATRICES, Plan, Role
from modulardesigner.files.importing.sheet import Cell, name_key, text_of
from modulardesigner.files.limits import check_counts
from modulardesigner.model.family import MAX_COMPONENTS, MAX_PRODUCTS

LONGEST_CATALOGUE = 200_000


def check_plan_size(plan: Plan, cells_of: Callable[[int], Iterable[Cell]] | None = None) -> None:
    """`cells_of` gives a column's cells below the header, for a sheet that is not yet read to its end."""
    if plan.layout not in COLUMN_ROLES:
        return
    across = "products" if plan.layout == "products-across" else "components"
    check_counts(plan.sheet.file, **{across: len(plan.columns("tick"))})
    # A list may be a whole catalogue, and a bill has sub-assemblies among its parts. The family is counted later.
    limits: dict[Role, int] = {"component": MAX_COMPONENTS} if plan.layout in MATRICES else {}
    if not cells_of and len(plan.body) > LONGEST_CATALOGUE:
        limits.setdefault("component", LONGEST_CATALOGUE)
    # Rows of option codes may yet be merged.
    if "option" not in plan.roles:
        limits["product"] = MAX_PRODUCTS
    for role, most in limits.items():
        # In a bill with levels, one column holds products, sub-assemblies and components.
        if (column := plan.column(role)) is None or "level" in plan.roles:
            continue
        rows = map(plan.sheet.rows.__getitem__, plan.body)
        seen: set[Cell] = set()
        for cell in cells_of(column) if cells_of else {row[column] for row in rows if column < len(row)}:
            seen.add(cell)
            if len(seen) > 2 * most:
                break
        if len(seen) > most:
            names = {name_key(text_of(cell)) for cell in seen} - {""}
            if (count := sum(not _is_label(name) for name in names)) > most:
                check_counts(plan.sheet.file, **{f"{role}s": count})


def _is_label(name: str) -> bool:
    """Most names are one word with a digit in it, which no heading is."""
    return not (name.isalnum() and not name.isalpha()) and (meaning_of(name).sure or mentions_total(name))
