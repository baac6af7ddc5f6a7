"""Recognises a table of settings: a label and its value on each row."""

from modulardesigner.files.exporting.family_tables import FAMILY_KEYS
from modulardesigner.files.importing.sheet import Sheet, text_of
from modulardesigner.files.importing.vocabulary import words_of
from modulardesigner.model.settings import SETTINGS

# Besides each setting's key and label.
_OTHER_LABELS = {
    "name": "family, family name, famille, familie",
    "discount": "module discount, discount rate, remise, rabatt",
    "failure_reduction": "reduction de defaillance, ausfallreduktion",
    "management_cost": "management cost per module, cout de gestion, verwaltungskosten",
    "max_module_size": "maximum module size",
    "max_modules_per_product": "maximum modules per product",
    "currency": "devise, wahrung",
}
_LABELS = {key: [key, setting.sheet_key, setting.label] for key, setting in SETTINGS.items()}
_FIELDS = {
    words_of(label): field
    for field, labels in (_LABELS | {field: [key] for field, key in FAMILY_KEYS.items()}).items()
    for label in (*labels, *filter(None, _OTHER_LABELS.get(field, "").split(",")))
}


def holds_settings(sheet: Sheet) -> bool:
    rows = sheet.filled_rows[:40]
    fields = [field for row in rows if (field := setting_in(sheet, row)[1])]
    is_narrow = all(sum(cell != "" for cell in sheet.rows[row]) <= 4 for row in rows)
    has_figures = any(field in SETTINGS and SETTINGS[field].kind != "text" for field in fields)
    return is_narrow and has_figures and len(fields) >= len(rows) / 3


def setting_in(sheet: Sheet, row: int, column: int | None = None) -> tuple[str, str | None, int]:
    """The row's label, the field that it names, and the column of its value."""
    if column is None:
        column = next((at for at, cell in enumerate(sheet.rows[row]) if text_of(cell)), 0)
    label = sheet.text(row, column)
    return label, _FIELDS.get(words_of(label.partition("(")[0])), column + 1
