"""Measures how the window feels: its start, and its stalls while it opens, searches, stops, draws and saves.

usage: python benchmarks/window.py [FAMILY ...]
With no display it draws off screen.
"""

import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from driving import Steps, drive, never_ask
from PySide6.QtCore import Qt, QTimer

from modulardesigner.gui.window.examples import examples
from modulardesigner.gui.window.main_window import MainWindow
from modulardesigner.search.options import SearchOptions

STARTS = 5
SEARCH_SECONDS = 6


class Stalls:
    """The longest time for which the window could not answer."""

    def __init__(self, window: MainWindow) -> None:
        self._longest, self._last = 0.0, time.perf_counter()
        timer = QTimer(window, interval=5, timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(self._tick)
        timer.start()

    def take(self) -> str:
        self._tick()
        longest, self._longest = self._longest, 0.0
        return f"longest stall {longest * 1000:.0f} ms"

    def _tick(self) -> None:
        now = time.perf_counter()
        self._longest, self._last = max(self._longest, now - self._last), now


def show_once(window: MainWindow) -> Steps:
    yield window.windowHandle().isExposed
    window.repaint()
    print("shown", flush=True)
    window.close()


def seconds_to_show() -> float:
    started = time.perf_counter()
    with subprocess.Popen([sys.executable, __file__, "--show-once"], stdout=subprocess.PIPE, text=True) as process:
        if process.stdout.readline() != "shown\n":
            sys.exit("The window did not open.")
        return time.perf_counter() - started


def measure(window: MainWindow, path: Path, stalls: Stalls) -> Steps:
    import psutil

    def report(step: str, since: float) -> float:
        print(f"  {step:<18}{time.perf_counter() - since:6.2f} s, {stalls.take()}", flush=True)
        return time.perf_counter()

    control, clock = window.control, time.perf_counter()
    print(path.stem)
    stalls.take()
    window.open_paths([path])
    yield 0
    report("open", clock)
    window.document.edit("Search for long", options=SearchOptions(time_limit=600))
    yield 1
    stalls.take()
    clock = time.perf_counter()
    window.run()
    yield lambda: not control.is_running or control.live.history.latest is not None
    clock = report("first design", clock)
    yield lambda: not control.is_running or time.perf_counter() > clock + SEARCH_SECONDS
    clock = report("search", clock)
    if control.is_running:
        control.stop()
        yield lambda: not control.is_running
        clock = report("stop", clock)
    yield 2
    clock = report("show the results", clock)
    tabs = window.pages.results.tabs
    for index in filter(tabs.isTabVisible, range(1, tabs.count())):
        tabs.setCurrentIndex(index)
        yield 0.3
        clock = report(tabs.tabText(index).lower(), clock)
    window.pages.results.selection.choose_module(window.document.result.modules[-1].name)
    clock = report("explain a module", clock)
    with tempfile.TemporaryDirectory() as folder:
        tabs.map_pane.view.image_menu.save(Path(folder, "map.png"))
        clock = report("save the map", clock)
        window.files.save_to(Path(folder, "saved.family"))
        clock = report("save", clock)
        window.files.open(Path(folder, "saved.family"))
        report("open with result", clock)
    # Python's own resource tracker stays for as long as the application does.
    left = [child for child in psutil.Process().children(True) if "resource_tracker" not in " ".join(child.cmdline())]
    print(f"  processes left     {len(left)}")


def measure_all(window: MainWindow) -> Steps:
    from modulardesigner.search.run.compilation import is_ready

    never_ask(window)
    stalls = Stalls(window)
    yield is_ready
    yield 2
    print(f"preparing the search: {stalls.take()}")
    for path in [Path(name) for name in sys.argv[1:]] or [path for _, path in examples()]:
        yield from measure(window, path, stalls)
    window.close()


if __name__ == "__main__":
    if sys.argv[1:] == ["--show-once"]:
        sys.exit(drive(show_once))
    print(f"warm start: {statistics.median(seconds_to_show() for _ in range(STARTS)):.2f} s, median of {STARTS}")
    sys.exit(drive(measure_all))
