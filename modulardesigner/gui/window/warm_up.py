"""Loads what the first run needs, while the user is still looking at the family."""

import gc
from importlib import import_module

from PySide6.QtCore import QObject, QTimer, Signal

from modulardesigner.gui.task import Task
from modulardesigner.model.control import OnStep, ShouldStop, StoppedError

# Loading would slow the window's first paint.
_FIRST_PAINT_MS = 200
_PAGE_MODULES = ("run.run_page", "results.results_page", "results.limits_chart")


class WarmUp(QObject):
    # The code of the pages with charts is in memory, so they are quick to build.
    pages_loaded = Signal()
    # What it is doing, if that takes long; empty when it is done.
    preparing = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._delay = QTimer(self, singleShot=True, interval=_FIRST_PAINT_MS)
        self._delay.timeout.connect(self._load_pages)

    def start(self) -> None:
        self._delay.start()

    def cancel(self) -> None:
        """What has begun already is a task, which the window abandons with its others."""
        self._delay.stop()

    def _load_pages(self) -> None:
        task = Task(_load, self)
        task.succeeded.connect(self.pages_loaded)
        task.succeeded.connect(self._prepare_search)
        task.start()

    def _prepare_search(self) -> None:
        task = Task(_prepare_search, self)
        task.stepped.connect(self._show_step)
        task.ended.connect(self._end)
        task.start()

    def _show_step(self, share: float, step: str) -> None:
        self.preparing.emit(step)

    def _end(self) -> None:
        self.preparing.emit("")


def _load(should_stop: ShouldStop, on_step: OnStep) -> None:
    """All that holds the interpreter lock comes first, so that it does not slow the building of the pages."""
    for name in _PAGE_MODULES:
        import_module(f"modulardesigner.gui.{name}")
        if should_stop():
            raise StoppedError
    from modulardesigner.search.run.compilation import is_compiled

    if is_compiled():
        _prepare_search(should_stop, on_step)


def _prepare_search(should_stop: ShouldStop, on_step: OnStep) -> None:
    """A failure is left for the first run, which meets it again and reports it."""
    from modulardesigner.search.run.compilation import is_compiled, prepare

    if not is_compiled():
        on_step(0, "Preparing the search for this computer. This happens only once…")
    prepare(should_stop)
    import_module("modulardesigner.search.solve")
    # Numba's many objects last as long as the process. Every full collection would otherwise stall on them.
    gc.freeze()
