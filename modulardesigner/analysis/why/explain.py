"""Why a design has a module, and how it builds a product."""

from dataclasses import dataclass
from typing import NamedTuple

from modulardesigner.analysis.design.margins import LIMIT_NAMES, Margin, Margins, limit_figure
from modulardesigner.analysis.table import MET, MISSED, Cell, Column, Section, Table
from modulardesigner.model import module as modules
from modulardesigner.model.exact import ZERO, exact, unrounded
from modulardesigner.model.module import module_of
from modulardesigner.model.pricing import Limit, Pricing
from modulardesigner.model.result import ModuleResult, ProductResult, Result
from modulardesigner.model.wording import counted, money, number, ppm

_NAMES_SHOWN = 8
_MOST_USES_LISTED = 250


class Use(NamedTuple):
    """`dependent_limits` are met now, and would be missed with the module's loose components in its place."""

    product: str
    quantity: float
    dependent_limits: tuple[Limit, ...]


@dataclass(frozen=True)
class ModuleExplanation:
    """Savings are against the module's loose components, and negative where the module is worse.

    `net_saving` is what the total would rise by if they took its place and nothing else changed. It counts the
    module's management cost, and that of the `new_loose_components` which the design does not stock yet.
    """

    module: ModuleResult
    uses: tuple[Use, ...]
    unit_saving: float
    failure_saving: float
    total_saving: float
    net_saving: float
    new_loose_components: tuple[str, ...]
    required: bool
    currency: str

    @property
    def break_even_quantity(self) -> float | None:
        """The volume above which the saving on each unit pays for managing the module."""
        return self.module.management_cost / self.unit_saving if self.unit_saving > 0 else None

    def sentences(self) -> tuple[str, ...]:
        module, users = self.module, [use.product for use in self.uses]
        use = f"Make {number(module.quantity)}, for {counted(len(users), 'product')}: {some_of(users)}."
        sentences = [use if users else "No product uses it."]
        if self.required:
            sentences.append("It is required, so every design has it.")
        management = f"It costs {money(module.management_cost, self.currency)} to manage"
        if len(module.components) == 1:
            return (*sentences, "It is a loose component: nothing is pre-assembled.", f"{management}.")
        if volume := self.break_even_quantity:
            management += f". That saving alone covers this from a quantity of {number(volume)}"
        sentences += [self._savings(), f"{management}."]
        return (*sentences, self._net(), self._dependence()) if users else tuple(sentences)

    def section(self) -> Section:
        columns = (Column("Product"), Column("Quantity", "quantity"), Column("Saving", "money"), Column("Needed for"))
        rows = [
            (use.product, use.quantity, use.quantity * self.unit_saving, _limit_names(use.dependent_limits))
            for use in self.uses[:_MOST_USES_LISTED]
        ]
        title = f"{self.module.name}: {', '.join(self.module.components)}"
        if len(rows) < len(self.uses):
            title += f" (the first {len(rows)} products)"
        return Section(f"Why {self.module.name}", self.sentences(), (Table(title, columns, rows, self.currency),))

    def _savings(self) -> str:
        cost = "costs the same"
        if self.unit_saving:
            unit, total = money(abs(self.unit_saving), self.currency), money(abs(self.total_saving), self.currency)
            cost = f"costs {unit} {'less' if self.unit_saving > 0 else 'more'} ({total} in all)"
        rate = "fails as often"
        if self.failure_saving:
            rate = f"fails {ppm(abs(self.failure_saving))} {'less' if self.failure_saving > 0 else 'more'}"
        return f"Against its loose components, each unit {cost} and {rate}."

    def _net(self) -> str:
        change = "stay the same"
        if self.net_saving:
            change = f"{'rise' if self.net_saving > 0 else 'fall'} by {money(abs(self.net_saving), self.currency)}"
        extra = len(self.new_loose_components)
        stock = f", counting {counted(extra, 'more loose component')} to manage" if extra else ""
        return f"With loose components in its place, the total would {change}{stock}."

    def _dependence(self) -> str:
        dependent = [
            f"{use.product} ({_limit_names(use.dependent_limits)})" for use in self.uses if use.dependent_limits
        ]
        return f"These limits depend on it: {some_of(dependent)}." if dependent else "No limit depends on it."


@dataclass(frozen=True)
class ProductExplanation:
    """`modules` is the build sheet. Raw figures are for the product built from loose components."""

    product: ProductResult
    quantity: float
    modules: tuple[ModuleResult, ...]
    margins: tuple[Margin, ...]
    raw_cost: float
    raw_failure_rate: float
    missed_sentence: str
    currency: str

    def sentences(self) -> tuple[str, ...]:
        product = self.product
        figures = (
            f"Make {number(self.quantity)}. Built from {counted(len(self.modules), 'module')}, it costs "
            f"{money(product.cost, self.currency)} (raw: {money(self.raw_cost, self.currency)}) and fails at "
            f"{ppm(product.failure_rate)} (raw: {ppm(self.raw_failure_rate)})."
        )
        missed = [f"{MISSED} {self.missed_sentence}"] if self.missed_sentence else []
        met = [self._met(margin) for margin in self.margins if margin.spare >= 0]
        return (*missed, figures, *met) if self.margins else (figures, "It has no limits.")

    def section(self) -> Section:
        columns = (Column("Module"), Column("Cost", "money"), Column("Failure rate", "rate"), Column("Components"))
        rows: list[tuple[Cell, ...]] = [(m.name, m.cost, m.failure_rate, ", ".join(m.components)) for m in self.modules]
        table = Table(f"Build sheet of {self.product.name}", columns, rows, self.currency)
        return Section(f"Build {self.product.name}", self.sentences(), (table,))

    def _met(self, margin: Margin) -> str:
        limit, spare = (limit_figure(margin.kind, value, self.currency) for value in (margin.limit, margin.spare))
        how = f"with {spare} to spare" if margin.spare else "exactly"
        return f"{MET} It meets its {LIMIT_NAMES[margin.kind]} ({limit}) {how}."


def explain_module(result: Result, name: str) -> ModuleExplanation:
    """Who uses the module of this name, what it saves and costs, and which limits depend on it."""
    module, pricing = module_named(result, name), Pricing(result.family)
    contents = {each.name: module_of(each) for each in result.modules}
    loose = [modules.Module.loose(component) for component in module.components]
    uses, made = [], ZERO
    with unrounded():
        for product, built in zip(result.family.products, result.products, strict=True):
            if name in built.modules:
                others = [contents[other] for other in built.modules if other != name]
                missed = pricing.build(product, [modules.Use(each) for each in others + loose]).missed_limits
                uses.append(
                    Use(product.name, product.quantity, tuple(k for k in missed if k not in built.missed_limits))
                )
                made += exact(product.quantity)
        terms, stocked = pricing.terms(contents[name]), set(contents.values())
        unit = sum(pricing.terms(part).cost for part in loose) - terms.cost
        failures = sum(pricing.terms(part).failure_rate for part in loose) - terms.failure_rate
        new = [part for part in loose if uses and part not in stocked]
        management = sum(pricing.terms(part).management_cost for part in new) - terms.management_cost
        net = unit * made + management if len(loose) > 1 else ZERO
    return ModuleExplanation(
        module=module,
        uses=tuple(uses),
        unit_saving=float(unit),
        failure_saving=float(failures),
        total_saving=float(unit * made),
        net_saving=float(net),
        new_loose_components=tuple(part.components[0] for part in new),
        required=contents[name] in pricing.catalogue.required,
        currency=result.family.settings.currency,
    )


def explain_product(result: Result, name: str) -> ProductExplanation:
    """The build sheet of the product of this name, and its margin to each limit."""
    row = product_row(result, name)
    product, built, margins = result.family.products[row], result.products[row], Margins(result)
    raw = Pricing(result.family).raw_build(product)
    return ProductExplanation(
        product=built,
        quantity=product.quantity,
        modules=tuple(module for module in result.modules if module.name in built.modules),
        margins=margins.of(row),
        raw_cost=float(raw.cost),
        raw_failure_rate=float(raw.failure_rate),
        missed_sentence=margins.missed_sentence(row) if built.missed_limits else "",
        currency=result.family.settings.currency,
    )


def module_named(result: Result, name: str) -> ModuleResult:
    for module in result.modules:
        if module.name == name:
            return module
    raise ValueError(f"The design has no module “{name}”.")


def product_row(result: Result, name: str) -> int:
    for row, product in enumerate(result.products):
        if product.name == name:
            return row
    raise ValueError(f"The family has no product “{name}”.")


def some_of(names: list[str]) -> str:
    """P1, P2, … and 12 more."""
    rest = len(names) - _NAMES_SHOWN
    return ", ".join(names[:_NAMES_SHOWN]) + (f" and {rest:,} more" if rest > 0 else "")


def _limit_names(limits: tuple[Limit, ...]) -> str:
    return " and ".join(LIMIT_NAMES[kind] for kind in limits)
