"""Remembers the window's size and place, and the sizes of every splitter that has an object name."""

from PySide6.QtCore import QByteArray, QObject, QSize, Qt
from PySide6.QtWidgets import QSplitter, QWidget

from modulardesigner.gui import preferences

_FIRST_SIZE = QSize(1366, 820)


class LayoutMemory(QObject):
    def __init__(self, window: QWidget) -> None:
        super().__init__(window)
        self._window = window
        self._moved: dict[str, QByteArray] = {}
        self._restored: set[str] = set()
        if not window.restoreGeometry(_recall("window")):
            room = window.screen().availableSize()
            window.resize(_FIRST_SIZE.boundedTo(room * 0.92))
            if room.boundedTo(_FIRST_SIZE) != _FIRST_SIZE:
                window.setWindowState(Qt.WindowState.WindowMaximized)
        self.restore_splitters()

    def restore_splitters(self) -> None:
        """Call it again when a page has been built."""
        for splitter in self._window.findChildren(QSplitter):
            if (name := splitter.objectName()) and name not in self._restored:
                self._restored.add(name)
                splitter.restoreState(_recall(f"splitters/{name}"))
                splitter.splitterMoved.connect(self._note_move)

    def save(self) -> None:
        for key, state in {"window": self._window.saveGeometry(), **self._moved}.items():
            preferences.remember(key, bytes(state.data()).hex())

    def _note_move(self) -> None:
        splitter = self.sender()
        assert isinstance(splitter, QSplitter)
        self._moved[f"splitters/{splitter.objectName()}"] = splitter.saveState()


def _recall(key: str) -> QByteArray:
    return QByteArray.fromHex(preferences.recall(key).encode())
