"""Headings that several tables have in common."""

from collections.abc import Iterable

from modulardesigner.gui.tables.cells import Heading
from modulardesigner.gui.tables.text_width import text_width

_WIDEST_NAME, _WIDEST_FIGURE = 30, 22


def name_heading(names: Iterable[str], narrowest: int = 20) -> Heading:
    width = text_width(names) + 2
    return Heading("Name", min(max(width, narrowest), _WIDEST_NAME), full_width=width if width > _WIDEST_NAME else 0)


def figure_heading(title: str, unit: str, tip: str, width: int = 9, figures: Iterable[float | None] = ()) -> Heading:
    """It is wider than `width` if one of `figures` needs that."""
    largest = max(map(abs, filter(None, figures)), default=0)
    width = min(max(width, len(f"{largest:,.2f}")), _WIDEST_FIGURE)
    return Heading(f"{title}\n({unit})" if unit else title, width, numeric=True, tip=tip)
