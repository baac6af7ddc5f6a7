"""Sends pasted rows to the entries of their names, where they would otherwise land on other entries."""

from PySide6.QtWidgets import QWidget

from modulardesigner.analysis.why.phrases import some_of
from modulardesigner.files.numbers import quoted
from modulardesigner.gui.tables.entry_model import EntryModel
from modulardesigner.gui.tables.pasting import Placement
from modulardesigner.gui.widgets import ask
from modulardesigner.model.wording import counted

_BY_NAME, _CANCEL = "Update by name", "Cancel"


def matched_rows(placed: Placement, model: EntryModel, parent: QWidget) -> Placement | None:
    """`placed` itself if the rows stay where they were pasted. None if the user, who may be asked, cancels."""
    names = {row: cells[0].strip() for row, cells in placed.texts.items() if 0 in cells}
    if not model.grows:
        return _by_name(placed, model) if names else _within_table(placed, model.size())
    # One name, pasted alone, is as if it were typed.
    if not (model.needs_names and any(names.values())) or sum(map(len, placed.texts.values())) == 1:
        return placed
    rows, pasted = _rows_by_name(model), set(names.values())
    known = {row for name in pasted if (row := _row_of(name, rows)) is not None}
    elsewhere = known - names.keys()
    renamed = [model.entries[row].name for row in names if row < model.size() and model.entries[row].name not in pasted]
    if not elsewhere and not renamed:
        return placed
    added = sum(_row_of(name, rows) is None for name in pasted if name)
    effects = [f"changes {counted(len(known), model.noun)} of the same name"] * bool(known)
    effects += [f"adds {counted(added, f'new {model.noun}')}"] * bool(added)
    message = (
        "The pasted names are not those of the rows that they land on. "
        f"An update by name {' and '.join(effects)}, and leaves the others as they are."
    )
    answers = [_BY_NAME, _CANCEL]
    if not (elsewhere and model.is_referred_to):
        answers.insert(1, "Rename" if renamed and model.is_referred_to else "Paste here")
        if renamed:
            effect = "renames {} everywhere in the family" if model.is_referred_to else "overwrites {}"
            message += f"\n\nPasting here instead {effect.format(some_of([quoted(name) for name in renamed]))}."
    answer = ask(parent, f"Update the {model.noun}s by name?", message, answers)
    return None if answer == _CANCEL else _by_name(placed, model) if answer == _BY_NAME else placed


def _by_name(placed: Placement, model: EntryModel) -> Placement:
    rows, size = _rows_by_name(model), model.size()
    texts: dict[int, dict[int, str]] = {}
    unknown, repeated, nameless, added = [], [], 0, 0
    for cells in placed.texts.values():
        name = cells[0].strip()
        if not name:
            nameless += any(map(str.strip, cells.values()))
        elif (row := _row_of(name, rows)) in texts:
            repeated.append(quoted(name))
        elif row is not None:
            texts[row] = {column: text for column, text in cells.items() if column}
        elif model.grows:
            rows[name], texts[size + added] = size + added, cells
            added += 1
        else:
            unknown.append(quoted(name))
    left_out = list(placed.left_out)
    left_out += [f"Left out, as no {model.noun} has the name: {some_of(unknown)}."] * bool(unknown)
    left_out += [f"Pasted more than once, so the first row was taken: {some_of(repeated)}."] * bool(repeated)
    left_out += [f"Left out: {counted(nameless, 'row')} with no name."] * bool(nameless)
    done = f"Matched {counted(len(texts) - added, model.noun)} by name{f', and added {added:,}' * bool(added)}."
    return Placement(texts, left_out, [done, *placed.remarks])


def _within_table(placed: Placement, size: int) -> Placement:
    texts = {row: cells for row, cells in placed.texts.items() if row < size}
    if len(texts) == len(placed.texts):
        return placed
    lost = f"The table has no place for {counted(len(placed.texts) - len(texts), 'pasted row')}."
    return Placement(texts, [*placed.left_out, lost], placed.remarks)


def _rows_by_name(model: EntryModel) -> dict[str, int]:
    """Each row is under its name and, unless that is another's name, under the same in lower case."""
    rows = {entry.name: row for row, entry in enumerate(model.entries)}
    return {name.casefold(): row for name, row in rows.items()} | rows


def _row_of(name: str, rows: dict[str, int]) -> int | None:
    return rows.get(name, rows.get(name.casefold()))
