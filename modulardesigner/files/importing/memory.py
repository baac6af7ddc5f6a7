"""Remembers the user's corrections of a table by its headings, so that next month's export needs none."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

from modulardesigner.files.atomic import replacing
from modulardesigner.files.errors import FileError
from modulardesigner.files.importing.plan import LAYOUT_LABELS, ROLE_LABELS, Correction, Plan
from modulardesigner.files.importing.sheet import Sheet, first_text, name_key, text_of
from modulardesigner.locations import state_folder

_ROWS_SEARCHED, _MOST_KEPT = 60, 200
# A product's name and the day are not next month's. The header is found by its headings, wherever it has moved.
_PLAIN = {
    "layout": LAYOUT_LABELS,
    "decimal_mark": (".", ","),
    "level": range(100),
    "merge_equal": (True, False),
    "version": ("first", "last"),
}


def recalled(sheets: Sequence[Sheet]) -> dict[Sheet, Correction]:
    """For the sheets that have one."""
    records, found = _load(), {}
    for sheet in sheets if records else ():
        for row, key in _keys_of(sheet, records)[:1]:
            # The file is the user's to damage, and a lost correction can be made again.
            with suppress(LookupError, TypeError, ValueError, AttributeError):
                found[sheet] = _correction(records[key], sheet, row)
    return found


def remember(plans: Sequence[Plan]) -> None:
    """Raises FileError. Tables with the same headings that were corrected differently are known by their names."""
    records = before = _load()
    plans = [plan for plan in plans if plan.header_row >= 0 and not plan.sheet.exported]
    stale = {key for plan in plans for _, key in _keys_of(plan.sheet, records)}
    records = {key: record for key, record in records.items() if key not in stale}
    made = [(plan, _key(plan.sheet, plan.header_row), _record(plan)) for plan in plans]
    for plan, key, record in made:
        is_shared = plan.correction.layout != "skip" and all(other == record for _, same, other in made if same == key)
        if record:
            records[key if is_shared else _named(plan.sheet, key)] = record
    if records != before:
        _save(dict(list(records.items())[-_MOST_KEPT:]))


def forget(sheets: Sequence[Sheet]) -> None:
    records = _load()
    if stale := {key for sheet in sheets for _, key in _keys_of(sheet, records)}:
        _save({key: record for key, record in records.items() if key not in stale})


def _path() -> Path:
    return state_folder() / "import-corrections.json"


def _load() -> dict[str, Any]:
    with suppress(OSError, ValueError):
        if isinstance(records := json.loads(_path().read_text(encoding="utf-8")), dict):
            return records
    return {}


def _save(records: dict[str, Any]) -> None:
    try:
        _path().parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise FileError(f"The corrections could not be remembered: {_path().parent} cannot be made.") from error
    with replacing(_path()) as temporary:
        temporary.write_text(json.dumps(records, indent=1), encoding="utf-8")


def _key(sheet: Sheet, row: int) -> str:
    return "|".join(name_key(text_of(cell)) for cell in sheet.rows[row]).rstrip("|")


def _named(sheet: Sheet, key: str) -> str:
    return f"{name_key(sheet.name or sheet.file)}\n{key}"


def _keys_of(sheet: Sheet, records: dict[str, Any]) -> list[tuple[int, str]]:
    """The rows that are known headings, each with the key of its record."""
    plain = [(row, _key(sheet, row)) for row in sheet.filled_rows[:_ROWS_SEARCHED] if not sheet.exported]
    return [(row, each) for row, key in plain for each in (_named(sheet, key), key) if each in records]


def _record(plan: Plan) -> dict[str, Any]:
    given = plan.correction.given
    record = {key: given[key] for key in (*_PLAIN, "none_codes") if key in given and given[key] != ()}
    if "none_codes" in record:
        record["none_codes"] = list(record["none_codes"])
    if "header_row" in given or record or "columns" in given or "rows" in given:
        record["columns"] = {str(column): role for column, role in plan.correction.columns.items()}
        record["rows"] = {first_text(plan.sheet, row): role for row, role in plan.correction.rows.items()}
    return record


def _correction(record: dict[str, Any], sheet: Sheet, header_row: int) -> Correction:
    plain = Correction(
        **{key: record[key] for key, allowed in _PLAIN.items() if key in record and record[key] in allowed}
    )
    columns = {int(column): role for column, role in record["columns"].items() if role in ROLE_LABELS}
    labels = [first_text(sheet, row) for row in range(len(sheet.rows))] if record["rows"] else []
    # A row is known by its first text, unless other rows start alike.
    rows = {labels.index(label): role for label, role in record["rows"].items() if labels.count(label) == 1}
    rows = {row: role for row, role in rows.items() if role is None or role in ROLE_LABELS}
    codes = tuple(map(str, record.get("none_codes", ()))) or None
    return replace(plain, header_row=header_row, columns=columns, rows=rows, none_codes=codes)
