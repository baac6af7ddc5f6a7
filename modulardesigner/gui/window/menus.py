"""The menu bar."""

from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QMenuBar, QWidget

from modulardesigner.gui import preferences
from modulardesigner.gui.widgets import menu_text
from modulardesigner.gui.window.commands import Commands
from modulardesigner.gui.window.drafts import abandoned_drafts
from modulardesigner.gui.window.edit_menu import EditMenu
from modulardesigner.gui.window.examples import examples
from modulardesigner.gui.window.pages import Page


class Menus(QMenuBar):
    file_chosen = Signal(Path)
    page_chosen = Signal(int)

    def __init__(self, commands: Commands, themes: QActionGroup, parent: QWidget) -> None:
        super().__init__(parent)
        self._commands = commands
        self.recent, self.examples = QMenu("Open &recent", self), QMenu("E&xamples", self)
        for files in (self.recent, self.examples):
            files.triggered.connect(self._choose_file)
        self.examples.aboutToShow.connect(self._list_examples)
        self.file = self._add_menu(
            "&File",
            [commands.new, commands.open, self.recent.menuAction(), self.examples.menuAction(), commands.recover],
            [commands.save, commands.save_as],
            [commands.import_files, commands.import_clipboard, commands.save_template],
            [commands.export_report, commands.export_bill, commands.export_family],
            [commands.quit],
        )
        self.file.aboutToShow.connect(self._update_file_menu)
        self.addMenu(EditMenu(commands.undo, commands.redo, self))
        theme = QMenu("&Theme", self)
        theme.addActions(themes.actions())
        self._add_menu("&View", self._page_actions(), [theme.menuAction()])
        self._add_menu("&Run", [commands.run, commands.stop, commands.keep_searching], [commands.adopt])
        self._add_menu("&Help", [commands.manual, commands.about])

    def _add_menu(self, title: str, *groups: list[QAction]) -> QMenu:
        menu = QMenu(title, self)
        for group in groups:
            menu.addSeparator()
            menu.addActions(group)
        self.addMenu(menu)
        return menu

    def _page_actions(self) -> list[QAction]:
        group = QActionGroup(self)
        for page, text in zip(Page, ("&Family", "&Run", "Re&sults", "&Explore"), strict=True):
            action = group.addAction(text)
            action.setShortcut(f"Ctrl+{page + 1}")
            action.setData(int(page))
        group.triggered.connect(self._choose_page)
        return group.actions()

    def _update_file_menu(self) -> None:
        self._commands.recover.setVisible(bool(abandoned_drafts()))
        self.recent.clear()
        for number, path in enumerate(preferences.recent_files(), 1):
            action = self.recent.addAction(f"&{number}  {menu_text(f'{path.name} — {path.parent.name}')}")
            action.setData(str(path))
            action.setStatusTip(str(path))
        self.recent.setEnabled(not self.recent.isEmpty())

    def _list_examples(self) -> None:
        if self.examples.isEmpty():
            for name, path in examples():
                self.examples.addAction(menu_text(name)).setData(str(path))

    def _choose_file(self, action: QAction) -> None:
        self.file_chosen.emit(Path(action.data()))

    def _choose_page(self, action: QAction) -> None:
        self.page_chosen.emit(action.data())
