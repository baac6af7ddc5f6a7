"""Opens any file that holds a family."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Literal

from modulardesigner.files.errors import FileError
from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import read_project
from modulardesigner.model.control import OnStep, ShouldStop, ignore_step, never_stop

if TYPE_CHECKING:
    from modulardesigner.files.importing.choices import Choices

FAMILY_SUFFIXES = (".family", ".json")
SPREADSHEET_SUFFIXES = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".csv", ".tsv", ".txt")


def is_family_file(path: Path) -> bool:
    """Anything else is taken for a spreadsheet, whose reader says what is wrong with it."""
    return path.suffix.lower() in FAMILY_SUFFIXES


def open_any(
    path: Path,
    choices: "Choices | None" = None,
    *,
    more_paths: Sequence[Path] = (),
    given_settings: Collection[str] = (),
    memory: Literal["recall", "remember", "forget"] | None = None,
    should_stop: ShouldStop = never_stop,
    on_step: OnStep = ignore_step,
) -> tuple[Project, list[str]]:
    """The project, and a sentence for each assumption made and each row left out. Raises FileError.

    Spreadsheets in `more_paths` are imported with the first, or update the family if the first is a family file.
    `given_settings` are those that the caller will set, so that their absence needs no note.
    With a `memory`, corrections that were remembered for these headings apply, and are then added to or forgotten.
    """
    notes: list[str] = []
    project = read_project(path, notes.append, should_stop) if is_family_file(path) else None
    paths = [*([] if project else [path]), *more_paths]
    if project and not paths:
        return project, notes
    if family_files := list(filter(is_family_file, paths)):
        raise FileError(f"{family_files[0].name}: only spreadsheets can be combined with another file.")

    # The importer builds its vocabulary as it loads, which a family file need not wait for.
    from modulardesigner.files.importing.choices import Choices, chosen_plans, chosen_sheets
    from modulardesigner.files.importing.importer import carry_out, pace_of, read_files, unset_settings_note
    from modulardesigner.files.importing.memory import forget, recalled, remember
    from modulardesigner.files.importing.plan import NO_NAMES, KnownNames

    choices, pace = choices or Choices(), pace_of(should_stop, on_step)
    sheets = chosen_sheets(read_files(paths, pace), choices)
    if memory == "forget":
        forget(sheets)
    earlier = recalled(sheets) if memory else {}
    notes += [
        f"{sheet.title}: read as you corrected such a table before. To undo that, give --forget." for sheet in earlier
    ]
    plans = chosen_plans(sheets, choices, KnownNames.of(project.family) if project else NO_NAMES, earlier)
    outcome = carry_out(plans, pace, project.family if project else None)
    if memory == "remember":
        remember(plans)
    notes += [*outcome.notes, *(f"{change}." for change in outcome.changes)]
    if unset := [field for field in outcome.unset if field not in given_settings]:
        options = ", ".join(f"--{field.replace('_', '-')}" for field in unset)
        notes.append(f"{unset_settings_note(unset)} On the command line, give {options}.")
    return replace(project or Project(), family=outcome.family), notes
