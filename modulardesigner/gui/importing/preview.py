"""What an import would give, in words and as tables."""

from itertools import islice

from modulardesigner.analysis.table import Cell, Column, Table
from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.importer import COLUMN_CURE
from modulardesigner.files.importing.outcome import Outcome
from modulardesigner.files.importing.questions import QuestionError
from modulardesigner.files.importing.tables.decimal_marks import COMMAND_LINE_CURE
from modulardesigner.files.importing.tables.option_table import MERGE_CURE
from modulardesigner.model.family import Family, Product
from modulardesigner.model.wording import counted, parts_text, source_text

_NAMED_COMPONENTS = 40
_PRODUCT_COLUMNS = (
    Column("Product"),
    Column("Description"),
    Column("Quantity", "quantity"),
    Column("Cost limit", "money"),
    Column("Failure limit (ppm)", "rate"),
    Column("Components"),
)


def contents(family: Family) -> str:
    """15 components, 11 products and 7 rules."""
    parts = [counted(len(family.components), "component"), counted(len(family.products), "product")]
    today = {name for product in family.products for name in product.today}
    assembled = [listed for listed in family.modules if listed.name in today and len(listed.components) > 1]
    parts += [f"{counted(len(assembled), 'module')} of today's"] if assembled else []
    others = {
        "rule": len(family.rules),
        "listed module": sum(listed.name not in today for listed in family.modules),
        "further offer": sum(len(component.offers) for component in family.components),
    }
    return _listed(parts + [counted(count, noun) for noun, count in others.items() if count])


def product_to_check(family: Family, other: Family | None) -> Product | None:
    """One that differs from the `other` family, or else one that shows a structure."""
    same = set(other.products) if other else set()
    return max(family.products, key=lambda product: (product not in same, bool(product.today)), default=None)


def in_dialog(said: str | FileError) -> str:
    """Without the command's options, for which the dialog has controls."""
    text = said.question.text if isinstance(said, QuestionError) else str(said)
    text = text.replace(COLUMN_CURE, " Or choose its layout above, and say what its columns hold.")
    return text.replace(COMMAND_LINE_CURE, " above").replace(MERGE_CURE, " They can be merged, on the right.")


def still_to_do(outcome: Outcome) -> str:
    """A sentence on what got a default, or nothing."""
    plurals = {"cost": "costs", "failure_rate": "failure rates", "quantity": "quantities"}
    wanted = [f"the missing {_listed([plurals[field] for field in outcome.defaulted])}"] if outcome.defaulted else []
    wanted += ["the settings"] if outcome.unset else []
    return f"Next, fill in {', and then '.join(wanted)}." if wanted else ""


def verdict(outcome: Outcome, updates: bool) -> str:
    if not updates:
        return f"Understood: {contents(outcome.family)}. {still_to_do(outcome)}".strip()
    if not outcome.changes:
        return "The open family already has these figures."
    return f"{counted(len(outcome.changes), 'change')} to the open family, as one step that can be undone."


def components_table(family: Family) -> Table:
    """With a row for each further offer."""
    columns = [
        Column("Component"),
        Column("Description"),
        Column("Cost", "money"),
        Column("Failure rate (ppm)", "rate"),
    ]
    rows: list[list[Cell]] = []
    for part in family.components:
        rows.append([part.name, part.description, part.cost, part.failure_rate, part.supplier])
        rows += (
            [part.name, "An offer", each.cost, each.failure_rate, source_text(each.source)] for each in part.offers
        )
    columns += [Column("Supplier")] if family.has_suppliers else []
    return Table("Components", tuple(columns), [row[: len(columns)] for row in rows], family.settings.currency)


def products_table(family: Family) -> Table:
    rows = [
        (
            product.name,
            product.description,
            product.quantity,
            product.max_cost,
            product.max_failure_rate,
            parts_text(islice(product.contents.items(), _NAMED_COMPONENTS), ", ")
            + (", …" * (len(product.components) > _NAMED_COMPONENTS)),
        )
        for product in family.products
    ]
    return Table("Products", _PRODUCT_COLUMNS, rows, family.settings.currency)


def _listed(parts: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
