"""Follows the system's light or dark theme, unless the user has chosen one."""

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QAction, QActionGroup, QGuiApplication

from modulardesigner.gui import preferences
from modulardesigner.gui.theme import apply_theme, colors

_CHOICES = {"system": "Follow the &system", "light": "&Light", "dark": "&Dark"}
_SCHEMES = {"light": Qt.ColorScheme.Light, "dark": Qt.ColorScheme.Dark}


class Appearance(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        # Some Linux desktops name no scheme, and show theirs only in the palette that they hand out.
        self._dark_by_default = colors().dark
        self._applied: bool | None = None
        self.choices = QActionGroup(self)
        saved = preferences.recall("theme")
        for name, text in _CHOICES.items():
            action = self.choices.addAction(text)
            action.setData(name)
            action.setCheckable(True)
            action.setChecked(name in (saved, "system"))
        self.choices.triggered.connect(self._choose)
        QGuiApplication.styleHints().colorSchemeChanged.connect(self._follow)
        self._apply()

    def _choose(self, action: QAction) -> None:
        preferences.remember("theme", action.data())
        self._apply()

    def _apply(self) -> None:
        """Asking Qt for the scheme also changes title bars and the system's own dialogs."""
        hints = QGuiApplication.styleHints()
        hints.setColorScheme(_SCHEMES.get(self.choices.checkedAction().data(), Qt.ColorScheme.Unknown))
        self._follow(hints.colorScheme())

    def _follow(self, system: Qt.ColorScheme) -> None:
        scheme = _SCHEMES.get(self.choices.checkedAction().data(), system)
        dark = self._dark_by_default if scheme == Qt.ColorScheme.Unknown else scheme == Qt.ColorScheme.Dark
        if dark != self._applied:
            self._applied = dark
            apply_theme(dark)
