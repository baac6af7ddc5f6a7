"""The corrections of the import dialog, for the command line and for scripts."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.notes import some
from modulardesigner.files.importing.plan import COLUMN_ROLES, NO_NAMES, KnownNames, Layout, Plan, Role
from modulardesigner.files.importing.recognition.combination import recognise_all
from modulardesigner.files.importing.recognition.one_sheet import recognise
from modulardesigner.files.importing.sheet import Sheet, name_key
from modulardesigner.files.numbers import DecimalMark, quoted

SHARED_ROLES: tuple[Role, ...] = ("tick", "component_list", "ignore")


@dataclass(frozen=True)
class Choices:
    """What is left empty is recognised. `header_row` counts from 1. `columns` are named by letter or by heading."""

    sheets: tuple[str, ...] = ()
    layout: Layout | None = None
    header_row: int | None = None
    columns: Mapping[str, Role] = field(default_factory=dict)
    decimal_mark: DecimalMark | None = None


def chosen_plans(sheets: Sequence[Sheet], choices: Choices, open_names: KnownNames = NO_NAMES) -> list[Plan]:
    file, wanted = sheets[0].file if sheets else "", set(map(name_key, choices.sheets))
    if missing := wanted - {name_key(sheet.name) for sheet in sheets}:
        names = some([sheet.name for sheet in sheets if sheet.name])
        raise FileError(f"{file} has no sheet {quoted(min(missing))}{f', only {names}' if names else ''}.")
    if wanted:
        sheets = [replace(sheet, hidden=False) for sheet in sheets if name_key(sheet.name) in wanted]
    plans = recognise_all(sheets, open_names)
    if choices.layout or choices.header_row is not None:
        recognised = [plan for plan in plans if plan.layout != "skip"]
        plans = [_replanned(plan, choices, open_names) if plan in (recognised or plans) else plan for plan in plans]
    for name, role in choices.columns.items():
        corrected = [_with_role(plan, name, role) for plan in plans]
        if not any(corrected):
            raise FileError(f"{file} has no column {quoted(name)} that can take the role “{role}”.")
        plans = [new or old for new, old in zip(corrected, plans, strict=True)]
    return plans


def with_role(plan: Plan, columns: Collection[int], role: Role) -> Plan:
    """A role that only one column can have leaves the column that had it."""
    roles: list[Role] = ["ignore" if old == role and role not in SHARED_ROLES else old for old in plan.roles]
    for column in columns:
        roles[column] = role
    return replace(plan, roles=tuple(roles), guesses=())


def with_row_role(plan: Plan, row: int, role: Role | None) -> Plan:
    """None makes it an ordinary row."""
    roles: dict[int, Role] = {at: "ignore" if old == role else old for at, old in plan.row_roles.items() if at != row}
    return replace(plan, row_roles={**roles, row: role} if role else roles)


def _replanned(plan: Plan, choices: Choices, known: KnownNames) -> Plan:
    header_row = None if choices.header_row is None else choices.header_row - 1 - plan.sheet.top
    if header_row is not None and not -1 <= header_row < len(plan.sheet.rows):
        raise FileError(f"{plan.sheet.title} has no row {choices.header_row}.")
    return recognise(plan.sheet, known, layout=choices.layout, header_row=header_row)


def _with_role(plan: Plan, name: str, role: Role) -> Plan | None:
    if plan.layout not in COLUMN_ROLES or role not in (*COLUMN_ROLES[plan.layout], "ignore"):
        return None
    sheet, columns = plan.sheet, range(len(plan.roles))
    headed = [
        column
        for column in columns
        if plan.header_row >= 0 and name_key(sheet.text(plan.header_row, column)) == name_key(name)
    ]
    matches = headed or [column for column in columns if sheet.letter(column) == name.upper()]
    return with_role(plan, matches[:1], role) if matches else None
