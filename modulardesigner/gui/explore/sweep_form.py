"""Asks which setting to sweep, and over which values."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from modulardesigner.analysis.what_if.sweep_settings import SETTING_KINDS, setting_text, spaced, suggested_range
from modulardesigner.files.numbers import NumberError, parse_number, parse_percent, parse_rate
from modulardesigner.gui.explore.parts import column, count_box, longest_wait, sentence
from modulardesigner.gui.widgets import button, hint
from modulardesigner.model.family import Family
from modulardesigner.model.wording import FIELD_LABELS, number

_READERS = {"percent": parse_percent, "rate": parse_rate}


class SweepForm(QWidget):
    submitted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setting_box = QComboBox()
        self.setting_box.setAccessibleName("Setting to vary")
        for setting in SETTING_KINDS:
            self.setting_box.addItem(FIELD_LABELS[setting], setting)
        self.low, self.high = self._value_field("From"), self._value_field("To")
        self.steps = count_box("Number of values", 7, 2, 50)
        self.seconds = count_box("Seconds of search for each value", 5, 1, 3600, " s")
        self.start_button = button("Run sweep", "run", primary=True)
        self.start_button.clicked.connect(self.submitted)
        self._wait = hint(wrap=False)
        row = sentence("Vary", self.setting_box, "from", self.low, "to", self.high)
        row.addLayout(sentence("in", self.steps, "values, searching", self.seconds, "for each"))
        row.addSpacing(8)
        row.addLayout(sentence(self.start_button, self._wait))
        row.addStretch()
        column(self).addLayout(row)
        for box in (self.steps, self.seconds):
            box.valueChanged.connect(self._show_wait)
        self._show_wait()

    @property
    def setting(self) -> str:
        return self.setting_box.currentData()

    @property
    def range_was_typed(self) -> bool:
        return self.low.isModified() or self.high.isModified()

    def suggest_range(self, family: Family) -> None:
        for field, value in zip((self.low, self.high), suggested_range(family, self.setting), strict=True):
            plain = SETTING_KINDS[self.setting] == "money"
            text = number(value, 10) if plain else setting_text(self.setting, value, "")
            # Without separators, since 3,000 could be read in two ways.
            field.setText(text.replace(",", ""))

    def values(self, family: Family) -> list[float]:
        """Today's value is among them if it is in the range. Raises NumberError, with the focus on the field."""
        today = getattr(family.settings, self.setting)
        return spaced(self.setting, self._read(self.low), self._read(self.high), self.steps.value(), today)

    def _read(self, field: QLineEdit) -> float:
        try:
            if "%" in field.text() and SETTING_KINDS[self.setting] not in _READERS:
                raise NumberError("a plain number is needed, not a percentage")
            return _READERS.get(SETTING_KINDS[self.setting], parse_number)(field.text())
        except NumberError as error:
            field.setFocus()
            field.selectAll()
            raise NumberError(f"In “{field.accessibleName().lower()}”, {error}.") from error

    def _value_field(self, name: str) -> QLineEdit:
        field = QLineEdit()
        field.setAccessibleName(name)
        field.setFixedWidth(self.fontMetrics().horizontalAdvance("0" * 11))
        field.returnPressed.connect(self.submitted)
        return field

    def _show_wait(self) -> None:
        self._wait.setText(longest_wait(self.steps.value() * self.seconds.value()))
