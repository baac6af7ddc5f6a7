"""The line of text in which a cell is edited. Its keys work as Excel's do."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, Qt, Signal
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QWidget

_Key = Qt.Key
_ENDING_KEYS = {_Key.Key_Return, _Key.Key_Enter, _Key.Key_Tab, _Key.Key_Backtab, _Key.Key_Up, _Key.Key_Down}
_SIDEWAYS_KEYS = {_Key.Key_Left, _Key.Key_Right}
_PASSING_FOCUS = (Qt.FocusReason.PopupFocusReason, Qt.FocusReason.ActiveWindowFocusReason)


class CellEditor(QLineEdit):
    # With the key that ended the entry, or None if the focus has left.
    ended = Signal(object)
    cancelled = Signal()

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        # After typing straight into a cell, Left and Right move on; after F2 they move within the text.
        self.typed_over = False
        self.suggestions: Sequence[str] = ()
        self.hide()

    def complete(self) -> None:
        """As in Excel, the only suggestion that starts with the text is filled in, selected, to be typed over."""
        typed = self.text()
        if typed.strip() and self.cursorPosition() == len(typed):
            matches = [each for each in self.suggestions if each.casefold().startswith(typed.casefold())]
            if len(matches) == 1:
                self.setText(typed + matches[0][len(typed) :])
                self.setSelection(len(self.text()), len(typed) - len(self.text()))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and (self._ends(event) or event.key() == _Key.Key_Escape):
            if event.type() == QEvent.Type.KeyPress and event.key() == _Key.Key_Escape:
                self.cancelled.emit()
            elif event.type() == QEvent.Type.KeyPress:
                self.ended.emit(event)
            event.accept()
            return True
        return super().event(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == _Key.Key_F2:
            self.typed_over = False
        super().keyPressEvent(event)
        if event.text() and event.text().isprintable():
            self.complete()
        # Else the table would get the keys that mean nothing here.
        event.accept()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        if event.reason() not in _PASSING_FOCUS:
            self.ended.emit(None)

    def _ends(self, event: QKeyEvent) -> bool:
        return event.key() in _ENDING_KEYS or (self.typed_over and event.key() in _SIDEWAYS_KEYS)
