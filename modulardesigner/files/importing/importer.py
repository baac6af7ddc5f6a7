"""The steps of an import, for the dialog and the commands alike: read, plan, and carry out."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path, PurePath

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.building.new_family import new_family
from modulardesigner.files.importing.building.structure import Structure
from modulardesigner.files.importing.building.update import updated_family
from modulardesigner.files.importing.outcome import Outcome
from modulardesigner.files.importing.plan import Plan
from modulardesigner.files.importing.reading import CLIPBOARD, read_file
from modulardesigner.files.importing.sheet import Pace, Sheet
from modulardesigner.files.importing.size import check_plan_size
from modulardesigner.files.importing.tables.gathering import gather
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError, ignore_step, never_stop
from modulardesigner.model.family import Family
from modulardesigner.model.wording import FIELD_LABELS

COLUMN_CURE = " Or say what its columns hold, as in --column A=product --column B=component --column C=count."


def pace_of(should_stop: ShouldStop = never_stop, on_step: OnStep = ignore_step) -> Pace:
    def pace(share: float, step: str) -> None:
        if should_stop():
            raise StoppedError
        on_step(share, step)

    return pace


def read_files(paths: Sequence[Path], pace: Pace) -> list[Sheet]:
    return [sheet for path in paths for sheet in read_file(path, pace)]


def carry_out(plans: Sequence[Plan], pace: Pace, update: Family | None = None) -> Outcome:
    """A new family, or `update` with what the tables give. Raises FileError, and then nothing has changed."""
    files = list(dict.fromkeys(plan.sheet.file for plan in plans))
    source = ", ".join(files) if len(files) <= 3 else f"{files[0]} and {len(files) - 1} other files"
    if all(plan.layout == "skip" and not plan.question for plan in plans):
        needed = "It needs a header row with headings such as Component, Cost, Product and Quantity, and rows below it"
        raise FileError(f"{source}: no table of components or products was recognised. {needed}.{COLUMN_CURE}")
    for plan in plans:
        check_plan_size(plan)
    findings = gather(plans, pace)
    structure = Structure(findings, level_of(plans))
    pace(1, "Putting the products together")
    if update is not None:
        outcome = updated_family(update, findings, structure, source)
    else:
        name = PurePath(source).stem if len(files) == 1 and source != CLIPBOARD else ""
        outcome = new_family(findings, structure, source, name)
    return replace(outcome, deepest_level=structure.deepest_level, equal_products=findings.equal_products)


def level_of(plans: Sequence[Plan]) -> int:
    """That of today's modules, which is one for all sheets."""
    return next((plan.correction.level for plan in plans if plan.correction.level is not None), 1)


def unset_settings_note(unset: Sequence[str]) -> str:
    *others, last = [FIELD_LABELS[field].lower() for field in unset]
    labels = f"{', '.join(others)} or {last}" if others else last
    return f"No {labels} was found, so {'each' if others else 'it'} is 0 until you fill it in."
