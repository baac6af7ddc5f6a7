"""The `sweep` command."""

import argparse
import re
import textwrap

from modulardesigner.analysis.design.summary import quality
from modulardesigner.analysis.what_if.phrases import STOCK_HEADING
from modulardesigner.analysis.what_if.sweep import Sweep, sweep_setting
from modulardesigner.analysis.what_if.sweep_settings import SWEEPABLE, setting_text
from modulardesigner.cli.inputs import (
    add_family_arguments,
    add_search_arguments,
    input_paths,
    load_project,
    search_options,
)
from modulardesigner.cli.output import check_outputs, deliver
from modulardesigner.cli.result_text import aligned
from modulardesigner.cli.terminal import DONE, MISSED_LIMIT, ProgressLine, stop_on_interrupt
from modulardesigner.files.numbers import NumberError, parse_number, parse_rate
from modulardesigner.files.result_json import result_to_json
from modulardesigner.model.wording import total
from modulardesigner.search.options import SearchError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--setting",
        required=True,
        metavar="KEY",
        type=lambda key: key.replace("-", "_"),
        choices=list(SWEEPABLE),
        help=f"the setting to vary: {', '.join(SWEEPABLE)}",
    )
    purpose = "its values, with decimal points; a discount is 5%% or 0.05. The time limit is for each value"
    parser.add_argument("--values", required=True, metavar="A,B,C", help=purpose)
    parser.add_argument("--json", metavar="OUT", help="write the results as JSON; - writes them to standard output")
    add_search_arguments(parser)
    add_family_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    values = [_value(arguments.setting, text) for text in arguments.values.split(",")]
    for source in input_paths(arguments):
        check_outputs(source, arguments.json)
    project = load_project(arguments)
    options = search_options(arguments, project.options)
    with stop_on_interrupt() as should_stop, ProgressLine() as line:
        sweep = sweep_setting(
            project.family, arguments.setting, values, options, should_stop=should_stop, on_step=line.show_step
        )
    results = dict(sweep.points)
    deliver(
        lambda: _sweep_text(sweep),
        lambda: [{"value": value, "result": result_to_json(results[value])} for value in values if value in results],
        arguments.json,
    )
    return MISSED_LIMIT if any(result.missed for result in results.values()) else DONE


def _value(setting: str, text: str) -> float:
    kind = SWEEPABLE[setting].kind
    if "%" in text and kind in ("money", "count"):
        raise SearchError(f"--values: “{text}” is a percentage, and {setting} needs a plain number.")
    if re.match(r"\s*0\d", text):
        raise SearchError(f"--values: “{text}” looks like the end of a number. Write 0.05, or 1000 with no separator.")
    try:
        value = parse_rate(text) if kind == "rate" else parse_number(text)
    except NumberError as error:
        raise SearchError(f"--values: {error}. Give them as in 30,300,3000.") from error
    if kind == "percent" and abs(value) >= 1 and "%" not in text:
        raise SearchError(f"--values: “{text}” would be {value:.0%}. For five percent write 5% or 0.05.")
    return int(value) if value.is_integer() else value


def _sweep_text(sweep: Sweep) -> str:
    rows = [[sweep.label, "Total cost", STOCK_HEADING, "Missing a limit", "How sure"]]
    for value, result in sweep.points:
        figures = total(result.total_cost, sweep.settings), f"{len(result.modules):,}", f"{len(result.missed):,}"
        rows.append([setting_text(sweep.setting, value, sweep.settings), *figures, quality(result)])
    return "\n".join([*aligned(rows, ">>>><"), "", textwrap.fill(" ".join(sweep.conclusion()), 100)])
