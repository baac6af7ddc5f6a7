"""Asks which setting to sweep, and over which values."""

from PySide6.QtCore import QSignalBlocker, Qt, QTimer, Signal
from PySide6.QtWidgets import QComboBox, QLineEdit, QWidget

from modulardesigner.analysis.what_if.sweep_settings import (
    SWEEPABLE,
    setting_text,
    settings_in_use,
    spaced,
    suggested_range,
)
from modulardesigner.files.numbers import NumberError, parse_number, parse_percent, parse_rate
from modulardesigner.gui.explore.parts import column, count_box, longest_wait, sentence
from modulardesigner.gui.widgets import button, hint
from modulardesigner.model.family import Family
from modulardesigner.model.wording import number

_FIRST_SETTING = "management_cost"
_READERS = {"percent": parse_percent, "rate": parse_rate}


class SweepForm(QWidget):
    submitted = Signal()
    setting_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.setting_box = QComboBox()
        self.setting_box.setAccessibleName("Setting to vary")
        self.setting_box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.setting_box.setMaxVisibleItems(len(SWEEPABLE))
        self.setting_box.currentIndexChanged.connect(self._follow_choice)
        self.setting, self._offers_all = _FIRST_SETTING, False
        self._offer(list(SWEEPABLE))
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
    def range_was_typed(self) -> bool:
        return self.low.isModified() or self.high.isModified()

    def offer_settings(self, family: Family) -> None:
        """Those that the family does not use are listed only on request."""
        self._offer(list(SWEEPABLE) if self._offers_all else settings_in_use(family))

    def reset(self) -> None:
        self.setting, self._offers_all = _FIRST_SETTING, False

    def suggest_range(self, family: Family) -> None:
        for field, value in zip((self.low, self.high), suggested_range(family, self.setting), strict=True):
            plain = SWEEPABLE[self.setting].kind == "money"
            text = number(value, 10) if plain else setting_text(self.setting, value, family.settings)
            # Without separators, since 3,000 could be read in two ways.
            field.setText(text.replace(",", ""))

    def values(self, family: Family) -> list[float]:
        """They include the family's own, if it is in range. Raises NumberError, with the focus on the field."""
        own = getattr(family.settings, self.setting)
        return spaced(self.setting, self._read(self.low), self._read(self.high), self.steps.value(), own)

    def _offer(self, keys: list[str]) -> None:
        with QSignalBlocker(self.setting_box):
            self.setting_box.clear()
            for key, setting in SWEEPABLE.items():
                if key in keys or key == self.setting:
                    self.setting_box.addItem(setting.label, key)
                    self.setting_box.setItemData(
                        self.setting_box.count() - 1, setting.help, Qt.ItemDataRole.ToolTipRole
                    )
            if self.setting_box.count() < len(SWEEPABLE):
                self.setting_box.addItem("More settings…")
            self.setting_box.setCurrentIndex(self.setting_box.findData(self.setting))

    def _follow_choice(self) -> None:
        if key := self.setting_box.currentData():
            self.setting = key
            self.setting_changed.emit()
        else:
            self._offers_all = True
            self._offer(list(SWEEPABLE))
            # The list that was clicked has to close first.
            QTimer.singleShot(0, self.setting_box, self.setting_box.showPopup)

    def _read(self, field: QLineEdit) -> float:
        try:
            if "%" in field.text() and SWEEPABLE[self.setting].kind not in _READERS:
                raise NumberError("a plain number is needed, not a percentage")
            return _READERS.get(SWEEPABLE[self.setting].kind, parse_number)(field.text())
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
