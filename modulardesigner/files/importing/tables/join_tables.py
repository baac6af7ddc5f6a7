"""Reads which components can be joined, from a grid or from a list of pairs."""

from modulardesigner.files.importing.marks import is_missing, yes_or_no
from modulardesigner.files.importing.recognition.name_lists import listed_names
from modulardesigner.files.importing.sheet import CellError, Pace, Unreadable
from modulardesigner.files.importing.tables.findings import Entry
from modulardesigner.files.importing.tables.table_rows import entry_rows
from modulardesigner.files.importing.tables.values import Values


def read_join_grid(values: Values, pace: Pace) -> None:
    """Any mark is a join, since a design structure matrix may give each its strength or its kind."""
    plan, findings, name_column = values.plan, values.findings, values.plan.roles.index("component")
    rows = [row for row in entry_rows(values, pace) if values.name(row, name_column)]
    down = [_component(values, values.name(row, name_column), row, name_column) for row in rows]
    across = {}
    for column in plan.columns("tick"):
        name = values.headings[column]
        is_number = name.isdecimal() and not findings.components.find(name) and 0 < int(name) <= len(down)
        if not name:
            raise CellError(values.place(max(plan.header_row, 0), column), "this column has no name above it")
        across[column] = down[int(name) - 1] if is_number else _component(values, name, plan.header_row, column)
    for row, entry in zip(rows, down, strict=True):
        pace(row / len(plan.sheet.rows), f"Importing {plan.sheet.name or plan.sheet.file}")
        for column, cell in enumerate(plan.sheet.rows[row]):
            if cell != "" and column in across and across[column] is not entry:
                if isinstance(cell, Unreadable):
                    findings.note_error(CellError(values.place(row, column), f"a mark is needed, but {cell.cause}"))
                elif not is_missing(cell) and yes_or_no(cell) is not False and cell not in (".", "·", "0.0"):
                    findings.joins.append((entry, across[column]))


def read_join_pairs(values: Values, pace: Pace) -> None:
    plan, findings, first = values.plan, values.findings, values.plan.roles.index("component")
    for row in entry_rows(values, pace):
        with findings.noting_errors():
            name = values.name(row, first)
            others = [
                _component(values, other, row, column)
                for column in plan.columns("joined")
                if not is_missing(cell := values.name(row, column))
                for other in listed_names(cell, findings.components.find)
            ]
            if name and others:
                entry = _component(values, name, row, first)
                findings.joins += [(entry, other) for other in others if other is not entry]
            else:
                findings.notes.leave_out(plan.sheet, row, "as no pair")


def _component(values: Values, name: str, row: int, column: int) -> Entry:
    return values.findings.components.entry(name, values.place(row, column))
