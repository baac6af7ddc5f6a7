"""Finds the header row of a table."""

from collections.abc import Sequence
from itertools import islice

from modulardesigner.files.importing.headings import FIGURES, NAMES, sure_kind
from modulardesigner.files.importing.recognition.profile import cell_kind
from modulardesigner.files.importing.sheet import Cell, Sheet, text_of

_ROWS_SEARCHED, _CELLS_SCORED, _CANDIDATES = 60, 60, 4
_TELLING = {*FIGURES, *NAMES, "corner", "description", "product_description", "level"}


def header_candidates(sheet: Sheet) -> list[int]:
    """The likeliest rows, best first."""
    rows = sorted(
        sheet.filled_rows[:_ROWS_SEARCHED], key=lambda row: -_merit(sheet.rows[row]) / (1 + _recurs(sheet, row))
    )
    return list(dict.fromkeys(row + _continues_below(sheet, row) for row in rows[:_CANDIDATES]))


def known_kinds(row: Sequence[Cell]) -> set[str]:
    """A "no" among the cells is an answer, and not short for a number."""
    texts = (cell for cell in row[:_CELLS_SCORED] if isinstance(cell, str) and cell_kind(cell) == "texts")
    return {sure_kind(text_of(text)) for text in texts} & _TELLING


def _merit(row: Sequence[Cell]) -> float:
    """Known headings count most, then distinct texts. Numbers may be headings, but ticks and "Label:" hardly are."""
    cells = list(islice((cell for cell in row if cell != ""), _CELLS_SCORED))
    kinds = [cell_kind(cell) for cell in set(cells)]
    labels = sum(text_of(cell).endswith(":") for cell in cells)
    known = known_kinds(cells)
    # One label followed by numbers is a row of a matrix, such as its quantities.
    is_figure_row = len(known) == 1 and known <= set(FIGURES) and kinds.count("texts") == 1
    ticks = sum(cell_kind(cell) in ("words", "noes") for cell in cells)
    numbers = kinds.count("figures") + kinds.count("counts")
    return 0 if is_figure_row else 4 * len(known) + kinds.count("texts") + numbers / 4 - 3 * labels - min(ticks, 3) / 2


def is_like_next(sheet: Sheet, row: int) -> bool:
    """Data such as "Part" or "Assembly" may read like headings, but stand again in the next row."""
    pairs = zip(sheet.rows[row], sheet.rows[row + 1], strict=False) if 0 <= row < len(sheet.rows) - 1 else ()
    return any(one == other != "" for one, other in pairs)


def _recurs(sheet: Sheet, row: int) -> bool:
    """A heading that is merged down stands twice too, but not three times."""
    return is_like_next(sheet, row - 1) and is_like_next(sheet, row)


def _continues_below(sheet: Sheet, row: int) -> bool:
    """Whether the next row is the header's second: it has units, or the headings under a merged one."""
    if row + 2 >= len(sheet.rows):
        return False
    width = max(len(sheet.rows[row]), len(sheet.rows[row + 1]))
    pairs = [(sheet.text(row, column), sheet.text(row + 1, column)) for column in range(width)]
    pairs = [pair for pair in pairs if any(pair)]
    added = [(above, below) for above, below in pairs if below and below != above]
    if not added:
        return all(below for _, below in pairs)
    if all(sure_kind(below) == "unit" or below.strip("()[]").lower() == "ppm" for _, below in added):
        return True
    if any(cell_kind(below) not in ("texts", "figures") for _, below in added):
        return False
    if is_like_next(sheet, row + 1):
        return False
    if len(known_kinds(sheet.rows[row + 1])) >= 2:
        return any(not above for above, _ in added)
    starts_empty = pairs[0][1] in ("", pairs[0][0])
    return starts_empty and any(not above for above, _ in added) and len({below for _, below in added}) > 1
