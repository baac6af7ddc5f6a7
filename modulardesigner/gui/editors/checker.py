"""Checks the family as it is edited. A large one is checked in a thread, once the typing pauses."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from modulardesigner.gui.document import Document
from modulardesigner.gui.task import Task
from modulardesigner.model.checks import check_family
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError, ignore_step, never_stop
from modulardesigner.model.evaluation import baseline_design
from modulardesigner.model.family import Family
from modulardesigner.model.pricing import Pricing
from modulardesigner.model.problem import Problem

_SMALL_FAMILY_TICKS = 2_000
_SMALL_FAMILY_RULES = 30
_SHORT_PAUSE_MS, _LONG_PAUSE_MS = 30, 400


class Check(NamedTuple):
    """`misses` counts the products that miss a limit in the baseline. The figures are None while there are errors."""

    family: Family
    problems: list[Problem]
    misses: int | None = None
    today_cost: float | None = None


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

    def _deliver(self, check: Check) -> None:
        if not self._due:
            self.checked.emit(check)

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


def _examine(family: Family, should_stop: ShouldStop, on_step: OnStep) -> Check:
    problems = check_family(family)
    if problems and problems[0].severity == "error":
        return Check(family, problems)
    pricing, misses = Pricing(family), 0
    design = baseline_design(pricing)
    for product, uses in zip(family.products, design, strict=True):
        if should_stop():
            raise StoppedError
        misses += bool(pricing.build(product, uses).missed_limits)
    today_cost = float(pricing.costs(design, pricing.quantities(design)).total) if family.has_today else None
    return Check(family, problems + _advice(family), misses, today_cost)


def lacks_settings(family: Family) -> bool:
    """A new or imported family has no settings, and a run would only show that modules make no difference."""
    settings = family.settings
    reasons = (settings.discount, settings.fitting_cost, settings.management_cost, settings.failure_reduction)
    # Modules that are only named, as an imported bill's are, give no reason.
    quotes = (each.status or each.cost is not None or each.failure_rate is not None for each in family.modules)
    return not (any(reasons) or any(quotes))


def _advice(family: Family) -> list[Problem]:
    if not lacks_settings(family):
        return []
    message = "Settings: the discount, fitting cost and management cost are 0, so modules save nothing. Enter yours."
    return [Problem("settings", None, "discount", message, "warning")]
