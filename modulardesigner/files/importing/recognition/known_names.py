"""The names that planned tables hold."""

from collections.abc import Sequence

from modulardesigner.files.importing.headings import is_total
from modulardesigner.files.importing.plan import (
    MATRICES,
    KnownNames,
    Plan,
)
from modulardesigner.files.importing.recognition.name_lists import listed_names
from modulardesigner.files.importing.sheet import name_key, text_of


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
