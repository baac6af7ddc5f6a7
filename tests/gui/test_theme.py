import pytest
from PySide6.QtGui import QIcon

from modulardesigner.gui.theme import apply_theme, colors, icon
from modulardesigner.gui.theme.icons import ICONS
from modulardesigner.gui.theme.palette import DARK, LIGHT


def luminance(color):
    channels = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in color.getRgbF()[:3]]
    return 0.2126 * channels[0] + 0.7152 * channels[1] + 0.0722 * channels[2]


@pytest.mark.parametrize("theme", [LIGHT, DARK])
def test_text_has_enough_contrast(theme):
    tones = ("accent", "good", "bad", "warning")
    pairs = [(text, ground) for text in ("text", "muted", *tones) for ground in ("window", "surface")]
    for pair in [*pairs, *((tone, f"{tone}_tint") for tone in tones), ("on_accent", "accent")]:
        low, high = sorted(luminance(getattr(theme, name)) for name in pair)
        assert (high + 0.05) / (low + 0.05) >= 4.5, pair


def test_an_icon_follows_the_theme():
    stop = icon("stop")
    for dark in (True, False):
        apply_theme(dark)
        assert colors().dark == dark
        assert stop.pixmap(24, 24).toImage().pixelColor(12, 12) == colors().text
        assert stop.pixmap(24, 24, QIcon.Mode.Disabled).toImage().pixelColor(12, 12) == colors().disabled


def test_every_icon_draws_something():
    for path in ICONS.glob("*.svg"):
        assert any(icon(path.stem).pixmap(24, 24).toImage().constBits()), path.name
