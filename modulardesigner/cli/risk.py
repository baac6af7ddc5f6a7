"""The `risk` command."""

import argparse
import textwrap
from typing import Any

from modulardesigner.analysis.what_if.risk.assessment import supplier_risk
from modulardesigner.analysis.what_if.risk.findings import SupplierRisk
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
from modulardesigner.files.result_json import result_to_json
from modulardesigner.files.saving.family_json import module_to_json
from modulardesigner.model.catalogue import Catalogue
from modulardesigner.model.wording import total, volume
from modulardesigner.search.solve import solve


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--json", metavar="OUT", help="write the findings as JSON; - writes them to standard output")
    add_search_arguments(parser)
    add_family_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    for source in input_paths(arguments):
        check_outputs(source, arguments.json)
    project = load_project(arguments)
    options = search_options(arguments, project.options)
    with stop_on_interrupt() as should_stop, ProgressLine() as line:
        line.show("Finding the best design with every supplier")
        result = solve(project.family, options, should_stop=should_stop)
        risk = supplier_risk(result, options, should_stop=should_stop, on_step=line.show_step)
    deliver(lambda: _risk_text(risk), lambda: _risk_to_json(risk), arguments.json)
    return MISSED_LIMIT if result.missed else DONE


def _risk_to_json(risk: SupplierRisk) -> dict[str, Any]:
    second, listed = risk.second_sources, Catalogue(risk.result.family).listed
    return {
        "result": result_to_json(risk.result),
        "losses": [
            {
                "supplier": loss.supplier,
                "stopped": list(loss.stopped),
                "stopped_volume": loss.stopped_volume,
                "extra_cost": loss.extra_cost,
                "result": loss.result and result_to_json(loss.result),
            }
            for loss in risk.losses
        ],
        "second_sources": {
            "cost": second.cost,
            "proven": second.proven,
            "sources": [source._asdict() for source in second.sources],
            "quotes": [{"name": listed[quote].name, **module_to_json(listed[quote])} for quote in second.quotes],
            "sole_sourced": list(second.sole_sourced),
        },
    }


def _risk_text(risk: SupplierRisk) -> str:
    settings = risk.result.family.settings
    rows = [["Supplier lost", "Products that stop", "Their volume", "Extra cost of the others", "More missing a limit"]]
    for loss in risk.losses:
        others = (
            ["", ""] if loss.extra_cost is None else [total(loss.extra_cost, settings), f"{len(loss.newly_missed):,}"]
        )
        rows.append([loss.supplier, f"{len(loss.stopped):,}", volume(loss.stopped_volume, settings), *others])
    table = [*aligned(rows, "<>>>>"), ""] if risk.losses else []
    return "\n".join([*table, textwrap.fill(" ".join(risk.conclusion()), 100)])
