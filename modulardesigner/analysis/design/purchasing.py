"""What a design buys from each supplier: how many, and for how much."""

from collections import defaultdict
from decimal import Decimal
from itertools import groupby
from typing import NamedTuple

from modulardesigner.analysis.table import Column, Section, Table, without_empty_columns
from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.exact import ZERO, exact
from modulardesigner.model.family import Offer, Source
from modulardesigner.model.result import Result
from modulardesigner.model.wording import counted, percent, total, with_unit

NO_SUPPLIER = "No supplier named"


class Purchase(NamedTuple):
    """A component from one source, or a module that is bought whole. `instead_of` is the usual supplier."""

    item: str
    offer: Offer
    quantity: Decimal
    instead_of: str = ""
    is_module: bool = False

    @property
    def amount(self) -> Decimal:
        return self.quantity * exact(self.offer.cost)


class _Account(NamedTuple):
    supplier: str
    items: int
    amount: Decimal
    fixed_costs: Decimal


def purchases(result: Result) -> list[Purchase]:
    """By supplier, and the largest amounts first. What has no supplier comes last."""
    catalogue = Catalogue(result.family)
    lines = []
    needed: dict[tuple[str, Source | None], Decimal] = defaultdict(Decimal)
    for module in result.modules:
        if module.supplier:
            quote = Offer(module.supplier, module.cost, module.failure_rate)
            lines.append(Purchase(module.name, quote, exact(module.quantity), is_module=True))
        else:
            for name, count in module.contents.items():
                needed[name, module.sources.get(name)] += exact(module.quantity) * exact(count)
    for (name, source), quantity in needed.items():
        offer, usual = catalogue.offer(name, source), catalogue.components[name].supplier
        lines.append(Purchase(name, offer, quantity, "" if usual == offer.supplier else usual))
    spent: dict[str, Decimal] = defaultdict(Decimal)
    for line in lines:
        spent[line.offer.supplier] += line.amount

    def order(line: Purchase) -> tuple[bool, Decimal, str, Decimal]:
        supplier = line.offer.supplier
        return not supplier, -spent[supplier], supplier, -line.amount

    return sorted(lines, key=order)


def purchasing_table(result: Result) -> Table:
    settings = result.family.settings
    columns = (
        Column("Supplier"),
        Column("What to buy"),
        Column("Grade"),
        Column(with_unit("How many", settings), "quantity"),
        Column("Price", "money"),
        Column(with_unit("Amount", settings), "money"),
        Column(with_unit("Fixed cost", settings), "money"),
        Column("Instead of"),
    )
    rows = [
        (
            line.offer.supplier or NO_SUPPLIER,
            f"{line.item} (whole module)" if line.is_module else line.item,
            line.offer.grade or None,
            *(float(line.quantity), line.offer.cost, float(line.amount)),
            line.offer.fixed_cost or None,
            line.instead_of or None,
        )
        for line in purchases(result)
    ]
    return without_empty_columns(Table("What to buy", columns, rows, settings.currency, _price_note(result)))


def suppliers_table(result: Result) -> Table:
    settings, accounts = result.family.settings, _accounts(result)
    spent = sum((account.amount for account in accounts if account.supplier), ZERO)
    columns = (
        Column("Supplier"),
        Column("Items", "count"),
        Column("Share", "percent"),
        Column(with_unit("Amount", settings), "money"),
        Column(with_unit("Fixed costs", settings), "money"),
    )
    rows = [
        (
            name or NO_SUPPLIER,
            items,
            float(amount / spent) if name and spent else None,
            float(amount),
            float(fixed) or None,
        )
        for name, items, amount, fixed in accounts
    ]
    note = "Fixed costs are the supplier's own, and those of its offers in use." if result.sourcing_cost else ""
    return without_empty_columns(Table("By supplier", columns, rows, settings.currency, note))


def purchasing_section(result: Result) -> Section:
    settings = result.family.settings
    named = [account for account in _accounts(result) if account.supplier]
    spent = sum((account.amount for account in named), ZERO)
    sentence = f"Purchases come to {total(float(spent), settings)} from {counted(len(named), 'supplier')}"
    if result.sourcing_cost:
        sentence += f", with {total(result.sourcing_cost, settings)} of fixed costs on top"
    if len(named) > 1 and spent:
        sentence += f". {named[0].supplier} has the largest share, {percent(float(named[0].amount / spent), 0)}"
    conclusion = f"{sentence}." if named else "Nothing in the design comes from a named supplier."
    return Section("Purchasing", (conclusion,), (suppliers_table(result), purchasing_table(result)))


def _accounts(result: Result) -> list[_Account]:
    fixed_costs = {supplier.name: supplier.fixed_cost for supplier in result.family.suppliers}
    accounts = []
    for supplier, group in groupby(purchases(result), key=lambda line: line.offer.supplier):
        lines = list(group)
        fixed = sum((exact(line.offer.fixed_cost) for line in lines), exact(fixed_costs.get(supplier, 0)))
        accounts.append(_Account(supplier, len(lines), sum((line.amount for line in lines), ZERO), fixed))
    return accounts


def _price_note(result: Result) -> str:
    """Why the amounts do not add up to the cost of parts."""
    family = result.family
    adjustments = ["the discount on modules"] if family.settings.discount else []
    if any(listed.cost is not None and not listed.supplier for listed in family.modules):
        adjustments.append("the quoted costs of modules that you make")
    return f"Amounts are at the suppliers' prices, without {' and '.join(adjustments)}." if adjustments else ""
