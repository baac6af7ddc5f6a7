"""Everything that the page shows of one result, worked out together so that a thread can do it."""

from dataclasses import dataclass

from modulardesigner.analysis.design import design_tables
from modulardesigner.analysis.design.advice import advice
from modulardesigner.analysis.design.architecture import Architecture, map_architecture
from modulardesigner.analysis.design.cost_split import cost_table
from modulardesigner.analysis.design.purchasing import purchasing_section
from modulardesigner.analysis.design.summary import Summary, summarize
from modulardesigner.analysis.table import Table
from modulardesigner.gui.tables.report_texts import LongestTexts, longest_texts
from modulardesigner.model.control import OnStep, ShouldStop, ignore_step, never_stop
from modulardesigner.model.result import Result

MeasuredTable = tuple[Table, LongestTexts]


@dataclass(frozen=True)
class Prepared:
    """A table is None where the family does not use what it is about."""

    summary: Summary
    advice: str
    architecture: Architecture
    modules: MeasuredTable
    assembly: MeasuredTable
    products: MeasuredTable
    dropped: MeasuredTable | None
    costs: MeasuredTable | None
    purchasing: MeasuredTable | None
    purchasing_sentence: str


def prepare(result: Result, should_stop: ShouldStop = never_stop, on_step: OnStep = ignore_step) -> Prepared:
    summary, family = summarize(result), result.family
    dropped = design_tables.dropped_table(result, summary.baseline) if family.has_today else None
    purchasing = purchasing_section(result) if family.has_suppliers else None
    return Prepared(
        summary=summary,
        advice=advice(result),
        architecture=map_architecture(result, should_stop=should_stop),
        modules=_measured(design_tables.modules_table(result)),
        assembly=_measured(design_tables.assembly_table(result)),
        products=_measured(design_tables.products_table(result, summary.baseline)),
        dropped=_measured(dropped) if dropped and dropped.rows else None,
        costs=_measured(cost_table(summary)) if family.format_version > 1 else None,
        purchasing=_measured(purchasing.tables[-1]) if purchasing else None,
        purchasing_sentence=f"{purchasing.conclusion[0]} {purchasing.tables[-1].note}" if purchasing else "",
    )


def _measured(table: Table) -> MeasuredTable:
    return table, longest_texts(table)
