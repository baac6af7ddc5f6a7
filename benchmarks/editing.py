"""Times editing on the Family page, each action up to the repaint that shows it.

python benchmarks/editing.py FAMILY
"""

import argparse
import statistics
import time
import tracemalloc
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from PySide6.QtWidgets import QApplication

from modulardesigner.files.project import Project
from modulardesigner.files.saving.family_file import read_project
from modulardesigner.gui.document import Document
from modulardesigner.gui.editors.family_page import FamilyPage
from modulardesigner.gui.editors.products_model import FIRST_TICK
from modulardesigner.gui.tables.entry_view import EntryView
from modulardesigner.gui.theme import apply_theme
from modulardesigner.model.family import Family

REPEATS = 5
# Wall-clock and processor time, in milliseconds.
Timing = tuple[float, float]


class Bench:
    def __init__(self, family: Family) -> None:
        self.document = Document()
        self.document.open(Project(family))
        self.page = FamilyPage(self.document)
        self.page.resize(1366, 640)
        self.page.show()
        # The check runs in a thread once the edits pause, so it is no part of the time that an edit takes.
        self.page.checker.set_active(False)
        QApplication.processEvents()

    def view(self, section: str, column: int = 0) -> EntryView:
        self.page.show_section(section)
        view = self.page.editors[section].view
        view.go_to(0, column)
        QApplication.processEvents()
        return view

    def timed(self, action: Callable[[], object]) -> Timing:
        wall, processor = time.perf_counter(), time.process_time()
        action()
        QApplication.processEvents()
        return (time.perf_counter() - wall) * 1000, (time.process_time() - processor) * 1000

    def edit_and_undo(self, action: Callable[[], object]) -> tuple[Timing, Timing]:
        edits, undos = [], []
        for _ in range(REPEATS):
            edits.append(self.timed(action))
            if not self.document.undo_stack.canUndo():
                raise SystemExit("The edit changed nothing, so there is nothing to time.")
            undos.append(self.timed(self.document.undo_stack.undo))
        return _median(edits), _median(undos)

    def paste_all_products(self) -> Callable[[], None]:
        """Empty the table, and leave its rows on the clipboard as plain text, as from a spreadsheet."""
        view = self.view("products")
        view.selectAll()
        view.copy()
        QApplication.clipboard().setText(QApplication.clipboard().text())
        self.document.open(Project(replace(self.document.family, products=())))
        self.view("products")
        return lambda: (view.go_to(0, 0), view.paste())[1]


def _median(timings: list[Timing]) -> Timing:
    return statistics.median(wall for wall, _ in timings), statistics.median(processor for _, processor in timings)


def _type(view: EntryView, column: int, text: str) -> None:
    view.go_to(0, column)
    view.edit_cell(text)
    view.commit_edit()


def measure(family: Family) -> None:
    bench = Bench(family)
    actions: list[tuple[str, str, Callable[[EntryView], object]]] = [
        ("edit a quantity", "products", lambda view: _type(view, 1, "12345")),
        ("tick a box", "products", lambda view: (view.go_to(0, FIRST_TICK), view.toggle())),
        ("type a count", "products", lambda view: _type(view, FIRST_TICK, "77")),
        ("delete a product", "products", EntryView.delete_rows),
        ("edit a component's cost", "components", lambda view: _type(view, 2, "1.2345")),
        ("rename a component", "components", lambda view: _type(view, 0, "Renamed")),
        ("delete a component", "components", EntryView.delete_rows),
    ]
    if family.has_today:
        actions.append(("type a count of today's design", "today", lambda view: _type(view, 1, "77")))
    if family.has_joins:
        actions.append(("tick a join", "joins", lambda view: (view.go_to(0, 2), view.toggle())))
    if any(component.offers for component in family.components):
        actions.append(("edit an offer's cost", "offers", lambda view: _type(view, 3, "1.2345")))
        actions.append(("rename a supplier", "suppliers", lambda view: _type(view, 0, "Renamed")))
    rows = f"{len(family.products):,}"
    for name, section, action in actions:
        view = bench.view(section)
        _print_row(rows, name, *bench.edit_and_undo(lambda action=action, view=view: action(view)))
    paste = bench.paste_all_products()
    timings = bench.edit_and_undo(paste)
    tracemalloc.start()
    paste()
    _print_row(rows, f"paste every product ({tracemalloc.get_traced_memory()[1] / 1e6:.0f} MB at the peak)", *timings)
    tracemalloc.stop()
    bench.page.close()


def _print_row(rows: str, name: str, *timings: Timing) -> None:
    print(f"| {rows} | {name} | " + " | ".join(f"{wall:.0f} ({processor:.0f})" for wall, processor in timings) + " |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("family", type=Path)
    family = read_project(parser.parse_args().family).family
    application = QApplication([])
    apply_theme(dark=False)
    print(f"Medians of {REPEATS}, in ms, with processor time in brackets.\n")
    print("| products | action | edit | undo |\n| --- | --- | --- | --- |")
    measure(replace(family, products=family.products[: max(len(family.products) // 10, 1)]))
    measure(family)
    application.clipboard().clear()


if __name__ == "__main__":
    main()
