"""Cells that list all the components of a product: `F1, F4, F8`."""

import re
from collections.abc import Callable

from modulardesigner.files.importing.recognition.survey import Survey
from modulardesigner.files.importing.sheet import Cell, name_key, text_of

_SEPARATOR = re.compile(r"[,;|\n]|\s\+\s")


def listed_names(cell: Cell, is_component: Callable[[str], object]) -> list[str]:
    """A known name is never split, and spaces part only known names."""
    whole = text_of(cell)
    if not isinstance(cell, str):
        return [whole]
    if is_component(cell):
        return [cell]
    if _SEPARATOR.search(cell):
        return list(filter(None, map(text_of, _SEPARATOR.split(cell))))
    words = whole.split()
    return words if all(map(is_component, words)) else [whole]


def holds_lists(survey: Survey, column: int) -> bool:
    """Unless its heading says that they are components, other tables must have the names."""
    if survey.of_kind("cost", "failure_rate", "count") or not survey.profiles[column].texts:
        return False

    def is_known(name: str) -> bool:
        return name_key(name) in survey.known.components

    lists = [listed_names(survey.sheet.cell(row, column), is_known) for row in survey.rows]
    is_headed = survey.kinds[column] in ("component", "item")
    return sum(len(names) > 1 and (is_headed or all(map(is_known, names))) for names in lists) >= len(lists) / 2
