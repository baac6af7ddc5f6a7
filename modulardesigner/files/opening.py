"""Opens any file that holds a family."""

from pathlib import Path

from modulardesigner.files.family_file import read_project
from modulardesigner.files.project import Project
from modulardesigner.model.control import OnStep, ShouldStop, ignore_step, never_stop

FAMILY_SUFFIXES = (".family", ".json")
SPREADSHEET_SUFFIXES = (".xlsx", ".xlsm", ".csv", ".tsv", ".txt")


def is_family_file(path: Path) -> bool:
    """Anything else is taken for a spreadsheet, whose reader says what is wrong with it."""
    return path.suffix.lower() in FAMILY_SUFFIXES


def open_any(
    path: Path, *, should_stop: ShouldStop = never_stop, on_step: OnStep = ignore_step
) -> tuple[Project, list[str]]:
    """The project, and a sentence for each assumption made and each row left out. Raises FileError."""
    return read_project(path), []
