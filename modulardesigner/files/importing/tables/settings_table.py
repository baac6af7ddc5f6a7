"""Reads a table of settings: a label and its value on each row."""

from typing import Any

from modulardesigner.files.exporting.family_tables import FORMAT_LABEL
from modulardesigner.files.importing.headings import rate_unit_in
from modulardesigner.files.importing.sheet import CellError, Pace, Sheet, Unreadable, name_key, text_of
from modulardesigner.files.importing.tables.values import Values
from modulardesigner.files.importing.vocabulary import words_of
from modulardesigner.files.numbers import PPM_PER_UNIT, NumberError, means_no_limit, parse_tick, quoted
from modulardesigner.model.wording import FIELD_LABELS

_OTHER_LABELS = {
    "name": "family, family name, famille, familie",
    "notes": "",
    "discount": "module discount, discount rate, remise, rabatt",
    "failure_reduction": "failure reduction, reduction de defaillance, ausfallreduktion",
    "final_failure_reduction": "final failure reduction",
    "management_cost": "management cost per module, cout de gestion, verwaltungskosten",
    "max_module_size": "max module size, maximum module size",
    "max_modules_per_product": "max modules per product, maximum modules per product",
    "only_listed_modules": "only listed modules",
    "currency": "devise, wahrung",
}
_FIELDS = {
    words_of(label): field
    for field, others in _OTHER_LABELS.items()
    for label in (FIELD_LABELS[field], *filter(None, others.split(",")))
}
_TEXTS = ("name", "notes", "currency")


def holds_settings(sheet: Sheet) -> bool:
    rows = sheet.filled_rows[:40]
    fields = [field for row in rows if (field := _label(sheet, row)[1])]
    is_narrow = all(sum(cell != "" for cell in sheet.rows[row]) <= 4 for row in rows)
    return is_narrow and any(field not in _TEXTS for field in fields) and len(fields) >= len(rows) / 3


def read_settings(values: Values, pace: Pace) -> None:
    sheet, findings = values.sheet, values.findings
    header = [name_key(text_of(cell)) for cell in sheet.rows[values.plan.header_row]] if sheet.rows else []
    is_headed = values.plan.header_row >= 0 and {"setting", "value"} <= set(header)
    for row in values.plan.body:
        label, field, column = _label(sheet, row, header.index("setting") if is_headed else None)
        column = header.index("value") if is_headed else column
        if not field:
            if label and label != FORMAT_LABEL:
                findings.notes.leave_out(sheet, row, "as no setting that is known")
            continue
        with findings.noting_errors():
            if field == "notes":
                findings.settings[field] = findings.settings.get(field, "") + values.text(row, column)
            elif field in _TEXTS:
                findings.settings[field] = values.text(row, column)
            elif field.startswith("max_") or sheet.text(row, column):
                findings.settings[field] = _value(values, field, label, row, column)


def _label(sheet: Sheet, row: int, column: int | None = None) -> tuple[str, str | None, int]:
    """The row's label, the field that it names, and the column of its value."""
    if column is None:
        column = next((at for at, cell in enumerate(sheet.rows[row]) if text_of(cell)), 0)
    label = sheet.text(row, column)
    return label, _FIELDS.get(words_of(label.partition("(")[0])), column + 1


def _value(values: Values, field: str, label: str, row: int, column: int) -> Any:
    place, text = values.place(row, column), values.sheet.text(row, column)
    if field == "only_listed_modules" and not isinstance(values.sheet.cell(row, column), Unreadable):
        try:
            return parse_tick(text)
        except NumberError:
            raise CellError(place, f"{quoted(text)} is neither Yes nor No") from None
    if field.startswith("max_") and means_no_limit(text):
        return None
    amount, unit = values.number(row, column)
    if field.startswith("max_"):
        if amount != int(amount) or unit:
            raise CellError(place, f"{quoted(text)} is not a whole number")
        return int(amount) or None
    if field == "management_cost":
        if unit in PPM_PER_UNIT:
            raise CellError(place, f"the management cost cannot be in {unit}")
        return float(amount)
    if field != "discount":
        return float(amount * PPM_PER_UNIT.get(unit or rate_unit_in(label), 1))
    in_percent = unit == "%" or "%" in label or abs(amount) >= 1
    if unit != "%" and "%" not in label and amount:
        shown = (amount if in_percent else amount * 100).normalize()
        values.findings.notes.add(f"{place}: the discount {text} was read as {shown:f}%.")
    return float(amount / 100 if in_percent else amount)
