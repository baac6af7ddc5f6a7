"""The base of every pyqtgraph chart. Import it only when a chart is first shown."""

import html
import math

import pyqtgraph as pg
from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPen
from PySide6.QtWidgets import QWidget

from modulardesigner.gui.theme import colors
from modulardesigner.gui.widgets.image_menu import ImageMenu
from modulardesigner.model.settings import Settings
from modulardesigner.model.wording import with_unit

pg.setConfigOptions(antialias=True, exitCleanup=False)
_BEHIND_THE_CURVES = -1000


def totals_label(settings: Settings) -> str:
    """Total cost in $ (thousand)."""
    return with_unit(f"Total cost in {settings.currency}" if settings.currency else "Total cost", settings)


class NumberAxis(pg.AxisItem):
    """Writes 110,000 and never 1.1e+05. With `whole`, it marks whole numbers only."""

    def __init__(self, side: str) -> None:
        super().__init__(side)
        self.whole = False
        self.enableAutoSIPrefix(False)
        self.setStyle(maxTickLevel=0, maxTextLevel=0, tickLength=0, tickTextOffset=6, hideOverlappingLabels=False)

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        pixels_apart = 90 if self.orientation in ("top", "bottom") else 22
        least = abs(high - low) / max(size / pixels_apart, 2)
        if not 0 < least < math.inf:
            return []
        power = 10.0 ** math.floor(math.log10(least))
        spacing = next(power * step for step in (1, 2, 5, 10) if power * step >= least * 0.999)
        return [(max(spacing, 1) if self.whole else spacing, 0)]

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        if self.logMode:
            return [f"{10**value:,.10g}" for value in values]
        decimals = max(0, math.ceil(-math.log10(spacing) - 1e-9))
        return [f"{round(value, decimals) + 0.0:,.{decimals}f}" for value in values]


class Plot(pg.PlotWidget):
    """Follows the theme, and offers Copy and Save as PNG. Subclasses colour their own items in `recolor`."""

    def __init__(self, name: str, x_label: str = "", y_label: str = "", parent: QWidget | None = None) -> None:
        axes = {side: NumberAxis(side) for side in ("left", "bottom", "right")}
        super().__init__(parent, axisItems=axes, enableMenu=False)
        self.setAccessibleName(name)
        self.image_menu = ImageMenu(self, name)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.plotItem.hideAxis("right")
        for axis in axes.values():
            axis.setZValue(_BEHIND_THE_CURVES)
        self.plotItem.hideButtons()
        self.plotItem.setMouseEnabled(False, False)
        self.plotItem.showGrid(y=True, alpha=0.5)
        self.plotItem.layout.setContentsMargins(6, 10, 12, 4)
        self.set_axis_label("bottom", x_label)
        self.set_axis_label("left", y_label)
        self._color_frame()

    def set_axis_label(self, side: str, text: str) -> None:
        axis = self.plotItem.getAxis(side)
        axis.setLabel(html.escape(text), color=colors().muted.name())

    def pen(self, color: QColor, width: float = 1, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
        """pyqtgraph counts the screen's own pixels, which would make lines thin at 200%."""
        return pg.mkPen(color, width=width * self.devicePixelRatioF(), style=style)

    def copy(self) -> None:
        self.image_menu.copy()

    def recolor(self) -> None:
        """Called when the theme has changed."""

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        # Qt also sends this while the widget is being built, and for changes that leave the theme as it is.
        if event.type() == QEvent.Type.PaletteChange and vars(self).get("_theme") not in (None, colors()):
            self._color_frame()
            self.recolor()

    def _color_frame(self) -> None:
        self._theme = theme = colors()
        self.setBackground(theme.surface)
        for side in ("left", "bottom", "right"):
            axis = self.plotItem.getAxis(side)
            axis.setPen(theme.border)
            axis.setTextPen(theme.muted)
        if self.plotItem.legend:
            self.plotItem.legend.setLabelTextColor(theme.text)
