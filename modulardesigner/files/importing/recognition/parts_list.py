"""Finds the product of a parts list: above its header, or in the name of its sheet or file."""

import re
from dataclasses import replace
from pathlib import PurePath

from modulardesigner.files.importing.headings import senses_of, sure_kind
from modulardesigner.files.importing.plan import Plan, Role
from modulardesigner.files.importing.sheet import Sheet, text_of
from modulardesigner.files.importing.vocabulary import SENSES, words_of

_STOCK_WORD = re.compile(
    r"(sheet|feuil|feuille|tabelle|blatt|table|data|export|clipboard|book|classeur|mappe|liste?|nomenclature|stuckliste"
    r"|master|stamm|catalog|catalogue|katalog|preisliste|teileliste|inventory|20\d\d)\d*"
)
_ROLES: dict[str, Role] = {
    "description": "product_description",
    "product_description": "product_description",
    "amount": "quantity",
    "quantity": "quantity",
    "max_cost": "max_cost",
    "max_failure_rate": "max_failure_rate",
}


def with_product(plan: Plan) -> Plan:
    sheet = plan.sheet
    kinds = {row: sure_kind(labelled_value(sheet, row)[0]) for row in range(max(plan.header_row, 0))}
    row_roles = {row: _ROLES[kind] for row, kind in kinds.items() if kind in _ROLES}
    if (row := product_row(sheet, plan.header_row)) is not None:
        return replace(plan, row_roles={**row_roles, row: "product"}, product=labelled_value(sheet, row)[2])
    names = [text_of(name) for name in (sheet.name, PurePath(sheet.file).stem) if name]
    product = next((name for name in names if not is_stock_name(name)), names[-1])
    return replace(plan, row_roles=row_roles, product=product)


def product_row(sheet: Sheet, header_row: int) -> int | None:
    for row in range(max(header_row, 0)):
        label, _, value = labelled_value(sheet, row)
        is_number = senses_of(label) in ({"component", "code"}, {"item", "code"})
        if (is_number or sure_kind(label) == "product") and value and sure_kind(value) in ("", "unit", "limit"):
            return row
    return None


def names_within(title: str) -> list[str]:
    """The title, and then its runs of words, longest first: "CS-1 Castor BOM" may be the list of "CS-1"."""
    words = list(re.finditer(r"[^\s_]+", re.sub(r"(?i)-(?=bom\b)|(?<=\bbom)-", " ", title)))[:12]
    runs = [title[first.start() : last.end()] for at, first in enumerate(words) for last in words[at:]]
    # "Castor large" is another thing than "Castor", but a part number or the word BOM leaves no doubt.
    plain = [run for run in runs if (re.search(r"\d", run) and len(run) > 3) or is_stock_name(title.replace(run, " "))]
    return [title, *sorted(plain, key=len, reverse=True)]


def title_above(plan: Plan) -> str:
    rows = (row for row in range(plan.header_row - 1, -1, -1) if row not in plan.row_roles)
    return next(filter(None, (labelled_value(plan.sheet, row)[0] for row in rows)), "")


def labelled_value(sheet: Sheet, row: int) -> tuple[str, int, str]:
    """The label, and the column and text of the value, in a row such as `Quantity | 50` or `Product: P1`."""
    filled = [(column, text) for column, cell in enumerate(sheet.rows[row]) if (text := text_of(cell))]
    if not filled:
        return "", 0, ""
    label, _, value = map(str.strip, filled[0][1].partition(":"))
    if value or len(filled) == 1:
        return label, filled[0][0] + (not value), value
    return label, *filled[1]


def is_stock_name(name: str) -> bool:
    """True for "Sheet1" and "Price list", but not for "Model A", "Standard" or "2024"."""
    words = words_of(name)
    if not all(word in SENSES or _STOCK_WORD.fullmatch(word) for word in words) or name.isdigit():
        return False
    is_label = sure_kind(name) not in ("", "unit", "limit") or "bom" in words
    return is_label or any(map(_STOCK_WORD.fullmatch, words))
