"""Reads rules and listed modules: a few fields on each row, then its components, one to a cell."""

import re
from typing import Any

from modulardesigner.files.exporting.family_tables import MODULE_COLUMNS, RULE_LABELS
from modulardesigner.files.importing.recognition.name_lists import listed_names
from modulardesigner.files.importing.sheet import CellError, Pace, name_key
from modulardesigner.files.importing.tables.table_rows import entry_rows
from modulardesigner.files.importing.tables.values import Values
from modulardesigner.files.numbers import quoted
from modulardesigner.model.family import MODULE_STATUSES, ListedModule, Rule

_NUMBERED = re.compile(r"component ?([0-9]{1,4})")
_KINDS = {name_key(label): kind for kind, own in RULE_LABELS.items() for label in (own, kind, kind.replace("_", " "))}


def read_rules(values: Values, pace: Pace) -> None:
    findings = values.findings
    findings.rules = findings.rules or []
    fields, listed = _columns(values, {"kind": "Rule"})
    for row in entry_rows(values, pace):
        with findings.noting_errors():
            text = values.sheet.text(row, column := fields.get("kind", 0))
            if name_key(text) not in _KINDS:
                kinds = ", ".join(map(quoted, RULE_LABELS.values()))
                raise CellError(values.place(row, column), f"{quoted(text)} is not a kind of rule. Use one of {kinds}")
            findings.rules.append(Rule(_KINDS[name_key(text)], _components(values, row, listed)))


def read_modules(values: Values, pace: Pace) -> None:
    findings = values.findings
    findings.modules = findings.modules or []
    fields, listed = _columns(values, {field: column.heading for field, column in MODULE_COLUMNS.items()})
    for row in entry_rows(values, pace):
        with findings.noting_errors():
            filled = {field: column for field, column in fields.items() if values.sheet.cell(row, column) != ""}
            given = {field: _module_field(values, field, row, column) for field, column in filled.items()}
            if components := _components(values, row, listed):
                findings.modules.append(ListedModule(components, **given))
            else:
                findings.notes.leave_out(values.sheet, row, "as a module without components")


def _columns(values: Values, headings: dict[str, str]) -> tuple[dict[str, int], list[int]]:
    """The column of each field, and those that hold components."""
    sheet, header_row = values.sheet, values.plan.header_row
    width = max(map(len, sheet.rows), default=0)
    keys = [name_key(sheet.text(header_row, column)) if header_row >= 0 else "" for column in range(width)]
    fields = {field: keys.index(name_key(text)) for field, text in headings.items() if name_key(text) in keys}
    # By their numbers, since the first component of a rule is its subject. Further ones need no heading.
    numbered = {column: int(match[1]) for column, key in enumerate(keys) if (match := _NUMBERED.fullmatch(key))}
    last = max([0, *fields.values(), *numbered])
    listed = sorted(numbered, key=numbered.__getitem__)
    listed += [column for column in range(last + 1, width) if keys[column] in ("", "component", "components")]
    if unread := [
        sheet.letter(column) for column, key in enumerate(keys) if key and column not in (*listed, *fields.values())
    ]:
        values.findings.notes.add(f"{sheet.title}, column{'s' * (len(unread) > 1)} {', '.join(unread)}: left out.")
    return fields, listed


def _module_field(values: Values, field: str, row: int, column: int) -> Any:
    place, text = values.place(row, column), values.sheet.text(row, column)
    if field == "name":
        return values.text(row, column)
    if not text:
        return None
    if field == "status":
        if text.casefold() not in MODULE_STATUSES:
            raise CellError(place, f"{quoted(text)} is neither required nor forbidden")
        return text.casefold()
    return values.figure("failure_rate" if field == "failure_rate" else "cost", place, MODULE_COLUMNS[field].heading)


def _components(values: Values, row: int, columns: list[int]) -> tuple[str, ...]:
    registry, names = values.findings.components, []
    for column in columns:
        if not (whole := values.name(row, column)):
            continue
        for name in listed_names(whole, registry.find):
            if not (entry := registry.find(name)):
                raise CellError(values.place(row, column), f"{quoted(name)} is not one of the components")
            names.append(entry.name)
    return tuple(names)
