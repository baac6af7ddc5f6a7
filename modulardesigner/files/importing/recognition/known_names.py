"""The names that planned tables hold."""

import re
from collections.abc import Sequence

from modulardesigner.files.importing.headings import is_total
from modulardesigner.files.importing.plan import JOINS, MATRICES, KnownNames, Plan
from modulardesigner.files.importing.recognition.name_lists import listed_names
from modulardesigner.files.importing.sheet import name_key, text_of

# Odoo writes “[LG-1] Leg” in a bill, and the two halves in its list of products.
CODE_AND_NAME = re.compile(r"\[(.+?)\] .+")


def names_in(plans: Sequence[Plan]) -> KnownNames:
    """An ID counts as a name of what it stands for."""
    names: dict[str, set[str]] = {"component": set(), "product": set(), "supplier": set()}
    for plan in (plan for plan in plans if plan.layout not in ("skip", *JOINS)):
        sheet = plan.sheet
        subject = {"products": "product", "suppliers": "supplier"}.get(plan.layout, "component")
        for column in plan.columns("component", "product", "supplier", "key"):
            texts = map(text_of, set(plan.cells(column)))
            kind = plan.roles[column].replace("key", subject)
            names[kind].update(text for text in texts if sheet.exported or not is_total(text))
            names[kind].update(code[1] for text in list(names[kind]) if (code := CODE_AND_NAME.fullmatch(text)))
        for column in plan.columns("component_list"):
            for cell in set(plan.cells(column)):
                # With no other table to ask, both readings of `F1 F4` count.
                names["component"].update(listed_names(cell, lambda _: False), text_of(cell).split())
        for column in plan.columns("option"):
            names["component"].update(
                option_name(plan.headings[column], text_of(cell)) for cell in set(plan.cells(column))
            )
        if plan.layout in (*MATRICES, "options") and plan.header_row >= 0:
            across = "product" if plan.layout == "products-across" else "component"
            # An exported matrix has a column for every component, ticked or not.
            columns = plan.columns("tick", "ignore") if sheet.exported else plan.columns("tick")
            names[across].update(plan.headings[column] for column in columns)
        names["product"].add(plan.product)
    components, products, suppliers = (frozenset(map(name_key, each)) - {""} for each in names.values())
    return KnownNames(components, products, suppliers)


def option_name(heading: str, code: str) -> str:
    return f"{heading} {code}".strip()
