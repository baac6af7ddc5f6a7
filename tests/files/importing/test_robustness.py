"""Whatever a sheet holds, and whatever the user chooses for it, the outcome is a family or a message."""

import random
from dataclasses import replace

from modulardesigner.files.errors import FileError
from modulardesigner.files.exporting.family_export import export_family
from modulardesigner.files.importing.importer import carry_out, pace_of, read_files
from modulardesigner.files.importing.plan import LAYOUT_LABELS, NO_NAMES, ROLE_LABELS, Correction, KnownNames
from modulardesigner.files.importing.recognition.combination import recognise_all
from modulardesigner.files.importing.sheet import Unreadable

SEEDS = 400
CELLS = [
    "", " ", "x", "Total", "Cost", "Product", "Part", "Level", "Qty", "Volume", "Discount", "Product: P1", "F1", "P1",
    "1,234", "5%", "0", "Components", "F1, F2", "Price unit", 0.0, 1.0, 2.0, -1.0, 1e300, Unreadable("#N/A", "no"),
    "1.1", "..2", "DNP", "Phantom", "Supplier", "ID", "Parent", "Valid to", "2020-01-01", "Batch size", "Station",
    "Cart",
]  # fmt: skip


def damaged(sheet, chance):
    rows = [list(row) for row in sheet.rows[: chance.choice([0, 1, 2, 3, 8, 25, 25])]]
    for _ in range(chance.randint(0, 6) if rows else 0):
        row = chance.choice([rows[0], chance.choice(rows)])
        at = chance.randint(0, len(row))
        row[at : at + chance.choice([0, 1, 1, 30])] = [chance.choice(CELLS)]
    return replace(sheet, rows=rows)


def wild_correction(sheet, chance):
    width, height = max([1, *map(len, sheet.rows)]), len(sheet.rows)
    return Correction(
        layout=chance.choice([None, None, *LAYOUT_LABELS]),
        header_row=chance.choice([None, chance.randrange(-1, height)]),
        columns={chance.randrange(width): chance.choice(list(ROLE_LABELS)) for _ in range(chance.randint(0, 3))},
        rows={chance.randrange(height): chance.choice([None, "ignore", "quantity", "cost"])} if height else {},
        level=chance.choice([None, 0, 2]),
        merge_equal=chance.random() < 0.5,
    )


def test_damaged_sheets_and_wild_choices_never_crash(data, headlamp, tmp_path):
    export_family(headlamp, tmp_path / "own.csv")
    paths = [*sorted((data / "imports").iterdir()), *sorted((data / "boms").glob("**/*.csv")), tmp_path / "own.csv"]
    files = [read_files([path], pace_of()) for path in paths]
    seeds = range(SEEDS)
    families = messages = 0
    for seed in seeds:
        chance = random.Random(seed)
        update = chance.choice([None, headlamp])
        sheets = [damaged(sheet, chance) for file in chance.sample(files, chance.randint(1, 2)) for sheet in file]
        corrections = {sheet: wild_correction(sheet, chance) for sheet in sheets if chance.random() < 0.4}
        plans = recognise_all(sheets, KnownNames.of(update) if update else NO_NAMES, corrections)
        try:
            families += bool(carry_out(plans, pace_of(), update=update).family)
        except FileError as error:
            messages += any(sheet.file in str(error) for sheet in sheets)
    assert families + messages == len(seeds) and min(families, messages) > len(seeds) / 10
