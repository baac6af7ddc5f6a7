"""Runs, stops, edits and closes the window hundreds of times, and fails on an exception, a leaked thread or growth.

usage: python benchmarks/soak.py [--rounds 300] [--seed 0]
"""

import argparse
import gc
import os
import random
import sys
from pathlib import Path

import psutil
from driving import Steps, drive, never_ask
from PySide6.QtWidgets import QApplication

from modulardesigner.gui.window.examples import examples
from modulardesigner.gui.window.main_window import MainWindow
from modulardesigner.gui.window.pages import Page
from modulardesigner.model.edits import with_product
from modulardesigner.search.options import METHODS, SearchOptions

# Growth is judged over the second half, when imports and caches are warm.
MOST_GROWTH_MB = 25


def look_at_results(window: MainWindow, draw: random.Random) -> None:
    window.pages.show_page(Page.RESULTS)
    page = window.pages.results
    page.tabs.setCurrentIndex(draw.choice(list(filter(page.tabs.isTabVisible, range(page.tabs.count())))))
    if window.document.result and (result := page.selection.result):
        page.selection.choose_module(draw.choice(result.modules).name)
        choice = draw.choice([page.why.without_button, page.why.take_button, page.answer.adopt_button])
        if choice.isVisible():
            choice.click()


def start_an_analysis(window: MainWindow, draw: random.Random) -> None:
    window.pages.show_page(Page.EXPLORE)
    page = window.pages.explore
    pane, button = draw.choice([(page.sweep, page.sweep.form.start_button), (page.demand, page.demand.start_button)])
    page.tabs.setCurrentWidget(pane)
    (pane.task_bar.stop_button if pane.task_bar.is_running else button).click()


def meddle(window: MainWindow, draw: random.Random) -> None:
    """One thing that a user might do while a search runs."""
    family = window.document.family
    edited = with_product(family, draw.randrange(len(family.products)), quantity=draw.randrange(1, 500))
    draw.choice(
        [
            lambda: window.document.edit("Change a quantity", family=edited),
            lambda: window.document.edit("Change a quantity", family=edited),
            window.commands.undo.trigger,
            window.commands.redo.trigger,
            window.commands.stop.trigger,
            window.commands.keep_searching.trigger,
            lambda: window.pages.show_page(draw.choice(list(Page))),
            lambda: look_at_results(window, draw),
            lambda: start_an_analysis(window, draw),
            lambda: window.files.open(draw.choice(examples()[:2])[1]),
            lambda: window.files.save_to(Path(os.environ["MODULARDESIGNER_STATE"], "soak.family")),
        ]
    )()


def one_round(window: MainWindow, draw: random.Random) -> Steps:
    options = SearchOptions(draw.choice(METHODS), draw.choice([0.05, 0.3, 60]), seed=draw.randrange(100))
    window.document.edit("Change the method", options=options)
    window.commands.run.trigger()
    for _ in range(draw.randrange(4)):
        yield draw.choice([0, 0.01, 0.15])
        meddle(window, draw)
    if draw.random() < 0.05:
        draw.choice(window.appearance.choices.actions()).trigger()
    if draw.random() < 0.7:
        window.commands.stop.trigger()
        yield lambda: not window.control.is_running
        yield draw.choice([0, 0.1])


def usage() -> tuple[float, int, int, int]:
    gc.collect()
    process = psutil.Process()
    counts = process.num_threads(), len(process.children(recursive=True)), len(QApplication.allWidgets())
    return process.memory_info().rss / 1e6, *counts


def soak(window: MainWindow, rounds: int, draw: random.Random) -> Steps:
    marks, closed = [], 0
    for number in range(1, rounds + 1):
        never_ask(window)
        yield from one_round(window, draw)
        measuring = number in (rounds // 2, rounds)
        if measuring or draw.random() < 0.35:
            window.close()
            window.deleteLater()
            closed += 1
            if measuring:
                yield 1
                marks.append(usage())
                print(
                    "round {}: {:.0f} MB, {} threads, {} processes, {} widgets".format(number, *marks[-1]), flush=True
                )
            if number < rounds:
                window = MainWindow()
                window.show()
    (memory, *counts), (last_memory, *last_counts) = marks
    if last_memory - memory > MOST_GROWTH_MB or any(map(int.__gt__, last_counts, counts)):
        raise AssertionError("Memory, threads, processes or widgets grew.")
    print(f"{rounds} runs in {closed} windows: no exception, and nothing grew.")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=300)
    parser.add_argument("--seed", type=int, default=0)
    arguments = parser.parse_args()
    sys.exit(drive(lambda window: soak(window, arguments.rounds, random.Random(arguments.seed))))
