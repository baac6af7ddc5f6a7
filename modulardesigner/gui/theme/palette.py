"""Named colours. Text colours keep a contrast of 4.5 to 1 on the surface and on their tints."""

from dataclasses import dataclass

from PySide6.QtGui import QColor, QGuiApplication, QPalette


@dataclass(frozen=True)
class Colors:
    """`series` are Okabe and Ito's colours, which colour-blind readers can tell apart."""

    dark: bool
    window: QColor
    surface: QColor
    stripe: QColor
    border: QColor
    outline: QColor
    text: QColor
    muted: QColor
    disabled: QColor
    accent: QColor
    on_accent: QColor
    accent_tint: QColor
    good: QColor
    good_tint: QColor
    bad: QColor
    bad_tint: QColor
    warning: QColor
    warning_tint: QColor
    series: tuple[QColor, ...]


_LIGHT_AND_DARK = {
    "window": ("#f4f5f7", "#1c1f24"),
    "surface": ("#ffffff", "#25292f"),
    "stripe": ("#f8f9fb", "#2a2e35"),
    "border": ("#d5d9e0", "#3f454f"),
    "outline": ("#b9c0ca", "#59616d"),
    "text": ("#1d232b", "#e6e9ee"),
    "muted": ("#5c6673", "#a2abb8"),
    "disabled": ("#a3aab5", "#69717d"),
    "accent": ("#1a62c7", "#6cabf7"),
    "on_accent": ("#ffffff", "#0e1a2b"),
    "accent_tint": ("#e3edfb", "#243650"),
    "good": ("#14733f", "#66d198"),
    "good_tint": ("#e2f4e9", "#1f392c"),
    "bad": ("#b8261c", "#ff948a"),
    "bad_tint": ("#fdeae8", "#46292a"),
    "warning": ("#855700", "#f0c05a"),
    "warning_tint": ("#fdf3d8", "#3e3520"),
}
_SERIES = (
    ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#b8a900", "#7a7a7a"),
    ("#56b4e9", "#f08a3c", "#2fc79b", "#e093bf", "#e6b422", "#3d8fd1", "#f0e442", "#b0b0b0"),
)
LIGHT, DARK = (
    Colors(
        dark=dark,
        series=tuple(map(QColor, _SERIES[dark])),
        **{name: QColor(pair[dark]) for name, pair in _LIGHT_AND_DARK.items()},
    )
    for dark in (False, True)
)


def colors() -> Colors:
    """Those of the theme in force. They are shared: copy one before changing it."""
    return DARK if QGuiApplication.palette().window().color().lightness() < 128 else LIGHT


def qt_palette(theme: Colors) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(theme.surface, theme.window)
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText)
    for roles, color in (
        (texts, theme.text),
        ((role.Base, role.Button, role.ToolTipBase), theme.surface),
        ((role.AlternateBase,), theme.stripe),
        ((role.Mid, role.Midlight), theme.border),
        ((role.PlaceholderText,), theme.muted),
        ((role.Highlight, role.Accent, role.Link, role.LinkVisited), theme.accent),
        ((role.HighlightedText,), theme.on_accent),
    ):
        for each in roles:
            palette.setColor(each, color)
    for each in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, each, theme.disabled)
    return palette
