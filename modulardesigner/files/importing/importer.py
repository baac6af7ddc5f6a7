"""The steps of an import, for the dialog and the commands alike: read, plan, and carry out."""

from collections.abc import Sequence
from pathlib import Path, PurePath

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.building.new_family import new_family
from modulardesigner.files.importing.building.update import updated_family
from modulardesigner.files.importing.outcome import Outcome
from modulardesigner.files.importing.plan import Plan
from modulardesigner.files.importing.reading import CLIPBOARD, read_file
from modulardesigner.files.importing.sheet import Pace, Sheet
from modulardesigner.files.importing.size import check_plan_size
from modulardesigner.files.importing.tables.gathering import gather
from modulardesigner.files.numbers import DecimalMark
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError, ignore_step, never_stop
from modulardesigner.model.family import Family
from modulardesigner.model.wording import FIELD_LABELS


def pace_of(should_stop: ShouldStop = never_stop, on_step: OnStep = ignore_step) -> Pace:
    def pace(share: float, step: str) -> None:
        if should_stop():
            raise StoppedError
        on_step(share, step)

    return pace


def read_files(paths: Sequence[Path], pace: Pace) -> list[Sheet]:
    return [sheet for path in paths for sheet in read_file(path, pace)]


def carry_out(
    plans: Sequence[Plan], pace: Pace, *, decimal_mark: DecimalMark | None = None, update: Family | None = None
) -> Outcome:
    """A new family, or `update` with what the tables give. Raises FileError, and then nothing has changed."""
    files = list(dict.fromkeys(plan.sheet.file for plan in plans))
    source = ", ".join(files) if len(files) <= 3 else f"{files[0]} and {len(files) - 1} other files"
    if all(plan.layout == "skip" for plan in plans):
        needed = "It needs a header row with headings such as Component, Cost, Product and Quantity, and rows below it"
        raise FileError(f"{source}: no table of components or products was recognised. {needed}.")
    for plan in plans:
        check_plan_size(plan, may_update=update is not None)
    findings = gather(plans, decimal_mark, pace)
    if update is not None:
        return updated_family(update, findings, source)
    return new_family(findings, source, PurePath(source).stem if len(files) == 1 and source != CLIPBOARD else "")


def unset_settings_note(unset: Sequence[str]) -> str:
    *others, last = [FIELD_LABELS[field].lower() for field in unset]
    labels = f"{', '.join(others)} or {last}" if others else last
    return f"No {labels} was found, so {'each' if others else 'it'} is 0 until you fill it in."
