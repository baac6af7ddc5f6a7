"""Checks the family as it is edited. A large one is checked in a thread, once the typing pauses."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from modulardesigner.gui.document import Document
from modulardesigner.gui.task import Task
from modulardesigner.model.checks import check_family
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError, ignore_step, never_stop
from modulardesigner.model.family import Family
from modulardesigner.model.pricing import Pricing
from modulardesigner.model.problem import Problem

_SMALL_FAMILY_TICKS = 2_000
_SMALL_FAMILY_RULES = 30
_SHORT_PAUSE_MS, _LONG_PAUSE_MS = 30, 400


class Findings(NamedTuple):
    """`raw_misses` counts the products that miss a limit in raw assembly. It is None while there are errors."""

    family: Family
    problems: list[Problem]
    raw_misses: int | None


class Checker(QObject):
    checked = Signal(object)

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._draft: Callable[[], Family] | None = None
        self._task: Task | None = None
        self._active, self._due = False, True
        self._pause = QTimer(self, singleShot=True)
        self._pause.timeout.connect(self._check)
        document.family_changed.connect(self._follow_family)

    @property
    def is_behind(self) -> bool:
        return self._due or self._task is not None

    def set_active(self, active: bool) -> None:
        """Nothing is checked while the page is hidden."""
        self._active = active
        if not active:
            self._pause.stop()
        elif self._due:
            self._pause.start(0)

    def set_draft(self, draft: Callable[[], Family] | None) -> None:
        """Check what is being typed in place of the document, until this is called with None."""
        self._draft, self._due = draft, True
        if self._task is not None:
            self._task.stop()
        if self._active:
            self._pause.start(_SHORT_PAUSE_MS if _is_small(self._document.family) else _LONG_PAUSE_MS)

    def _follow_family(self) -> None:
        self.set_draft(None)

    def _check(self) -> None:
        if self._task is not None:
            return
        self._due = False
        family = self._draft() if self._draft else self._document.family
        if _is_small(family):
            self.checked.emit(_examine(family, never_stop, ignore_step))
            return
        self._task = Task(partial(_examine, family), self)
        self._task.succeeded.connect(self._deliver)
        self._task.failed.connect(self._raise)
        self._task.ended.connect(self._end_task)
        self._task.start()

    def _deliver(self, findings: Findings) -> None:
        if not self._due:
            self.checked.emit(findings)

    def _raise(self, error: Exception) -> None:
        raise error

    def _end_task(self) -> None:
        self._task = None
        if self._due and self._active and not self._pause.isActive():
            self._pause.start(0)


def _is_small(family: Family) -> bool:
    most = _SMALL_FAMILY_TICKS
    few_rows = len(family.products) + len(family.modules) <= most and len(family.rules) <= _SMALL_FAMILY_RULES
    return few_rows and sum(len(product.components) + 5 for product in family.products) <= most


def _examine(family: Family, should_stop: ShouldStop, on_step: OnStep) -> Findings:
    problems = check_family(family)
    if problems and problems[0].severity == "error":
        return Findings(family, problems, None)
    pricing, misses = Pricing(family), 0
    for product in family.products:
        if should_stop():
            raise StoppedError
        misses += bool(pricing.raw_build(product).missed_limits)
    return Findings(family, problems + _advice(family), misses)


def lacks_settings(family: Family) -> bool:
    """A new or imported family has no settings, and a run would only show that modules make no difference."""
    settings = family.settings
    return not (settings.discount or settings.management_cost or settings.failure_reduction or family.modules)


def _advice(family: Family) -> list[Problem]:
    if not lacks_settings(family):
        return []
    message = "Settings: the discount and the management cost are both 0, so modules save nothing. Enter your figures."
    return [Problem("settings", None, "discount", message, "warning")]
