"""Why a design has a module, and how it builds a product."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from modulardesigner.analysis.design.design_tables import loose_last
from modulardesigner.analysis.design.margins import LIMIT_NAMES, Margin, Margins, limit_figure
from modulardesigner.analysis.table import MET, MISSED, Cell, Column, Section, Table
from modulardesigner.analysis.why.phrases import all_of, contents_text, limit_names, modules_and_parts, some_of
from modulardesigner.analysis.why.replacement import Replacements, Rise
from modulardesigner.analysis.why.sources import SourceReasons, open_sources, origin, sourced_text
from modulardesigner.model.exact import exact
from modulardesigner.model.joins import Joins
from modulardesigner.model.lines import merged, today_uses
from modulardesigner.model.module import Module, Use, module_of
from modulardesigner.model.pricing import PPM, Limit, Pricing
from modulardesigner.model.result import ModuleResult, ProductResult, Result
from modulardesigner.model.settings import Settings
from modulardesigner.model.wording import counted, money, ppm, total, volume, with_count, with_unit

_MOST_USES_LISTED = 250


class UsedIn(NamedTuple):
    """`quantity` is how many of the module the product takes in all.

    `dependent_limits` are met now, and would be missed with the module's loose parts in its place.
    """

    product: str
    quantity: float
    dependent_limits: tuple[Limit, ...]


@dataclass(frozen=True)
class ModuleExplanation:
    """Savings are against the module's loose parts, with fitting and joining, and negative where the module is worse.

    `net_saving` is what the total would rise by if they took its place and nothing else changed, and `savings` are
    its parts. It counts the management of the module, and of the `new_loose_components` that are not yet stocked.
    """

    module: ModuleResult
    uses: tuple[UsedIn, ...]
    unit_saving: float
    failure_saving: float
    total_saving: float
    net_saving: float
    new_loose_components: tuple[str, ...]
    required: bool
    currency: str
    settings: Settings = field(default_factory=Settings)
    savings: Rise = Rise()  # noqa: RUF009
    # None for a loose part, and where the family has no design of today.
    is_new: bool | None = None
    # The supplier of each part of a made module, where the family names one.
    origins: tuple[tuple[str, str], ...] = ()
    joins_sentence: str = ""
    source_sentences: tuple[str, ...] = ()
    # The name of today's module that differs from this new one only in its sources.
    today_twin: str = ""
    # What the family has no use for goes unsaid.
    has_limits: bool = True
    has_failure_rates: bool = True

    @property
    def break_even_quantity(self) -> float | None:
        """The volume above which the saving on each unit, failures included, pays for managing the module."""
        saving = self.unit_saving + self.failure_saving * self.settings.failure_cost * float(PPM)
        return self.module.management_cost / saving if saving > 0 else None

    def sentences(self) -> tuple[str, ...]:
        module, users = self.module, [use.product for use in self.uses]
        is_loose, amount = len(module.components) == 1, volume(module.quantity, self.settings)
        supply = (
            f"Buy {amount} from {module.supplier}" if module.supplier else f"{'Use' if is_loose else 'Make'} {amount}"
        )
        use = f"{supply}, for {counted(len(users), 'product')}: {some_of(users)}."
        sentences = [use if users else "No product uses it."]
        if self.today_twin:
            sentences.append(f"It is today's {self.today_twin} from another source, which makes it a new module.")
        if self.required:
            sentences.append("It is required, so every design has it.")
        if is_loose:
            sentences += ["It is a loose part: nothing is pre-assembled.", self._management()]
        else:
            sentences += [self._savings(), self._management(), *([self._net(), self._dependence()] if users else [])]
        return tuple(filter(None, [*sentences, self.joins_sentence, *self.source_sentences]))

    def section(self) -> Section:
        columns = (
            Column("Product"),
            Column(with_unit("Quantity", self.settings), "quantity"),
            Column(with_unit("Saving", self.settings), "money"),
            Column("Needed for"),
        )
        rows = [
            (use.product, use.quantity, use.quantity * self.unit_saving, limit_names(use.dependent_limits))
            for use in self.uses[:_MOST_USES_LISTED]
        ]
        title = f"{self.module.name}: {contents_text(self.module)}"
        if len(rows) < len(self.uses):
            title += f" (the first {len(rows)} products)"
        return Section(f"Why {self.module.name}", self.sentences(), (Table(title, columns, rows, self.currency),))

    def _savings(self) -> str:
        cost = "costs the same"
        if self.unit_saving:
            unit, whole = money(abs(self.unit_saving), self.currency), total(abs(self.total_saving), self.settings)
            cost = f"costs {unit} {'less' if self.unit_saving > 0 else 'more'}" + f" ({whole} in all)" * bool(self.uses)
        rate = "fails as often"
        if self.failure_saving:
            rate = f"fails {ppm(abs(self.failure_saving))} {'less' if self.failure_saving > 0 else 'more'}"
        return f"Against its loose parts, each one {cost}{f' and {rate}' * self.has_failure_rates}."

    def _management(self) -> str:
        purpose = "introduce and manage" if self.savings.introduction else "manage"
        cost = f"It costs {total(self.module.management_cost, self.settings)} to {purpose}"
        if not (least := self.break_even_quantity):
            return f"{cost}."
        return f"{cost}, which it earns back once you use {volume(_whole_above(least), self.settings)}."

    def _net(self) -> str:
        change = "stay the same"
        if self.net_saving:
            change = f"{'rise' if self.net_saving > 0 else 'fall'} by {total(abs(self.net_saving), self.settings)}"
        extra = len(self.new_loose_components)
        stock = f", counting {counted(extra, 'more loose part')} to manage" if extra else ""
        return f"With loose parts in its place, the total would {change}{stock}."

    def _dependence(self) -> str:
        dependent = [
            f"{use.product} ({limit_names(use.dependent_limits)})" for use in self.uses if use.dependent_limits
        ]
        if dependent:
            return f"These limits depend on it: {some_of(dependent)}."
        return "No limit depends on it." * self.has_limits


@dataclass(frozen=True)
class ProductExplanation:
    """`modules` is the build sheet, and `product.counts` says which of them are fitted other than once.

    Raw figures are for the product built from loose parts. Those of today are None where the family has no today.
    """

    product: ProductResult
    quantity: float
    modules: tuple[ModuleResult, ...]
    margins: tuple[Margin, ...]
    raw_cost: float
    raw_failure_rate: float
    missed_sentence: str
    currency: str
    settings: Settings = field(default_factory=Settings)
    today_cost: float | None = None
    today_failure_rate: float | None = None
    change_sentence: str = ""
    has_failure_rates: bool = True

    def sentences(self) -> tuple[str, ...]:
        product, label, cost, rate = self.product, "raw", self.raw_cost, self.raw_failure_rate
        if self.today_cost is not None and self.today_failure_rate is not None:
            label, cost, rate = "today", self.today_cost, self.today_failure_rate
        failures = f" and fails at {ppm(product.failure_rate)} ({label}: {ppm(rate)})" * self.has_failure_rates
        figures = (
            f"Make {volume(self.quantity, self.settings)}. Built from {modules_and_parts(self.modules)}, it costs "
            f"{money(product.cost, self.currency)} ({label}: {money(cost, self.currency)}){failures}."
        )
        missed = f"{MISSED} {self.missed_sentence}" if self.missed_sentence else ""
        met = [self._met(margin) for margin in self.margins if margin.spare >= 0]
        limits = met if self.margins else ["It has no limits."]
        return tuple(filter(None, [missed, figures, *limits, self.change_sentence]))

    def section(self) -> Section:
        columns = (Column("Module"), Column("Cost", "money"), Column("Failure rate", "rate"), Column("Components"))
        rows: list[tuple[Cell, ...]] = [
            (with_count(m.name, self.product.counts.get(m.name, 1)), m.cost, m.failure_rate, sourced_text(m))
            for m in self.modules
        ]
        table = Table(f"Build sheet of {self.product.name}", columns, rows, self.currency)
        return Section(f"Build {self.product.name}", self.sentences(), (table,))

    def _met(self, margin: Margin) -> str:
        limit, spare = (limit_figure(margin.kind, value, self.currency) for value in (margin.limit, margin.spare))
        how = f"with {spare} to spare" if margin.spare else "exactly"
        return f"{MET} It meets its {LIMIT_NAMES[margin.kind]} ({limit}) {how}."


class ModuleExplainer:
    """Explains any number of the modules of one result."""

    def __init__(self, result: Result) -> None:
        self.result, self._family, self._replacements = result, result.family, Replacements(result)
        self._catalogue, self._joins = self._replacements.pricing.catalogue, Joins(result.family)
        self._reasons = SourceReasons(self._replacements) if result.family.has_suppliers else None
        self._has_today, self._has_limits = result.family.has_today, result.family.has_limits
        self._has_failure_rates, existing = result.family.has_failure_rates, self._catalogue.existing
        self._made_today = {each.contents: name for name, each in self._catalogue.named.items() if each in existing}

    def explain(self, found: ModuleResult) -> ModuleExplanation:
        module, catalogue, products = module_of(found), self._catalogue, self._family.products
        sources = open_sources(catalogue, module)
        loose = [Use(Module.loose(name, sources.get(name)), count) for name, count in found.contents.items()]
        apart = None if module.is_loose else self._replacements.of(module, loose)
        broken = apart.broken if apart else {}
        origins = ((name, origin(catalogue, name, sources.get(name))) for name in found.components)
        is_new = module not in catalogue.existing if apart and self._has_today else None
        return ModuleExplanation(
            module=found,
            uses=tuple(
                UsedIn(products[row].name, products[row].quantity * times, broken.get(row, ()))
                for row, times in self._replacements.users[module]
            ),
            unit_saving=float(apart.unit_cost) if apart else 0.0,
            failure_saving=float(apart.unit_rate) if apart else 0.0,
            total_saving=float(apart.unit_cost * exact(found.quantity)) if apart else 0.0,
            net_saving=apart.total if apart else 0.0,
            new_loose_components=tuple(part.components[0] for part in apart.newly_stocked) if apart else (),
            required=module in catalogue.required,
            currency=self._family.settings.currency,
            settings=self._family.settings,
            savings=apart.rise if apart else Rise(),
            is_new=is_new,
            origins=() if module.supplier else tuple(each for each in origins if each[1]),
            joins_sentence=self._hanging_together(found.components) if apart and self._joins.restrict else "",
            source_sentences=self._reasons.of(module) if self._reasons else (),
            today_twin=self._made_today.get(module.contents, "") if is_new else "",
            has_limits=self._has_limits,
            has_failure_rates=self._has_failure_rates,
        )

    def _hanging_together(self, components: tuple[str, ...]) -> str:
        """Outwards from the part with the most joins, naming only the joins that are needed."""
        if len(pieces := self._joins.pieces(components)) > 1:
            return f"Nothing in it joins {min(pieces[0])} to {min(pieces[1])}. It is allowed because it is listed."
        neighbours = self._joins.neighbours
        reached, links = [max(components, key=lambda name: len(neighbours(name).intersection(components)))], []
        for name in reached:
            if further := [other for other in components if other in neighbours(name) and other not in reached]:
                reached += further
                links.append(f"{name} joins {all_of(further)}")
        return f"It hangs together: {'; '.join(links)}."


def explain_module(result: Result, name: str) -> ModuleExplanation:
    """Who uses the module of this name, what it saves and costs, and which limits depend on it."""
    module = module_named(result, name)
    return ModuleExplainer(result).explain(module)


def explain_product(result: Result, name: str) -> ProductExplanation:
    """The build sheet of the product of this name, and its margin to each limit."""
    row, family = product_row(result, name), result.family
    product, built, margins, pricing = family.products[row], result.products[row], Margins(result), Pricing(family)
    modules = tuple(module for module in loose_last(result) if module.name in built.modules)
    raw, uses_today = pricing.raw_build(product), merged(today_uses(product, pricing.catalogue.named))
    today = pricing.build(product, uses_today) if family.has_today else None
    return ProductExplanation(
        product=built,
        quantity=product.quantity,
        modules=modules,
        margins=margins.of(row),
        raw_cost=float(raw.cost),
        raw_failure_rate=float(raw.failure_rate),
        missed_sentence=margins.missed_sentence(row) if built.missed_limits else "",
        currency=family.settings.currency,
        settings=family.settings,
        today_cost=float(today.cost) if today else None,
        today_failure_rate=float(today.failure_rate) if today else None,
        change_sentence=_change(built, modules, uses_today, pricing) if today else "",
        has_failure_rates=family.has_failure_rates,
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


def _change(built: ProductResult, modules: tuple[ModuleResult, ...], today: tuple[Use, ...], pricing: Pricing) -> str:
    """A loose part is named by what it is, since today's have no numbers."""
    now = {Use(module_of(module), built.counts.get(module.name, 1)): module.name for module in modules}
    before = {use: listed.name if (listed := pricing.catalogue.listed.get(use.module)) else "" for use in today}

    def named(use: Use, name: str) -> str:
        if use.module.is_loose:
            part = use.module.components[0]
            name = f"{part} from {origin(pricing.catalogue, *use.module.sources[0])}" if use.module.sources else part
        return with_count(name, use.times)

    added = [named(*each) for each in now.items() if each[0] not in before]
    dropped = [named(*each) for each in before.items() if each[0] not in now]
    if not added:
        return "It is built as it is today."
    return f"Against today, it gains {some_of(added)}. It loses {some_of(dropped)}."


def _whole_above(quantity: float) -> float:
    """Rounded up to a whole number, or to two digits where the family counts in large units."""
    scale = 10 ** max(0, 1 - math.floor(math.log10(quantity)))
    return float(math.ceil(round(quantity * scale, 6)) / scale)
