"""Labels and buttons in the theme's looks. Users' text stays text: Qt would read `<b>` and `&` as markup."""

import html
from typing import Literal

from PySide6.QtCore import Qt
from PySide6.QtGui import QFont
from PySide6.QtWidgets import QFrame, QLabel, QPushButton, QWidget

from modulardesigner.gui.theme import icon

Tone = Literal["plain", "accent", "good", "warning", "bad"]
_NARROWEST_WRAPPED = 80


def label(text: str = "", *, wrap: bool = False) -> QLabel:
    made = QLabel(textFormat=Qt.TextFormat.PlainText, wordWrap=wrap)
    made.setText(text)
    if wrap:
        # Else one long name without spaces would push the window off the screen.
        made.setMinimumWidth(_NARROWEST_WRAPPED)
    return made


def heading(text: str = "", scale: float = 1.15, *, wrap: bool = False) -> QLabel:
    made = label(text, wrap=wrap)
    font = made.font()
    font.setPointSizeF(font.pointSizeF() * scale)
    font.setWeight(QFont.Weight.DemiBold)
    made.setFont(font)
    return made


def hint(text: str = "", *, wrap: bool = True) -> QLabel:
    made = label(text, wrap=wrap)
    made.setProperty("role", "hint")
    return made


def button(text: str, icon_name: str = "", *, primary: bool = False) -> QPushButton:
    made = QPushButton(text)
    if primary:
        made.setProperty("role", "primary")
    if icon_name:
        made.setIcon(icon(icon_name, "on_accent" if primary else "text"))
    return made


def panel() -> QFrame:
    """A rounded surface that groups what belongs together."""
    made = QFrame()
    made.setProperty("role", "card")
    return made


def set_tone(widget: QWidget, tone: Tone) -> None:
    """Colour a label or a banner."""
    if widget.property("tone") != tone:
        widget.setProperty("tone", tone)
        widget.style().unpolish(widget)
        widget.style().polish(widget)
        widget.update()


def tooltip(text: str) -> str:
    """Plain text, made safe for a tooltip, where it also wraps."""
    return "<qt>{}</qt>".format(html.escape(text).replace("\n", "<br>")) if text else ""


def shortened(text: str, longest: int) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


def menu_text(text: str) -> str:
    """Plain text, made safe for a menu, a tab or a button."""
    return " ".join(text.split()).replace("&", "&&")
