"""What an import would give, in words and as tables."""

from modulardesigner.analysis.table import Column, Table
from modulardesigner.files.exporting.family_tables import COMPONENT_COLUMNS, PRODUCT_COLUMNS
from modulardesigner.files.importing.outcome import Outcome
from modulardesigner.model.family import Family
from modulardesigner.model.wording import FIELD_LABELS, counted

_NAMED_COMPONENTS = 40


def contents(family: Family) -> str:
    """15 components, 11 products and 7 rules."""
    parts = [counted(len(family.components), "component"), counted(len(family.products), "product")]
    parts += [
        counted(len(rows), noun) for rows, noun in ((family.rules, "rule"), (family.modules, "listed module")) if rows
    ]
    return _listed(parts)


def still_to_do(outcome: Outcome) -> str:
    """A sentence on what got a default, or nothing."""
    missing = {"components": "costs or failure rates", "products": "quantities"}
    wanted = [f"the missing {missing[section]}" for section in outcome.to_fill_in if section in missing]
    wanted += [f"the {FIELD_LABELS[field].lower()}" for field in outcome.unset]
    return f"Next, fill in {_listed(wanted)}." if wanted else ""


def verdict(outcome: Outcome, updates: bool) -> str:
    if not updates:
        return f"Understood: {contents(outcome.family)}. {still_to_do(outcome)}".strip()
    if not outcome.changes:
        return "The open family already has these figures."
    return f"{counted(len(outcome.changes), 'change')} to the open family, as one step that can be undone."


def components_table(family: Family) -> Table:
    rows = [(part.name, part.description, part.cost, part.failure_rate) for part in family.components]
    return Table("Components", tuple(COMPONENT_COLUMNS.values()), rows, family.settings.currency)


def products_table(family: Family) -> Table:
    rows = [
        (
            product.name,
            product.description,
            product.quantity,
            product.max_cost,
            product.max_failure_rate,
            ", ".join(product.components[:_NAMED_COMPONENTS]) + (", …" * (len(product.components) > _NAMED_COMPONENTS)),
        )
        for product in family.products
    ]
    return Table("Products", (*PRODUCT_COLUMNS.values(), Column("Components")), rows, family.settings.currency)


def _listed(parts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
