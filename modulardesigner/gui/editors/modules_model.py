"""The table of listed modules: their names, quotes, and whether they are required or forbidden."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from modulardesigner.files.numbers import DecimalMark, means_no_limit, parse_number, parse_rate
from modulardesigner.gui.editors.headings import figure_heading, name_heading
from modulardesigner.gui.tables.cells import Heading
from modulardesigner.gui.tables.entry_model import EntryModel
from modulardesigner.gui.tables.fields import ChoiceField, ComponentsField, Field, NumberField, figure
from modulardesigner.model.family import Family, ListedModule
from modulardesigner.model.module import module_of
from modulardesigner.model.pricing import Pricing

_STATUS_LABELS: dict[str | None, str] = {None: "Allowed", "required": "Required", "forbidden": "Forbidden"}
_STATUS_TIP = "A required module is in every design, and pays its management cost. A forbidden one is never used."
_QUOTE_TIP = "Your supplier's figure, which replaces the calculated one. 0 is a real quote: empty the cell for none."


class ModulesModel(EntryModel):
    section = "modules"
    noun = "module"

    def make_fields(self, family: Family) -> Sequence[Field]:
        self._unquoted = Pricing(replace(family, modules=()))
        currency, names = family.settings.currency, [component.name for component in family.components]
        return [
            Field("name", name_heading(listed.name for listed in family.modules)),
            ComponentsField("components", Heading("Components", 30, stretches=True), names),
            ChoiceField("status", Heading("Status", 13, tip=_STATUS_TIP), _STATUS_LABELS),
            self._quote_field("cost", "Quoted cost", currency, parse_number),
            self._quote_field("failure_rate", "Quoted failure rate", "ppm", parse_rate),
            self._quote_field("management_cost", "Management cost", currency, parse_number),
        ]

    def blank_entry(self) -> ListedModule:
        return ListedModule()

    def cautions(self, family: Family) -> Sequence[str]:
        if len(family.modules) < len(self.entries):
            return ()
        rows = [
            str(row + 1)
            for row, (old, new) in enumerate(zip(self.entries, family.modules, strict=False))
            if old.components and set(old.components) != set(new.components) and _keeps_quote(old, new)
        ]
        return [f"Check the quote in row {', '.join(rows[:10])}: it was given for other components."] if rows else []

    def _quote_field(self, key: str, title: str, unit: str, parse: Callable[[str, DecimalMark], float]) -> Field:
        def parse_quote(text: str, mark: DecimalMark) -> float | None:
            return None if means_no_limit(text) else parse(text, mark)

        heading = figure_heading(title, unit, _QUOTE_TIP, 19)
        money = key != "failure_rate"
        return NumberField(key, heading, parse_quote, None, money, partial(_calculated, self._unquoted, key, money))


def _calculated(pricing: Pricing, key: str, money: bool, listed: ListedModule) -> str:
    try:
        value = float(getattr(pricing.terms(module_of(listed)), key))
    except (KeyError, ArithmeticError):
        # The module has an unknown component, or one whose figures are not numbers.
        return ""
    return f"calculated: {figure(round(value, 4), money)}" if listed.components and math.isfinite(value) else ""


def _keeps_quote(old: ListedModule, new: ListedModule) -> bool:
    quotes = ((getattr(old, key), getattr(new, key)) for key in ("cost", "failure_rate", "management_cost"))
    return any(before is not None and before == after for before, after in quotes)
