"""How one sheet is to be read. Recognition makes a plan, and the user may correct any part of it."""

from bisect import bisect
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from modulardesigner.files.importing.sheet import Sheet, name_key
from modulardesigner.model.family import Family

Layout = Literal[
    "products-across", "products-down", "bom", "parts-list", "components", "products",
    "settings", "rules", "modules", "skip",
]  # fmt: skip
Role = Literal[
    "component", "description", "cost", "failure_rate", "price_unit", "currency",
    "product", "product_description", "quantity", "max_cost", "max_failure_rate",
    "tick", "count", "component_list", "level", "ignore",
]  # fmt: skip

LAYOUT_LABELS: dict[Layout, str] = {
    "products-across": "Matrix, products across",
    "products-down": "Matrix, products down",
    "bom": "Bill of materials",
    "parts-list": "Parts list of one product",
    "components": "List of components or prices",
    "products": "List of products or volumes",
    "settings": "Settings",
    "rules": "Rules",
    "modules": "Listed modules",
    "skip": "Left out",
}
ROLE_LABELS: dict[Role, str] = {
    "component": "Component",
    "description": "Description",
    "cost": "Cost",
    "failure_rate": "Failure rate",
    "price_unit": "Pieces per price",
    "currency": "Currency",
    "product": "Product",
    "product_description": "Product description",
    "quantity": "Quantity",
    "max_cost": "Cost limit",
    "max_failure_rate": "Failure limit",
    "tick": "Ticks",
    "count": "Count per product",
    "component_list": "Its components",
    "level": "Level",
    "ignore": "Left out",
}
COMPONENT_FIELDS: tuple[Role, ...] = ("description", "cost", "failure_rate")
PRODUCT_FIELDS: tuple[Role, ...] = ("product_description", "quantity", "max_cost", "max_failure_rate")
NUMBER_ROLES: tuple[Role, ...] = ("cost", "failure_rate", "quantity", "max_cost", "max_failure_rate", "count")
_OF_COMPONENTS: tuple[Role, ...] = ("component", *COMPONENT_FIELDS, "price_unit", "currency")

# The roles that a layout's columns, and its extra rows, may have besides "ignore".
COLUMN_ROLES: dict[Layout, tuple[Role, ...]] = {
    "products-across": (*_OF_COMPONENTS, "tick"),
    "products-down": ("product", *PRODUCT_FIELDS, "tick"),
    "bom": ("product", *PRODUCT_FIELDS, *_OF_COMPONENTS, "count", "level"),
    "parts-list": (*_OF_COMPONENTS, "count", "level"),
    "components": _OF_COMPONENTS,
    "products": ("product", *PRODUCT_FIELDS, "component_list"),
}
ROW_ROLES: dict[Layout, tuple[Role, ...]] = {
    "products-across": PRODUCT_FIELDS,
    "products-down": COMPONENT_FIELDS,
    "parts-list": PRODUCT_FIELDS,
}
MATRICES: tuple[Layout, ...] = ("products-across", "products-down")


@dataclass(frozen=True)
class Plan:
    """`header_row` is -1 for a table without headings. `roles` has one entry for each column.

    `row_roles` has the rows that are not ordinary entries: a matrix's row of quantities, say, or a total.
    `product` names the product of a parts list. `guesses` are the assumptions that recognition made.
    """

    sheet: Sheet
    layout: Layout = "skip"
    header_row: int = -1
    roles: tuple[Role, ...] = ()
    row_roles: Mapping[int, Role] = field(default_factory=dict)
    product: str = ""
    guesses: tuple[str, ...] = ()

    def columns(self, *roles: Role) -> list[int]:
        return [column for column, role in enumerate(self.roles) if role in roles]

    def column(self, role: Role) -> int | None:
        return self.roles.index(role) if role in self.roles else None

    @property
    def body(self) -> list[int]:
        """The rows below the header that hold something."""
        return self.sheet.filled_rows[bisect(self.sheet.filled_rows, self.header_row) :]

    @property
    def has_figure_rows(self) -> bool:
        return any(role != "ignore" for role in self.row_roles.values())

    @property
    def links(self) -> bool:
        """Whether the table says which components a product has."""
        if self.layout in MATRICES:
            return any(row not in self.row_roles for row in self.body)
        return self.layout in ("bom", "parts-list") or "component_list" in self.roles


@dataclass(frozen=True)
class KnownNames:
    """Keys of names met elsewhere, in other sheets or in the open family. They settle what headings leave open."""

    components: frozenset[str] = frozenset()
    products: frozenset[str] = frozenset()

    @classmethod
    def of(cls, family: Family) -> "KnownNames":
        return cls(
            frozenset(name_key(component.name) for component in family.components),
            frozenset(name_key(product.name) for product in family.products),
        )

    def __or__(self, other: "KnownNames") -> "KnownNames":
        return KnownNames(self.components | other.components, self.products | other.products)

    def __contains__(self, key: str) -> bool:
        return key in self.components or key in self.products


NO_NAMES = KnownNames()
