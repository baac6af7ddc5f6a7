"""The tables of a design, after the paper's Tables 4 to 6. The window and the workbook both show them."""

from collections import Counter
from collections.abc import Sequence
from typing import overload

from modulardesigner.analysis.table import MET, MISSED, Cell, Column, Table
from modulardesigner.model.result import ProductResult, Progress, Result

_SHORT_LIMIT_NAMES = {"max_cost": "cost", "max_failure_rate": "failures", "max_modules_per_product": "modules"}


def modules_table(result: Result) -> Table:
    """Table 4."""
    users = Counter(name for product in result.products for name in product.modules)
    descriptions = {component.name: component.description for component in result.family.components}
    columns = [
        Column("Module"),
        Column("Components"),
        Column("Cost", "money"),
        Column("Failure rate", "rate"),
        Column("To make", "quantity"),
        Column("Products", "count"),
    ]
    rows: list[list[Cell]] = [
        [m.name, ", ".join(m.components), m.cost, m.failure_rate, m.quantity, users[m.name]] for m in result.modules
    ]
    if any(module.management_cost != result.family.settings.management_cost for module in result.modules):
        columns.append(Column("Management cost", "money"))
        for row, module in zip(rows, result.modules, strict=True):
            row.append(module.management_cost)
    if any(descriptions.values()):
        columns.append(Column("Description"))
        for row, module in zip(rows, result.modules, strict=True):
            is_described = any(descriptions[name] for name in module.components)
            row.append(" + ".join(descriptions[name] or name for name in module.components) if is_described else None)
    note = "Cost and failure rate are for one unit. A loose component counts as a module of one."
    return Table("Modules to make", tuple(columns), rows, result.family.settings.currency, note)


def assembly_table(result: Result) -> Table:
    """Table 5."""
    columns = (Column("Product"), *(Column(module.name, "count") for module in result.modules))
    note = "A 1 marks each module that the product is built from."
    return Table("Modules in each product", columns, _AssemblyRows(result), note=note)


def assembly_list(result: Result) -> Table:
    """Table 5 by name, for a design with more modules than a sheet can show across."""
    most = max(len(product.modules) for product in result.products)
    columns = (Column("Product"), *(Column(f"Module {place}") for place in range(1, most + 1)))
    rows = [(product.name, *product.modules) for product in result.products]
    note = "There are too many modules for a column each, so each row names the product's own."
    return Table("Modules in each product", columns, rows, note=note)


def products_table(result: Result, raw: Result) -> Table:
    """Table 6."""
    family = result.family
    most = family.settings.max_modules_per_product
    columns = (
        Column("Product"),
        Column("Limits", "verdict"),
        Column("Quantity", "quantity"),
        Column("Raw cost", "money"),
        Column("Cost", "money"),
        Column("Cost limit", "money"),
        Column("Raw failure rate", "rate"),
        Column("Failure rate", "rate"),
        Column("Failure limit", "rate"),
        Column("Modules", "count"),
        *([] if most is None else [Column("Most modules", "count")]),
    )
    rows = [
        (
            *(product.name, verdict(built), product.quantity),
            *(loose.cost, built.cost, product.max_cost),
            *(loose.failure_rate, built.failure_rate, product.max_failure_rate),
            *((len(built.modules),) if most is None else (len(built.modules), most)),
        )
        for product, built, loose in zip(family.products, result.products, raw.products, strict=True)
    ]
    note = "Raw figures are for the product built from loose components. An empty limit is no limit."
    return Table("Products against their limits", columns, rows, family.settings.currency, note)


def convergence_table(result: Result, raw: Result) -> Table:
    columns = (
        Column("Iteration", "count"),
        Column("Seconds", "quantity"),
        Column("Current cost", "money"),
        Column("Best cost", "money"),
        Column("Raw assembly", "money"),
        Column("Lower bound", "money"),
        Column("Modules", "count"),
        Column("Products missing a limit", "count"),
    )
    rows = [
        (p.iteration, p.seconds, p.cost, p.best_cost, raw.total_cost, p.lower_bound, p.module_count, p.missed_count)
        for p in result.history or [_only_moment(result)]
    ]
    note = "Current cost, modules and missed limits describe the design that the search was trying."
    return Table("How the search went", columns, rows, result.family.settings.currency, note)


def verdict(product: ProductResult) -> str:
    if product.meets_limits:
        return f"{MET} Met"
    return f"{MISSED} Missed: {', '.join(_SHORT_LIMIT_NAMES[kind] for kind in product.missed_limits)}"


def _only_moment(result: Result) -> Progress:
    """For a design that was given, not searched for."""
    figures = (result.total_cost, len(result.modules), len(result.missed))
    return Progress(result.seconds or 0, 0, *figures, *figures, result.lower_bound)


class _AssemblyRows(Sequence[Sequence[Cell]]):
    """Makes each row when it is asked for: a large family has millions of cells, nearly all empty."""

    def __init__(self, result: Result) -> None:
        self._products = result.products
        self._columns = {module.name: column for column, module in enumerate(result.modules, 1)}

    def __len__(self) -> int:
        return len(self._products)

    @overload
    def __getitem__(self, index: int) -> Sequence[Cell]: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[Sequence[Cell]]: ...
    def __getitem__(self, index: int | slice) -> Sequence[Cell] | Sequence[Sequence[Cell]]:
        if isinstance(index, slice):
            return [self._row(product) for product in self._products[index]]
        return self._row(self._products[index])

    def _row(self, product: ProductResult) -> list[Cell]:
        row: list[Cell] = [None] * (len(self._columns) + 1)
        row[0] = product.name
        for name in product.modules:
            row[self._columns[name]] = 1
        return row
