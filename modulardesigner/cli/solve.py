"""The `solve` command."""

import argparse
from functools import partial
from pathlib import Path

from modulardesigner.cli.inputs import (
    add_family_arguments,
    add_search_arguments,
    input_paths,
    load_project,
    search_options,
)
from modulardesigner.cli.output import STANDARD_OUTPUT, check_outputs, deliver
from modulardesigner.cli.result_text import result_text
from modulardesigner.cli.terminal import DONE, MISSED_LIMIT, ProgressLine, note, stop_on_interrupt
from modulardesigner.files.result_json import result_to_json
from modulardesigner.model.family import Family
from modulardesigner.model.result import Progress, Result
from modulardesigner.model.wording import counted, money
from modulardesigner.search.options import SearchOptions
from modulardesigner.search.run import compilation
from modulardesigner.search.solve import solve


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", metavar="OUT", help="write the result as JSON; - writes it to standard output")
    parser.add_argument("--report", metavar="OUT.xlsx", type=_workbook_path, help="write the Excel report")
    add_search_arguments(parser)
    add_family_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    for source in input_paths(arguments):
        check_outputs(source, arguments.json, arguments.report)
    project = load_project(arguments)
    result = _search(project.family, search_options(arguments, project.options))
    summary = partial(result_text, result, brief=arguments.json == STANDARD_OUTPUT)
    files = [(arguments.report, partial(_write_report, result))]
    deliver(summary, partial(result_to_json, result), arguments.json, files)
    return MISSED_LIMIT if result.missed else DONE


def _search(family: Family, options: SearchOptions) -> Result:
    with stop_on_interrupt() as should_stop, ProgressLine() as line:
        if options.method != "paper" and not compilation.is_compiled():
            line.show("Preparing the search. This happens once, and takes up to 30 s.")
        show = partial(_show_progress, line, family.settings.currency)
        result = solve(family, options, should_stop=should_stop, on_progress=show)
    if should_stop():
        note("Stopped. This is the best design found so far.")
    return result


def _show_progress(line: ProgressLine, currency: str, progress: Progress) -> None:
    best = f"{money(progress.best_cost, currency)}, {counted(progress.best_module_count, 'module')}"
    line.show(f"{progress.seconds:5.1f} s  best {best}, {progress.best_missed_count:,} missed  (Ctrl+C keeps it)")


def _write_report(result: Result, path: Path) -> None:
    from modulardesigner.files.exporting.report import write_report

    with ProgressLine() as line:
        write_report(result, path, on_step=line.show_step)


def _workbook_path(text: str) -> Path:
    if Path(text).suffix.lower() != ".xlsx":
        raise argparse.ArgumentTypeError(f"the report is an Excel workbook, so “{text}” must end in .xlsx")
    return Path(text)
