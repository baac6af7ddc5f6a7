"""Headings that several tables have in common."""

from collections.abc import Iterable

from modulardesigner.gui.tables.cells import Heading

_WIDEST_NAME = 30


def name_heading(names: Iterable[str], narrowest: int = 20) -> Heading:
    return Heading("Name", min(max(max(map(len, names), default=0) + 2, narrowest), _WIDEST_NAME))


def figure_heading(title: str, unit: str, tip: str, width: int = 9) -> Heading:
    return Heading(f"{title}\n({unit})" if unit else title, width, numeric=True, tip=tip)
