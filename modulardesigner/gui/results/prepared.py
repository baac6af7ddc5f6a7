"""Everything that the page shows of one result, worked out together so that a thread can do it."""

from dataclasses import dataclass

from modulardesigner.analysis.design.architecture import Architecture, map_architecture
from modulardesigner.analysis.design.design_tables import assembly_table, modules_table, products_table
from modulardesigner.analysis.design.summary import Summary, summarize
from modulardesigner.analysis.table import Table
from modulardesigner.gui.tables.report_texts import LongestTexts, longest_texts
from modulardesigner.model.control import OnStep, ShouldStop, ignore_step, never_stop
from modulardesigner.model.result import Result


@dataclass(frozen=True)
class Prepared:
    summary: Summary
    modules: tuple[Table, LongestTexts]
    assembly: tuple[Table, LongestTexts]
    products: tuple[Table, LongestTexts]
    architecture: Architecture


def prepare(result: Result, should_stop: ShouldStop = never_stop, on_step: OnStep = ignore_step) -> Prepared:
    summary = summarize(result)
    architecture = map_architecture(result, should_stop=should_stop)
    tables = modules_table(result), assembly_table(result), products_table(result, summary.raw)
    modules, assembly, products = ((table, longest_texts(table)) for table in tables)
    return Prepared(summary, modules, assembly, products, architecture)
