"""The table of today's design: for each product, a tick or a count for each listed module that it is built from."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from modulardesigner.gui.editors.build_figures import BuildFigures
from modulardesigner.gui.editors.headings import count_widths, name_heading
from modulardesigner.gui.tables.cells import Heading, Look
from modulardesigner.gui.tables.entry_model import EntryModel
from modulardesigner.gui.tables.fields import CalculatedField, CountField, Field, KeyField
from modulardesigner.gui.tables.reading import Values
from modulardesigner.model.family import Family, Product
from modulardesigner.model.lines import left_over
from modulardesigner.model.problem import Problem
from modulardesigner.model.today_edits import today_names, today_that_fits
from modulardesigner.model.wording import parts_text


class TodayModel(EntryModel):
    section = "products"
    noun = "product"
    grows = False

    def make_fields(self, family: Family) -> Sequence[Field]:
        self._figures = BuildFigures(family)
        self._named_modules = self._figures.pricing.catalogue.named
        widths = count_widths(product.today for product in family.products)
        tips = {name: f"{name}: {parts_text(module.contents)}" for name, module in self._named_modules.items()}
        headings = [
            Heading(name, narrow=True, most_lines=3, count_width=widths.get(name, 0), tip=tip)
            for name, tip in tips.items()
        ]
        headings += [
            Heading(name, narrow=True, tip=f"“{name}” is not a listed module. Untick it.", alarming=True)
            for name in sorted(today_names(family) - self._named_modules.keys())
        ]
        return [
            KeyField("name", name_heading([product.name for product in family.products], 15)),
            *(CountField(f"tick {each.text}", each, each.text, _times_in) for each in headings),
            *self._figures.fields(),
            CalculatedField("loose", Heading("Fitted loose", 30, stretches=True), self._loose, self._loose_look),
        ]

    def edited(self, entry: Any, values: Values) -> Any:
        times = {field.item: value for field, value in values.items() if isinstance(field, CountField)}
        return replace(entry, today={name: count for name, count in {**entry.today, **times}.items() if count})

    def has_box(self, row: int, column: int) -> bool:
        """Only a module whose components the product has can be ticked."""
        return super().has_box(row, column) and bool(self.value(row, column) or not self._lacking(row, column))

    def look(self, row: int, column: int) -> Look:
        look = super().look(row, column)
        return look._replace(tick=None) if look.tick is False and not self.has_box(row, column) else look

    def tip(self, row: int, column: int) -> str:
        if (problems := super().tip(row, column)) or column >= len(self.fields):
            return problems
        product, field = self.entries[row], self.fields[column]
        if not isinstance(field, CountField):
            return self._figures.miss(field.key, product)
        lacking = self._lacking(row, column)
        return f"{product.name}{f' has no {lacking[0]}' if lacking else ''}\n{field.heading.tip}"

    def columns_with(self, row: int, wanted: str) -> list[int]:
        """A module's whole name finds its ticks."""
        product = self.entries[row]
        ticked = {f"tick {name}" for name in product.today if name.casefold() == wanted}
        columns = [column for column, field in enumerate(self.fields) if field.key in ticked] if ticked else []
        return [0, *columns] if wanted in product.name.casefold() else columns

    def columns_of(self, problem: Problem) -> Sequence[int]:
        """Those that a repair would change."""
        if problem.field != "today" or problem.row is None or problem.row >= self.size():
            return super().columns_of(problem)
        product = self.entries[problem.row]
        fitting = today_that_fits(product, self._named_modules)
        faulty = {f"tick {name}" for name, times in product.today.items() if fitting.get(name) != times}
        return [*(column for column, field in enumerate(self.fields) if field.key in faulty), 0]

    def _lacking(self, row: int, column: int) -> list[str]:
        module, held = self._named_modules.get(self.headings[column].text), self.entries[row].components
        return [name for name in module.components if name not in held] if module else []

    def _loose(self, product: Product) -> str:
        try:
            left = left_over(product, self._named_modules)
            return parts_text(((name, float(count)) for name, count in left.items() if count > 0), ", ")
        except (KeyError, ArithmeticError):
            return ""

    def _loose_look(self, product: Product) -> Look:
        return Look(self._loose(product), "calculated")


def _times_in(product: Product, module: str) -> float:
    return product.today.get(module, 0)
