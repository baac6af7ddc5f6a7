"""Whatever a sheet holds, and whatever the user chooses for it, the outcome is a family or a message."""

import random
from dataclasses import replace

from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.family_export import export_family
from modulardesigner.files.importing.choices import with_role, with_row_role
from modulardesigner.files.importing.importer import carry_out, pace_of, read_files
from modulardesigner.files.importing.plan import COLUMN_ROLES, LAYOUT_LABELS, NO_NAMES, ROW_ROLES, KnownNames
from modulardesigner.files.importing.recognition.combination import recognise_all
from modulardesigner.files.importing.recognition.one_sheet import recognise
from modulardesigner.files.importing.sheet import Unreadable

CELLS = [
    "", " ", "x", "Total", "Cost", "Product", "Part", "Level", "Qty", "Volume", "Discount", "Product: P1", "F1", "P1",
    "1,234", "5%", "0", "Components", "F1, F2", "Price unit", 0.0, 1.0, 2.0, -1.0, 1e300, Unreadable("#N/A", "no"),
]  # fmt: skip


def damaged(sheet, chance):
    rows = [list(row) for row in sheet.rows[: chance.choice([0, 1, 2, 3, 8, 25, 25])]]
    for _ in range(chance.randint(0, 6) if rows else 0):
        row = chance.choice([rows[0], chance.choice(rows)])
        at = chance.randint(0, len(row))
        row[at : at + chance.choice([0, 1, 1, 30])] = [chance.choice(CELLS)]
    return replace(sheet, rows=rows)


def corrected(plan, chance):
    header_row = chance.choice([None, chance.randrange(-1, len(plan.sheet.rows))])
    plan = recognise(plan.sheet, layout=chance.choice([None, *LAYOUT_LABELS]), header_row=header_row)
    for _ in range(chance.randint(0, 3) if plan.layout in COLUMN_ROLES and plan.roles else 0):
        role = chance.choice([*COLUMN_ROLES[plan.layout], "ignore"])
        plan = with_role(plan, [chance.randrange(len(plan.roles))], role)
        row_role = chance.choice([*ROW_ROLES.get(plan.layout, ()), "ignore"])
        plan = with_row_role(plan, chance.randrange(len(plan.sheet.rows)), row_role)
    return plan


def test_damaged_sheets_and_wild_choices_never_crash(data, headlamp, tmp_path):
    export_family(headlamp, tmp_path / "own.csv")
    files = [read_files([path], pace_of()) for path in [*sorted((data / "imports").iterdir()), tmp_path / "own.csv"]]
    seeds = range(200)
    families = messages = 0
    for seed in seeds:
        chance = random.Random(seed)
        update = chance.choice([None, headlamp])
        sheets = [damaged(sheet, chance) for file in chance.sample(files, chance.randint(1, 2)) for sheet in file]
        plans = recognise_all(sheets, KnownNames.of(update) if update else NO_NAMES)
        plans = [corrected(plan, chance) if chance.random() < 0.4 else plan for plan in plans]
        try:
            families += bool(carry_out(plans, pace_of(), update=update).family)
        except FileError as error:
            messages += any(sheet.file in str(error) for sheet in sheets)
    assert families + messages == len(seeds) and min(families, messages) > len(seeds) / 10
