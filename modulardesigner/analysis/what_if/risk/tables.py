"""The evidence for the supplier risk analysis."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from modulardesigner.analysis.design.margins import Margins
from modulardesigner.analysis.table import Cell, Chart, Column, Table, without_empty_columns
from modulardesigner.analysis.what_if.phrases import module_text, proof_text
from modulardesigner.analysis.what_if.risk.loss import SupplierLoss
from modulardesigner.analysis.what_if.risk.second_sources import SecondSources, supplies
from modulardesigner.analysis.why.phrases import some_of
from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.family import Family
from modulardesigner.model.module import module_of
from modulardesigner.model.pricing import Charge, Pricing
from modulardesigner.model.result import Result
from modulardesigner.model.wording import source_text, with_unit

UNNAMED = "(no supplier named)"
# Every supplier of a large family can stop thousands of products.
_MOST_PRODUCTS_PER_LOSS = 100
_STOPPED_COLUMN, _EXTRA_COST_COLUMN = 3, 4


def risk_tables(result: Result, losses: Sequence[SupplierLoss], second: SecondSources) -> tuple[Table, ...]:
    """The ranking, then those of the others that have a row."""
    details = _second_source_table(result, second), _sole_table(result, second), _product_table(result.family, losses)
    return _ranking(result.family, losses), *(table for table in details if table.rows)


def risk_charts(ranking: Table) -> tuple[Chart, ...]:
    titles = {
        _STOPPED_COLUMN: "Share of the volume that stops",
        _EXTRA_COST_COLUMN: "Extra cost of the products that go on",
    }
    charts = (Chart(title, 0, (column,), kind="bars") for column, title in titles.items())
    return tuple(chart for chart in charts if chart.bars(ranking))


def _ranking(family: Family, losses: Sequence[SupplierLoss]) -> Table:
    settings, volume = family.settings, sum(product.quantity for product in family.products)
    has_limits = family.has_limits
    columns = (
        Column("Supplier lost"),
        Column("Products that stop", "count"),
        Column(with_unit("Volume that stops", settings), "quantity"),
        Column("Share of volume that stops", "percent"),
        Column(with_unit("Extra cost", settings), "money"),
        *[Column("More products missing a limit", "count")] * has_limits,
        Column("How sure"),
        Column("Parts with no other source"),
    )
    rows = [
        (
            loss.supplier,
            len(loss.stopped),
            loss.stopped_volume,
            loss.stopped_volume / volume if volume else None,
            loss.extra_cost,
            *[len(loss.newly_missed) if loss.result else None] * has_limits,
            proof_text(loss.result.status == "optimal") if loss.result else None,
            some_of(loss.lacking, 5) if loss.lacking else None,
        )
        for loss in losses
    ]
    notes = ["The extra cost is that of the products that go on, against what they cost in your design."]
    if any((loss.extra_cost or 0) < 0 for loss in losses):
        notes.append("It is negative where the smaller range, or a missed limit, allows a cheaper design.")
    for loss in losses:
        if waived := [listed.name or module_text(module_of(listed)) for listed in loss.waived]:
            notes.append(f"Without {loss.supplier}, the design cannot have the required {some_of(waived)}.")
    return Table("If a supplier is lost", columns, rows, settings.currency, " ".join(notes))


def _product_table(family: Family, losses: Sequence[SupplierLoss]) -> Table:
    rows: list[tuple[Cell, ...]] = []
    note = ""
    for loss in losses:
        hit = sorted(_products_hit(family, loss), key=lambda row: -row[1])
        rows += [(loss.supplier, *row) for row in hit[:_MOST_PRODUCTS_PER_LOSS]]
        if len(hit) > _MOST_PRODUCTS_PER_LOSS:
            note = f"For each supplier, only the {_MOST_PRODUCTS_PER_LOSS} products of highest volume are listed."
    quantity = Column(with_unit("Quantity", family.settings), "quantity")
    columns = Column("Supplier lost"), Column("Product"), quantity, Column("What happens")
    return Table("Products that stop or miss a limit", columns, rows, note=note)


def _products_hit(family: Family, loss: SupplierLoss) -> Iterator[tuple[str, float, str]]:
    if loss.result is None:
        volume = sum(product.quantity for product in family.products)
        yield "Every product", volume, f"Stops, for lack of {some_of(loss.lacking)}"
        return
    products = {product.name: product for product in family.products}
    for product in map(products.__getitem__, loss.stopped):
        lacking = [name for name in loss.lacking if name in product.components]
        yield product.name, product.quantity, f"Stops, for lack of {some_of(lacking)}"
    if loss.newly_missed:
        margins, missed = Margins(loss.result), {built.name for built in loss.newly_missed}
        for row, product in enumerate(loss.result.family.products):
            if product.name in missed:
                yield product.name, product.quantity, margins.missed_sentence(row)


def _second_source_table(result: Result, second: SecondSources) -> Table:
    pricing, settings, now = Pricing(result.family), result.family.settings, suppliers_now(result)
    catalogue = pricing.catalogue
    paid: set[Charge] = {charge for module in result.modules for charge in pricing.charges(module_of(module))}
    rows: list[tuple[Cell, ...]] = []
    for option in second.chosen:
        first, terms = option.components[0], pricing.terms(option)
        charges = {charge: float(cost) for charge, cost in pricing.charges(option).items() if charge not in paid}
        paid.update(charges)
        if option.supplier:
            name, source = catalogue.listed[option].name or module_text(option), option.supplier
            suppliers = {each.supplier for each in result.modules if module_of(each).contents == option.contents} - {""}
        else:
            offer = catalogue.offer(first, dict(option.sources).get(first))
            name, source, suppliers = first, source_text(offer.source) or UNNAMED, now[first]
        own = sum(cost for charge, cost in charges.items() if not isinstance(charge, str))
        shared = sum(cost for charge, cost in charges.items() if isinstance(charge, str))
        figures = float(terms.cost), float(terms.failure_rate), own or None, shared or None
        rows.append((name, ", ".join(sorted(suppliers)), source, *figures))
    columns = (
        *map(Column, ("Component or module", "Now from", "Second source")),
        Column("Its price", "money"),
        Column("Its failure rate", "rate"),
        Column(with_unit("Offer's fixed cost", settings), "money"),
        Column(with_unit("Supplier's fixed cost", settings), "money"),
    )
    sureness = "No other choice costs less." if second.proven else "This is the cheapest choice found, and not proven."
    note = f"{sureness} A supplier's fixed cost is counted once, and not if the design pays it already."
    return without_empty_columns(Table("Second sources to qualify", columns, rows, settings.currency, note))


def _sole_table(result: Result, second: SecondSources) -> Table:
    now, family = suppliers_now(result), result.family
    quantities: dict[str, list[float]] = defaultdict(list)
    for product in family.products:
        for name in product.components:
            quantities[name].append(product.quantity)
    names = sorted(second.sole_sourced, key=lambda name: -sum(quantities[name]))
    rows = [(name, ", ".join(sorted(now[name])), len(quantities[name]), sum(quantities[name])) for name in names]
    volume = Column(with_unit("Their volume", family.settings), "quantity")
    columns = Column("Component"), Column("Now from"), Column("Products that hold it", "count"), volume
    return Table("Still with one supplier", columns, rows, note="The family knows no other supplier for these.")


def suppliers_now(result: Result) -> dict[str, set[str]]:
    catalogue = Catalogue(result.family)
    suppliers: dict[str, set[str]] = defaultdict(set)
    for module in result.modules:
        for name, supply in supplies(module_of(module)).items():
            suppliers[name].update(catalogue.suppliers_of(supply) or [UNNAMED])
    return suppliers
