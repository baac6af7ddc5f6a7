"""Two scenarios side by side."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import cast

from modulardesigner.analysis.design.summary import quality
from modulardesigner.analysis.table import MET, MISSED, Cell, Column, Section, Table, without_empty_columns
from modulardesigner.analysis.what_if.changed_inputs import InputChange, changed_inputs
from modulardesigner.analysis.what_if.phrases import STOCK_HEADING, module_text, proof_text
from modulardesigner.analysis.why.phrases import modules_and_parts
from modulardesigner.model.exact import exact
from modulardesigner.model.module import Module, Use, module_of
from modulardesigner.model.result import ModuleResult, ProductResult, Result, Scenario
from modulardesigner.model.settings import Settings
from modulardesigner.model.wording import percent, total, with_unit

_COSTS = {"total_cost": "Total cost", "production_cost": "Production cost", "management_cost": "Management cost"}
_COSTS_WHEN_USED = {"sourcing_cost": "Sourcing cost", "failure_cost": "Cost of failures"}


@dataclass(frozen=True)
class Comparison:
    """Every change is from `first` (A) to `second` (B). Products are matched by name.

    Modules are matched by their components, counts and sources.
    """

    first: Scenario
    second: Scenario
    inputs: tuple[InputChange, ...]
    added: tuple[ModuleResult, ...]
    dropped: tuple[ModuleResult, ...]

    @property
    def cost_change(self) -> float:
        return _difference(self.first.result.total_cost, self.second.result.total_cost)

    def section(self) -> Section:
        tables = (self._totals(), self._input_table(), self._module_table(), self._product_table())
        return Section("Scenario comparison", self.conclusion(), tables)

    def conclusion(self) -> tuple[str, ...]:
        first, second = self.first.result, self.second.result
        changes = [
            f"{verb} {modules_and_parts(modules)}"
            for verb, modules in (("adds", self.added), ("drops", self.dropped))
            if modules
        ]
        modules = f"It {', and '.join(changes)}." if changes else "Both have the same modules."
        cost = cost_against(f"“{self.second.name}” (B)", second, f"“{self.first.name}” (A)", first)
        sentences = [f"{cost} {modules}"]
        if first.missed or second.missed:
            sentences.append(f"Products missing a limit: {len(first.missed):,} in A, {len(second.missed):,} in B.")
        unproven = {letter: result for letter, result in (("A", first), ("B", second)) if result.status != "optimal"}
        if unproven:
            subject = "Neither design is" if len(unproven) == 2 else f"The design of {min(unproven)} is not"
            sentences.append(f"{subject} proven optimal, so part of any difference may come from the search.")
        bounded = {letter: result for letter, result in unproven.items() if result.lower_bound is not None}
        sentences += [f"{letter}: {quality(result)}." for letter, result in bounded.items()]
        return tuple(sentences)

    def _totals(self) -> Table:
        table = totals_table([Scenario(f"{letter}: {each.name}", each.result) for letter, each in self._lettered()])
        first, second = (cast(Sequence[float], row[1:-1]) for row in table.rows)
        return replace(table, rows=[*table.rows, ("Change", *map(_difference, first, second), None)])

    def _lettered(self) -> tuple[tuple[str, Scenario], ...]:
        return ("A", self.first), ("B", self.second)

    def _input_table(self) -> Table:
        columns = (Column("Where"), Column("What"), Column("In A"), Column("In B"))
        return Table("Changed inputs", columns, self.inputs, note="" if self.inputs else "Both have the same inputs.")

    def _module_table(self) -> Table:
        first, second = _modules(self.first.result), _modules(self.second.result)
        rows: list[tuple[Cell, ...]] = [
            *((_text(new), "Added", None, new.name, None, new.quantity) for new in self.added),
            *((_text(old), "Dropped", old.name, None, old.quantity, None) for old in self.dropped),
            *(
                (_text(new), "Kept", first[key].name, new.name, first[key].quantity, new.quantity)
                for key, new in second.items()
                if key in first
            ),
        ]
        columns = (
            *map(Column, ("Components", "Change", "Name in A", "Name in B")),
            *(
                Column(with_unit(f"Quantity in {letter}", scenario.result.family.settings), "quantity")
                for letter, scenario in self._lettered()
            ),
        )
        return Table(STOCK_HEADING, columns, rows)

    def _product_table(self) -> Table:
        first, second = _builds(self.first.result), _builds(self.second.result)
        rows: list[tuple[Cell, ...]] = []
        for name in {**second, **first}:
            (old, old_build), (new, new_build) = first.get(name, (None, None)), second.get(name, (None, None))
            if old and new:
                build = "Same" if old_build == new_build else "Changed"
            else:
                build = "Only in A" if old else "Only in B"
            costs, rates = _side_by_side(old, new, "cost"), _side_by_side(old, new, "failure_rate")
            rows.append((name, build, *costs, *rates, _verdict(old), _verdict(new)))
        columns = (
            Column("Product"),
            Column("Build"),
            *(Column(heading, "money") for heading in ("Cost in A", "Cost in B", "Cost change")),
            *(Column(heading, "rate") for heading in ("Failures in A", "Failures in B", "Failure change")),
            *(Column(f"Limits in {letter}", "verdict") for letter in "AB"),
        )
        units = shared_units([self.first.result, self.second.result]) or Settings()
        return without_empty_columns(Table("Products", columns, rows, units.currency))


def compare_scenarios(first: Scenario, second: Scenario) -> Comparison:
    old, new = _modules(first.result), _modules(second.result)
    return Comparison(
        first,
        second,
        inputs=tuple(changed_inputs(first.result.family, second.result.family)),
        added=tuple(module for key, module in new.items() if key not in old),
        dropped=tuple(module for key, module in old.items() if key not in new),
    )


def cost_against(name: str, result: Result, other_name: str, other: Result) -> str:
    """A sentence: B costs $5.00 (2%) more than A."""
    units, change = shared_units([result, other]), _difference(other.total_cost, result.total_cost)
    if units is None:
        return f"{name} is in another currency or unit than {other_name}, and no cost is converted."
    fewer = len(other.products) - len(result.products)
    scope = f", with {abs(fewer):,} {'fewer' if fewer > 0 else 'more'} product{'s' * (abs(fewer) > 1)}" * bool(fewer)
    if not change:
        return f"{name} costs the same as {other_name}{scope}."
    share = f" ({percent(abs(change) / other.total_cost)})" if other.total_cost else ""
    direction = "more" if change > 0 else "less"
    return f"{name} costs {total(abs(change), units)}{share} {direction} than {other_name}{scope}."


def totals_table(scenarios: Sequence[Scenario]) -> Table:
    """A row for each."""
    results = [scenario.result for scenario in scenarios]
    units = shared_units(results) or Settings()
    costs = _COSTS | {
        key: name for key, name in _COSTS_WHEN_USED.items() if any(getattr(each, key) for each in results)
    }
    columns = (
        Column("Scenario"),
        *(Column(with_unit(heading, units), "money") for heading in costs.values()),
        *(Column(heading, "count") for heading in (STOCK_HEADING, "Products missing a limit")),
        Column("How sure"),
    )
    rows = [
        (
            scenario.name,
            *(getattr(result, key) for key in costs),
            len(result.modules),
            len(result.missed),
            proof_text(result.status == "optimal"),
        )
        for scenario, result in zip(scenarios, results, strict=True)
    ]
    return Table("Totals", columns, rows, units.currency)


def shared_units(results: Sequence[Result]) -> Settings | None:
    """Their currency and unit of totals; None when they differ. One that states none yet is in the others'."""
    settings = [result.family.settings for result in results]
    currencies, units = {each.currency for each in settings} - {""}, {each.quantity_unit for each in settings} - {""}
    if len(currencies) > 1 or len(units) > 1:
        return None
    return Settings(currency="".join(currencies), quantity_unit="".join(units))


def _difference(before: float, after: float) -> float:
    """In decimals, or 0.3 − 0.1 would carry a tail of binary noise."""
    return float(exact(after) - exact(before))


def _text(module: ModuleResult) -> str:
    return module_text(module_of(module), {name: place for place, name in enumerate(module.components)})


def _modules(result: Result) -> dict[Module, ModuleResult]:
    return {module_of(module): module for module in result.modules}


def _builds(result: Result) -> dict[str, tuple[ProductResult, set[Use]]]:
    return {product.name: (product, set(uses)) for product, uses in zip(result.products, result.uses, strict=True)}


def _side_by_side(old: ProductResult | None, new: ProductResult | None, figure: str) -> tuple[Cell, Cell, Cell]:
    before, after = getattr(old, figure, None), getattr(new, figure, None)
    return before, after, None if before is None or after is None else _difference(before, after)


def _verdict(product: ProductResult | None) -> str | None:
    if product is None:
        return None
    return f"{MET} Met" if product.meets_limits else f"{MISSED} Missed"
