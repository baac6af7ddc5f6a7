"""Headings that several tables have in common."""

from collections.abc import Iterable

from modulardesigner.gui.tables.cells import Heading

_NAME_WIDTHS = (14, 30)


def name_heading(text: str, names: Iterable[str]) -> Heading:
    narrowest, widest = _NAME_WIDTHS
    return Heading(text, min(max(max(map(len, names), default=0) + 2, narrowest), widest))


def figure_heading(title: str, unit: str, tip: str, width: int = 9) -> Heading:
    return Heading(f"{title}\n({unit})" if unit else title, width, numeric=True, tip=tip)
