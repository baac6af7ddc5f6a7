"""Two scenarios side by side."""

from dataclasses import dataclass

from modulardesigner.analysis.design.summary import quality
from modulardesigner.analysis.table import MET, MISSED, Cell, Column, Section, Table
from modulardesigner.analysis.what_if.changed_inputs import InputChange, changed_inputs
from modulardesigner.analysis.what_if.search_series import proof_text
from modulardesigner.model.exact import exact
from modulardesigner.model.module import Module, module_of
from modulardesigner.model.result import ModuleResult, ProductResult, Result, Scenario
from modulardesigner.model.wording import counted, money, percent


@dataclass(frozen=True)
class Comparison:
    """Every change is from `first` (A) to `second` (B). Modules are matched by their components, products by name."""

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
        if self.added and self.dropped:
            modules = f"It adds {counted(len(self.added), 'module')} and drops {len(self.dropped):,}."
        elif self.added or self.dropped:
            modules = f"It {'adds' if self.added else 'drops'} {counted(len(self.added or self.dropped), 'module')}."
        else:
            modules = "Both have the same modules."
        sentences = [f"{self._cost_sentence()} {modules}"]
        if first.missed or second.missed:
            sentences.append(f"Products missing a limit: {len(first.missed):,} in A, {len(second.missed):,} in B.")
        unproven = {letter: result for letter, result in (("A", first), ("B", second)) if result.status != "optimal"}
        if unproven:
            subject = "Neither design is" if len(unproven) == 2 else f"The design of {min(unproven)} is not"
            sentences.append(f"{subject} proven optimal, so part of any difference may come from the search.")
        bounded = {letter: result for letter, result in unproven.items() if result.lower_bound is not None}
        sentences += [f"{letter}: {quality(result)}." for letter, result in bounded.items()]
        return tuple(sentences)

    @property
    def _currency(self) -> str | None:
        """None when the two differ. One with no sign yet is in the other's."""
        one, other = (scenario.result.family.settings.currency for scenario in (self.first, self.second))
        return None if one and other and one != other else one or other

    def _cost_sentence(self) -> str:
        first, second, total = f"“{self.first.name}” (A)", f"“{self.second.name}” (B)", self.first.result.total_cost
        if self._currency is None:
            return f"{second} is in another currency than {first}, and no cost is converted."
        if not self.cost_change:
            return f"{second} costs the same as {first}."
        share = f" ({percent(abs(self.cost_change) / total)})" if total else ""
        direction = "more" if self.cost_change > 0 else "less"
        return f"{second} costs {money(abs(self.cost_change), self._currency)}{share} {direction} than {first}."

    def _totals(self) -> Table:
        columns = (
            Column("Scenario"),
            *(Column(heading, "money") for heading in ("Total cost", "Production cost", "Management cost")),
            *(Column(heading, "count") for heading in ("Modules", "Products missing a limit")),
            Column("How sure"),
        )
        first, second = _figures(self.first.result), _figures(self.second.result)
        rows: list[tuple[Cell, ...]] = [
            (f"A: {self.first.name}", *first, proof_text(self.first.result.status == "optimal")),
            (f"B: {self.second.name}", *second, proof_text(self.second.result.status == "optimal")),
            ("Change", *map(_difference, first, second), None),
        ]
        return Table("Totals", columns, rows, self._currency or "")

    def _input_table(self) -> Table:
        columns = (Column("Where"), Column("What"), Column("In A"), Column("In B"))
        return Table("Changed inputs", columns, self.inputs, note="" if self.inputs else "Both have the same inputs.")

    def _module_table(self) -> Table:
        first, second = _modules(self.first.result), _modules(self.second.result)
        rows: list[tuple[Cell, ...]] = [
            *((" + ".join(new.components), "Added", None, new.name, None, new.quantity) for new in self.added),
            *((" + ".join(old.components), "Dropped", old.name, None, old.quantity, None) for old in self.dropped),
            *(
                (" + ".join(new.components), "Kept", first[key].name, new.name, first[key].quantity, new.quantity)
                for key, new in second.items()
                if key in first
            ),
        ]
        columns = (
            *map(Column, ("Components", "Change", "Name in A", "Name in B")),
            *(Column(f"To make in {letter}", "quantity") for letter in "AB"),
        )
        return Table("Modules", columns, rows)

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
        return Table("Products", columns, rows, self._currency or "")


def compare_scenarios(first: Scenario, second: Scenario) -> Comparison:
    old, new = _modules(first.result), _modules(second.result)
    return Comparison(
        first,
        second,
        inputs=tuple(changed_inputs(first.result.family, second.result.family)),
        added=tuple(module for key, module in new.items() if key not in old),
        dropped=tuple(module for key, module in old.items() if key not in new),
    )


def _difference(before: float, after: float) -> float:
    """In decimals, or 0.3 − 0.1 would carry a tail of binary noise."""
    return float(exact(after) - exact(before))


def _figures(result: Result) -> tuple[float, ...]:
    return result.total_cost, result.production_cost, result.management_cost, len(result.modules), len(result.missed)


def _modules(result: Result) -> dict[Module, ModuleResult]:
    return {module_of(module): module for module in result.modules}


def _builds(result: Result) -> dict[str, tuple[ProductResult, set[Module]]]:
    pairs = zip(result.products, ([use.module for use in uses] for uses in result.uses), strict=True)
    return {product.name: (product, set(modules)) for product, modules in pairs}


def _side_by_side(old: ProductResult | None, new: ProductResult | None, figure: str) -> tuple[Cell, Cell, Cell]:
    before, after = getattr(old, figure, None), getattr(new, figure, None)
    return before, after, None if before is None or after is None else _difference(before, after)


def _verdict(product: ProductResult | None) -> str | None:
    if product is None:
        return None
    return f"{MET} Met" if product.meets_limits else f"{MISSED} Missed"
