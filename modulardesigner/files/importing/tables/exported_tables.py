"""Reads the tables that only an exported family has: rules, listed modules, and today's modules."""

import re
from collections import defaultdict
from collections.abc import Mapping
from typing import Any

from modulardesigner.analysis.table import Column
from modulardesigner.files.exporting.family_tables import MODULE_COLUMNS, PART_COLUMNS, RULE_LABELS, TODAY_COLUMNS
from modulardesigner.files.importing.recognition.name_lists import listed_names
from modulardesigner.files.importing.sheet import CellError, Pace, name_key
from modulardesigner.files.importing.tables.table_rows import entry_rows
from modulardesigner.files.importing.tables.values import Values
from modulardesigner.files.numbers import quoted
from modulardesigner.model.family import MODULE_STATUSES, ListedModule, Rule, Source

_NUMBERED = re.compile(rf"({'|'.join(PART_COLUMNS)}) ?([0-9]{{1,4}})")
_KINDS = {name_key(label): kind for kind, own in RULE_LABELS.items() for label in (own, kind, kind.replace("_", " "))}
# The columns of one component, by the keys of PART_COLUMNS.
_Group = dict[str, int]


def read_rules(values: Values, pace: Pace) -> None:
    findings = values.findings
    findings.rules = findings.rules or []
    fields, listed = _columns(values, {"kind": Column("Rule")})
    for row in entry_rows(values, pace):
        with findings.noting_errors():
            text = values.sheet.text(row, column := fields.get("kind", 0))
            if name_key(text) not in _KINDS:
                kinds = ", ".join(map(quoted, RULE_LABELS.values()))
                raise CellError(values.place(row, column), f"{quoted(text)} is not a kind of rule. Use one of {kinds}")
            findings.rules.append(
                Rule(
                    _KINDS[name_key(text)], tuple(name for group in listed for name in _components(values, row, group))
                )
            )


def read_modules(values: Values, pace: Pace) -> None:
    findings = values.findings
    findings.modules = findings.modules or []
    fields, listed = _columns(values, MODULE_COLUMNS)
    for row in entry_rows(values, pace):
        with findings.noting_errors():
            filled = {field: column for field, column in fields.items() if values.sheet.cell(row, column) != ""}
            given = {field: _module_field(values, field, row, column) for field, column in filled.items()}
            parts = [(name, group) for group in listed for name in _components(values, row, group)]
            if not parts:
                findings.notes.leave_out(values.sheet, row, "as a module without components")
                continue
            cells = [
                (name, {key: at for key, at in group.items() if values.sheet.cell(row, at) != ""})
                for name, group in parts
            ]
            counts = {name: float(values.count(row, group["count"])) for name, group in cells if "count" in group}
            sources = {
                name: Source(*(values.text(row, group[key]) for key in Source._fields if key in group))
                for name, group in cells
                if "supplier" in group
            }
            findings.modules.append(
                ListedModule(tuple(name for name, _ in parts), counts=counts, sources=sources, **given)
            )


def read_today(values: Values, pace: Pace) -> None:
    fields = {field: index for index, field in enumerate(TODAY_COLUMNS)} | _columns(values, TODAY_COLUMNS)[0]
    for row in entry_rows(values, pace):
        with values.findings.noting_errors():
            name = values.name(row, fields["product"])
            if not (product := values.findings.products.find(name)):
                raise CellError(values.place(row, fields["product"]), f"{quoted(name)} is not one of the products")
            times = values.count(row, fields["times"]) if values.sheet.text(row, fields["times"]) else 1
            product.figures.setdefault("today", {})[values.name(row, fields["module"])] = float(times)


def _columns(values: Values, fixed: Mapping[str, Column]) -> tuple[dict[str, int], list[_Group]]:
    """The column of each field, and those of each component."""
    sheet, header_row = values.sheet, values.plan.header_row
    width = max(map(len, sheet.rows), default=0)
    keys = [name_key(sheet.text(header_row, column)) if header_row >= 0 else "" for column in range(width)]
    fields = {field: keys.index(key) for field, column in fixed.items() if (key := name_key(column.heading)) in keys}
    # By their numbers, since the first component of a rule is its subject. Further ones need no heading.
    numbered: dict[int, _Group] = defaultdict(dict)
    for column, match in enumerate(map(_NUMBERED.fullmatch, keys)):
        if match:
            numbered[int(match[2])][match[1]] = column
    listed = [numbered[number] for number in sorted(numbered) if "component" in numbered[number]]
    last = max([0, *fields.values(), *(column for group in listed for column in group.values())])
    listed += [{"component": at} for at in range(last + 1, width) if keys[at] in ("", "component", "components")]
    read = {*fields.values(), *(column for group in listed for column in group.values())}
    if unread := [sheet.letter(column) for column, key in enumerate(keys) if key and column not in read]:
        values.findings.notes.add(f"{sheet.title}, column{'s' * (len(unread) > 1)} {', '.join(unread)}: left out.")
    return fields, listed


def _module_field(values: Values, field: str, row: int, column: int) -> Any:
    place, text = values.place(row, column), values.sheet.text(row, column)
    if field in ("name", "supplier"):
        return values.text(row, column)
    if not text:
        return None
    if field == "status":
        if text.casefold() not in MODULE_STATUSES:
            raise CellError(place, f"{quoted(text)} is neither required nor forbidden")
        return text.casefold()
    return values.figure("failure_rate" if field == "failure_rate" else "cost", place, MODULE_COLUMNS[field].heading)


def _components(values: Values, row: int, group: _Group) -> list[str]:
    registry, column, names = values.findings.components, group["component"], []
    for name in listed_names(whole, registry.find) if (whole := values.name(row, column)) else ():
        if not (entry := registry.find(name)):
            raise CellError(values.place(row, column), f"{quoted(name)} is not one of the components")
        names.append(entry.name)
    return names
