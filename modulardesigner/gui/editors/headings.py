"""Headings and columns that several tables have in common."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from modulardesigner.files.numbers import parse_number
from modulardesigner.gui.tables.cells import Heading
from modulardesigner.gui.tables.fields import NameField, NumberField, figure
from modulardesigner.gui.tables.text_width import text_width
from modulardesigner.model.family import Family
from modulardesigner.model.settings import Settings
from modulardesigner.model.supplier_edits import all_suppliers

_WIDEST_NAME, _WIDEST_FIGURE, _WIDEST_COUNT = 30, 22, 9


def name_heading(names: Iterable[str], narrowest: int = 20, widest: int = _WIDEST_NAME) -> Heading:
    width = text_width(names) + 2
    return Heading("Name", min(max(width, narrowest), widest), full_width=width if width > widest else 0)


def figure_heading(title: str, unit: str, tip: str, width: int = 9, figures: Iterable[float | None] = ()) -> Heading:
    """It is wider than `width` if one of `figures` needs that."""
    largest = max(map(abs, filter(None, figures)), default=0)
    width = min(max(width, len(f"{largest:,.2f}")), _WIDEST_FIGURE)
    return Heading(f"{title}\n({unit})" if unit else title, width, numeric=True, tip=tip)


def count_widths(counts: Iterable[Mapping[str, float]]) -> dict[str, int]:
    """The digits that each name's column needs."""
    widths: dict[str, int] = {}
    for name, count in set().union(*(each.items() for each in counts if each)):
        widths[name] = min(max(widths.get(name, 0), len(figure(count))), _WIDEST_COUNT)
    return widths


def total_unit(settings: Settings) -> str:
    """Of a cost that is paid once, and so is counted as the totals are: $ thousand."""
    return f"{settings.currency} {settings.quantity_unit}".strip()


def money_field(
    key: str,
    title: str,
    settings: Settings,
    tip: str,
    figures: Iterable[float],
    width: int = 9,
    *,
    is_total: bool = False,
) -> NumberField:
    heading = figure_heading(title, total_unit(settings) if is_total else settings.currency, tip, width, figures)
    return NumberField(key, heading, parse_number, currency=settings.currency)


def supplier_field(family: Family, title: str, tip: str) -> NameField:
    names = [supplier.name for supplier in all_suppliers(family)]
    return NameField("supplier", replace(name_heading(names, 11, 15), text=title, tip=tip), suggestions=names)
