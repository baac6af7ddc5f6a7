"""The ways in which a bill shows how deep each line lies."""

import itertools
import re
from collections.abc import Sequence

from modulardesigner.files.importing.plan import Plan
from modulardesigner.files.importing.sheet import Cell, text_of

# Some programs indent with dots or dashes.
INDENTS = " \t\xa0.·-–+>|└├│─"
_OUTLINE = re.compile(r"\d+(?:[.,/-]\d+)*")
_LEVEL = re.compile(r"[.…*\s_+>-]*(?:L|Level )?(\d{1,3})[.\s]*", re.IGNORECASE)


def depths_of(plan: Plan, rows: Sequence[int]) -> list[int | None]:
    """None for a line that shows no level."""
    sheet, columns = plan.sheet, plan.columns("level")
    if plan.heads:
        return [int(row not in plan.heads) for row in rows]
    if plan.indented is not None and not columns:
        return [indent_of(cell) if text_of(cell) else None for cell in sheet.cells(rows, plan.indented)]
    if len(columns) > 1:
        filled = ([depth for depth, column in enumerate(columns, 1) if sheet.text(row, column)] for row in rows)
        return [depths[0] if len(depths) == 1 else None for depths in filled]
    return depths_in(sheet.cells(rows, columns[0]))


def depths_in(cells: Sequence[Cell]) -> list[int | None]:
    """Levels are written `2`, `..2` or `**`, as outline numbers such as `1.3`, or as paths."""
    texts = {cell: text_of(cell) for cell in set(cells)}
    depths: dict[Cell, int | None]
    if any(len(outline_of(text)) > 1 for text in texts.values()):
        depths = {cell: 0 if text == "0" else len(outline_of(text)) or None for cell, text in texts.items()}
    elif mark := path_mark(list(texts.values())):
        depths = {cell: text.count(mark) + 1 if text else None for cell, text in texts.items()}
    elif not any(text[:1].isdigit() or _LEVEL.fullmatch(text) for text in texts.values()):
        depths = {cell: None if text.strip("*.+>-") else len(text) for cell, text in texts.items()}
    else:
        matches = {cell: _LEVEL.fullmatch(re.sub(r"(?<=\d)[.,]0+$", "", text)) for cell, text in texts.items()}
        depths = {cell: int(match[1]) if match else None for cell, match in matches.items()}
    return [depths[cell] for cell in cells]


def outline_of(text: str) -> tuple[int, ...]:
    """(1, 3) for `1.3`, (2,) for `2.0`, and nothing for other text."""
    text = re.sub(r"(?<=\d)(?:[.,]0+)*\.?$", "", text)
    return tuple(map(int, re.split("[.,/-]", text))) if len(text) < 200 and _OUTLINE.fullmatch(text) else ()


def is_outline(texts: Sequence[str]) -> bool:
    """Whether numbers such as 2.1 stand under their 2, which weights and prices do not."""
    numbers = [outline_of(text) for text in texts if text[:1].isdigit()]
    if not all(numbers) or len(numbers) < 0.8 * len(list(filter(None, texts))):
        return False
    known, top = set(numbers), min(map(len, numbers), default=0)
    inner = [number for number in numbers if len(number) > top]
    return any(number[-1] in (1, 10) for number in inner) and all(number[:-1] in known for number in inner)


def path_mark(texts: Sequence[str], marks: str = "/\\>.") -> str:
    """The mark between the steps, if each text but the shortest continues another, as `Cart/Castor/Pin` does."""
    known = set(texts) - {""}
    for mark in marks:
        # A bare word is a top only if paths start with it. Else it is a total or a footer.
        starts = {text.partition(mark)[0].strip() for text in known if mark in text}
        top = min((text.count(mark) for text in known if mark in text or text in starts), default=0)
        inner = [text.rpartition(mark)[0].strip() for text in known if text.count(mark) > top]
        if len(inner) > 1 and known.issuperset(inner):
            return mark
    return ""


def is_walk(depths: Sequence[int | None]) -> bool:
    """Whether these could be levels: they start at the top, and go down one step at a time."""
    known = [depth for depth in depths if depth is not None]
    if len(known) < len(depths) or not 1 < len(set(known)) < len(known) or known[0] != min(known) or known[0] > 1:
        return False
    return all(below <= above + 1 for above, below in itertools.pairwise(known))


def indent_of(cell: Cell) -> int:
    return len(cell) - len(cell.lstrip(INDENTS)) if isinstance(cell, str) else 0


def is_indented(cells: Sequence[Cell]) -> bool:
    """One stray space is no indent, nor is the padding that aligns numbers on the right."""
    texts = [cell for cell in cells if isinstance(cell, str) and cell.strip(INDENTS).strip()]
    indents = [indent_of(text) for text in texts]
    steps = sorted(set(indents))
    if any(text.lstrip()[0] in INDENTS for text in texts):
        is_regular = sum(map(bool, indents)) > 1
    else:
        step = steps[1] - steps[0] if len(steps) > 1 else 0
        is_regular = step > 1 and not any((each - steps[0]) % step for each in steps) and len(set(map(len, texts))) > 1
    return is_regular and is_walk([steps.index(indent) for indent in indents])
