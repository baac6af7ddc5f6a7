"""The `convert` command: between a family file, a workbook and a CSV file."""

import argparse
from pathlib import Path

from modulardesigner.cli.inputs import add_settings_arguments, input_paths, load_project
from modulardesigner.cli.output import STANDARD_OUTPUT, check_outputs, write_json
from modulardesigner.cli.terminal import DONE, ProgressLine, note
from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.family_export import EXPORT_SUFFIXES, export_family
from modulardesigner.files.opening import is_family_file
from modulardesigner.files.saving.family_file import FORMAT, write_project
from modulardesigner.files.saving.family_json import family_to_json
from modulardesigner.model.checks import check_family
from modulardesigner.model.problem import InvalidFamilyError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="IN", type=Path, help="a family file or a spreadsheet")
    parser.add_argument("target", metavar="OUT", help="a .family, .json, .xlsx, .csv or .tsv file; - prints JSON")
    purpose = "write CSV with semicolons and decimal commas, for French or German Excel"
    parser.add_argument("--semicolons", dest="written_mark", action="store_const", const=",", default=".", help=purpose)
    add_settings_arguments(parser)


def run(arguments: argparse.Namespace) -> int:
    target = Path(arguments.target)
    is_spreadsheet = target.suffix.lower() in EXPORT_SUFFIXES
    if not (is_spreadsheet or is_family_file(target) or arguments.target == STANDARD_OUTPUT):
        raise FileError(f"{target.name}: the name must end in .family, .json, .xlsx, .csv or .tsv.")
    for source in input_paths(arguments):
        check_outputs(source, arguments.target)
    project = load_project(arguments)
    if errors := [problem for problem in check_family(project.family) if problem.severity == "error"]:
        note(f"Note: the family cannot be solved until this is mended.\n{InvalidFamilyError(errors)}")
    if arguments.target == STANDARD_OUTPUT:
        write_json(
            {"format": FORMAT, "version": project.family.format_version, **family_to_json(project.family)},
            STANDARD_OUTPUT,
        )
    elif is_spreadsheet:
        if project.result or project.scenarios:
            note("Note: a spreadsheet holds the family only, not its result or scenarios.")
        with ProgressLine() as progress:
            export_family(project.family, target, decimal_mark=arguments.written_mark, on_step=progress.show_step)
    else:
        write_project(project, target)
    return DONE
