"""The architecture map with its key, its zoom buttons and its right-click menu."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtWidgets import QMenu, QWidget

from modulardesigner.gui.results.map_view import MapView
from modulardesigner.gui.results.module_actions import ModuleActions
from modulardesigner.gui.results.picture_pane import PicturePane
from modulardesigner.gui.results.selection import Selection
from modulardesigner.gui.widgets import button, hint


class MapPane(PicturePane):
    def __init__(self, selection: Selection, actions: ModuleActions) -> None:
        view = MapView(selection)
        controls: list[QWidget] = [hint("Each block is a module. A line joins its pieces, and grey is a loose part.")]
        for text, name, command in (
            ("−", "Zoom out (minus, or Ctrl and the wheel)", view.zoom_out),
            ("+", "Zoom in (plus, or Ctrl and the wheel)", view.zoom_in),
            ("Show all", "Show the whole map (0)", view.show_all),
        ):
            control = button(text)
            control.setToolTip(name)
            control.setAccessibleName(name)
            control.clicked.connect(command)
            controls.append(control)
        super().__init__(view, view.image_menu, controls)
        self.view, self._selection, self._actions = view, selection, actions
        view.customContextMenuRequested.disconnect()
        view.customContextMenuRequested.connect(self._open_menu)

    def context_menu(self) -> QMenu:
        """A right-click has already selected the block under it."""
        menu = QMenu(self)
        if name := self._selection.module:
            self._actions.add_entries(menu, name)
            menu.addSeparator()
        menu.addActions(self.view.image_menu.actions())
        return menu

    def _open_menu(self, position: QPoint) -> None:
        menu = self.context_menu()
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.popup(self.view.viewport().mapToGlobal(position))
