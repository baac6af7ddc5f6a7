"""The choices that only some tables raise. Each is out of sight unless it can change what is imported."""

import datetime

from PySide6.QtCore import QDate, QSignalBlocker
from PySide6.QtWidgets import QCheckBox, QComboBox, QDateEdit, QFormLayout, QLineEdit, QWidget

from modulardesigner.files.importing.importer import level_of
from modulardesigner.files.importing.outcome import Outcome
from modulardesigner.files.importing.plan import Correction
from modulardesigner.gui.importing.preparation import Preparation
from modulardesigner.model.wording import counted


class ReadingOptions(QWidget):
    def __init__(self, preparation: Preparation) -> None:
        super().__init__()
        self._preparation = preparation
        self.level, self.date, self.none_codes, self.merge = (
            QComboBox(),
            QDateEdit(),
            QLineEdit(),
            QCheckBox(),
        )
        self.level.setToolTip("Which sub-assemblies are today's modules. Deeper ones are multiplied out.")
        self.date.setCalendarPopup(True)
        self.date.setDisplayFormat("yyyy-MM-dd")
        self.date.setKeyboardTracking(False)
        self.none_codes.setPlaceholderText("such as 0 or -1")
        self.none_codes.setToolTip("The codes that mean that a product does not have the option, with commas between.")
        self.merge.setToolTip("Rows with the same options become one product, and their volumes are added.")
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.addRow("Today's &modules", self.level)
        self._form.addRow("Lines &valid on", self.date)
        self._form.addRow("Code for a&bsent", self.none_codes)
        self._form.addRow(self.merge)
        self.level.activated.connect(self._choose_level)
        self.date.dateChanged.connect(self._choose_date)
        self.none_codes.textEdited.connect(self._choose_none_codes)
        self.merge.clicked.connect(self._choose_merge)

    def show_attempt(self) -> None:
        attempt = self._preparation.attempt
        plans, outcome = [plan for plan in attempt.plans if plan.layout != "skip"], attempt.outcome
        deepest, equal = (outcome.deepest_level, outcome.equal_products) if isinstance(outcome, Outcome) else (0, 0)
        dated = [plan.correction for plan in plans if plan.columns("valid_from", "valid_to")]
        coded = [plan.correction for plan in plans if "option" in plan.roles]
        level = level_of(attempt.plans)
        self.level.clear()
        deeper = (f"Level {each}" for each in range(2, max(deepest, level) + 1))
        self.level.addItems(["None", "Level 1, under the product", *deeper])
        self.level.setCurrentIndex(level)
        with QSignalBlocker(self.date):
            day = next((each.date for each in dated if each.date), datetime.date.today())
            self.date.setDate(QDate(day.year, day.month, day.day))
        if coded and not self.none_codes.hasFocus():
            self.none_codes.setText(", ".join(coded[0].none_codes or ()))
        self.merge.setText(f"Mer&ge {counted(equal, 'row')} with equal options")
        self.merge.setChecked(any(each.merge_equal for each in coded))
        # Too many rows are an error that merging may cure.
        may_merge = equal or (coded and not isinstance(outcome, Outcome))
        if may_merge and not equal:
            self.merge.setText("Mer&ge rows with equal options")
        for widget, is_shown in (
            (self.level, deepest),
            (self.date, dated),
            (self.none_codes, coded),
            (self.merge, may_merge),
        ):
            self._form.setRowVisible(widget, bool(is_shown))

    def _choose_level(self, level: int) -> None:
        self._preparation.correct_all(Correction(level=level))

    def _choose_date(self, day: QDate) -> None:
        self._preparation.correct_all(Correction(date=datetime.date(day.year(), day.month(), day.day())))

    def _choose_none_codes(self, text: str) -> None:
        self._preparation.correct_all(Correction(none_codes=tuple(filter(None, map(str.strip, text.split(","))))))

    def _choose_merge(self, merges: bool) -> None:
        self._preparation.correct_all(Correction(merge_equal=merges))
