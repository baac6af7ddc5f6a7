"""An import that is being prepared: the plans, the user's choices, and what they give, worked out in the background."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.importer import carry_out, pace_of, read_files
from modulardesigner.files.importing.outcome import Outcome
from modulardesigner.files.importing.plan import KnownNames, Layout, Plan
from modulardesigner.files.importing.recognition.combination import recognise_all
from modulardesigner.files.importing.recognition.known_names import names_in
from modulardesigner.files.importing.recognition.one_sheet import recognise
from modulardesigner.files.importing.sheet import Pace, Sheet
from modulardesigner.files.numbers import DecimalMark
from modulardesigner.gui.task import Task
from modulardesigner.model.control import OnStep, ShouldStop
from modulardesigner.model.family import Family


@dataclass(frozen=True)
class Attempt:
    """`outcome` is what the choices give, or why they give nothing."""

    plans: tuple[Plan, ...]
    updates: bool = False
    decimal_mark: DecimalMark | None = None
    outcome: Outcome | FileError | None = None

    def with_plan(self, index: int, plan: Plan) -> "Attempt":
        return replace(self, plans=(*self.plans[:index], plan, *self.plans[index + 1 :]))

    def tried(self, family: Family, pace: Pace) -> "Attempt":
        try:
            update = family if self.updates else None
            return replace(self, outcome=carry_out(self.plans, pace, decimal_mark=self.decimal_mark, update=update))
        except FileError as error:
            return replace(self, outcome=error)


_Step = Callable[[Attempt, Pace], Attempt]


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
    """`attempt.outcome` is None while a change is being worked out. Changes apply in the order in which they came."""

    changed = Signal()
    stepped = Signal(float, str)
    # Files that were to be added could not be read.
    failed = Signal(Exception)

    def __init__(self, attempt: Attempt, family: Family, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.attempt, self.family = attempt, family
        self._task: Task | None = None
        self._steps: list[_Step] = []

    @property
    def is_replanning(self) -> bool:
        """Whether `attempt.plans` lag behind what the user has asked for."""
        return bool(self._steps)

    def choose(self, **choices: Any) -> None:
        self.attempt = replace(self.attempt, **choices)
        self._work_out()

    def edit_plan(self, index: int, edit: Callable[[Plan], Plan]) -> None:
        def step(attempt: Attempt, pace: Pace) -> Attempt:
            return attempt.with_plan(index, edit(attempt.plans[index]))

        if self._steps:
            self._steps.append(step)
        else:
            self.attempt = step(self.attempt, pace_of())
        self._work_out()

    def replan(self, index: int, layout: Layout | None, header_row: int | None) -> None:
        """Recognises one sheet again, to suit what the user chose. With no layout, it is read as best it can be."""
        family = self.family

        def step(attempt: Attempt, pace: Pace) -> Attempt:
            others = [*attempt.plans[:index], *attempt.plans[index + 1 :]]
            known = names_in(others) | KnownNames.of(family) if attempt.updates else names_in(others)
            plan = recognise(attempt.plans[index].sheet, known, layout=layout, header_row=header_row)
            if plan.layout == "skip" and layout is None:
                plan = recognise(plan.sheet, known, layout="components", header_row=header_row)
            return attempt.with_plan(index, replace(plan, guesses=("you chose so",)) if layout == "skip" else plan)

        self._steps.append(step)
        self._work_out()

    def add_files(self, paths: Sequence[Path]) -> None:
        known = KnownNames.of(self.family)

        def step(attempt: Attempt, pace: Pace) -> Attempt:
            plans = recognise_all([plan.sheet for plan in attempt.plans] + read_files(paths, pace), known)
            for index, old in enumerate(attempt.plans):
                # What is there stays as the user left it, except that a lone list may turn out to be one of several.
                if (old.layout, plans[index].layout) != ("components", "parts-list"):
                    plans[index] = old
            return replace(attempt, plans=tuple(plans))

        self._steps.append(step)
        self._work_out()

    def abandon(self) -> None:
        if self._task:
            self._task.abandon()
            self._task = None

    def _work_out(self) -> None:
        self.abandon()
        start = self.attempt = replace(self.attempt, outcome=None)
        family, steps = self.family, tuple(self._steps)

        def work(should_stop: ShouldStop, on_step: OnStep) -> Attempt:
            attempt, pace = start, pace_of(should_stop, on_step)
            for step in steps:
                attempt = step(attempt, pace)
            return attempt.tried(family, pace)

        self._task = Task(work, self)
        self._task.stepped.connect(self.stepped)
        self._task.succeeded.connect(self._take)
        self._task.failed.connect(self._fail)
        self._task.start()
        self.changed.emit()

    def _take(self, attempt: Attempt) -> None:
        self.attempt, self._task, self._steps = attempt, None, []
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self._task, self._steps = None, []
        if not isinstance(error, FileError):
            self._take(replace(self.attempt, outcome=FileError("These choices could not be followed. Try others.")))
            raise error
        self._work_out()
        self.failed.emit(error)
