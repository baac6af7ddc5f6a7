"""How one sheet is to be read. Recognition makes a plan, within what the user has corrected."""

import datetime
from bisect import bisect
from collections.abc import Mapping
from dataclasses import dataclass, field, fields, replace
from functools import cached_property
from typing import Any, Literal, NamedTuple

from modulardesigner.files.importing.headings import headings_of
from modulardesigner.files.importing.sheet import Cell, Sheet, name_key
from modulardesigner.files.numbers import DecimalMark
from modulardesigner.model.family import Family

Layout = Literal[
    "products-across", "products-down", "options", "bom", "flat-bom", "parts-list", "components", "products",
    "suppliers", "join-grid", "join-pairs", "settings", "rules", "modules", "today", "skip",
]  # fmt: skip
Role = Literal[
    "component", "description", "value", "key", "cost", "line_cost", "failure_rate", "price_unit", "currency",
    "unit", "effort", "station", "supplier", "grade", "fixed_cost", "received", "rejected", "excluded",
    "product", "product_description", "quantity", "max_cost", "max_failure_rate",
    "tick", "option", "count", "total_count", "designators", "batch", "component_list", "level", "assembly", "phantom",
    "fitted", "not_fitted", "valid_from", "valid_to", "version", "joined", "ignore",
]  # fmt: skip

LAYOUT_LABELS: dict[Layout, str] = {
    "products-across": "Matrix, products across",
    "products-down": "Matrix, products down",
    "options": "Option codes",
    "bom": "Bill of materials",
    "flat-bom": "Flat bill of materials",
    "parts-list": "One product's parts",
    "components": "Components or prices",
    "products": "Products or volumes",
    "suppliers": "List of suppliers",
    "join-grid": "Grid of joins",
    "join-pairs": "Joins, in pairs",
    "settings": "Settings",
    "rules": "Rules",
    "modules": "Listed modules",
    "today": "Today's modules",
    "skip": "Left out",
}
ROLE_LABELS: dict[Role, str] = {
    "component": "Component",
    "description": "Description",
    "value": "Value or size",
    "key": "ID in other tables",
    "cost": "Cost",
    "line_cost": "Cost of the line",
    "failure_rate": "Failure rate",
    "price_unit": "Pieces per price",
    "currency": "Currency",
    "unit": "Unit of measure",
    "effort": "Effort",
    "station": "Station or zone",
    "supplier": "Supplier",
    "grade": "Grade",
    "fixed_cost": "Fixed cost",
    "received": "Quantity received",
    "rejected": "Quantity rejected",
    "excluded": "Excluded",
    "product": "Product",
    "product_description": "Product description",
    "quantity": "Quantity",
    "max_cost": "Cost limit",
    "max_failure_rate": "Failure limit",
    "tick": "Ticks",
    "option": "Option",
    "count": "Count",
    "total_count": "Total count",
    "designators": "Designators to count",
    "batch": "Batch size",
    "component_list": "Its components",
    "level": "Level",
    "assembly": "Sub-assembly",
    "phantom": "Phantom",
    "fitted": "Fitted",
    "not_fitted": "Not fitted",
    "valid_from": "Valid from",
    "valid_to": "Valid until",
    "version": "Version of the bill",
    "joined": "Joined to",
    "ignore": "Left out",
}
COMPONENT_FIELDS: tuple[Role, ...] = ("description", "cost", "failure_rate", "effort", "station")
PRODUCT_FIELDS: tuple[Role, ...] = ("product_description", "quantity", "max_cost", "max_failure_rate")
COUNT_ROLES: tuple[Role, ...] = ("count", "total_count", "designators")
NUMBER_ROLES: tuple[Role, ...] = (
    "cost", "failure_rate", "effort", "fixed_cost", "received", "rejected", "quantity", "max_cost", "max_failure_rate",
    "batch", "count", "total_count", "line_cost",
)  # fmt: skip
# Several columns of one table may have these. A count does so beside each of several lists of components.
SHARED_ROLES: tuple[Role, ...] = (
    "tick", "option", "component_list", "value", "key", "fitted", "not_fitted", "joined", "ignore",
)  # fmt: skip
_OF_COMPONENTS: tuple[Role, ...] = ("component", *COMPONENT_FIELDS, "price_unit", "currency", "supplier")
_OF_ITEMS: tuple[Role, ...] = (*_OF_COMPONENTS, "grade", "value", "key", "unit", "phantom", "valid_from", "valid_to")
_OF_LINES: tuple[Role, ...] = (
    *COUNT_ROLES,
    "batch",
    "line_cost",
    "level",
    "assembly",
    *_OF_ITEMS[1:],
    "fitted",
    "not_fitted",
)
_OF_BILLS: tuple[Role, ...] = ("product", "component", *_OF_LINES, "version", *PRODUCT_FIELDS)

# The roles that a layout's columns, and its extra rows, may have besides "ignore".
COLUMN_ROLES: dict[Layout, tuple[Role, ...]] = {
    "products-across": (*_OF_COMPONENTS, "count", "tick"),
    "products-down": ("product", *PRODUCT_FIELDS, "tick", "option"),
    "options": ("product", *PRODUCT_FIELDS, "option", "tick"),
    "bom": _OF_BILLS,
    "flat-bom": tuple(role for role in _OF_BILLS if role not in ("level", "assembly", "phantom")),
    "parts-list": ("component", *_OF_LINES),
    "components": (*_OF_ITEMS, "fixed_cost", "received", "rejected", "quantity"),
    "products": ("product", *PRODUCT_FIELDS, "key", "component_list", "count"),
    "suppliers": ("supplier", "key", "fixed_cost", "excluded"),
    "join-grid": ("component", "tick"),
    "join-pairs": ("component", "joined"),
}
ROW_ROLES: dict[Layout, tuple[Role, ...]] = {
    "products-across": PRODUCT_FIELDS,
    "products-down": COMPONENT_FIELDS,
    "parts-list": PRODUCT_FIELDS,
}
MATRICES: tuple[Layout, ...] = ("products-across", "products-down")
BILLS: tuple[Layout, ...] = ("bom", "flat-bom", "parts-list")
JOINS: tuple[Layout, ...] = ("join-grid", "join-pairs")


@dataclass(frozen=True)
class Correction:
    """What the user has said about one sheet. Rows and columns count from 0, and a row role of None is an ordinary row.

    `level` is that of today's modules, `date` the day on which lines must be valid, `none_codes` the option codes that
    mean absent, and `version` the one to take of a product's several bills.
    """

    layout: Layout | None = None
    header_row: int | None = None
    columns: Mapping[int, Role] = field(default_factory=dict)
    rows: Mapping[int, Role | None] = field(default_factory=dict)
    product: str | None = None
    decimal_mark: DecimalMark | None = None
    level: int | None = None
    date: datetime.date | None = None
    none_codes: tuple[str, ...] | None = None
    merge_equal: bool | None = None
    version: Literal["first", "last"] | None = None

    @property
    def given(self) -> dict[str, Any]:
        return {each.name: value for each in fields(self) if (value := getattr(self, each.name)) not in (None, {})}

    def __or__(self, later: "Correction") -> "Correction":
        """A role that only one column can have leaves the column that had it."""
        moved = set(later.columns.values()) - {*SHARED_ROLES, "count", "level"}
        columns = {column: role for column, role in self.columns.items() if role not in moved} | dict(later.columns)
        return replace(replace(self, **later.given), columns=columns, rows={**self.rows, **later.rows})


UNCORRECTED = Correction()


class Answer(NamedTuple):
    label: str
    correction: Correction


class Question(NamedTuple):
    """Asked where several readings are plausible. Any of its answers settles it."""

    text: str
    answers: tuple[Answer, ...]


@dataclass(frozen=True)
class Plan:
    """`header_row` is -1 for a table without headings. `roles` has one entry for each column.

    `row_roles` has the rows that are not ordinary entries: a matrix's row of quantities, say, or a total.
    `product` names the product of a parts list. `guesses` are the assumptions that recognition made.
    A plan with a `question` is not carried out. `indented` is a column whose indents are the levels.
    `heads` are the rows that name the products of the lines below them, in a bill that shows no levels.
    `furniture` are the rows of a bill that say nothing of its shape, such as a footer.
    """

    sheet: Sheet
    layout: Layout = "skip"
    header_row: int = -1
    roles: tuple[Role, ...] = ()
    row_roles: Mapping[int, Role] = field(default_factory=dict)
    product: str = ""
    guesses: tuple[str, ...] = ()
    question: Question | None = None
    indented: int | None = None
    heads: frozenset[int] = frozenset()
    furniture: frozenset[int] = frozenset()
    correction: Correction = UNCORRECTED

    def columns(self, *roles: Role) -> list[int]:
        return [column for column, role in enumerate(self.roles) if role in roles]

    def column(self, role: Role) -> int | None:
        return self.roles.index(role) if role in self.roles else None

    @cached_property
    def body(self) -> list[int]:
        """The rows below the header that hold something."""
        return self.sheet.filled_rows[bisect(self.sheet.filled_rows, self.header_row) :]

    @cached_property
    def entries(self) -> list[int]:
        """Those of the body that have no role of their own, and are no furniture."""
        others = self.furniture.union(self.row_roles)
        return [row for row in self.body if row not in others] if others else self.body

    @cached_property
    def headings(self) -> list[str]:
        return headings_of(self.sheet, self.header_row, len(self.roles))

    def cells(self, column: int) -> list[Cell]:
        return self.sheet.cells(self.entries, column)

    @property
    def has_levels(self) -> bool:
        return "level" in self.roles or self.indented is not None or bool(self.heads)

    @property
    def has_figure_rows(self) -> bool:
        return any(role != "ignore" for role in self.row_roles.values())

    @property
    def links(self) -> bool:
        """Whether the table says which components a product has."""
        if self.layout in MATRICES:
            return bool(self.entries)
        return self.layout in (*BILLS, "options") or (self.layout == "products" and "component_list" in self.roles)


@dataclass(frozen=True)
class KnownNames:
    """Keys of names met elsewhere, in other sheets or in the open family. They settle what headings leave open.

    `are_final` says that they are a family's, so that an ID among them must not give way to a better name.
    """

    components: frozenset[str] = frozenset()
    products: frozenset[str] = frozenset()
    suppliers: frozenset[str] = frozenset()
    are_final: bool = False

    @classmethod
    def of(cls, family: Family) -> "KnownNames":
        if not (family.components or family.products):
            return cls()
        parts = [component.name for component in family.components] + [listed.name for listed in family.modules]
        return cls(
            frozenset(map(name_key, parts)) - {""},
            frozenset(name_key(product.name) for product in family.products),
            are_final=True,
        )

    def __or__(self, other: "KnownNames") -> "KnownNames":
        suppliers = self.suppliers | other.suppliers
        return KnownNames(self.components | other.components, self.products | other.products, suppliers)

    def __contains__(self, key: str) -> bool:
        return key in self.components or key in self.products


NO_NAMES = KnownNames()
