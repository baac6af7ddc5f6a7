"""A message in a coloured strip, which does not interrupt."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QSizePolicy, QToolButton, QWidget

from modulardesigner.gui.theme import icon
from modulardesigner.gui.widgets.icon_view import IconView
from modulardesigner.gui.widgets.labels import Tone, label, menu_text, set_tone

_ICONS = {"good": "check", "warning": "warning", "bad": "error"}


class Banner(QFrame):
    """Hidden until `show_message`. `clicked` comes from its button."""

    clicked = Signal()

    def __init__(self, parent: QWidget | None = None, *, closable: bool = False) -> None:
        super().__init__(parent)
        self.setProperty("role", "banner")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Maximum)
        self._icon = IconView("info", 18)
        self._message = label(wrap=True)
        self._message.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.button = QPushButton()
        self.button.clicked.connect(self.clicked)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(12, 7, 8, 7)
        layout.setSpacing(10)
        layout.addWidget(self._icon)
        layout.addWidget(self._message, 1)
        layout.addWidget(self.button)
        if closable:
            close = QToolButton(autoRaise=True)
            close.setIcon(icon("close"))
            close.setAccessibleName("Dismiss this message")
            close.clicked.connect(self.hide)
            layout.addWidget(close)
        self.hide()

    def show_message(self, message: str, tone: Tone = "accent", button: str = "") -> None:
        self._message.setText(message)
        self._icon.set_icon(_ICONS.get(tone, "info"), "accent" if tone == "plain" else tone)
        self.button.setText(menu_text(button))
        self.button.setVisible(bool(button))
        self.setAccessibleName(message)
        set_tone(self, tone)
        self.show()

    def text(self) -> str:
        return self._message.text()
