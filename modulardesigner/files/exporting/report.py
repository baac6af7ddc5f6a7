"""The Excel report: the answer, the paper's Tables 4 to 6, the search, the inputs, and each analysis that was run."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from openpyxl import Workbook
from openpyxl.formatting.rule import CellIsRule, FormulaRule
from openpyxl.styles import Border, PatternFill, Side
from openpyxl.utils import get_column_letter

from modulardesigner.analysis.design import design_tables
from modulardesigner.analysis.design.architecture import Architecture
from modulardesigner.analysis.design.summary import Summary, summarize
from modulardesigner.analysis.table import Analysis, Column, Table
from modulardesigner.files.exporting.family_export import add_family_sheets
from modulardesigner.files.exporting.report_charts import add_convergence_charts, add_section_charts
from modulardesigner.files.exporting.report_summary import fill_summary
from modulardesigner.files.exporting.workbook_style import MAX_COLUMNS, WrittenSheet, write_sheet, writing_workbook
from modulardesigner.model.control import OnStep, ShouldStop, ignore_step, never_stop
from modulardesigner.model.result import Result

SheetWriter = Callable[..., WrittenSheet]

# Past this, a grid that is nearly all empty takes long to write and is no use to a reader.
MOST_MATRIX_CELLS = 5_000_000
_MOST_COLUMNS_ON_A_PAGE = 16
_USED = "D6E4F5"
_RULING = Border(right=Side("thin", "DDE2E8"), bottom=Side("thin", "DDE2E8"))
# Light versions of Okabe and Ito's colours, which colour-blind readers can tell apart.
_MODULE_FILLS = ("8CC0DC", "ECB78C", "8CD3C0", "E8C3D7", "F4D48C", "CBE9F8", "F8F3AA")
_LOOSE_FILL = "EBEDF0"
_MOST_COLOR_RULES = 1_000


def write_report(
    result: Result,
    path: Path,
    analyses: Iterable[Analysis] = (),
    *,
    should_stop: ShouldStop = never_stop,
    on_step: OnStep = ignore_step,
) -> None:
    """Describes `result.family`, the family that was solved. A failure or a stop leaves an old file whole."""
    summary = summarize(result)
    with writing_workbook(path) as workbook:

        def writer(start: float, end: float) -> SheetWriter:
            return partial(_write_tables, workbook, should_stop=should_stop, on_step=_part(on_step, start, end))

        first = workbook.create_sheet("Summary")
        contents = {
            "Modules": _add_table(writer(0, 0.05), "Modules", design_tables.modules_table(result)),
            "Assembly": _add_assembly(writer(0.05, 0.25), result),
            "Results": _add_table(writer(0.25, 0.4), "Results", design_tables.products_table(result, summary.baseline)),
            "Convergence": _add_convergence(writer(0.4, 0.45), summary),
        }
        contents |= _add_inputs(workbook, result, should_stop, _part(on_step, 0.45, 0.8))
        contents |= dict(_add_analysis(writer(0.8, 0.9), analysis) for analysis in analyses)
        fill_summary(first, summary, contents)
        on_step(0.9, "Saving the workbook")


def _write_tables(workbook: Workbook, name: str, tables: Sequence[Table], **options: Any) -> WrittenSheet:
    """On screen a failure rate carries its unit; here its heading does."""
    headed = [replace(table, columns=tuple(map(_with_unit, table.columns))) for table in tables]
    written = write_sheet(workbook, name, headed, **options)
    if all(len(table.columns) <= _MOST_COLUMNS_ON_A_PAGE for table in tables):
        written.sheet.page_setup.fitToWidth = 1
    return written


def _with_unit(column: Column) -> Column:
    lacks_unit = column.kind == "rate" and "ppm" not in column.heading
    return replace(column, heading=f"{column.heading} (ppm)") if lacks_unit else column


def _add_table(write: SheetWriter, name: str, table: Table) -> str:
    """Like its siblings, it gives the sheet's line in the list of contents."""
    write(name, [table], title=table.title)
    return table.title


def _add_assembly(write: SheetWriter, result: Result) -> str:
    if len(result.modules) >= MAX_COLUMNS or len(result.modules) * len(result.products) > MOST_MATRIX_CELLS:
        return _add_table(write, "Assembly", design_tables.assembly_list(result))
    table = design_tables.assembly_table(result)
    written = write("Assembly", [table], title=table.title)
    _fill_where_equal(written, table, "1", _USED)
    # Printed grid lines are black, and would run through the title too.
    written.sheet.print_options.gridLines = written.sheet.sheet_view.showGridLines = False
    written.sheet.conditional_formatting.add(_body(written, table), FormulaRule(["TRUE"], border=_RULING))
    return table.title


def _add_convergence(write: SheetWriter, summary: Summary) -> str:
    table = design_tables.convergence_table(summary.result, summary.baseline)
    add_convergence_charts(write("Convergence", [table], title=table.title), table, summary)
    return table.title


def _add_inputs(workbook: Workbook, result: Result, should_stop: ShouldStop, on_step: OnStep) -> dict[str, str]:
    before = len(workbook.sheetnames)
    add_family_sheets(workbook, result.family, should_stop=should_stop, on_step=on_step)
    return {workbook.sheetnames[before]: f"The inputs, with {', '.join(workbook.sheetnames[before + 1 :])}"}


def _add_analysis(write: SheetWriter, analysis: Analysis) -> tuple[str, str]:
    """The name that the sheet got, and its first sentence."""
    section = analysis.section()
    written = write(
        section.title,
        section.tables,
        title=section.title,
        lines=section.conclusion,
        is_map=isinstance(analysis, Architecture),
    )
    add_section_charts(written, section)
    if isinstance(analysis, Architecture):
        _color_modules(written, section.tables[0], analysis)
    return written.sheet.title, next(iter(section.conclusion), "")


def _color_modules(written: WrittenSheet, table: Table, architecture: Architecture) -> None:
    for name in list(dict.fromkeys(block.module for block in architecture.blocks))[:_MOST_COLOR_RULES]:
        color = architecture.colors.get(name)
        # Excel allows 255 characters in the text of a formula.
        if name.isprintable() and len(text := name.replace('"', '""')) < 255:
            _fill_where_equal(written, table, f'"{text}"', _LOOSE_FILL if color is None else _MODULE_FILLS[color])


def _fill_where_equal(written: WrittenSheet, table: Table, value: str, color: str) -> None:
    rule = CellIsRule("equal", [value], fill=PatternFill("solid", bgColor=color), border=_RULING)
    written.sheet.conditional_formatting.add(_body(written, table), rule)


def _body(written: WrittenSheet, table: Table) -> str:
    """The cells under the header and beside the names."""
    header = written.header_rows[0]
    return f"B{header + 1}:{get_column_letter(len(table.columns))}{header + len(table.rows)}"


def _part(on_step: OnStep, start: float, end: float) -> OnStep:
    return lambda share, step: on_step(start + share * (end - start), step)
