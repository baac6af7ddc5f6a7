"""Cuts a sheet that holds several tables, one under another or side by side."""

from dataclasses import replace
from itertools import groupby

from modulardesigner.files.importing.headings import FIGURES, NAMES, sure_kind
from modulardesigner.files.importing.recognition.header import header_candidates, known_kinds
from modulardesigner.files.importing.recognition.profile import Profile, cell_kind, sample_rows
from modulardesigner.files.importing.sheet import Sheet, text_of

_TITLE_ROWS = 6


def split_tables(sheet: Sheet) -> list[Sheet]:
    starts = _starts(sheet)
    if len(starts) == 1:
        return _side_by_side(sheet)
    ends = [*starts[1:], len(sheet.rows)]
    blocks = [replace(sheet, rows=sheet.rows[start:end], top=start) for start, end in zip(starts, ends, strict=True)]
    return [table for block in blocks for table in _side_by_side(block)]


def _starts(sheet: Sheet) -> list[int]:
    """A table starts after a blank row, if a header follows soon that is not the last one printed again."""
    rows = sheet.rows
    runs = [[row for _, row in run] for _, run in groupby(enumerate(sheet.filled_rows), lambda at: at[1] - at[0])]
    starts: list[int] = []
    last_header: list[str] = []
    for run in runs:
        for row in run[: min(_TITLE_ROWS, len(run) - 1)]:
            if not _is_header(sheet, row):
                continue
            header = [text_of(cell) for cell in rows[row]]
            # One parts list after another has the same header each time, under the name of its product.
            is_titled_list = row > run[0] and "product" not in known_kinds(rows[row]) and len(header) < 10
            if header != last_header or is_titled_list:
                starts.append(run[0])
            last_header = header
            break
    return [0, *starts[1:]]


def _is_header(sheet: Sheet, row: int) -> bool:
    cells = sheet.rows[row]
    kinds = known_kinds(cells)
    if not kinds & set(NAMES) or any(cell_kind(cell) not in ("texts", "blanks") for cell in cells[:60]):
        return False
    if any(text_of(cell).endswith(":") for cell in cells[:60]):
        return False
    return len(kinds) > 1 or Profile.of(sheet.rows[row + 1]).ticks > 1


def _side_by_side(sheet: Sheet) -> list[Sheet]:
    """Cuts at an empty column with a list on either side, each with its own figures and no name twice."""
    header_row = next(iter(header_candidates(sheet)), None)
    if header_row is None:
        return [sheet]
    if stacked := _halves_stacked(sheet, header_row):
        return [stacked]
    kinds = [sure_kind(text_of(cell)) for cell in sheet.rows[header_row]]
    if not {"product", "component"} <= set(kinds):
        return [sheet]
    sample = sample_rows(sheet, header_row)
    first, second = sorted((kinds.index("product"), kinds.index("component")))
    gaps = [gap for gap in range(first, second) if not any(sheet.text(row, gap) for row in [header_row, *sample])]
    if not gaps or not set(kinds[: gaps[-1]]) & set(FIGURES):
        return [sheet]
    for column in (first, second):
        names = [sheet.text(row, column) for row in sample]
        listed = [name for name in names if name]
        if len(set(listed)) < len(listed) or names[: len(listed)] != listed:
            return [sheet]
    cut = gaps[-1] + 1
    left, right = [row[:cut] for row in sheet.rows], [row[cut:] for row in sheet.rows]
    return [replace(sheet, rows=left), replace(sheet, rows=right, left=cut)]


def _halves_stacked(sheet: Sheet, header_row: int) -> Sheet | None:
    """A list whose headings all come again was printed in two halves, unless the second has a title of its own."""
    headings = {column: text for column, cell in enumerate(sheet.rows[header_row]) if (text := text_of(cell))}
    columns, texts, half = list(headings), list(headings.values()), len(headings) // 2
    if half < 2 or texts[:half] != texts[half:] or known_kinds(texts).isdisjoint(NAMES):
        return None
    cut, margin = columns[half], ("",) * columns[0]
    if any(text_of(cell) for row in sheet.rows[:header_row] for cell in row[cut:]):
        return None
    rows = [*(row[:cut] for row in sheet.rows), *((*margin, *row[cut:]) for row in sheet.rows[header_row + 1 :])]
    remark = (
        f"{sheet.title}: the half from column {sheet.letter(cut)} on was read as further rows below the first half."
    )
    return replace(sheet, rows=rows, remarks=(*sheet.remarks, remark))
