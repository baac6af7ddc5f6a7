"""Loses each supplier of a design in turn."""

from modulardesigner.analysis.what_if.risk.findings import SupplierRisk
from modulardesigner.analysis.what_if.risk.loss import SupplierLoss
from modulardesigner.analysis.what_if.risk.outage import Outage, suppliers_used
from modulardesigner.analysis.what_if.risk.second_sources import find_second_sources
from modulardesigner.analysis.what_if.search_series import SearchSeries
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError, ignore_step, never_stop
from modulardesigner.model.edits import in_family_order
from modulardesigner.model.result import Result
from modulardesigner.search.options import SearchOptions

SECONDS_PER_SUPPLIER = 3


def supplier_risk(
    result: Result,
    options: SearchOptions | None = None,
    *,
    should_stop: ShouldStop = never_stop,
    on_step: OnStep = ignore_step,
) -> SupplierRisk:
    """Search without each supplier that the design uses, with these options, and price its second sources.

    The suppliers that stop the most come first. When stopped, it returns the losses that were finished.
    """
    on_step(0, "Choosing second sources")
    second_sources = find_second_sources(result, should_stop)
    outages = [Outage(result, supplier, should_stop) for supplier in suppliers_used(result)]
    outages.sort(key=lambda outage: (outage.stopped_volume, len(outage.stopped)), reverse=True)
    searches = sum(bool(outage.family.products) for outage in outages)
    series = SearchSeries(searches, options or SearchOptions(time_limit=SECONDS_PER_SUPPLIER), should_stop, on_step)
    losses = []
    try:
        for outage in outages:
            losses.append(_loss(outage, series))
    except StoppedError:
        if not losses:
            raise
    losses.sort(key=lambda loss: loss.severity, reverse=True)
    return SupplierRisk(result, tuple(losses), second_sources, len(outages))


def _loss(outage: Outage, series: SearchSeries) -> SupplierLoss:
    before = after = None
    if outage.family.products:
        step, before = f"Searching without {outage.supplier}", outage.before()
        after = outage.best_design(lambda family, start: series.search(family, start, step), before)
    lacking = {name for product in outage.stopped for name in product.components} & outage.orphans
    return SupplierLoss(
        outage.supplier,
        stopped=tuple(product.name for product in outage.stopped),
        stopped_volume=outage.stopped_volume,
        result=after,
        before=before,
        lacking=in_family_order(outage.family, lacking),
        waived=outage.waived,
    )
