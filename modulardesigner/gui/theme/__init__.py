"""The look of the application: colours, icons and one style sheet, in light and dark."""

from modulardesigner.gui.theme.icons import icon
from modulardesigner.gui.theme.palette import Colors, colors
from modulardesigner.gui.theme.style import apply_theme

__all__ = ["Colors", "apply_theme", "colors", "icon"]
