"""Reads typed and pasted cells, and notes every one that it cannot read or had to interpret."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from modulardesigner.files.numbers import DecimalMark, decimal_mark_of, quoted, reads_either_way
from modulardesigner.gui.tables.clipboard import local_decimal_mark
from modulardesigner.gui.tables.fields import CalculatedField, CountField, Field, KeyField, NumberField, figure
from modulardesigner.model.wording import counted

# The text for each column of each row. Rows past the last entry are new.
Texts = Mapping[int, Mapping[int, str]]
Values = dict[Field, object]


@dataclass
class Reading:
    """`unread` gives the cause for each row and column that could not be read."""

    values: dict[int, Values] = field(default_factory=dict)
    unread: dict[tuple[int, int], str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)


def read_cells(texts: Texts, fields: Sequence[Field], mark: DecimalMark | None = None) -> Reading:
    """Without a `mark`, the cells themselves settle what `1,234` means, and failing that the system's language."""
    numeric = [column for column, each in enumerate(fields) if isinstance(each, NumberField | CountField)]
    numbers = dict.fromkeys(cells[column] for cells in texts.values() for column in numeric if column in cells)
    reading = Reading()
    if (mark := mark or decimal_mark_of(numbers)) is None:
        mark = local_decimal_mark()
        if grouped := next((text for text in numbers if mark not in text and reads_either_way(text)), None):
            digits = "".join(filter(str.isdigit, grouped))
            reading.remarks.append(f"{quoted(grouped)} was read as {digits}. For decimals, use “{mark}”.")
    # Most cells of a large paste repeat, the ticks above all.
    known: list[dict[str, object]] = [{} for _ in fields]
    editable = [not isinstance(each, CalculatedField | KeyField) for each in fields]
    for row, cells in texts.items():
        values = reading.values[row] = {}
        for column, text in cells.items():
            if not editable[column]:
                continue
            try:
                if text not in known[column]:
                    known[column][text] = fields[column].read(text, mark)
                values[fields[column]] = known[column][text]
            except ValueError as error:
                reading.unread[row, column] = str(error)
    return reading


def blank_remarks(texts: Texts, fields: Sequence[Field]) -> list[str]:
    """For a paste, where a gap in a column that needs a number is easily overlooked."""
    remarks = []
    for column, each in enumerate(fields):
        if isinstance(each, NumberField) and each.blank is not None:
            gaps = sum(not cells.get(column, "0").strip() for cells in texts.values())
            remarks += [f"{each.title}: {counted(gaps, 'empty cell')} taken as {figure(each.blank)}."] * bool(gaps)
    return remarks
