"""Reads a table of settings: a label and its value on each row."""

from typing import Any

from modulardesigner.files.exporting.family_tables import FORMAT_LABEL
from modulardesigner.files.importing.headings import rate_unit_in
from modulardesigner.files.importing.recognition.settings import setting_in
from modulardesigner.files.importing.sheet import CellError, Pace, Unreadable, name_key, text_of
from modulardesigner.files.importing.tables.values import Values
from modulardesigner.files.numbers import PPM_PER_UNIT, NumberError, means_no_limit, parse_tick, quoted
from modulardesigner.model.settings import SETTINGS, Setting


def read_settings(values: Values, pace: Pace) -> None:
    sheet, findings = values.sheet, values.findings
    header = [name_key(text_of(cell)) for cell in sheet.rows[values.plan.header_row]] if sheet.rows else []
    is_headed = values.plan.header_row >= 0 and {"setting", "value"} <= set(header)
    for row in values.plan.body:
        label, field, column = setting_in(sheet, row, header.index("setting") if is_headed else None)
        column = header.index("value") if is_headed else column
        if not field:
            if label and label != FORMAT_LABEL:
                findings.notes.leave_out(sheet, row, "as no setting that is known")
            continue
        with findings.noting_errors():
            if field == "notes":
                findings.settings[field] = findings.settings.get(field, "") + values.text(row, column)
            elif field not in SETTINGS or SETTINGS[field].kind == "text":
                findings.settings[field] = values.text(row, column)
            elif SETTINGS[field].kind == "count" or sheet.text(row, column):
                findings.settings[field] = _value(values, SETTINGS[field], label, row, column)


def _value(values: Values, setting: Setting, label: str, row: int, column: int) -> Any:
    place, text, name = values.place(row, column), values.sheet.text(row, column), setting.label.lower()
    if setting.kind == "flag" and not isinstance(values.sheet.cell(row, column), Unreadable):
        try:
            return parse_tick(text)
        except NumberError:
            raise CellError(place, f"{quoted(text)} is neither Yes nor No") from None
    if setting.kind == "count" and means_no_limit(text):
        return None
    amount, unit = values.number(row, column)
    if setting.kind == "count":
        if amount != int(amount) or unit:
            raise CellError(place, f"{quoted(text)} is not a whole number")
        return int(amount) or None
    if unit and (unit in PPM_PER_UNIT) == (setting.kind == "money"):
        raise CellError(place, f"the {name} cannot be in {unit}")
    if setting.kind == "money":
        if unit:
            values.findings.use_currency(unit, place)
        return float(amount)
    if setting.kind == "rate":
        return float(amount * PPM_PER_UNIT.get(unit or rate_unit_in(label), 1))
    is_bare = not values.sheet.shows_formats and isinstance(values.sheet.cell(row, column), float)
    is_marked = unit == "%" or ("%" in label and not is_bare)
    in_percent = is_marked or abs(amount) >= 1
    if not is_marked and amount:
        shown = (amount if in_percent else amount * 100).normalize()
        values.findings.notes.add(f"{place}: the {name} {text} was read as {shown:f}%.")
    return float(amount / 100 if in_percent else amount)
