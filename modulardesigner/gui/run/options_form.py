"""The search settings, kept apart from the family because most people never need them."""

import re
from collections.abc import Callable
from dataclasses import replace
from typing import Any, NamedTuple

from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from modulardesigner.files.numbers import NumberError, exact_text, parse_number, quoted
from modulardesigner.gui.document import Document
from modulardesigner.gui.widgets import heading, hint, label, set_tone
from modulardesigner.search.options import DEFAULT_SECONDS, METHODS, PAPER_ITERATIONS, PaperOptions, SearchOptions

_METHODS = {
    "auto": ("Automatic (recommended)", "Finds good designs fast, and proves the best one when it can."),
    "anneal": ("Annealing", "Spends all its time on better designs, and none on proof."),
    "exact": ("Exact", "Works towards a proof. For small families only."),
    "paper": ("The paper's annealer", "The published method, for comparison. Its designs cost more."),
}


def _whole(text: str) -> int:
    if text.isascii() and text.isdigit():
        return int(text)
    if not (value := parse_number(text)).is_integer():
        raise NumberError(f"{quoted(text)} is not a whole number")
    return int(value)


def _seconds(text: str) -> float:
    if match := re.fullmatch(r"(.+?)\s*(s|sec|seconds?|min|minutes?|h|hours?)", text):
        return parse_number(match[1]) * {"s": 1, "m": 60, "h": 3600}[match[2][0]]
    return parse_number(text)


def _levels(text: str) -> tuple[float, ...]:
    return tuple(map(parse_number, re.split(r"\s*;\s*|,\s+|\s+(?!%)|(?<=\d\.\d),", text)))


class _Field(NamedTuple):
    label: str
    help: str
    parse: Callable[[str], Any]
    methods: tuple[str, ...] = METHODS


_FIELDS = {
    "time_limit": _Field("Time limit (s)", "It ends sooner once the best design is proven.", _seconds),
    "seed": _Field("Random start", "Any whole number. Another one sends the search down another path.", _whole),
    "iterations": _Field(
        "Iterations", "With a number here, the same random start gives the same design.", _whole, ("anneal", "paper")
    ),
    "levels": _Field("Levels", "The chances of accepting a worse design.", _levels, ("paper",)),
    "level_length": _Field("Level length", "Iterations at each level.", _whole, ("paper",)),
    "penalty": _Field("Penalty", "Added for each product that misses a limit.", parse_number, ("paper",)),
}
_PAPER_KEYS = tuple(vars(PaperOptions()))


class OptionsForm(QWidget):
    """An empty field means the default. Text that cannot be used stays in its field, with the reason below it."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._shown = document, document.options
        self._faults: dict[str, str] = {}
        self._form = QFormLayout(self)
        self._form.setVerticalSpacing(4)
        self._form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self._form.addRow(heading("Search settings"))
        self.method = QComboBox()
        self.method.setAccessibleName("Method")
        for method in METHODS:
            self.method.addItem(_METHODS[method][0], method)
        self.method.activated.connect(self._choose_method)
        self._help = {key: hint() for key in ("method", *_FIELDS)}
        self.fields = {key: QLineEdit() for key in _FIELDS}
        self._form.addRow(self.method)
        self._form.addRow(self._help["method"])
        for key, field in self.fields.items():
            field.setAccessibleName(_FIELDS[key].label)
            field.editingFinished.connect(self.commit)
            self._form.addRow(label(_FIELDS[key].label), field)
            self._form.addRow(self._help[key])
        for line in self._help.values():
            line.setContentsMargins(0, 0, 0, 6)
        document.options_changed.connect(self._show_options)
        document.family_changed.connect(self._describe_method)
        document.opened.connect(self._reset)
        self._reset()

    @property
    def fault(self) -> str:
        return next((f"{_FIELDS[key].label}: {fault}" for key, fault in self._faults.items()), "")

    def commit(self) -> None:
        for key, field in self.fields.items():
            if field.text() != _text(self._document.options, key):
                self._commit(key, field.text().strip())
            else:
                self._faults.pop(key, None)
        self._show_options()

    def _commit(self, key: str, text: str) -> None:
        options = self._document.options
        try:
            value = _FIELDS[key].parse(text) if text else _value(SearchOptions(), key)
            changes = {"paper": replace(options.paper, **{key: value})} if key in _PAPER_KEYS else {key: value}
            options = replace(options, **changes)
        except ValueError as error:
            self._faults[key] = f"{str(error).removesuffix('.')}."
            return
        self._faults.pop(key, None)
        self.fields[key].setText(_text(options, key))
        self._document.edit(f"Change the {_FIELDS[key].label.lower().removesuffix(' (s)')}", options=options)

    def _choose_method(self) -> None:
        method, options = self.method.currentData(), self._document.options
        iterations = options.iterations if method in _FIELDS["iterations"].methods else None
        self._document.edit("Change the method", options=replace(options, method=method, iterations=iterations))

    def _reset(self) -> None:
        self._faults.clear()
        for key, field in self.fields.items():
            field.setText(_text(self._document.options, key))
        self._show_options()

    def _describe_method(self) -> None:
        method = self._document.options.method
        ignores_offers = method == "paper" and any(component.offers for component in self._document.family.components)
        usual = " It keeps to the usual sources where they are not excluded." * ignores_offers
        self._help["method"].setText(_METHODS[method][1] + usual)

    def _show_options(self) -> None:
        before, options = self._shown, self._document.options
        self._shown = options
        self.method.setCurrentIndex(self.method.findData(options.method))
        self._describe_method()
        for key, field in self.fields.items():
            applies = options.method in _FIELDS[key].methods or (key == "iterations" and options.iterations is not None)
            if not applies or _value(options, key) != _value(before, key):
                field.setText(_text(options, key))
                self._faults.pop(key, None)
            self._form.setRowVisible(field, applies)
            self._form.setRowVisible(self._help[key], applies)
            self._help[key].setText(self._faults.get(key, _FIELDS[key].help))
            set_tone(self._help[key], "bad" if key in self._faults else "plain")
        self.fields["time_limit"].setPlaceholderText("None" if options.iterations else exact_text(DEFAULT_SECONDS))
        self.fields["iterations"].setPlaceholderText(str(PAPER_ITERATIONS) if options.method == "paper" else "No limit")


def _value(options: SearchOptions, key: str) -> Any:
    return getattr(options.paper if key in _PAPER_KEYS else options, key)


def _text(options: SearchOptions, key: str) -> str:
    value = _value(options, key)
    if isinstance(value, tuple):
        return "; ".join(map(exact_text, value))
    return "" if value is None else str(value) if isinstance(value, int) else exact_text(value)
