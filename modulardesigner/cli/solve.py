"""The `solve` command."""

import argparse
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from modulardesigner.analysis.design.naming import numbered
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
from modulardesigner.files.exporting.bill import BILL_SUFFIXES, write_bill
from modulardesigner.files.project import Project
from modulardesigner.files.result_json import result_to_json
from modulardesigner.model.family import Family
from modulardesigner.model.result import Progress, Result
from modulardesigner.model.settings import Settings
from modulardesigner.model.wording import total
from modulardesigner.search.options import SearchOptions
from modulardesigner.search.run import compilation
from modulardesigner.search.solve import solve


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", metavar="OUT", help="write the result as JSON; - writes it to standard output")
    parser.add_argument("--report", metavar="OUT.xlsx", type=partial(_path, [".xlsx"]), help="write the Excel report")
    purpose = "write the design as a bill of materials: rows of parent, component and count"
    parser.add_argument("--bom", metavar="OUT.csv|OUT.xlsx", type=partial(_path, BILL_SUFFIXES), help=purpose)
    add_search_arguments(parser)
    add_family_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    for source in input_paths(arguments):
        check_outputs(source, arguments.json, arguments.report, arguments.bom)
    project = load_project(arguments)
    result = numbered(_search(project.family, search_options(arguments, project.options)), project.module_numbers)
    summary = partial(result_text, result, brief=arguments.json == STANDARD_OUTPUT)
    files = [(arguments.bom, partial(write_bill, result)), (arguments.report, partial(_write_report, result, project))]
    deliver(summary, partial(result_to_json, result), arguments.json, files)
    return MISSED_LIMIT if result.missed else DONE


def _search(family: Family, options: SearchOptions) -> Result:
    with stop_on_interrupt() as should_stop, ProgressLine() as line:
        if options.method != "paper" and not compilation.is_compiled():
            line.show("Preparing the search. This happens once, and can take a minute.")
        show = partial(_show_progress, line, family.settings)
        result = solve(family, options, should_stop=should_stop, on_progress=show)
    if should_stop():
        note("Stopped. This is the best design found so far.")
    return result


def _show_progress(line: ProgressLine, settings: Settings, progress: Progress) -> None:
    best = f"{total(progress.best_cost, settings)}, {progress.best_module_count:,} modules and loose parts"
    line.show(f"{progress.seconds:5.1f} s  best {best}, {progress.best_missed_count:,} missed  (Ctrl+C keeps it)")


def _write_report(result: Result, project: Project, path: Path) -> None:
    from modulardesigner.analysis.what_if.scenarios import ScenarioOverview
    from modulardesigner.files.exporting.report import write_report

    analyses = [ScenarioOverview(result, project.scenarios)] if project.scenarios else []
    with ProgressLine() as line:
        write_report(result, path, analyses, on_step=line.show_step)


def _path(suffixes: Sequence[str], text: str) -> Path:
    if Path(text).suffix.lower() not in suffixes:
        raise argparse.ArgumentTypeError(f"“{text}” must end in {' or '.join(suffixes)}")
    return Path(text)
