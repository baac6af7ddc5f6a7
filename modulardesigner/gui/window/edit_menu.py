"""The Edit menu. Its commands go to the focused widget, if that has a method of their name."""

from collections.abc import Callable

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMenu, QWidget

Key = QKeySequence.StandardKey
_GROUPS: tuple[tuple[tuple[str, str, Key | str], ...], ...] = (
    (
        ("Cu&t", "cut", Key.Cut),
        ("&Copy", "copy", Key.Copy),
        ("&Paste", "paste", Key.Paste),
        ("&Delete", "clear_cells", Key.Delete),
    ),
    (("Select &all", "selectAll", Key.SelectAll), ("Fi&ll down", "fill_down", "Ctrl+D")),
    (("&Find…", "find_text", Key.Find),),
)


class EditMenu(QMenu):
    def __init__(self, undo: QAction, redo: QAction, parent: QWidget) -> None:
        super().__init__("&Edit", parent)
        self.addActions([undo, redo])
        for group in _GROUPS:
            self.addSeparator()
            for text, method, key in group:
                action = self.addAction(text)
                action.setShortcut(QKeySequence(key))
                action.setData(method)
        self.triggered.connect(self._forward)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._follow_focus)
        self._follow_focus(None, None)

    def _follow_focus(self, old: QWidget | None, new: QWidget | None) -> None:
        """A disabled command leaves its key to the focused widget."""
        # Opening a menu by keyboard moves the focus to the menu bar, and choosing from it moves the focus back.
        if new is not self.parent() and not isinstance(new, QMenu):
            for action in filter(QAction.data, self.actions()):
                action.setEnabled(_method_of(new, action.data()) is not None)

    def _forward(self, action: QAction) -> None:
        if action.data() and (method := _method_of(QApplication.focusWidget(), action.data())):
            method()


def _method_of(widget: QWidget | None, name: str) -> Callable[[], object] | None:
    method = getattr(widget, name, None)
    return method if callable(method) else None
