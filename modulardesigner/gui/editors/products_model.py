"""The products table: quantities, limits, the baseline's figures, and a tick or count for each component."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from modulardesigner.files.numbers import parse_limit, parse_number
from modulardesigner.gui.editors.build_figures import BuildFigures
from modulardesigner.gui.editors.headings import count_widths, figure_heading, name_heading
from modulardesigner.gui.tables.cells import Heading, Look, Value
from modulardesigner.gui.tables.entry_model import EntryModel
from modulardesigner.gui.tables.fields import CountField, Field, NumberField, figure
from modulardesigner.gui.tables.reading import Values
from modulardesigner.model.checks.entries import LARGEST_COUNT, SMALLEST_COUNT
from modulardesigner.model.family import MAX_PRODUCTS, RULE_KINDS, Component, Family, Product
from modulardesigner.model.problem import Problem
from modulardesigner.model.rules import breach

_NO_LIMIT = "Empty, X, - and 0 mean no limit."
_QUANTITY = "How many you expect to make."
_COST_LIMIT = f"The most that one unit may cost. {_NO_LIMIT}"
_RATE_LIMIT = f"The highest failure rate allowed. {_NO_LIMIT}"
FIRST_TICK = 6


class ProductsModel(EntryModel):
    section = "products"
    noun = "product"
    most_entries = MAX_PRODUCTS
    needs_names = True
    frozen_columns = FIRST_TICK

    def make_fields(self, family: Family) -> Sequence[Field]:
        self._figures = BuildFigures(family)
        self._faulty_columns: dict[int, list[int]] = {}
        known = dict.fromkeys(component.name for component in family.components)
        # A name that is no component gets a column too, so that it can be seen and unticked.
        unknown = sorted(set().union(*[product.components for product in family.products]) - known.keys())
        self._order = {name: place for place, name in enumerate([*known, *unknown])}
        currency, products = family.settings.currency, family.products
        quantities = [product.quantity for product in products]
        quantity = figure_heading("Quantity", family.settings.quantity_unit, _QUANTITY, figures=quantities)
        cost_limits = [product.max_cost for product in products]
        cost_limit = figure_heading("Cost limit", currency, _COST_LIMIT, figures=cost_limits)
        rate_limit = figure_heading("Failure limit", "ppm", _RATE_LIMIT)
        widths = count_widths(product.counts for product in products)
        # A product seldom costs more than one of every component, and one more digit makes room for the ✗.
        dearest = max([10 * sum(component.cost for component in family.components), *filter(None, cost_limits)])
        return [
            Field("name", name_heading([product.name for product in products], 15)),
            NumberField("quantity", quantity, parse_number),
            NumberField("max_cost", cost_limit, parse_limit, blank=None, currency=currency),
            NumberField("max_failure_rate", rate_limit, partial(parse_limit, rate=True), blank=None),
            *self._figures.fields([dearest]),
            *(_count_field(each, widths.get(name, 0)) for name, each in {c.name: c for c in family.components}.items()),
            *(_unknown_field(name) for name in unknown),
            Field("description", Heading("Description", 10, stretches=True)),
        ]

    def blank_entry(self) -> Product:
        return Product("")

    def edited(self, entry: Any, values: Values) -> Any:
        changes = {field.key: value for field, value in values.items() if not isinstance(field, CountField)}
        if written := {field.item: value for field, value in values.items() if isinstance(field, CountField)}:
            changes["counts"] = counts = {name: count for name, count in (entry.contents | written).items() if count}
            if counts.keys() != set(entry.components) or len(counts) != len(entry.components):
                changes["components"] = tuple(sorted(counts, key=self._order.__getitem__))
        return replace(entry, **changes)

    def values(self, row: int, columns: Sequence[int]) -> list[Value]:
        """Nearly all of a copied row is ticks, which a dictionary answers far faster than their fields do."""
        product = self.entries[row]
        held, fields = (
            {**dict.fromkeys(product.components, True), **product.counts},
            map(self.fields.__getitem__, columns),
        )
        return [
            held.get(field.item, False) if isinstance(field, CountField) else field.value(product) for field in fields
        ]

    def look(self, row: int, column: int) -> Look:
        look = super().look(row, column)
        return look._replace(tick=False) if row >= len(self.entries) and self._is_tick(column) else look

    def tip(self, row: int, column: int) -> str:
        if (problems := super().tip(row, column)) or row >= self.size() or column >= len(self.fields):
            return problems
        field = self.fields[column]
        if isinstance(field, CountField):
            return f"{self.entries[row].name}\n{field.heading.tip}"
        return self._figures.miss(field.key, self.entries[row])

    def columns_with(self, row: int, wanted: str) -> list[int]:
        """A component's whole name finds its ticks. The baseline's figures are left out: they are slow to work out."""
        if row >= self.size():
            return []
        product = self.entries[row]
        typed = (0, 1, 2, 3, len(self.fields) - 1) if any(map(str.isdigit, wanted)) else (0, len(self.fields) - 1)
        columns = [column for column in typed if wanted in self.fields[column].look(product).text.casefold()]
        return sorted(columns + [FIRST_TICK + self._order[n] for n in product.components if n.casefold() == wanted])

    def columns_of(self, problem: Problem) -> Sequence[int]:
        if problem.field not in ("components", "counts") or problem.row is None or problem.row >= self.size():
            return super().columns_of(problem)
        if problem.field == "counts":
            counts = self.entries[problem.row].counts.items()
            faulty = (name for name, count in counts if not SMALLEST_COUNT <= count <= LARGEST_COUNT)
            return [*(FIRST_TICK + self._order[name] for name in faulty if name in self._order), 0]
        if problem.row not in self._faulty_columns:
            ticks = [FIRST_TICK + self._order[name] for name in self._faulty_components(self.entries[problem.row])]
            self._faulty_columns[problem.row] = [*(ticks or ([FIRST_TICK] if self._order else [])), 0]
        return self._faulty_columns[problem.row]

    def _faulty_components(self, product: Product) -> list[str]:
        family, held = self.document.family, set(product.components)
        known = {component.name for component in family.components}
        names = [name for name in product.components if name not in known or product.components.count(name) > 1]
        for rule in family.rules:
            if held and rule.kind in RULE_KINDS and known.issuperset(rule.components) and breach(rule, held):
                lacking = rule.kind == "requires" or held.isdisjoint(rule.components)
                names += [name for name in rule.components if (name in held) != lacking]
        return names

    def _is_tick(self, column: int) -> bool:
        return FIRST_TICK <= column < len(self.fields) - 1


def _count_field(component: Component, width: int) -> CountField:
    title = ": ".join(filter(None, [component.name, component.description]))
    tip = f"{title}\nCost {figure(component.cost, money=True)}, failure rate {figure(component.failure_rate)} ppm"
    heading = Heading(component.name, narrow=True, most_lines=2, count_width=width, tip=tip)
    return CountField(f"tick {component.name}", heading, component.name, _count_in)


def _unknown_field(name: str) -> CountField:
    tip = f"“{name}” is not a component. Untick it, or add a component with this name."
    return CountField(f"tick {name}", Heading(name, narrow=True, tip=tip, alarming=True), name, _count_in)


def _count_in(product: Product, component: str) -> float:
    return product.counts.get(component, 1) if component in product.components else 0
