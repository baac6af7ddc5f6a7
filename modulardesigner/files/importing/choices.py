"""The command's options, as corrections of the sheets that they are meant for."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.notes import some
from modulardesigner.files.importing.plan import (
    COLUMN_ROLES,
    NO_NAMES,
    UNCORRECTED,
    Correction,
    KnownNames,
    Layout,
    Plan,
    Role,
)
from modulardesigner.files.importing.recognition.combination import recognise_all
from modulardesigner.files.importing.sheet import Sheet, name_key
from modulardesigner.files.numbers import DecimalMark, quoted


@dataclass(frozen=True)
class Choices:
    """What is left empty is recognised. `header_row` counts from 1. `columns` are named by letter or by heading.

    `layouts` are for single tables, by the name of their sheet or file. A column may have that before it: "Parts:D".
    `for_all` holds for every table.
    """

    sheets: tuple[str, ...] = ()
    layout: Layout | None = None
    header_row: int | None = None
    columns: Mapping[str, Role] = field(default_factory=dict)
    decimal_mark: DecimalMark | None = None
    layouts: Mapping[str, Layout] = field(default_factory=dict)
    for_all: Correction = UNCORRECTED


def chosen_sheets(sheets: Sequence[Sheet], choices: Choices) -> list[Sheet]:
    wanted = set(map(name_key, choices.sheets))
    if missing := wanted - {name_key(sheet.name) for sheet in sheets}:
        names = some([sheet.name for sheet in sheets if sheet.name])
        raise FileError(f"{_file(sheets)} has no sheet {quoted(min(missing))}{f', only {names}' if names else ''}.")
    if not wanted:
        return list(sheets)
    # A text file has no sheets to choose from.
    return [replace(sheet, hidden=False) for sheet in sheets if name_key(sheet.name) in wanted or not sheet.name]


def chosen_plans(
    sheets: Sequence[Sheet],
    choices: Choices,
    open_names: KnownNames = NO_NAMES,
    earlier: Mapping[Sheet, Correction] | None = None,
) -> list[Plan]:
    """The choices count for more than the `earlier` corrections."""
    given = choices.for_all | Correction(decimal_mark=choices.decimal_mark)
    said = {sheet: (earlier or {}).get(sheet, UNCORRECTED) | given for sheet in sheets}
    plans = recognise_all(sheets, open_names, said)
    if choices.layout or choices.layouts or choices.header_row is not None:
        for plan in [plan for plan in plans if plan.layout != "skip"] or plans:
            # The prices that come with a table of options are in no such layout.
            is_prices = choices.layout == "options" and plan.layout == "components" and plan is not plans[0]
            said[plan.sheet] |= Correction(
                None if is_prices else choices.layout, _header_row(plan.sheet, choices.header_row)
            )
        if choices.layout == "options" and plans[0].layout == "skip" and not plans[0].sheet.name:
            said[plans[0].sheet] |= Correction("options")
        for table, layout in choices.layouts.items():
            if not (named := [sheet for sheet in sheets if _is_named(sheet, table)]):
                raise FileError(f"No sheet or file of this import is named {quoted(table)}.")
            said |= {sheet: said[sheet] | Correction(layout) for sheet in named}
        plans = recognise_all(sheets, open_names, said)
    if not choices.columns:
        return plans
    places = {name: _places(plans, name, role) for name, role in choices.columns.items()}
    for name, role in choices.columns.items():
        for plan, column in places[name]:
            said[plan.sheet] |= Correction(columns={column: role})
    plans = recognise_all(sheets, open_names, said)
    roles = {plan.sheet: plan.roles for plan in plans}
    for name, role in choices.columns.items():
        if not any(roles[plan.sheet][column] == role for plan, column in places[name]):
            raise FileError(f"{_file(sheets)} has no column {quoted(name)} that can take the role “{role}”.")
    return plans


def _file(sheets: Sequence[Sheet]) -> str:
    return sheets[0].file if sheets else ""


def _is_named(sheet: Sheet, table: str) -> bool:
    return name_key(table) in (name_key(sheet.name), name_key(sheet.file))


def _header_row(sheet: Sheet, number: int | None) -> int | None:
    if number is not None and not -1 <= number - 1 - sheet.top < len(sheet.rows):
        raise FileError(f"{sheet.title} has no row {number}.")
    return None if number is None else number - 1 - sheet.top


def _places(plans: list[Plan], name: str, role: Role) -> list[tuple[Plan, int]]:
    """The columns with this heading, or else with this letter. Tables that suit the role come before the others."""
    table, _, rest = name.partition(":")
    if rest and (named := [plan for plan in plans if _is_named(plan.sheet, table)]):
        plans, name = named, rest
    headed, lettered = [], []
    for plan in plans:
        sheet, columns = plan.sheet, range(len(plan.roles))
        texts = [
            (name_key(sheet.text(plan.header_row, at)), name_key(plan.headings[at]))
            for at in columns
            if plan.header_row >= 0
        ]
        headed += [(plan, column) for column, both in enumerate(texts) if name_key(name) in both][:1]
        lettered += [(plan, column) for column in columns if sheet.letter(column) == name.upper()]
    places = headed or lettered
    read = [(plan, column) for plan, column in places if plan.layout in COLUMN_ROLES]
    suited = [(plan, column) for plan, column in read if role in (*COLUMN_ROLES[plan.layout], "ignore")]
    return (places if headed and role in ("count", "ignore") else suited) or read or places
