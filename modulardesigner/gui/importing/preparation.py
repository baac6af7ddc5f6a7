"""An import that is being prepared: the sheets, their corrections, and what those give, found in the background."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing import memory
from modulardesigner.files.importing.importer import carry_out, pace_of, read_files
from modulardesigner.files.importing.outcome import Outcome
from modulardesigner.files.importing.plan import JOINS, UNCORRECTED, Correction, KnownNames, Plan
from modulardesigner.files.importing.questions import QuestionError
from modulardesigner.files.importing.recognition.combination import recognise_all
from modulardesigner.files.importing.recognition.known_names import names_in
from modulardesigner.files.importing.sheet import Pace, Sheet
from modulardesigner.gui.task import Task
from modulardesigner.model.control import OnStep, ShouldStop
from modulardesigner.model.family import Family


@dataclass(frozen=True)
class Attempt:
    """`plans` has one for each sheet. `outcome` is what they give, or why they give nothing.

    If that is a question, `previews` has what each answer would give. `recalled` are the sheets whose corrections come
    from an earlier import. `updates` is None until the user or the first plans have decided it.
    """

    corrections: Mapping[Sheet, Correction]
    recalled: frozenset[Sheet] = frozenset()
    updates: bool | None = None
    plans: tuple[Plan, ...] = ()
    outcome: Outcome | FileError | None = None
    previews: tuple[Outcome | FileError, ...] = ()

    def with_sheets(self, sheets: Sequence[Sheet]) -> "Attempt":
        recalled = memory.recalled(sheets)
        corrections = {**self.corrections, **dict.fromkeys(sheets, UNCORRECTED), **recalled}
        return replace(self, corrections=corrections, recalled=self.recalled | recalled.keys())

    def corrected(self, sheets: Iterable[Sheet], correction: Correction) -> "Attempt":
        return replace(
            self, corrections={**self.corrections, **{each: self.corrections[each] | correction for each in sheets}}
        )

    def answered(self, question: QuestionError, correction: Correction) -> "Attempt":
        """An answer about a column holds for every sheet with the same headings that asks the same."""
        asked = question.plan
        alike = [plan.sheet for plan in self.plans if plan.question and plan.headings == asked.headings]
        return self.corrected({asked.sheet, *(alike if correction.columns else ())}, correction)

    def tried(self, family: Family, pace: Pace, with_previews: bool = True) -> "Attempt":
        attempt = replace(self, previews=())
        try:
            plans = recognise_all(list(self.corrections), KnownNames.of(family), self.corrections)
            updates = _is_update(plans, family) if self.updates is None else self.updates
            attempt = replace(attempt, plans=tuple(plans), updates=updates)
            return replace(attempt, outcome=carry_out(plans, pace, family if updates else None))
        except QuestionError as question:
            answers = (attempt.answered(question, answer.correction) for answer in question.question.answers)
            previews = (each.tried(family, pace, False).outcome for each in answers if with_previews)
            return replace(attempt, outcome=question, previews=tuple(filter(None, previews)))
        except FileError as error:
            if len(attempt.plans) < len(self.corrections):
                raise
            return replace(attempt, outcome=error)


def first_attempt(sheets: Sequence[Sheet], family: Family, pace: Pace) -> Attempt:
    return Attempt({}).with_sheets(sheets).tried(family, pace)


def _is_update(plans: Sequence[Plan], family: Family) -> bool:
    """Plain lists of names that the open family has are most likely meant to update it."""
    known, found = KnownNames.of(family), names_in(plans)
    overlaps = bool(found.components & known.components or found.products & known.products)
    layouts = {plan.layout for plan in plans} - {"skip"}
    has_no_names = bool(layouts) and layouts <= {"settings", "suppliers", *JOINS}
    return (overlaps and not any(plan.links for plan in plans)) or (has_no_names and bool(family.components))


class Preparation(QObject):
    """`attempt.outcome` is None while a change is being worked out, and its plans are then the last ones."""

    changed = Signal()
    stepped = Signal(float, str)
    # Files that were to be added could not be read.
    failed = Signal(Exception)

    def __init__(self, attempt: Attempt, family: Family, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.attempt, self.family = attempt, family
        self._task: Task | None = None
        self._paths_to_add: list[Path] = []

    def correct(self, sheet: Sheet, correction: Correction) -> None:
        self.work_out(self.attempt.corrected([sheet], correction))

    def correct_all(self, correction: Correction) -> None:
        self.work_out(self.attempt.corrected(self.attempt.corrections, correction))

    def start_over(self, sheet: Sheet, **fields: object) -> None:
        """Replaces these fields of its correction, where `correct` would add to them."""
        correction = replace(self.attempt.corrections[sheet], **fields)  # type: ignore[arg-type]
        self.work_out(replace(self.attempt, corrections={**self.attempt.corrections, sheet: correction}))

    def forget(self) -> None:
        """Raises FileError."""
        recalled = self.attempt.recalled
        memory.forget(list(recalled))
        corrections = {**self.attempt.corrections, **dict.fromkeys(recalled, UNCORRECTED)}
        self.work_out(replace(self.attempt, corrections=corrections, recalled=frozenset()))

    def add_files(self, paths: Sequence[Path]) -> None:
        self._paths_to_add += paths
        self.work_out(self.attempt)

    def abandon(self) -> None:
        if self._task:
            self._task.abandon()
            self._task = None

    def work_out(self, attempt: Attempt) -> None:
        self.abandon()
        start = self.attempt = replace(attempt, outcome=None)
        family, paths = self.family, tuple(self._paths_to_add)

        def work(should_stop: ShouldStop, on_step: OnStep) -> Attempt:
            pace = pace_of(should_stop, on_step)
            return (start.with_sheets(read_files(paths, pace)) if paths else start).tried(family, pace)

        self._task = Task(work, self)
        self._task.stepped.connect(self.stepped)
        self._task.succeeded.connect(self._take)
        self._task.failed.connect(self._fail)
        self._task.start()
        self.changed.emit()

    def _take(self, attempt: Attempt) -> None:
        self.attempt, self._task, self._paths_to_add = attempt, None, []
        self.changed.emit()

    def _fail(self, error: Exception) -> None:
        self._task, self._paths_to_add = None, []
        if not isinstance(error, FileError):
            self._take(replace(self.attempt, outcome=FileError("These choices could not be followed. Try others.")))
            raise error
        self.work_out(self.attempt)
        self.failed.emit(error)
