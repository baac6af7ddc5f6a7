"""The manual, read offline, and About."""

import html
from pathlib import Path

from PySide6.QtCore import QEvent, Qt, QUrl, qVersion
from PySide6.QtGui import QDesktopServices, QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QHBoxLayout, QLineEdit, QListWidget, QMessageBox, QVBoxLayout, QWidget

from modulardesigner.gui.theme.icons import application_icon
from modulardesigner.gui.widgets import hint
from modulardesigner.gui.window.manual_view import ManualView
from modulardesigner.locations import MANUAL
from modulardesigner.version import __version__

_FIRST_PAGES = (
    "walkthrough",
    "importing",
    "editing",
    "results",
    "analyses",
    "report",
    "model",
    "reference",
    "search",
    "bounds",
)
_ABOUT = f"""<h3>Modular Designer {html.escape(__version__)}</h3>
<p>Finds which modules to pre-assemble for a product family, how many of each and for which products, at the lowest
total cost.</p>
<p>The model and the headlamp example come from Bruno Agard and Samuel Bassetto, <i>Modular design for quality and
cost</i>, École Polytechnique de Montréal.</p>
<p>Built with Qt {qVersion()} and PySide6 (LGPL 3), pyqtgraph, NumPy, Numba, HiGHS and openpyxl.</p>"""


def show_about(parent: QWidget) -> None:
    box = QMessageBox(parent, text=_ABOUT)
    box.setWindowTitle("About")
    box.setIconPixmap(application_icon().pixmap(64, 64))
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.open()


class HelpWindow(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("Manual")
        self.resize(parent.size().boundedTo(self.screen().availableSize()) * 0.88)
        self._pages = sorted(MANUAL.glob("*.md"), key=_reading_order)
        self.contents = QListWidget()
        self.contents.setWordWrap(True)
        self.contents.setSpacing(3)
        self.contents.setAccessibleName("Pages of the manual")
        self.contents.addItems([_title(page) for page in self._pages])
        self.contents.currentRowChanged.connect(self._show_page)
        self.search = QLineEdit(placeholderText="Find in the manual", clearButtonEnabled=True)
        self.search.setAccessibleName("Find in the manual")
        self.search.returnPressed.connect(self._find_next)
        self._not_found = hint("Not found in any page.")
        self._not_found.hide()
        self.search.textChanged.connect(self._not_found.hide)
        QShortcut(QKeySequence.StandardKey.Find, self).activated.connect(self.search.setFocus)
        self.view = ManualView()
        self.view.anchorClicked.connect(self._follow)
        side = QVBoxLayout()
        for part in (self.search, self._not_found, self.contents):
            part.setFixedWidth(230)
            side.addWidget(part)
        layout = QHBoxLayout(self)
        layout.addLayout(side)
        layout.addWidget(self.view, 1)

    def present(self) -> None:
        self.show()
        self.raise_()
        self.activateWindow()
        if self.contents.currentRow() < 0:
            self.contents.setCurrentRow(0)
            self.contents.setFocus()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self.isVisible():
            self._show_page(self.contents.currentRow())

    def _show_page(self, row: int) -> None:
        if row >= 0:
            self.view.show_page(self._pages[row])

    def _follow(self, link: QUrl) -> None:
        if link.scheme() in ("http", "https"):
            QDesktopServices.openUrl(link)
            return
        names = [page.name for page in self._pages]
        if link.fileName() in names:
            self.contents.setCurrentRow(names.index(link.fileName()))
        self.view.scroll_to_heading(link.fragment())

    def _find_next(self) -> None:
        """In this page, then in those that follow, and round again."""
        wanted, count = self.search.text(), len(self._pages)
        if not wanted or self.view.find(wanted):
            return
        for row in ((self.contents.currentRow() + step) % count for step in range(1, count + 1)):
            if wanted.casefold() in self._pages[row].read_text(encoding="utf-8").casefold():
                self.contents.setCurrentRow(row)
                self.view.moveCursor(self.view.textCursor().MoveOperation.Start)
                self.view.find(wanted)
                return
        self._not_found.show()


def _reading_order(page: Path) -> tuple[int, str]:
    return _FIRST_PAGES.index(page.stem) if page.stem in _FIRST_PAGES else len(_FIRST_PAGES), page.stem


def _title(page: Path) -> str:
    return page.read_text(encoding="utf-8").partition("\n")[0].lstrip("# ") or page.stem
