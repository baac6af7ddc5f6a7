"""Makes the pictures in docs/images from the real window, with the e-bike example.

usage: python docs/make_screenshots.py
"""

import csv
import os
import tempfile
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QImage
from PySide6.QtWidgets import QApplication, QWidget

from modulardesigner import HEADLAMP_EXAMPLE, Family, baseline, load_family
from modulardesigner.gui import preferences
from modulardesigner.gui.responsiveness import Collector
from modulardesigner.gui.task import Task
from modulardesigner.gui.window.main_window import MainWindow
from modulardesigner.gui.window.pages import Page

IMAGES = Path(__file__).parent / "images"
EXAMPLE = HEADLAMP_EXAMPLE.with_name("e-bikes.family")
Row = list[object]


def bill(family: Family) -> Iterator[Row]:
    """Today's design, as an ERP prints it with levels."""
    today = baseline(family)
    modules = {module.name: module for module in today.modules}
    yield ["Level", "Item", "Qty per", "Annual volume"]
    for product, built in zip(family.products, today.products, strict=True):
        yield [0, product.name, None, f"{product.quantity:g}"]
        for name in reversed(built.modules):
            yield [1, name, f"{built.counts.get(name, 1):g}", None]
            if len(parts := modules[name].contents) > 1:
                yield from ([2, part, f"{count:g}", None] for part, count in parts.items())


def price_list(family: Family) -> Iterator[Row]:
    yield ["Part", "Supplier", "Grade", "Price (€)", "Failure rate (ppm)"]
    for part in family.components:
        yield [part.name, part.supplier, None, part.cost, part.failure_rate]
        yield from ([part.name, each.supplier, each.grade, each.cost, each.failure_rate] for each in part.offers)


def written(path: Path, rows: Iterable[Row]) -> Path:
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows(rows)
    return path


def wait_while(busy: Callable[[], object]) -> None:
    while True:
        loop = QEventLoop()
        QTimer.singleShot(200, loop.quit)
        loop.exec()
        if not busy():
            return


def photograph(view: QWidget, name: str) -> None:
    wait_while(lambda: view.findChildren(Task))
    view.grab().toImage().convertToFormat(QImage.Format.Format_RGB888).save(str(IMAGES / f"{name}.png"), quality=0)


def photograph_import(window: MainWindow, folder: Path) -> None:
    family = load_family(EXAMPLE)
    files = {"Bill of materials.csv": bill(family), "Price list.csv": price_list(family)}
    window.open_paths([written(folder / name, rows) for name, rows in files.items()])
    wait_while(lambda: window.findChildren(Task))
    dialog = window.imports.dialog
    assert dialog is not None
    dialog.setFixedSize(1320, 680)
    photograph(dialog, "import")
    dialog.reject()


def main(folder: Path) -> None:
    application = QApplication([])
    Collector(application)
    preferences.remember("theme", "light")
    window = MainWindow()
    pages = window.pages
    window.files.confirm_discard = lambda: True
    window.showNormal()
    window.setFixedSize(1366, 744)
    photograph_import(window, folder)
    window.files.open(EXAMPLE)
    for section, name in (("products", "family"), ("settings", "settings"), ("joins", "joins")):
        pages.show_section(section)
        photograph(window, name)
    window.run()
    wait_while(lambda: window.findChildren(Task))
    tabs = pages.results.tabs
    tabs.modules.go_to(2, 0)
    photograph(window, "results")
    tabs.setCurrentWidget(tabs.costs_tab)
    photograph(window, "costs")
    pages.show_page(Page.RUN)
    photograph(window, "run")
    pages.show_page(Page.EXPLORE)
    pages.explore.tabs.setCurrentWidget(pages.explore.risk)
    pages.explore.risk.start()
    photograph(window, "risk")
    window.close()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as state:
        os.environ["MODULARDESIGNER_STATE"] = state
        os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
        main(Path(state))
