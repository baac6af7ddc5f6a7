"""An import that is being prepared: the plans, the user's choices, and what they give, worked out in the background."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.combination import names_in, recognise_all
from modulardesigner.files.importing.importer import carry_out, pace_of, read_files
from modulardesigner.files.importing.outcome import Outcome
from modulardesigner.files.importing.plan import KnownNames, Layout, Plan
from modulardesigner.files.importing.recognition import recognise
from modulardesigner.files.importing.sheet import Pace, Sheet
from modulardesigner.files.numbers import DecimalMark
from modulardesigner.gui.task import Task
from modulardesigner.model.family import Family


@dataclass(frozen=True)
class Attempt:
    """`outcome` is what the choices give, or why they give nothing."""

    plans: tuple[Plan, ...]
    updates: bool = False
    decimal_mark: DecimalMark | None = None
    outcome: Outcome | FileError | None = None

    def tried(self, family: Family, pace: Pace) -> "Attempt":
        try:
            update = family if self.updates else None
            return replace(self, outcome=carry_out(self.plans, pace, decimal_mark=self.decimal_mark, update=update))
        except FileError as error:
            return replace(self, outcome=error)


def first_attempt(sheets: Sequence[Sheet], family: Family, pace: Pace) -> Attempt:
    """Plain lists of names that the open family has are most likely meant to update it."""
    known = KnownNames.of(family)
    plans = recognise_all(sheets, known)
    found = names_in(plans)
    overlaps = bool(found.components & known.components or found.products & known.products)
    is_about_settings = all(plan.layout in ("settings", "skip") for plan in plans) and bool(family.components)
    updates = (overlaps and not any(plan.links for plan in plans)) or is_about_settings
    return Attempt(tuple(plans), updates).tried(family, pace)


class Draft(QObject):
    """`attempt.outcome` is None while a change is being worked out."""

    changed = Signal()
    stepped = Signal(float, str)
    # Files that were to be added could not be read.
    failed = Signal(Exception)

    def __init__(self, attempt: Attempt, family: Family, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.attempt, self.family = attempt, family
        self._task: Task | None = None
        self._pending: Callable[[Attempt, Pace], Attempt] | None = None

    def choose(self, **choices: Any) -> None:
        self.attempt = replace(self.attempt, **choices)
        self._work_out(self._pending)

    def set_plan(self, index: int, plan: Plan) -> None:
        self.choose(plans=_with_plan(self.attempt.plans, index, plan))

    def replan(self, index: int, layout: Layout | None, header_row: int | None) -> None:
        """Recognises one sheet again, to suit the layout or the header row that the user chose."""
        old = self.attempt.plans[index]
        others = [plan for plan in self.attempt.plans if plan is not old]
        # Without the hidden mark, since the user has now seen the sheet.
        sheet = replace(old.sheet, hidden=False) if old.sheet.hidden else old.sheet
        known = names_in(others) if others else KnownNames.of(self.family) if self.attempt.updates else KnownNames()
        self.set_plan(index, recognise(sheet, known, layout=layout, header_row=header_row))

    def add_files(self, paths: Sequence[Path]) -> None:
        known = KnownNames.of(self.family)

        def with_files(attempt: Attempt, pace: Pace) -> Attempt:
            sheets = [plan.sheet for plan in attempt.plans] + read_files(paths, pace)
            plans = recognise_all(sheets, known)
            # What is there stays as the user left it, except that a lone list may turn out to be one of several.
            kept = [
                new if old.layout == "components" and new.layout == "parts-list" else old
                for old, new in zip(attempt.plans, plans, strict=False)
            ]
            return replace(attempt, plans=(*kept, *plans[len(kept) :]))

        self._work_out(with_files)

    def abandon(self) -> None:
        if self._task:
            self._task.abandon()
            self._task = None

    def _work_out(self, first_step: Callable[[Attempt, Pace], Attempt] | None) -> None:
        self.abandon()
        attempt = self.attempt = replace(self.attempt, outcome=None)
        family, self._pending = self.family, first_step

        def work(should_stop: Callable[[], bool], on_step: Pace) -> Attempt:
            pace = pace_of(should_stop, on_step)
            return (first_step(attempt, pace) if first_step else attempt).tried(family, pace)

        self._task = Task(work, self)
        self._task.stepped.connect(self.stepped)
        self._task.succeeded.connect(self._take)
        self._task.failed.connect(self._fail)
        self._task.start()
        self.changed.emit()

    def _take(self, attempt: Attempt) -> None:
        self.attempt, self._task, self._pending = attempt, None, None
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self._task = None
        if not isinstance(error, FileError):
            self._take(replace(self.attempt, outcome=FileError("These choices could not be followed. Try others.")))
            raise error
        self._work_out(None)
        self.failed.emit(error)


def _with_plan(plans: tuple[Plan, ...], index: int, plan: Plan) -> tuple[Plan, ...]:
    return (*plans[:index], plan, *plans[index + 1 :])
