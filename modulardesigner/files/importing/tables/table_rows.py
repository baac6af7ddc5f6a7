"""Goes through the rows of a table, and accounts for the rows and columns that are left out."""

import sys
from collections.abc import Iterator

from modulardesigner.files.importing.headings import mentions_total
from modulardesigner.files.importing.recognition.header import known_kinds
from modulardesigner.files.importing.sheet import CellError, Pace, is_blank, text_of
from modulardesigner.files.importing.tables.values import Values
from modulardesigner.files.numbers import quoted


def entry_rows(values: Values, pace: Pace) -> Iterator[int]:
    """The rows below the header that hold something, and have no role of their own."""
    plan, sheet, notes = values.plan, values.sheet, values.findings.notes
    _note_unread_columns(values)
    for row in range(plan.header_row):
        is_upper_header = row == plan.header_row - 1 and len(known_kinds(sheet.rows[row])) > 1
        if row not in plan.row_roles and not is_blank(sheet.rows[row]) and not is_upper_header:
            notes.leave_out(sheet, row, "as a title above the table")
    for row, role in plan.row_roles.items():
        if role == "ignore":
            is_sum = any(mentions_total(text_of(cell)) for cell in sheet.rows[row][:12])
            notes.leave_out(sheet, row, "as a total" if is_sum else "as neither a component nor a product")
    header = sheet.rows[plan.header_row] if plan.header_row >= 0 else None
    longest = _longest_line(values)
    for count, row in enumerate(plan.body):
        cells = sheet.rows[row]
        if count % 64 == 0:
            pace(row / len(sheet.rows), f"Importing {sheet.name or sheet.file}")
        if row in plan.row_roles:
            continue
        if cells == header and not sheet.exported:
            notes.leave_out(sheet, row, "as a repeat of the header")
        elif len(cells) > longest:
            with values.findings.noting_errors():
                cause = f"this line has {len(cells)} cells and the header {longest}, so its values may have shifted"
                raise CellError(values.place(row, longest), f"{cause}. A cell with a comma in it needs quotation marks")
        else:
            yield row


def _longest_line(values: Values) -> int:
    """In a file with commas, an unquoted `2,5` makes its line one cell too long."""
    plan, rows = values.plan, values.sheet.rows
    if values.sheet.delimiter != "," or plan.header_row < 0 or plan.layout in ("rules", "modules"):
        return sys.maxsize
    longest = max(map(len, rows[max(plan.header_row - 1, 0) : plan.header_row + 1]))
    body = [rows[row] for row in plan.body[:500]]
    # Some programs end every line but the header with a separator.
    return longest + all(len(row) > longest and row[-1] == "" for row in body)


def _note_unread_columns(values: Values) -> None:
    plan, sheet = values.plan, values.sheet
    ignored, filled = set(plan.columns("ignore")), set[int]()
    for row in plan.body:
        if not ignored:
            break
        if row not in plan.row_roles:
            filled |= {column for column, cell in enumerate(sheet.rows[row]) if column in ignored and text_of(cell)}
            ignored -= filled
    unread = [
        f"{sheet.letter(column)} ({quoted(heading)})" if (heading := values.headings[column]) else sheet.letter(column)
        for column in sorted(filled)
    ]
    if unread:
        values.findings.notes.add(
            f"{sheet.title}, column{'s' * (len(unread) > 1)} {', '.join(unread)}: left out.", is_routine=True
        )
