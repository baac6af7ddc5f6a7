"""The table of listed modules: their names, quotes, and whether they are required or forbidden."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from modulardesigner.files.numbers import DecimalMark, means_no_limit, parse_number, parse_rate
from modulardesigner.gui.editors.component_fields import ContentsField, SourcesField
from modulardesigner.gui.editors.extended_model import ExtendedModel
from modulardesigner.gui.editors.headings import figure_heading, name_heading, supplier_field, total_unit
from modulardesigner.gui.tables.cells import Heading
from modulardesigner.gui.tables.fields import ChoiceField, Field, NumberField, figure
from modulardesigner.gui.tables.reading import Values
from modulardesigner.model.edits import ExplainedEdit, with_settings
from modulardesigner.model.family import Family, ListedModule
from modulardesigner.model.module import module_of
from modulardesigner.model.module_edits import with_modules, without_modules
from modulardesigner.model.pricing import Pricing
from modulardesigner.model.problem import Problem

_STATUS_LABELS: dict[str | None, str] = {None: "Allowed", "required": "Required", "forbidden": "Forbidden"}
_STATUS_TIP = "A required module is in every design, and pays its management cost. A forbidden one is never used."
_QUOTE_TIP = "Your supplier's figure, which replaces the calculated one. 0 is a real quote: empty the cell for none."
_SUPPLIER_TIP = "Who sells it whole, at the quoted cost. Empty if you make it. Duplicate the row for a further quote."
_SOURCES_TIP = "The components that a made module takes from an offer. Double-click to pick them."


class ModulesModel(ExtendedModel):
    section = "modules"
    noun = "module"

    def make_fields(self, family: Family) -> Sequence[Field]:
        # The cost of being new comes on top of a quoted management cost too, so it is no part of what a quote replaces.
        self._unquoted = Pricing(with_settings(replace(family, modules=()), new_module_cost=0))
        currency, names = family.settings.currency, [component.name for component in family.components]
        fields = [
            Field("name", name_heading((listed.name for listed in family.modules), 20, 24)),
            ContentsField("components", Heading("Components", 24, stretches=True), names),
            ChoiceField("status", Heading("Status", 11, tip=_STATUS_TIP), _STATUS_LABELS),
            self._quote_field("cost", "Quoted cost", currency, parse_number, currency),
            self._quote_field("failure_rate", "Quoted failure rate", "ppm", parse_rate, None),
            self._quote_field(
                "management_cost", "Management cost", total_unit(family.settings), parse_number, currency
            ),
        ]
        if "suppliers" in self.extras.shown:
            fields.append(supplier_field(family, "Bought from", _SUPPLIER_TIP))
            fields.append(SourcesField("sources", Heading("Sources", 14, tip=_SOURCES_TIP), family.components))
        return fields

    def blank_entry(self) -> ListedModule:
        return ListedModule()

    def edited(self, entry: Any, values: Values) -> Any:
        changes: dict[str, Any] = {field.key: value for field, value in values.items()}
        if "components" in changes:
            changes["counts"] = counts = dict(changes["components"])
            changes["components"] = tuple(counts)
            changes.setdefault("sources", [(name, each) for name, each in entry.sources.items() if name in counts])
        return replace(entry, **changes | {"sources": dict(changes.get("sources", entry.sources))})

    def with_entries(self, entries: Sequence[Any]) -> Family:
        return with_modules(self.document.family, entries)

    def without_rows(self, rows: set[int]) -> ExplainedEdit:
        return without_modules(self.document.family, rows)

    def columns_of(self, problem: Problem) -> Sequence[int]:
        return super().columns_of(replace(problem, field="components") if problem.field == "counts" else problem)

    def cautions(self, family: Family) -> Sequence[str]:
        if len(family.modules) < len(self.entries):
            return ()
        rows = [
            str(row + 1)
            for row, (old, new) in enumerate(zip(self.entries, family.modules, strict=False))
            if old.components and module_of(old).contents != module_of(new).contents and _keeps_quote(old, new)
        ]
        return [f"Check the quote in row {', '.join(rows[:10])}: it was given for other components."] if rows else []

    def _quote_field(
        self, key: str, title: str, unit: str, parse: Callable[[str, DecimalMark], float], currency: str | None
    ) -> Field:
        def parse_quote(text: str, mark: DecimalMark) -> float | None:
            return None if means_no_limit(text) else parse(text, mark)

        heading = figure_heading(title, unit, _QUOTE_TIP, 17)
        calculated = partial(_calculated, self._unquoted, key, currency is not None)
        return NumberField(key, heading, parse_quote, None, currency, calculated)


def _calculated(pricing: Pricing, key: str, money: bool, listed: ListedModule) -> str:
    if listed.supplier and key == "cost":
        return "needs a quote"
    try:
        value = float(getattr(pricing.terms(module_of(listed)), key))
    except (KeyError, ArithmeticError):
        # The module has an unknown component, or one whose figures are not numbers.
        return ""
    return f"calculated: {figure(round(value, 4), money)}" if listed.components and math.isfinite(value) else ""


def _keeps_quote(old: ListedModule, new: ListedModule) -> bool:
    quotes = ((getattr(old, key), getattr(new, key)) for key in ("cost", "failure_rate", "management_cost"))
    return any(before is not None and before == after for before, after in quotes)
