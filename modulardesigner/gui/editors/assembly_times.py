"""Works the fitting and joining costs out from times and an hourly rate, which are the figures that a factory has."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QLineEdit, QVBoxLayout, QWidget

from modulardesigner.files.numbers import NumberError, quoted, read_number
from modulardesigner.gui.document import Document
from modulardesigner.gui.tables.clipboard import local_decimal_mark
from modulardesigner.gui.tables.fields import figure, read_money
from modulardesigner.gui.widgets import hint, label, set_tone
from modulardesigner.model.settings import SETTINGS
from modulardesigner.model.wording import currency_leads

TIMED_SETTINGS = {
    "fitting_cost": "&Fitting a module or loose part on the final line",
    "joining_cost": "&Joining a part into a module",
}
_SECONDS_AN_HOUR = 3600
_DIGITS = 4
_ADVICE = "A time that is left empty leaves its cost as it is."


class AssemblyTimesDialog(QDialog):
    """It keeps what was typed, for the next try."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self.setWindowTitle("Assembly costs from times")
        self.rate, self.seconds = QLineEdit(), {key: QLineEdit() for key in TIMED_SETTINGS}
        self._rate_unit, self.outcomes = label(), {key: label() for key in TIMED_SETTINGS}
        self.remark = hint()
        grid = QGridLayout()
        grid.setColumnMinimumWidth(3, self.fontMetrics().horizontalAdvance("0") * 22)
        lines = [("&Hourly rate, with overheads", self.rate, self._rate_unit)]
        lines += [(title, self.seconds[key], label("seconds")) for key, title in TIMED_SETTINGS.items()]
        for row, (title, box, unit) in enumerate(lines):
            caption = label(title)
            caption.setBuddy(box)
            box.setAlignment(Qt.AlignmentFlag.AlignRight)
            box.setFixedWidth(box.fontMetrics().horizontalAdvance("0") * 10)
            box.textChanged.connect(self._update)
            for column, widget in enumerate((caption, box, unit)):
                grid.addWidget(widget, row, column)
        for row, outcome in enumerate(self.outcomes.values(), 1):
            set_tone(outcome, "accent")
            grid.addWidget(outcome, row, 3)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        self.ok = buttons.button(QDialogButtonBox.StandardButton.Ok)
        self.ok.setText("Use these costs")
        self.ok.setDefault(True)
        buttons.button(QDialogButtonBox.StandardButton.Cancel).setAutoDefault(False)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        layout.setSpacing(12)
        layout.addLayout(grid)
        layout.addWidget(self.remark)
        layout.addWidget(buttons)

    def open(self) -> None:
        self._rate_unit.setText(f"{self._document.family.settings.currency} an hour".strip())
        self._update()
        self.rate.setFocus()
        self.rate.selectAll()
        super().open()

    def costs(self) -> dict[str, float]:
        """For the times that are given. It raises ValueError, with the cause in the user's words."""
        times = {key: _read_seconds(box.text()) for key, box in self.seconds.items() if box.text().strip()}
        if not self.rate.text().strip():
            return {}
        rate = read_money(self._document.family.settings.currency, self.rate.text(), local_decimal_mark())
        if min(rate, *times.values(), 0) < 0:
            raise NumberError("A time or a rate cannot be negative")
        return {key: float(f"{seconds * rate / _SECONDS_AN_HOUR:.{_DIGITS}g}") for key, seconds in times.items()}

    def _update(self) -> None:
        try:
            costs, fault = self.costs(), ""
        except ValueError as error:
            costs, fault = {}, f"✗ {error}."
        currency = self._document.family.settings.currency
        for key, outcome in self.outcomes.items():
            amount = figure(costs.get(key, 0), money=True)
            cost = f"{currency}{amount}" if currency_leads(currency) else f"{amount} {currency}".strip()
            outcome.setText(f"= {cost} {SETTINGS[key].unit}" if key in costs else "")
        self.remark.setText(fault or _ADVICE)
        set_tone(self.remark, "bad" if fault else "plain")
        self.ok.setEnabled(bool(costs))


def _read_seconds(text: str) -> float:
    amount, unit = read_number(text.strip().removesuffix("s"), local_decimal_mark())
    if unit:
        raise NumberError(f"{quoted(text)} is not a number of seconds")
    return float(amount)
