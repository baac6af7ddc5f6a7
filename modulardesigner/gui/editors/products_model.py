"""The products table: quantities, limits, live raw-assembly figures, and a tick for each component."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from modulardesigner.files.numbers import parse_limit, parse_number
from modulardesigner.gui.editors.headings import figure_heading, name_heading
from modulardesigner.gui.editors.raw_figures import RawFigures
from modulardesigner.gui.tables.cells import Heading, Look, Value
from modulardesigner.gui.tables.entry_model import EntryModel
from modulardesigner.gui.tables.fields import CalculatedField, Field, NumberField, TickField, figure
from modulardesigner.gui.tables.reading import Values
from modulardesigner.model.family import MAX_PRODUCTS, RULE_KINDS, Component, Family, Product
from modulardesigner.model.pricing import Limit
from modulardesigner.model.problem import Problem
from modulardesigner.model.rules import breach

_RAW_LIMITS: dict[str, Limit] = {"raw_cost": "max_cost", "raw_failure_rate": "max_failure_rate"}
_NO_LIMIT = "Empty, X, - and 0 mean no limit."
_QUANTITY = "How many you expect to make."
_COST_LIMIT = f"The most that one unit may cost. {_NO_LIMIT}"
_RATE_LIMIT = f"The highest failure rate allowed. {_NO_LIMIT}"
_RAW = "Built from loose components, with no modules. ✗ marks a limit that this misses."
FIRST_TICK = 6


class ProductsModel(EntryModel):
    section = "products"
    noun = "product"
    most_entries = MAX_PRODUCTS
    needs_names = True
    frozen_columns = FIRST_TICK

    def make_fields(self, family: Family) -> Sequence[Field]:
        self._raw = RawFigures(family)
        self._faulty_columns: dict[int, list[int]] = {}
        known = dict.fromkeys(component.name for component in family.components)
        # A name that is no component gets a column too, so that it can be seen and unticked.
        unknown = sorted(set().union(*[product.components for product in family.products]) - known.keys())
        self._order = {name: place for place, name in enumerate([*known, *unknown])}
        currency, products = family.settings.currency, family.products
        quantity = figure_heading("Quantity", "", _QUANTITY, figures=[product.quantity for product in products])
        cost_limits = [product.max_cost for product in products]
        cost_limit = figure_heading("Cost limit", currency, _COST_LIMIT, figures=cost_limits)
        rate_limit = figure_heading("Failure limit", "ppm", _RATE_LIMIT)
        # No product costs more than all the components do, and one more digit makes room for the ✗.
        dearest = 10 * sum(component.cost for component in family.components)
        return [
            Field("name", name_heading([product.name for product in products], 15)),
            NumberField("quantity", quantity, parse_number),
            NumberField("max_cost", cost_limit, parse_limit, blank=None, money=True),
            NumberField("max_failure_rate", rate_limit, partial(parse_limit, rate=True), blank=None),
            self._raw_field("raw_cost", figure_heading("Raw cost", currency, _RAW, 11, [dearest])),
            self._raw_field("raw_failure_rate", figure_heading("Raw failure rate", "ppm", _RAW)),
            *(_tick_field(component) for component in {each.name: each for each in family.components}.values()),
            *(_unknown_field(name) for name in unknown),
            Field("description", Heading("Description", 14, stretches=True)),
        ]

    def blank_entry(self) -> Product:
        return Product("")

    def edited(self, entry: Any, values: Values) -> Any:
        changes = {field.key: value for field, value in values.items() if not isinstance(field, TickField)}
        ticks = {field.component: value for field, value in values.items() if isinstance(field, TickField)}
        held = {name for name, ticked in (dict.fromkeys(entry.components, True) | ticks).items() if ticked}
        if ticks and (held != set(entry.components) or len(held) != len(entry.components)):
            changes["components"] = tuple(sorted(held, key=self._order.__getitem__))
        return replace(entry, **changes)

    def values(self, row: int, columns: Sequence[int]) -> list[Value]:
        """Nearly all of a copied row is ticks, which a set answers far faster than their fields do."""
        product = self.entries[row]
        held, fields = set(product.components), map(self.fields.__getitem__, columns)
        return [field.component in held if isinstance(field, TickField) else field.value(product) for field in fields]

    def look(self, row: int, column: int) -> Look:
        look = super().look(row, column)
        return look._replace(tick=False) if row >= len(self.entries) and self._is_tick(column) else look

    def tip(self, row: int, column: int) -> str:
        if (problems := super().tip(row, column)) or row >= self.size() or column >= len(self.fields):
            return problems
        field = self.fields[column]
        if isinstance(field, TickField):
            return f"{self.entries[row].name}\n{field.heading.tip}"
        return self._raw.miss(_RAW_LIMITS[field.key], self.entries[row]) if field.key in _RAW_LIMITS else ""

    def columns_with(self, row: int, wanted: str) -> list[int]:
        """A component's whole name finds its ticks. The raw figures are left out: they are slow to work out."""
        if row >= self.size():
            return []
        product = self.entries[row]
        typed = (0, 1, 2, 3, len(self.fields) - 1) if any(map(str.isdigit, wanted)) else (0, len(self.fields) - 1)
        columns = [column for column in typed if wanted in self.fields[column].look(product).text.casefold()]
        return sorted(columns + [FIRST_TICK + self._order[n] for n in product.components if n.casefold() == wanted])

    def columns_of(self, problem: Problem) -> Sequence[int]:
        if problem.field != "components" or problem.row is None or problem.row >= self.size():
            return super().columns_of(problem)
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

    def _raw_field(self, key: str, heading: Heading) -> Field:
        limit = _RAW_LIMITS[key]
        return CalculatedField(key, heading, partial(self._raw.value, limit), partial(self._raw.look, limit))


def _tick_field(component: Component) -> TickField:
    title = ": ".join(filter(None, [component.name, component.description]))
    tip = f"{title}\nCost {figure(component.cost, money=True)}, failure rate {figure(component.failure_rate)} ppm"
    return TickField(f"tick {component.name}", Heading(component.name, narrow=True, tip=tip), component.name)


def _unknown_field(name: str) -> TickField:
    tip = f"“{name}” is not a component. Untick it, or add a component with this name."
    return TickField(f"tick {name}", Heading(name, narrow=True, tip=tip, alarming=True), name)
