"""The Excel report: the answer, the design and its reasons, the analyses given, the search, and the inputs."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from modulardesigner.analysis.design import design_tables
from modulardesigner.analysis.design.architecture import Architecture
from modulardesigner.analysis.design.purchasing import purchasing_section
from modulardesigner.analysis.design.summary import Summary, summarize
from modulardesigner.analysis.table import Analysis, Column, Section, Table
from modulardesigner.analysis.why.sheets import BuildSheets, WhyModules
from modulardesigner.files.atomic import check_writable
from modulardesigner.files.exporting.family_export import add_family_sheets
from modulardesigner.files.exporting.report_charts import (
    CHART_LINES,
    add_convergence_charts,
    add_section_charts,
    chart_lines,
)
from modulardesigner.files.exporting.report_map import colored_map
from modulardesigner.files.exporting.report_summary import fill_summary
from modulardesigner.files.exporting.workbook_file import Workbook, writing_workbook
from modulardesigner.files.exporting.workbook_style import MAX_COLUMNS, WrittenSheet, write_sheet
from modulardesigner.model.control import OnStep, ShouldStop, ignore_step, never_stop
from modulardesigner.model.result import Result
from modulardesigner.model.wording import counted

# Past this, a grid that is nearly all empty takes long to write and is no use to a reader.
MOST_MATRIX_CELLS = 5_000_000


def write_report(
    result: Result,
    path: Path,
    analyses: Iterable[Analysis] = (),
    *,
    should_stop: ShouldStop = never_stop,
    on_step: OnStep = ignore_step,
) -> None:
    """Describes `result.family`, the family that was solved. A failure or a stop leaves an old file whole."""
    check_writable(path)
    on_step(0, "Preparing the report")
    summary = summarize(result)
    with writing_workbook(path) as workbook:
        first, report = workbook.add_sheet("Summary"), _Report(workbook, summary, should_stop)
        # Every report has the map already.
        further = [analysis for analysis in analyses if not isinstance(analysis, Architecture)]
        # Each with its share of the time, in a large family.
        steps: list[tuple[Callable[[], None], float]] = [
            (report.add_architecture, 2),
            (report.add_modules, 0.5),
            (report.add_assembly, 1),
            (report.add_results, 1),
            (report.add_purchasing, 0.1),
            (report.add_reasons, 2),
            *((partial(report.add_analysis, analysis), 0.2) for analysis in further),
            (report.add_convergence, 0.2),
            (report.add_inputs, 2),
        ]
        done, whole = 0.0, sum(weight for _, weight in steps) / 0.9
        for step, weight in steps:
            report.on_step = _part(on_step, done / whole, (done + weight) / whole)
            step()
            done += weight
        fill_summary(workbook, first, summary, report.contents)
        on_step(0.9, "Saving the workbook")


class _Report:
    """Adds the sheets after the first. `contents` says what each of them holds."""

    def __init__(self, workbook: Workbook, summary: Summary, should_stop: ShouldStop) -> None:
        self._workbook, self._summary, self._result, self._should_stop = workbook, summary, summary.result, should_stop
        self.contents: dict[str, str] = {}
        self.on_step: OnStep = ignore_step

    def add_architecture(self) -> None:
        section, fills = colored_map(self._result, self._should_stop)
        self._add_section(section, "Which module brings each component into each product", map_fills=fills)

    def add_modules(self) -> None:
        table, contents = design_tables.modules_table(self._result), design_tables.contents_table(self._result)
        if len(contents.rows) * len(contents.columns) <= MOST_MATRIX_CELLS:
            # A description is long, and would push the counts out of sight.
            at = len(table.columns) - (table.columns[-1].heading == "Description")
            rows = [(*row[:at], *held[1:], *row[at:]) for row, held in zip(table.rows, contents.rows, strict=True)]
            table = replace(table, columns=table.columns[:at] + contents.columns[1:] + table.columns[at:], rows=rows)
            line = "The columns on the right give the count of each component."
        else:
            line = f"A column for each of the {counted(len(contents.columns) - 1, 'component')} is left out."
        self._add("Modules", [table], "What each module holds, and how many to make", table.title, lines=[line])
        dropped = design_tables.dropped_table(self._result, self._summary.baseline)
        if dropped.rows:
            self._add("Dropped modules", [dropped], dropped.title, dropped.title)

    def add_assembly(self) -> None:
        modules, products = len(self._result.modules), len(self._result.products)
        fits = modules < MAX_COLUMNS and modules * products <= MOST_MATRIX_CELLS
        table = (design_tables.assembly_table if fits else design_tables.assembly_list)(self._result)
        self._add("Assembly", [table], table.title, table.title)

    def add_results(self) -> None:
        table = design_tables.products_table(self._result, self._summary.baseline)
        content = f"Each product against its limits and against {self._summary.baseline_name}"
        self._add("Results", [table], content, table.title)

    def add_purchasing(self) -> None:
        if self._result.family.has_suppliers:
            self._add_section(purchasing_section(self._result), "What to buy from each supplier, and for how much")

    def add_reasons(self) -> None:
        why = WhyModules(self._result, self._should_stop).section()
        self._add_section(why, "What each module saves, and which limits depend on it")
        self._add_section(BuildSheets(self._result, self._should_stop).section(), "What each product is built from")

    def add_analysis(self, analysis: Analysis) -> None:
        """Its conclusion may speak of other designs, so the first page gives only the titles of its tables."""
        section = analysis.section()
        self._add_section(section, "; ".join(table.title for table in section.tables[:3]))

    def add_convergence(self) -> None:
        table = design_tables.convergence_table(self._result, self._summary.baseline)
        written = self._add("Convergence", [table], table.title, table.title, chart_lines=[CHART_LINES])
        add_convergence_charts(written, table, self._summary)

    def add_inputs(self) -> None:
        before = len(self._workbook.sheets)
        add_family_sheets(self._workbook, self._result.family, should_stop=self._should_stop, on_step=self.on_step)
        for sheet in self._workbook.sheets[before:]:
            # A header alone would print as an empty page.
            if sheet.row <= 1:
                self._workbook.remove(sheet)
        first, *others = (sheet.frame.title for sheet in self._workbook.sheets[before:])
        self.contents[first] = f"The inputs, with {', '.join(others)}"

    def _add_section(self, section: Section, content: str, **options: Any) -> None:
        section = replace(section, tables=tuple(map(_with_rate_units, section.tables)))
        options |= {"lines": section.conclusion, "chart_lines": chart_lines(section)}
        written = self._add(section.title, section.tables, content, section.title, **options)
        add_section_charts(self._workbook, written, section)

    def _add(self, name: str, tables: Sequence[Table], content: str, title: str, **options: Any) -> WrittenSheet:
        headed = list(map(_with_rate_units, tables))
        options |= {"should_stop": self._should_stop, "on_step": self.on_step}
        written = write_sheet(self._workbook, name, headed, title=title, **options)
        self.contents[written.sheet.title] = content
        return written


def _with_rate_units(table: Table) -> Table:
    """On screen a failure rate carries its unit; here its heading does."""

    def headed(column: Column) -> Column:
        lacks_unit = column.kind == "rate" and "ppm" not in column.heading
        return replace(column, heading=f"{column.heading} (ppm)") if lacks_unit else column

    return replace(table, columns=tuple(map(headed, table.columns)))


def _part(on_step: OnStep, start: float, end: float) -> OnStep:
    return lambda share, step: on_step(start + share * (end - start), step)
